"""Exact answers for a count of subsets, against which its estimate can be judged."""

from __future__ import annotations

import math


def loads_within(limit: int, crates: int, *, taken: float = 1, left: float = 1) -> float:
    """How many subsets of 1, …, ``crates`` add up to ``limit`` or less.

    Each counts with a factor ``taken`` for every crate in it, and ``left`` for every other.
    """
    ways: list[float] = [1, *[0] * limit]
    for weight in range(1, crates + 1):
        ways = [
            left * w + (taken * ways[t - weight] if t >= weight else 0) for t, w in enumerate(ways)
        ]
    return sum(ways)


def loads_error(limit: int, crates: int, q: float, n: int) -> float:
    """The true standard error of that count, from n loads that take each crate with chance q."""
    mean_square = loads_within(limit, crates, taken=1 / q, left=1 / (1 - q))  # Σ g²/p
    return math.sqrt(max(mean_square - loads_within(limit, crates) ** 2, 0) / n)
