"""Pearson's statistic, and a p-value for it that stays right when expected counts are small."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from simlib.core.samples import Floats, Ints
from simlib.randtests.null_distributions.curves import floats, skewed_sf

ENOUGH = 5
"""The expected count that each class should have for the chi-square curve to hold."""

MAX_TABLES = 50_000
"""With no more possible tables of counts than this, all of them are listed."""


def discrepancy(observed: ArrayLike, expected: Floats) -> Floats:
    """Σ (O − E)²/E along the last axis."""
    return floats(((floats(observed) - expected) ** 2 / expected).sum(axis=-1))


def statistic(observed: ArrayLike, probabilities: Floats) -> Floats:
    """The :func:`discrepancy` of each row from the shares of its own total."""
    return discrepancy(observed, np.sum(observed, axis=-1, keepdims=True) * probabilities)


def pooled_from_first(expected: Floats, least: float = ENOUGH) -> Ints:
    """The first class of each group, when neighbours are joined until they expect ``least``.

    >>> pooled_from_first(np.array([1, 4, 6, 30, 9, 2, 1]), 10).tolist()
    [0, 3, 4]
    """
    if expected.min() >= least:
        return np.arange(len(expected))
    starts, total = [0], 0.0
    for i, amount in enumerate(expected.tolist()):
        if total == amount == 0 and len(starts) > 1:
            starts[-1] = i + 1  # A group starts at a value that can occur.
        total += amount
        if total >= least - 1e-9:
            starts.append(i + 1)
            total = 0
    return np.array(starts[:-1] or [0])  # What is left over joins the last group.


def pooled_starts(expected: Floats) -> list[int]:
    """The same, but joining starts from the last class and always leaves two groups.

    >>> pooled_starts(np.array([9.1, 15.1, 3.2, 2.2, 0.3, 0.1]))
    [0, 1, 2]
    """
    cuts = len(expected) - pooled_from_first(expected[::-1])[:0:-1]
    if len(cuts):
        return [0, *cuts.tolist()]
    return [0, int(np.abs(np.cumsum(expected)[:-1] - expected.sum() / 2).argmin()) + 1]


def calibrated_pvalue(observed: ArrayLike, probabilities: Floats) -> Floats:
    """P(Pearson's statistic ≥ its observed value), for tables that all have the same total.

    Unequal classes that expect too little are pooled first. The answer is exact when the possible
    tables are few enough to list, and otherwise comes from the statistic's three exact moments.
    """
    counts = floats(observed)
    n = int(counts.reshape(-1, len(probabilities))[0].sum())
    equal = bool(np.ptp(probabilities) == 0)
    if not equal:
        starts = pooled_starts(n * probabilities)
        counts = np.add.reduceat(counts, starts, axis=-1)
        probabilities = np.add.reduceat(probabilities, starts)
    k, x = len(probabilities), statistic(counts, probabilities)
    if min(n, k - 1) < 10 and math.comb(n + k - 1, k - 1) <= MAX_TABLES and k <= 20:
        values, tail = _exact(n, tuple(probabilities))
        return floats(tail[np.searchsorted(values, x - 1e-9 * (1 + x))])
    half_step = k / n if equal else 0  # Equal classes move the statistic in steps of 2k/n.
    return skewed_sf(x - half_step, *moments(n, probabilities))


def moments(n: int, p: Floats) -> tuple[float, float, float]:
    """Mean, variance and third central moment of the statistic over n multinomial trials."""
    k, r, s = len(p), float(np.sum(1 / p)), float(np.sum(1 / p**2))
    variance = 2 * (k - 1) + (r - k**2 - 2 * k + 2) / n
    third = (
        8 * (k - 1)
        + (22 * r - 18 * k**2 - 36 * k + 32) / n
        + (s - (3 * k + 22) * r + 2 * k**3 + 18 * k**2 + 28 * k - 24) / n**2
    )
    return k - 1, variance, third


@lru_cache(maxsize=64)
def _exact(n: int, probabilities: tuple[float, ...]) -> tuple[Floats, Floats]:
    """Every value of the statistic in order, and the probability of reaching it."""
    p = np.array(probabilities)
    tables = np.array([[n]])
    for _class in p[1:]:  # Split the last count of every table in two, in every possible way.
        ways = tables[:, -1] + 1
        moved = np.arange(ways.sum()) - np.repeat(np.cumsum(ways) - ways, ways)
        tables = np.column_stack([np.repeat(tables, ways, axis=0), moved])
        tables[:, -2] -= moved
    log_factorial = special.gammaln(np.arange(n + 1) + 1)
    chance = np.exp(log_factorial[n] - log_factorial[tables].sum(axis=1) + tables @ np.log(p))
    values = statistic(tables, p)
    order = np.argsort(values)
    return values[order], np.minimum(np.cumsum(chance[order][::-1])[::-1], 1)
