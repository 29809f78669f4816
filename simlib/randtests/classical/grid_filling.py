"""Turn values on a grid back into continuous ones.

If a value is equally likely to be any of K points, and it is the one of rank r, then (r + V)/K is
exactly uniform for a uniform V. Order and dependence stay as they were, so every test applies.
"""

from __future__ import annotations

import zlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simlib.core.samples import Floats, Ints
from simlib.randtests.classical.grid_search import ValueGrid

_SEED = 0x5EED_0F_D161_75
"""Fixes V, so that one sample always gives one answer."""

END_WEIGHTS = np.array([(1, 0), (0.5, 0.5), (1, 1), (0, 0), (0, 1)])
"""How likely 0 and 1 are beside the other points: cut, rounded, both, neither, raised."""

_UNUSUAL = np.array([0, 0, 1.2, 1.2, 1.2])
"""The log-likelihood by which each case must win in decimals, which are mostly cut or rounded."""


def fill_decimals(u: Floats, scale: ArrayLike) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Fill rows in steps of 1/``scale``.

    Also gives each row's chance of a tie, and whether it was plainly cut or rounded.
    """
    scale = np.asarray(scale)[..., None]
    counts = np.stack([np.count_nonzero(u == end, axis=-1) for end in (0, 1)], axis=-1)
    totals = scale - 1 + END_WEIGHTS.sum(axis=1)
    choice = _likeliest(counts, END_WEIGHTS, totals, u.shape[-1], _UNUSUAL)
    weights = END_WEIGHTS[choice]
    total = scale - 1 + weights.sum(axis=-1, keepdims=True)
    places = u * scale
    places += np.random.default_rng(_SEED).random(u.shape[-1])
    return _unit(places, weights[..., :1], total), 1 / total[..., 0], np.asarray(choice < 2)


def fill_grid(u: Floats, grid: ValueGrid) -> tuple[Floats, float]:
    """Fill one sample on this grid. Also gives its chance of a tie."""
    points, size = grid.points, len(grid.points)
    low = np.searchsorted(points, u - grid.tolerance)
    many = np.searchsorted(points, u + grid.tolerance) - low
    alike = np.unique(points, return_counts=True)[1]
    options: Floats = np.where(grid.ends, END_WEIGHTS, 1.0)
    totals = size - 2 + options.sum(axis=1)
    counts = np.array([np.count_nonzero(low == 0), np.count_nonzero(low + many == size)])
    choice = _likeliest(counts, alike[[0, -1]] - 1 + options, totals, len(u), 0)
    # On a coarse grid V is most of a value. One V for all samples would be what the tests judge.
    v = np.random.default_rng([_SEED, zlib.crc32(low.astype("<i8").tobytes())]).random(len(u))
    first, total = options[choice, 0], totals[choice]
    start = np.maximum(low, 1 - first)
    return _unit(start + v * (low + many - start), first, total), alike @ alike / size / total


def _likeliest(
    counts: Ints, weights: Floats, totals: Floats, n: int, penalty: Floats | int
) -> Ints:
    """Which weights best explain the counts at the two ends. A stray value rules none out."""
    likelihood = counts @ np.log(np.maximum(weights, 0.001)).T - n * np.log(totals)
    return np.asarray(np.argmax(likelihood - penalty, axis=-1))


def _unit(places: Floats, first: Floats, total: Floats) -> Floats:
    """Places among the ranks, scaled to [0, 1]. What spills over an end is reflected."""
    places -= 1 - first
    places /= total
    np.abs(places, out=places)
    return np.subtract(2, places, out=places, where=places > 1)
