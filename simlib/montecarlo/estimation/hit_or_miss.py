"""Hit or miss: throw points at a box around the graph, and count."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from simlib.core.blocks import Block, Formula, Heading, Paragraph, Table
from simlib.core.errors import InputError
from simlib.core.formatting import tex
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.formulas import read_limit
from simlib.montecarlo.estimation.estimate import Estimate, rounded_tex
from simlib.montecarlo.estimation.integral_as_mean import Integral, as_list
from simlib.montecarlo.estimation.reliability.remarks import ROUNDING
from simlib.montecarlo.estimation.sampling_loop import Plain
from simlib.montecarlo.estimation.uniforms import Uniforms


class HitOrMiss(Plain):
    """A point between the graph and the axis scores +1 above the axis and −1 below it."""

    def __init__(self, integral: Integral, n: int, uniforms: Uniforms, bounds: object) -> None:
        super().__init__(integral, n, uniforms)
        self.integral = integral
        self.low, self.high = _read_bounds(bounds)
        self.bottom, self.top = min(self.low, 0), max(self.high, 0)
        self.box = integral.volume * (self.top - self.bottom)
        if not np.isfinite(self.box):
            raise InputError(
                _("Hit or miss needs a finite box. Give finite limits, or use another method.")
            )
        self.above = self.below = 0

    def draw(self, rows: int) -> Floats:
        u = self.remember(self.uniforms.points(rows, self.problem.dim + 1))
        score = self._throw(u)[-1]
        self.above += int(np.count_nonzero(score > 0))
        self.below += int(np.count_nonzero(score < 0))
        return self.extremes.watch(self.box * score)[:, None]

    def _throw(self, u: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        x = self.integral.place(u[:-1])[0]
        y = self.integral.g(x) if self.box else np.zeros(u.shape[1])
        excess = np.maximum(y - self.high, self.low - y)
        if self.box and excess.max() > ROUNDING * (self.top - self.bottom):
            worst = int(excess.argmax())
            raise InputError(
                _(
                    "The function is {value:.6g} at {point}, outside the bounds {low:g} and "
                    "{high:g}. Hit or miss would lose that part: widen the bounds.",
                    value=y[worst],
                    point=self.integral.g.point(x[:, worst]),
                    low=self.low,
                    high=self.high,
                )
            )
        height = self.bottom + (self.top - self.bottom) * u[-1]
        score = 1.0 * ((height >= 0) & (height < y)) - ((height < 0) & (height > y))
        return x, y, height, score

    def working(self, estimate: Estimate) -> Iterator[Block]:
        yield Heading(_("Integral by hit or miss"))
        yield self.integral.formula()
        yield Paragraph(
            _(
                "Throw {n} points at the box that spans the limits and the heights from {bottom:g} "
                "to {top:g}, whose size is B = {box:g}. A point between the graph and the axis is "
                "a hit: it scores +1 above the axis and −1 below it.",
                n=self.n,
                bottom=self.bottom,
                top=self.top,
                box=self.box,
            )
        )
        x, y, height, score = self._throw(self.first)
        columns = dict(zip(self.integral.g.names[:3], x, strict=False))
        columns |= {"g": y, _("Height"): height, _("Score"): score.astype(int)}
        rows = zip(*columns.values(), strict=True)
        yield Table(["#", *columns], [[i, *row] for i, row in enumerate(rows, 1)])
        yield Paragraph(
            _("With s for the standard deviation of the scores, the count of hits gives:")
        )
        value, error = rounded_tex(estimate)
        hits = f"{self.above} - {self.below}" if self.bottom else f"{self.above}"
        yield Formula(
            rf"\hat{{\theta}} = {tex(self.box)} \times \frac{{{hits}}}{{{self.n}}}"
            rf" = {value}, \qquad \mathrm{{SE}}"
            rf" = \frac{{{tex(abs(self.box))} \times s}}{{\sqrt{{{self.n}}}}}"
            f" = {error}"
        )


def _read_bounds(bounds: object) -> tuple[float, float]:
    """A pair of heights; a single one is paired with 0."""
    heights = [] if bounds is None else [read_limit(item, "bounds") for item in as_list(bounds)]
    if len(heights) == 1:
        heights = sorted([0.0, *heights])
    if len(heights) != 2 or not -np.inf < heights[0] < heights[1] < np.inf:
        raise InputError(
            _(
                "Hit or miss needs bounds: two finite heights, the lower first, between which "
                "the function stays, such as (0, 1)."
            )
        )
    return heights[0], heights[1]
