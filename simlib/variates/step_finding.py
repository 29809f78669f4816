"""The grid on which a sample's values lie, found from the values alone."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from simlib.core.samples import Floats, Ints

CORE = 16
"""A step is first sought among this many neighbouring values, where they lie closest."""

NOISE = 0.02
"""Values within this share of a step from a grid lie on it, however they were written."""


@dataclass(frozen=True)
class Steps:
    """The values offset + k · step; or, with ``digits``, those of so many significant digits.

    ``offset`` is None for a step that was stated and that the values do not keep to. With
    ``digits``, ``step`` is the smallest of the steps.
    """

    step: float
    offset: float | None = 0.0
    digits: int = 0

    def snap(self, x: Floats) -> Floats:
        """The point of the grid that each value was written for."""
        if self.offset is None or self.digits:
            return x
        return self.offset + self.step * np.rint((x - self.offset) / self.step)

    def gaps(self, x: Floats) -> tuple[Floats | float, Floats | float]:
        """How far each point is from the one before it, and from the one after it."""
        if not self.digits:
            return self.step, self.step
        before, after = (_digit_place(x + side * 1e-9 * np.abs(x), self.digits) for side in (-1, 1))
        return np.maximum(before, self.step), np.maximum(after, self.step)


def find_steps(x: Floats) -> Steps | None:
    """The coarsest grid that holds every value, and does not hold them by chance.

    >>> find_steps(np.array([60, 65, 65, 70, 80]))
    Steps(step=5.0, offset=0.0, digits=0)
    >>> 1 / find_steps(np.array([0.017, 0.033, 0.033, 0.067, 0.083, 0.15])).step
    60.0
    """
    values, counts = distinct(x)
    if len(values) < 2:
        return None
    unit = _last_place(values)
    exact = _common_divisor(values, len(x), unit) if unit else None
    grid = _approximate_grid(values, counts, unit, exact.step if exact else 0) or exact
    return _significant_digits(values, grid.step if grid else 0) or grid


def stated_steps(x: Floats, step: float) -> Steps:
    """The grid of a step that the user gave, who may have typed 0.0167 for 1/60."""
    values = distinct(x)[0]
    found = find_steps(x)
    if found and not found.digits and abs(found.step / step - 1) < 0.005:
        return found
    unit = _last_place(values)
    slack = max(0.501 * unit if unit < step / 1.2 else 0, NOISE * step)
    grids = (Steps(step, offset) for offset in (0.0, step / 2, float(values[0] % step)))
    fitting = (grid for grid in grids if np.abs(values - grid.snap(values)).max() <= slack)
    return next(fitting, Steps(step, None))


def distinct(x: Floats) -> tuple[Floats, Ints]:
    """The different values and their counts, where 0.1 + 0.2 is no different from 0.3."""
    values, counts = np.unique(x, return_counts=True)
    noise = 1e-13 * np.abs(values) + 1e-9 * np.ptp(np.quantile(x, [0.25, 0.75]))
    first = np.flatnonzero(np.diff(values, prepend=-np.inf) > noise)
    return values[first], np.add.reduceat(counts, first)


def _last_place(values: Floats) -> float:
    """The place of the last digit that was written, such as 0.01; 0 if there are too many."""
    for decimals in range(-6, 11):
        units = values * 10.0**decimals
        if np.abs(units).max() > 1e12:
            break
        whole = np.rint(units)
        if np.allclose(units, whole, rtol=1e-14, atol=1e-9) and whole.any():
            return float(f"1e{-decimals}")
    return 0.0


def _common_divisor(values: Floats, n: int, unit: float) -> Steps:
    """The coarsest grid that holds decimals exactly. One off the origin needs more evidence."""
    whole = np.rint(values / unit).astype(np.int64)
    plain, shifted = int(np.gcd.reduce(whole)), int(np.gcd.reduce(np.diff(whole)))
    believed = shifted > plain and (n - 1) * math.log(shifted / plain) > math.log(100)
    step = shifted if believed else plain
    return Steps(float(f"{step * unit:.13g}"), float(f"{whole[0] % step * unit:.13g}"))


def _approximate_grid(values: Floats, counts: Ints, unit: float, finest: float) -> Steps | None:
    """A grid coarser than ``finest``, which the values miss only by the way they were written."""
    size = min(CORE, len(values))
    start = int(np.argmin(values[size - 1 :] - values[: len(values) - size + 1]))
    core = values[start : start + size] - values[start]
    steps = core[-1] / np.arange(2, 2000)
    steps = steps[steps > 1.2 * finest]
    misses = np.abs(core / steps[:, None] - np.rint(core / steps[:, None])).max(axis=1) * steps
    for guess in steps[misses <= np.maximum(1.001 * unit, 2 * NOISE * steps)][:20]:
        grid = _fit(values, values[start], guess, core[-1])
        points = grid.snap(values)
        spread, cells = float(np.ptp(values - points)), len(np.unique(points))
        written = spread <= 1.3 * unit and cells == len(values)
        # Each value beyond the two that fix the grid would lie so near it by luck alone with
        # probability width/step, and a value that comes often counts for more.
        witnesses = max(cells - 2, int(np.minimum(counts, 4).sum()) - 10 if written else 0)
        tight = spread < max(0.99 * unit, 0.45 * grid.step)
        width = max(unit, spread) if tight else spread + unit
        luck = min(width / grid.step, 1) ** witnesses * (np.ptp(values) / grid.step) * cells
        if (written or spread <= 2 * NOISE * grid.step) and luck < 0.01:
            return _simplest(values, grid, max(1.5 * spread, unit * written, 1e-9 * grid.step))
    return None


def _fit(values: Floats, origin: float, step: float, reach: float) -> Steps:
    """The grid nearest to the values by least squares, taking in further ones as it sharpens."""
    distances, shift = values - origin, 0.0
    while True:
        near = distances[np.abs(distances) <= reach]
        k = np.rint((near - shift) / step)
        step = float(np.dot(k - k.mean(), near) / np.dot(k - k.mean(), k - k.mean()))
        shift = float(np.mean(near - step * k))
        if len(near) == len(values):
            return Steps(step, (origin + shift) % step)
        reach = max(2 * reach, np.abs(distances[np.abs(distances) > reach]).min())


def _simplest(values: Floats, fitted: Steps, slack: float) -> Steps:
    """A grid as a person would state it, such as 1/60 or 2.54, if one fits within the slack."""
    per_unit = 1 / fitted.step
    steps = [1 / float(f"{per_unit:.1g}"), 1 / round(per_unit)] if per_unit > 1 else []
    steps += [float(f"{fitted.step:.{digits}g}") for digits in (1, 2, 3)]
    steps += [float(Fraction(fitted.step).limit_denominator(100)) or fitted.step, fitted.step]
    middle = float(fitted.snap(values)[len(values) // 2])
    grids = [Steps(step, share * step) for step in steps for share in (0, 0.5)]
    for grid in (*grids, *(Steps(step, middle % step) for step in steps)):
        misses = values - grid.snap(values)
        same = abs(grid.step / fitted.step - 1) < 0.05
        if same and max(np.ptp(misses), np.abs(misses).max()) <= 1.001 * slack:
            return grid
    return fitted


def _significant_digits(values: Floats, step: float) -> Steps | None:
    """The grid of values that keep a few significant digits, if it is coarser than ``step``."""
    values = values[values != 0]
    for digits in range(1, 7):
        places = _digit_place(values, digits)
        if np.allclose(values / places, np.rint(values / places), rtol=1e-12, atol=0):
            finest = float(f"{places.min():.1g}")
            coarser = np.sum(places > 1.5 * max(step, finest)) >= 5
            return Steps(finest, digits=digits) if coarser else None
    return None


def _digit_place(x: Floats, digits: int) -> Floats:
    """The place of the last of so many significant digits."""
    with np.errstate(divide="ignore"):
        return np.asarray(10.0 ** (np.floor(np.log10(np.abs(x)) + 1e-12) - digits + 1))
