"""A sample beside the law it should follow, with fitting and rounding dealt with."""

from __future__ import annotations

import math
import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simlib.core.samples import Floats
from simlib.variates import laws
from simlib.variates.fitting import fitted_law
from simlib.variates.laws import Law
from simlib.variates.methods import EDGE


@dataclass(frozen=True, eq=False)
class Comparison:
    """What every test of a distribution starts from.

    Attributes
    ----------
    x : ndarray
        The sample, sorted. The textbook's statistics use it.
    exact : ndarray
        ``x`` with the digits that rounding took drawn again from the law. Calibration uses it.
    resolution : float
        The step to which ``x`` was rounded, or 0. If ``cut``, the lost digits were cut off.
    """

    x: Floats
    exact: Floats
    law: Law
    fitted: tuple[str, ...]
    resolution: float = 0.0
    cut: bool = False

    @property
    def n(self) -> int:
        return len(self.x)

    @property
    def discrete(self) -> bool:
        return laws.is_discrete(self.law.dist)

    @cached_property
    def moments(self) -> tuple[float, float, float]:
        return laws.moments(self.law)

    @cached_property
    def u(self) -> Floats:
        """F(x)."""
        return laws.cdf(self.law, self.x)

    @cached_property
    def exact_u(self) -> Floats:
        """F(exact)."""
        return laws.cdf(self.law, self.exact) if self.resolution else self.u

    @cached_property
    def impossible(self) -> Floats:
        """The values that the law cannot give."""
        if self.discrete:
            with np.errstate(all="ignore"):
                return np.extract(~(self.law.logpmf(self.x) > -np.inf), self.x)
        low, high = self.law.support()
        slack = 1e-12 * max([abs(end) for end in (low, high) if math.isfinite(end)], default=0)
        return np.extract((self.exact < low - slack) | (self.exact > high + slack), self.x)


def compare(
    sample: Floats, law: Law, fitted: tuple[str, ...], resolution: float | None
) -> Comparison:
    """Sort the sample, estimate the ``fitted`` parameters, and allow for rounding and turns."""
    x = np.sort(sample) + 0.0
    if laws.is_discrete(law.dist):
        resolution = 0.0
    step = find_resolution(x) if resolution is None else resolution
    if laws.is_circular(law):
        x = np.sort(laws.wrap(law, x))
    if not step:
        return Comparison(x, x, fitted_law(x, law, fitted), fitted)
    rounded = _unround(x, law, fitted, step, cut=False)
    if "loc" in fitted:  # A fitted location absorbs the half step between the two.
        return rounded
    cut = _unround(x, law, fitted, step, cut=True)
    return cut if _misfit(cut) + 0.1 / math.sqrt(len(x)) < _misfit(rounded) else rounded


def find_resolution(x: Floats) -> float:
    """The power of ten to which sorted values were rounded; 0 if no ties show any rounding.

    Fewer than five distinct values are too few to pass for a rounded continuous law.

    >>> find_resolution(np.array([0.1, 0.25, 0.25, 0.3, 0.4, 0.72]))
    0.01
    """
    distinct = np.unique(x)
    if not 5 <= len(distinct) < len(x):
        return 0.0
    for decimals in range(-6, 11):
        units = distinct * 10.0**decimals
        if np.abs(units).max() > 1e12:
            break
        whole = np.rint(units)
        if np.allclose(units, whole, rtol=1e-14, atol=1e-9) and np.diff(whole).min() > 0:
            return float(f"1e{-decimals}")
    return 0.0


def _unround(x: Floats, law: Law, fitted: tuple[str, ...], step: float, *, cut: bool) -> Comparison:
    """Put each value at a random place among those that would have been written as it is."""
    low = x if cut else x - step / 2
    high = low + step
    # Seeded by the sample itself, so that the same numbers always get the same verdict.
    v = np.random.default_rng(zlib.crc32(x.tobytes())).random(len(x))
    start = low if "loc" in fitted else np.clip(law.support()[0], low, high)
    exact = start + v * (high - start)
    for _round in range(8 if fitted else 1):
        law = fitted_law(exact, law, fitted)
        below, above = laws.cdf(law, low), laws.cdf(law, high)
        u = np.clip(below + v * (above - below), EDGE, 1 - EDGE)
        exact = np.clip(laws.quantiles(law, u), low, high)
    return Comparison(x, np.sort(exact), fitted_law(exact, law, fitted), fitted, step, cut)


def _misfit(comparison: Comparison) -> float:
    return float(distance(comparison.exact_u))


def distance(u: Floats) -> Floats:
    """The Kolmogorov–Smirnov D of sorted uniforms, along the last axis."""
    n = u.shape[-1]
    return np.asarray(np.abs(u - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n)
