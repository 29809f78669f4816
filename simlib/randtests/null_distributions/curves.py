"""The normal, chi-square and skewed curves that approximate a null distribution."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from simlib.core.samples import Floats


def floats(x: ArrayLike) -> Floats:
    """``x`` as an array of floats, with no dimensions if it is one number."""
    return np.asarray(x, dtype=np.float64)


def normal_pvalue(z: ArrayLike) -> Floats:
    """P(|Z| ≥ |z|) for a standard normal Z."""
    return floats(2 * special.ndtr(-np.abs(z)))


def normal_critical(alpha: float) -> float:
    """The z with P(|Z| > z) = alpha."""
    return float(-special.ndtri(float(alpha) / 2))


def chi2_sf(x: ArrayLike, df: ArrayLike) -> Floats:
    """P(χ² ≥ x)."""
    return floats(special.chdtrc(df, np.maximum(x, 0)))


def chi2_critical(upper_tail: float, df: int) -> float:
    """The value that χ² exceeds with probability ``upper_tail``."""
    return float(special.chdtri(df, float(upper_tail)))


def chi2_pvalue(x: ArrayLike, df: int) -> Floats:
    """Twice the smaller tail of χ² at x."""
    return floats(2 * np.minimum(special.chdtr(df, x), chi2_sf(x, df)))


def chi2_limits(alpha: float, df: int) -> tuple[float, float]:
    """The values that leave alpha/2 in each tail of χ²."""
    return 2 * float(special.gammaincinv(df / 2, float(alpha) / 2)), chi2_critical(alpha / 2, df)


def skewed_sf(x: ArrayLike, mean: float, variance: float, third: float) -> Floats:
    """P(X ≥ x) for the shifted gamma curve with this mean, variance and third central moment."""
    z = (floats(x) - mean) / np.sqrt(variance)
    skewness = third / variance**1.5
    if skewness < 1e-4:
        return floats(special.ndtr(-z))
    shape = 4 / skewness**2
    return floats(special.gammaincc(shape, np.maximum(shape + z * np.sqrt(shape), 0)))


def skewed_pvalue(x: ArrayLike, mean: float, variance: float, third: float) -> Floats:
    """Twice the smaller tail of the curve of :func:`skewed_sf`."""
    upper = skewed_sf(x, mean, variance, third)
    return floats(2 * np.minimum(upper, 1 - upper))
