"""The Kolmogorov–Smirnov test, from a distribution function that is continuous or has steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from simlib.core.blocks import Block, Formula, Paragraph, Table
from simlib.core.charts import Band, Chart, Layer, Line
from simlib.core.formatting import tex
from simlib.core.language import _
from simlib.core.results import TestResult
from simlib.core.samples import Floats, Ints
from simlib.randtests.goodness_of_fit.decision import comparison
from simlib.randtests.null_distributions import distances

Function = Callable[[Floats], Floats]

MAX_POINTS = 1000
"""The picture of a longer sample is thinned to this many steps."""


@dataclass(frozen=True, eq=False)
class Staircase:
    """A sample's distribution function Fₙ beside a law's F. By default the law is U(0, 1).

    Attributes
    ----------
    x : ndarray
        Where Fₙ rises, in increasing order.
    at, before : ndarray
        F at each x, and just below it.
    cdf : function or None
        F itself.
    ranks : ndarray or None
        Where F has steps: 0, and then how many values lie at or below each x.
    """

    x: Floats
    at: Floats
    before: Floats
    cdf: Function | None = None
    ranks: Ints | None = None

    @classmethod
    def continuous(cls, ordered: Floats, cdf: Function | None = None) -> Self:
        """For sorted values and a continuous F."""
        at = ordered if cdf is None else cdf(ordered)
        return cls(ordered, at, at, cdf)

    @classmethod
    def with_steps(cls, x: Floats, counts: Ints, cdf: Function, jumps: Floats) -> Self:
        """For different values x, each seen ``counts`` times, at which F rises by ``jumps``.

        For a table of classes, x holds their upper ends and ``jumps`` their probabilities.
        """
        at = cdf(x)
        return cls(x, at, at - jumps, cdf, np.r_[0, np.cumsum(counts)])

    @property
    def n(self) -> int:
        """The size of the sample."""
        return len(self.x) if self.ranks is None else int(self.ranks[-1])

    def heights(self) -> Floats:
        """0, and then Fₙ at each x."""
        return (np.arange(self.n + 1) if self.ranks is None else self.ranks) / self.n

    def gaps(self) -> tuple[Floats, Floats]:
        """How far Fₙ lies above F at each x, and how far below it just before."""
        heights = self.heights()
        return heights[1:] - self.at, self.before - heights[:-1]

    def chart(self, *marks: Layer) -> Chart:
        """Both functions, and what a test adds to them."""
        x, y = self.curve()
        kept = self._kept()
        sample = np.r_[x[0], self.x[kept], x[-1]], np.r_[0, self.heights()[kept + 1], 1]
        label, description = (
            _("Theory"),
            _("The share of the sample up to each x, against the theoretical share."),
        )
        if self.cdf is None:
            label, description = (
                _("Uniform"),
                _(
                    "The empirical distribution function as a staircase, beside the diagonal that "
                    "uniform numbers follow."
                ),
            )
        return Chart(
            [
                Line(x, y, steps=self.ranks is not None, role="theory", label=label),
                Line(*sample, steps=True, label=_("This sample")),
                *marks,
            ],
            xlabel=_("Value"),
            ylabel=_("Share of values up to here"),
            xlim=(float(x[0]), float(x[-1])),
            ylim=(0, 1),
            description=description,
        )

    def curve(self) -> tuple[Floats, Floats]:
        """Points of F, over a little more than the range of the sample."""
        if self.cdf is None:
            return np.array([0.0, 1.0]), np.array([0.0, 1.0])
        low, high = self.x[0], self.x[-1]
        margin = (high - low) / 20 or 1.0
        x = np.union1d(np.linspace(low - margin, high + margin, MAX_POINTS), self.x[self._kept()])
        return x, self.cdf(x)

    def _kept(self) -> Ints:
        rows = len(self.x)
        return np.unique(np.linspace(0, rows - 1, min(rows, MAX_POINTS)).round().astype(np.int64))


def largest_gaps(at: Floats) -> tuple[Floats, Floats]:
    """D⁺ and D⁻ of each row, from a continuous F at the sorted values."""
    n = at.shape[-1]
    excess = at - np.arange(n, dtype=float) / n
    return 1 / n - excess.min(axis=-1), excess.max(axis=-1)


def distance_fields(staircase: Staircase, alpha: float) -> dict[str, Any]:
    """The fields of a :class:`DistanceResult`.

    The p-value and the critical value are those of a continuous F. With steps they err on the
    side of not rejecting.

    >>> fields = distance_fields(Staircase.continuous(np.array([0.2, 0.6]), np.square), 0.05)
    >>> round(fields["d_plus"], 2), round(fields["d_minus"], 2)
    (0.64, 0.04)
    """
    if staircase.ranks is None:
        plus, minus = map(float, largest_gaps(staircase.at))
    else:
        plus, minus = (max(0.0, float(gaps.max())) for gaps in staircase.gaps())
    test = distances.fields(distances.ks_sf, max(plus, minus), staircase.n, alpha)
    return {**test, "d_plus": plus, "d_minus": minus, "staircase": staircase}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DistanceResult(TestResult):
    """A Kolmogorov–Smirnov test. A subclass states the hypotheses.

    Attributes
    ----------
    d_plus, d_minus : float
        The most that the sample's distribution function rises above F, and falls below it.
    """

    flags_close_fit = True
    critical: float
    d_plus: float
    d_minus: float
    staircase: Staircase = field(repr=False)

    def _working(self) -> Iterator[Block]:
        steps = self.staircase.ranks is not None
        sentence, table, above, below = self._by_value() if steps else self._by_rank()
        yield Paragraph(sentence)
        yield table
        if table.omitted:
            largest = sorted({int(gaps.argmax()) for gaps in self.staircase.gaps()})
            yield Paragraph(_("The largest differences are here:"))
            yield Table(table.columns, [table.rows[i] for i in largest])
        yield Formula(rf"D^+ = \max \left({above}\right) = {tex(round(self.d_plus, 12))}")
        yield Formula(rf"D^- = \max \left({below}\right) = {tex(round(self.d_minus, 12))}")
        yield comparison(self, r"D = \max(D^+, D^-)", rf"D_{{{self.alpha:g},\,{self.n}}}")

    def _by_rank(self) -> tuple[str, Table, str, str]:
        """A sentence, the table with a row for each value, and two formulas."""
        s, n = self.staircase, self.n
        if s.cdf is None:
            names, symbol = ["u(i)"], "u_{(i)}"
            sentence = _("The values are sorted, and u(i) is the i-th smallest.")
        else:
            names, symbol = ["x(i)", "F(x(i))"], "F(x_{(i)})"
            sentence = _(
                "The values are sorted, x(i) is the i-th smallest, and F is the distribution "
                "function."
            )

        def row(i: int) -> list[float]:
            above, below = round((i + 1) / n - s.at[i], 12), round(s.at[i] - i / n, 12)
            return [i + 1, *[s.x[i], s.at[i]][: len(names)], (i + 1) / n, i / n, above, below]

        f = names[-1]
        columns = ["i", *names, "i/n", "(i − 1)/n", f"i/n − {f}", f"{f} − (i − 1)/n"]
        table = Table.lazy(columns, n, row)
        return sentence, table, rf"\frac{{i}}{{n}} - {symbol}", rf"{symbol} - \frac{{i - 1}}{{n}}"

    def _by_value(self) -> tuple[str, Table, str, str]:
        """A sentence, the table with a row for each different value, and two formulas."""
        s = self.staircase
        heights, (above, below) = s.heights(), s.gaps()

        def row(i: int) -> list[object]:
            count = round(self.n * (heights[i + 1] - heights[i]))
            gaps = round(above[i], 12), round(below[i], 12)
            return [f"{s.x[i]:.15g}".replace("inf", "∞"), count, heights[i + 1], s.at[i], *gaps]

        sentence = _(
            "Fₙ(x) is the share of the sample up to x, and F(x) the theoretical share. Both rise "
            "in steps, so they are also compared just below each value, at x⁻."
        )
        columns = ["x", _("Count"), "Fₙ(x)", "F(x)", "Fₙ(x) − F(x)", "F(x⁻) − Fₙ(x⁻)"]
        return sentence, Table.lazy(columns, len(s.x), row), "F_n(x) - F(x)", "F(x^-) - F_n(x^-)"

    def _chart(self) -> Chart:
        s, above = self.staircase, self.d_plus >= self.d_minus
        i = int(s.gaps()[0 if above else 1].argmax())
        ends = [(s.at if above else s.before)[i], s.heights()[i + above]]
        x, y = s.curve()
        return s.chart(
            Band(x, y - self.critical, y + self.critical, role="muted", label=_("Not rejected")),
            Line([s.x[i], s.x[i]], ends, role="limit", label="D"),
        )
