"""The search of an integrand for places at which its integral, or its variance, is infinite."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from simlib.core.language import N_
from simlib.core.samples import Floats
from simlib.formulas import Expression
from simlib.formulas.tree import Node
from simlib.montecarlo.estimation.functions import Function, Typed
from simlib.montecarlo.estimation.reliability.finite_differences import (
    EPSILON,
    Field,
    in_a_box,
    line,
    quietly,
    scattered,
)
from simlib.montecarlo.estimation.reliability.growth_order import (
    NO_VARIANCE,
    NODES,
    Approach,
    Orders,
)
from simlib.montecarlo.estimation.reliability.remarks import Remark
from simlib.montecarlo.estimation.reliability.singular_points import MAX_CLOUD_DIM, SingularPoints
from simlib.montecarlo.estimation.substitutions import Axis

_POLE_DIVERGES = N_(
    "The function grows so fast near {point} that the integral of |g| diverges. Sooner or later "
    "huge values turn up there, so no number of points makes the estimate settle."
)
_POLE_NO_VARIANCE = N_(
    "The values grow without bound near {point}. The integral seems to exist, but the variance "
    "is infinite and the standard error means nothing. Change the variable, or sample from a "
    "density that is large where the function is."
)
_TAIL_DIVERGES = N_(
    "The function does not fall fast enough as {point}: the integral of |g| diverges, so no "
    "number of points makes the estimate settle."
)
_TAIL_NO_VARIANCE = N_(
    "As {point}, the points thin out too fast for this function. The integral seems to exist, but "
    "the variance is infinite and the standard error means nothing. Sample from a density whose "
    "tail falls no faster than the function."
)


class Pole(NamedTuple):
    """A place, which may be at infinity, with its orders divided by its codimension."""

    orders: Orders
    point: Floats
    named: Sequence[int]
    """The variables that say where it is."""


def search(g: Function, axes: Sequence[Axis], n: int, extreme: Floats | None = None) -> PoleSearch:
    """The search of g. That of a formula is kept, for loops that repeat one integral.

    A sample of n points that has cost about as much as a full search is always given one.
    """
    if isinstance(g, Typed):
        return _of_formula(g.tree, g.names, tuple(axes))
    return PoleSearch(g, axes, extreme, may_hurry=n < (10**4 if len(axes) == 1 else 10**5))


@lru_cache(maxsize=32)
def _of_formula(tree: Node, names: tuple[str, ...], axes: tuple[Axis, ...]) -> PoleSearch:
    return PoleSearch(Typed(Expression(tree), names), axes)


class PoleSearch(SingularPoints):
    """Each end of the box and each rough place is approached, to see how fast g grows."""

    @cached_property
    def remark(self) -> Remark | None:
        """A word on the worst pole, if any does harm."""
        harmful = None
        for pole in self._poles() if (self.scale > 0).all() else ():
            if pole.orders.diverges:
                return self._remark(pole)
            harmful = harmful or (pole if pole.orders.harmful else None)
        return self._remark(harmful) if harmful else None

    def _poles(self) -> Iterator[Pole]:
        axes = np.eye(self.dim)
        for base in self.bases:
            for j in range(self.dim):
                for point in line(base, j, self.limits[:, j]).T:
                    yield Pole(self._orders(point, axes[j]), point, [j])
        for j, base, values in self.on_lines:
            for point in line(base, j, values).T:
                for side in (1, -1):
                    yield Pole(self._orders(point, side * axes[j]), point, range(self.dim))
        if self.dim > 1:
            yield from self._far_corners()
            for f, points in self.in_clouds:
                for point in points:
                    yield from self._at_a_point(point, f.values)
            for point in np.unique([*self.limits, np.clip(0, *self.limits)], axis=0):
                if self.markers and np.isfinite(point).all():
                    yield from self._at_a_point(point, self.g.values)

    def _far_corners(self) -> Iterator[Pole]:
        """1/(1 + x² + y²) has an integral along every line, but none over the plane."""
        infinite = np.isinf(self.limits)
        if len(free := np.flatnonzero(infinite.any(axis=0))) > 1:
            for direction in self._directions(infinite.any(axis=0)):
                side = np.where(infinite.all(axis=0), direction > 0, infinite[1]).astype(int)
                point = np.where(direction, self.limits[side, range(self.dim)], self.bases[0])
                yield Pole(self._orders(point, direction).over(len(free)), point, free.tolist())

    def _at_a_point(self, point: Floats, marker: Field) -> Iterator[Pole]:
        """The pole at a point, by the number of variables that must combine to reach it.

        A variable is not needed if the pole is still there, or nearby, after it has moved.
        """
        free = np.ones(self.dim, dtype=bool)
        orders = self._around(point, free)
        if max(orders) < NO_VARIANCE:
            return
        yield Pole(orders.over(self.dim), point, range(self.dim))
        for j in range(self.dim):
            rest, moved = free & (np.arange(self.dim) != j), point.copy()
            if not rest.any():
                break
            moved[j] += 1.37e-4 * self.scale[j] * np.sign(self.bases[0][j] - point[j])
            there = self._around(moved, rest)
            if max(there) < 0.1 and rest.sum() < MAX_CLOUD_DIM:
                found = in_a_box(marker, moved, 1e-3 * self.scale * rest, self.limits)
                moved, there = (
                    (moved, there) if found is None else (found, self._around(found, rest))
                )
            if max(there) >= 0.1:
                point, free, orders = moved, rest, there
        # Axes of unequal orders, as in 1/(x² + y⁴), count by their harmonic mean.
        along = np.array([self._around(point, axis) for axis in np.eye(self.dim, dtype=bool)[free]])
        combined = np.maximum(orders.over(free.sum()), 1 / (1 / along.clip(0)).sum(axis=0))
        yield Pole(Orders(*combined.tolist()), point, range(self.dim))

    def _directions(self, free: Floats) -> Floats:
        """Directions in general position, some to each side of every axis and diagonal."""
        u = scattered(self.dim, 3).T
        slants = np.array([0.3 + u[0], 1.3 - u[0], (0.3 + u[1]) * (-1) ** np.arange(self.dim)])
        return np.unique(np.concatenate([slants, -slants]) * free, axis=0)

    def _around(self, point: Floats, free: Floats) -> Orders:
        directions = self._directions(free)[:: 1 if free.sum() > 1 else 5]
        return Orders(*np.max([self._orders(point, way) for way in directions], axis=0).tolist())

    def _orders(self, point: Floats, direction: Floats) -> Orders:
        """Those found by coming to a point from a direction, or from inside if it is on an edge."""
        low, high = self.limits
        if np.isinf(point).any():
            return self._outwards(np.where(direction, np.sign(point) * np.abs(direction), 0), point)
        if not self.markers and not self.on_lines:
            return Orders()
        way = np.where(point == low, 1, np.where(point == high, -1, np.sign(direction)))
        way = way * np.abs(direction) * self.scale
        room = np.where(way > 0, high - point, point - low) / np.abs(way)
        first = 0.47 * min(room[way != 0].min(), 1.0)
        blur = EPSILON * np.abs(point / way)[way != 0].max()
        on_edge = ((point == low) | (point == high))[way != 0].all()
        last = max(1e5 * blur, 2.0**-80 if on_edge else 2.0**-48)
        if not first > 32 * last:
            return Orders()
        t = first * 2.0 ** -np.arange(int(math.log2(first / last)))
        x = point[:, None, None] + way[:, None, None] * t[:, None] * (1 / NODES)
        if (self.slow or (self.dim > 3 and not self.g.tex)) and not self._rises(x[:, ::3, 0]):
            return Orders()
        x = x[..., None]
        return Approach(x, 0.0, self.log_weight(x), blur / t).orders(self.g)

    def _rises(self, x: Floats) -> bool:
        """A cheap first look: whether the changes in the value ever grow along some points."""
        y = quietly(self.g.values, x) * np.exp(self.log_weight(x) / 2)
        changes = np.abs(np.diff(y))
        return bool(
            ((changes[2:] > 4 * changes[:-2]) & (changes[2:] > 1e-12 * np.abs(y[3:]))).any()
        )

    def _outwards(self, way: Floats, point: Floats) -> Orders:
        start = np.where(way, self.bases[0], point)
        far = 0.9317 * 2.0 ** np.arange(-12, 72 if self.g.tex else 44)[:, None] * NODES
        x = (start[:, None, None] + way[:, None, None] * far)[..., None]
        stretch = 2 * np.count_nonzero(way) * np.log(far)[..., None]
        return Approach(x, stretch, self.log_weight(x)).orders(self.g)

    def _remark(self, pole: Pole) -> Remark:
        diverges = pole.orders.diverges
        if np.isinf(pole.point).any():
            ends = [f"{self.g.names[j]} → {'−' * int(pole.point[j] < 0)}∞" for j in pole.named]
            return Remark(
                _TAIL_DIVERGES if diverges else _TAIL_NO_VARIANCE, {"point": ", ".join(ends)}
            )
        coordinates = self.g.point(pole.point + 0.0).split(", ")
        where = ", ".join(coordinates[j] for j in pole.named)
        return Remark(_POLE_DIVERGES if diverges else _POLE_NO_VARIANCE, {"point": where})
