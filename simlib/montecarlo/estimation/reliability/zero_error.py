"""A standard error that is 0, or far too small, because too few points fell beyond a jump."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from simlib.core.language import N_
from simlib.core.samples import Floats
from simlib.montecarlo.estimation.reliability.finite_differences import line, quietly, scattered
from simlib.montecarlo.estimation.reliability.formula_parts import steps
from simlib.montecarlo.estimation.reliability.remarks import Remark
from simlib.montecarlo.estimation.reliability.singular_points import SingularPoints
from simlib.montecarlo.estimation.sampling_loop import Plain
from simlib.montecarlo.estimation.substitutions import place

UNDERSTATED = 1.5
"""A standard error is doubted if the jumps alone are known to cause this many times as much."""
_HALVES = 2.0 ** -np.arange(1, 35)
_BESIDE = float(_HALVES[-1])
"""So far from a jump, a point is surely on one side of it."""
_MOST_JUMPS = 32

NOT_CONSTANT = N_(
    "The standard error is 0, but the function is not constant: it changes near {point}, and "
    "the points happened to hide that. The estimate need not be exact. Use more points, or split "
    "the range there."
)
_MISSED_JUMP = N_(
    "The function jumps near {point}, and too few points fell on one side of the jump to "
    "measure its effect, so the standard error is too small. Use more points, or split the "
    "range there."
)


def unseen_variance(deviation: Floats, p: Floats, n: float) -> float:
    """The variance of a mean of n draws, from pieces with these deviations and probabilities.

    Pieces that are hardly ever drawn count only for the bias that their absence causes.
    """
    order = np.argsort(-np.nan_to_num(np.abs(deviation)))
    deviation, p = deviation[order], p[order]
    return float(np.nansum(deviation**2 * p * np.minimum(2 * n * p.cumsum(), 1)) / n)


class Jumps:
    """The jumps of an integrand, in the unit cube from which a method draws."""

    def __init__(self, search: SingularPoints, method: Plain, value: float, error: float) -> None:
        self.search, self.method, self.value, self.error = search, method, value, error
        self.dim, self.probe = search.dim, partial(quietly, method.probe)
        self.strata, self.draws = method.strata_and_draws()

    @cached_property
    def breaks(self) -> list[Floats]:
        """For each variable, the u at which the values may jump."""
        located = (
            axis.locate(np.append(x, [axis.low, axis.high]))
            for axis, x in zip(self.search.axes, self.search.breaks, strict=True)
        )
        return [u[(u > 0) & (u < 1)] for u in located]

    @cached_property
    def points(self) -> list[Floats]:
        """The u on the edge of each small region."""
        return [
            np.array(
                [axis.locate(row) for axis, row in zip(self.search.axes, x[:, None], strict=True)]
            )
            for x in self.search.jump_points
        ]

    def missed(self) -> Iterator[Remark]:
        """What the jumps say about the standard error."""
        problem, spread = self.method.problem, self.error * math.sqrt(self.method.n)
        first = quietly(problem.probe, self.method.first[: self.dim])
        rounding = problem.rounding * max(abs(self.value), np.abs(first).max())
        if spread <= rounding:
            u, message = self._departure(100 * rounding), NOT_CONSTANT
        else:
            u, message = self._worst(), _MISSED_JUMP
        if u is not None:
            x = place(self.search.axes, u.reshape(-1, 1))[:, 0]
            yield Remark(message, {"point": self.search.g.point(x)})

    def levels_off(self) -> bool:
        """Whether, in one variable, the largest value would move the estimate by under its error.

        1/x on (1, 1000) has a sample like a pole's, but the sample reaches almost to its top.
        """
        if self.dim > 1 or self.search.slow:
            return False
        farthest = self.method.extremes.farthest
        near = np.hstack([0, 1, *self.breaks, [] if farthest is None else farthest])
        u = np.add.outer(near, np.append(-_HALVES, _HALVES)).ravel()
        top = np.nanmax(np.abs(self.probe(u[None, (u > 0) & (u < 1)]) - self.value), initial=0)
        return bool(top < self.error * self.strata * self.draws)

    def _departure(self, tolerance: float) -> Floats | None:
        """A point whose value differs from the estimate, if the method is not exact after all."""
        dim, base = self.dim, scattered(self.dim, 1)[:, 0]
        ends = np.append(0.9 * _HALVES[:14], 1 - 0.9 * _HALVES[:14])
        parts = []
        for j, u in enumerate(self.breaks):
            ranked = u[np.argsort(-self._heights(base, j))] if u.size else u
            parts.append(line(base, j, np.add.outer(ranked, [-_BESIDE, _BESIDE]).ravel()))
        parts += [point + _BESIDE * (2 * scattered(dim, 32) - 1) for point in self.points]
        parts += [line(base, j, ends) for j in range(dim)]
        u = np.hstack([*parts, np.tile(ends, (dim, 1)), scattered(dim, 256 if dim == 1 else 4096)])
        u = u[:, ((u > 0) & (u < 1)).all(axis=0)]
        differs = np.abs(self.probe(u) - self.value) > tolerance
        for step in steps(self.search.g) if dim > 1 else ():  # They may meet where no probe falls.
            y = quietly(step.values, place(self.search.axes, u))
            differs |= np.abs(y - y[-1]) > 0
        return u[:, differs.argmax()] if differs.any() else None

    def _worst(self) -> Floats | None:
        """The jump that adds most to the variance, if the jumps add more than the sample shows.

        Variances are in units of the squared standard error.
        """
        bases = scattered(self.dim, 1 if self.dim == 1 else 12).T
        across = [
            (variance / len(bases), line(base, j, np.array([jump])))
            for j in range(self.dim)
            for base in (bases if self.breaks[j].size else ())
            for jump, variance in self._by_stratum(base, j)
        ]
        for found in [across, *([(self._round(point), point)] for point in self.points)]:
            if sum(variance for variance, _u in found) > UNDERSTATED**2:
                return max(found, key=lambda pair: pair[0])[1]
        return None

    def _by_stratum(self, base: Floats, j: int) -> Iterator[tuple[float, float]]:
        """Along one line: a jump in each stratum that has any, and what that stratum adds."""
        breaks, strata, draws = self.breaks[j], self.strata, self.draws
        height = self._heights(base, j)
        largest = np.argsort(-height)[:_MOST_JUMPS]
        jumps = breaks[largest[height[largest] > 0.1 * self.error * strata * draws]]
        cells, first = np.unique(np.floor(jumps * strata), return_index=True)
        for cell, jump in zip(cells.tolist(), jumps[first].tolist(), strict=True):
            low, high = cell / strata, (cell + 1) / strata
            edges = np.hstack([np.linspace(low, high, 33), breaks, jump - _HALVES, jump + _HALVES])
            edges = np.unique(edges.clip(low, high))
            values, p = self._along(base, j, (edges[1:] + edges[:-1]) / 2), np.diff(edges) * strata
            deviation = (values - np.nansum(values * p)) / self.error
            yield jump, unseen_variance(deviation, p, draws) / strata**2

    def _along(self, base: Floats, j: int, u: Floats) -> Floats:
        return self.probe(line(base, j, u.ravel().clip(1e-15, 1 - 1e-15))).reshape(u.shape)

    def _heights(self, base: Floats, j: int) -> Floats:
        """The jump at each break of a line, or 0 unless the values are level on both sides."""
        clear = 4 if self.search.g.tex else 4000  # Rounding errors make jumps too, but in crowds.
        gaps = [_BESIDE * np.geomspace(1, clear, 5)]
        if self.dim == 1:  # A rise that is over between two points is as good as a jump.
            gaps.append(np.geomspace(0.1, 0.4, 5) / (self.strata * self.draws))
        y = self._along(
            base, j, self.breaks[j][:, None, None, None] + np.multiply.outer([-1, 1], gaps)
        )
        height, slack = np.abs(y[:, 1, :, 0] - y[:, 0, :, 0]), np.ptp(y, axis=3).max(axis=1)
        return np.asarray(np.where(slack < 0.15 * height, height, 0).max(axis=1))

    def _round(self, point: Floats) -> float:
        """What a small region adds whose edge passes through a point, from nested boxes."""
        shell = 2 * scattered(self.dim, 128) - 1
        shell = shell[:, np.abs(shell).max(axis=0) > 0.5]
        sides = _HALVES[_HALVES**self.dim < 4 / self.method.n]
        u = point[:, :, None] + sides[:, None] * shell[:, None, :]
        inside = ((u > 0) & (u < 1)).all(axis=0)
        y = np.full(inside.shape, np.nan)
        y[inside] = self.probe(u[:, inside])
        if not (np.isfinite(y[[0, -3, -1]]).any(axis=1)).all():
            return 0.0
        wide, near = np.nanmax(y[[-3, -1]], axis=1) - np.nanmin(y[[-3, -1]], axis=1)
        deviation = y - np.nanmedian(y[0])
        if not 0.9 * wide < near > 0.2 * np.nanmax(np.abs(deviation)):
            return 0.0
        p = np.repeat((2 * sides) ** self.dim / 128, shell.shape[1])
        return unseen_variance(deviation.ravel() / self.error, p, self.method.n) / 2
