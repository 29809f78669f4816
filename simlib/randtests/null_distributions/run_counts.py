"""The exact distribution of the number of runs."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy import special

from simlib.core.samples import Floats, Ints
from simlib.randtests.null_distributions.curves import floats, normal_pvalue

EXACT_UP_TO = 2000
"""With more values than this, the normal curve with a continuity correction is as good."""


def up_down_moments(n: int) -> tuple[float, float]:
    """Mean and variance of the number of runs up and down among n values."""
    return (2 * n - 1) / 3, (16 * n - 29) / 90


def up_down_pvalue(runs: Ints, n: int) -> Floats:
    """The probability of a number of runs at least this far from its mean."""
    if n <= EXACT_UP_TO:
        return floats(_up_down_table(n)[runs])
    return _corrected_normal(runs, *up_down_moments(n))


def above_below_moments(below: Floats, above: Floats) -> tuple[Floats, Floats]:
    """Mean and variance of the number of runs, given how many values lie on each side."""
    n, product = below + above, 2 * below * above
    return product / n + 1, product * (product - n) / (n**2 * (n - 1))


def above_below_pvalue(runs: Ints, below: int, above: int) -> Floats:
    """The probability of a number of runs at least this far from its mean."""
    mean, variance = map(float, above_below_moments(floats(below), floats(above)))
    if min(below, above) > EXACT_UP_TO:
        return _corrected_normal(runs, mean, variance)
    # r runs cut one side into ⌈r/2⌉ pieces and the other into ⌊r/2⌋; either side may start.
    r = np.arange(2 * min(below, above) + 2)
    orders = _log_cuts(below + above + 1, np.array(below + 1))
    chance = sum(
        np.exp(_log_cuts(first, (r + 1) // 2) + _log_cuts(second, r // 2) - orders)
        for first, second in ((below, above), (above, below))
    )
    return floats(_two_sided(floats(chance), mean)[runs])


def _log_cuts(length: int, pieces: Ints) -> Floats:
    """The logarithm of the number of ways to cut a row into non-empty pieces."""
    log_gamma = special.gammaln  # Infinite at 0, −1, …, which makes impossible cuts count 0.
    return floats(log_gamma(length) - log_gamma(pieces) - log_gamma(length - pieces + 1))


@lru_cache(maxsize=64)
def _up_down_table(n: int) -> Floats:
    """Insert the values in increasing order: the m-th adds no run, one run or two."""
    chance, r = np.zeros(n), np.arange(n)
    chance[1] = 1
    for m in range(3, n + 1):
        grown = r * chance
        grown[1:] += 2 * chance[:-1]
        grown[2:] += (m - r[2:]) * chance[:-2]
        chance = grown / m
    return _two_sided(chance, up_down_moments(n)[0])


def _two_sided(chance: Floats, mean: float) -> Floats:
    """For each count 0, 1, 2, …, the total chance of those at least as far from the mean."""
    closeness = -np.abs(np.arange(len(chance)) - mean)
    order = np.argsort(closeness)
    last = np.searchsorted(closeness[order], closeness + 1e-9) - 1
    return floats(np.minimum(np.cumsum(chance[order])[last], 1))


def _corrected_normal(runs: Ints, mean: float, variance: float) -> Floats:
    return normal_pvalue(np.maximum(np.abs(runs - mean) - 0.5, 0) / np.sqrt(variance))
