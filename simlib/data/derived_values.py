"""Recognise numbers that were worked out from the sample and written beside it or under it."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from simlib.core.samples import Floats

ENOUGH = 8
"""With fewer numbers than this, a pattern could well be chance."""


_STATISTICS: dict[str, Callable[[Floats], list[float]]] = {
    r"media\b|mean|promedio|average|avg": lambda x: [x.mean()],
    r"var|desv|deviation|std|sd\b": lambda x: [
        x.var(ddof=d) ** p for d in (0, 1) for p in (0.5, 1)
    ],
    r"sum|total": lambda x: [x.sum(), len(x)],
    r"m[ai][xn]|median": lambda x: [x.min(), x.max(), float(np.median(x))],
}
RESULT = re.compile(rf"\b(?:{'|'.join(_STATISTICS)})")


def is_statistic(value: float, label: str, *samples: Floats) -> bool:
    """Whether a value is the statistic that its label names (any, if none) of some sample."""
    slack = max(1.01 * 10.0 ** -places(np.array([value]), least=1), 1e-9 * abs(value))
    return any(
        abs(value - result) <= slack
        for names, statistics in _STATISTICS.items()
        if re.search(names, label) or not label
        for x in samples
        if len(x) > 1 and np.abs(x).max() < 1e100
        for result in statistics(x)
    )


def written_alike(few: Floats, x: Floats) -> bool:
    """Whether a few values have about the decimals and the size of a sample's."""
    x = x[:200]
    near = x.min() - np.ptp(x) / 2 <= few.min() and few.max() <= x.max() + np.ptp(x) / 2
    return bool(near and abs(places(few) - places(x)) < 2)


def places(x: Floats, least: int = 0) -> int:
    """How many decimals the numbers have, up to 12."""
    return next((d for d in range(least, 12) if (np.round(x, d) == x).all()), 12)


def summarises(summaries: Floats, rows: Floats) -> bool:
    """Whether each summary is the mean, or each the sum, of its row, to the digits they have."""
    if np.abs(np.r_[rows.max(), rows.min(), summaries]).max() > 1e100 or np.ptp(rows) == 0:
        return False
    slack = 0.51 * 10.0 ** -places(summaries, least=3 if len(summaries) < 3 else 2)
    return any((np.abs(summaries - s) <= slack).all() for s in (rows.mean(1), rows.sum(1)))


def last_is_summary(x: Floats) -> bool:
    """Whether the last value is the mean or the sum of the others."""
    return len(x) >= 10 and summarises(x[-1:], x[None, :-1])


def round_end(x: Floats) -> int | None:
    """0 or -1, if that end has so few decimals that it may be a parameter, such as a level."""
    if len(x) <= ENOUGH:
        return None
    inner = [places(value) for value in x[1:-1][:50, None]]
    for end in (0, -1):
        own = places(x[[end]])
        margin = 1 if x[end] in (0.05, 0.95) else 2 if x[end] in (0.01, 0.1, 0.9, 0.99) else 3
        if own + margin <= np.quantile(inner, 0.25) and abs(x[end]) <= 1:
            return end
    return None


def is_rearranged(x: Floats, y: Floats) -> bool:
    """Whether y has the values of x in another order, as a sorted copy has."""
    if len(x) != len(y) or x.min() != y.min() or (x == y).all():
        return False
    return bool((np.sort(x) == np.sort(y)).all()) and len(np.unique(x)) >= ENOUGH


def some_column_is_derived(columns: list[Floats]) -> bool:
    """Whether one column is sorted, marks runs, has other decimals or follows from the rest."""
    height = min(200, *map(len, columns))
    table = np.column_stack([x[:height] for x in columns])
    if len(columns) > 2 and summarises(table[:, -1], table[:, :-1]):
        return True
    if height < ENOUGH:
        return False
    for is_special in (_is_sorted, are_bits) if (table % 1).any() else (_is_sorted,):
        special = [is_special(x) for x in table.T]
        if any(special) and not all(special):
            return True
    if len(columns) < 4 and not any(len(np.unique(x)) < ENOUGH for x in table.T):
        usual = [np.median([places(value) for value in x[:20, None]]) for x in table.T]
        if np.ptp(usual) > 2:
            return True
    return any(_follows(x, y) for x, y in pairwise(table.T))


def are_bits(x: Floats) -> bool:
    """Whether these are zeros and ones, as in the table of a runs test."""
    return len(x) >= ENOUGH and x.min() == 0 and x.max() == 1 and not (x % 1).any()


def _is_sorted(x: Floats) -> bool:
    steps = np.diff(x)
    one_way = (steps >= 0).all() or (steps <= 0).all()
    return bool(one_way and np.count_nonzero(steps) >= ENOUGH - 1)


def _follows(x: Floats, y: Floats) -> bool:
    """Whether y is x one row later, or rises or falls with it, as 1 - x and its square do."""
    if len(np.unique(x)) < ENOUGH:
        return False
    return bool((x[1:] == y[:-1]).all()) or _is_sorted(y[np.argsort(x)])
