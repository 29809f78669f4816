"""What the cells beside the values say of them: their numbering, and the groups they fall into."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simlib.data.cell_kinds import DAMAGED, DATE, WHOLE, WORD
from simlib.data.cells import Cells, Indices
from simlib.data.columns import Series
from simlib.data.row_kinds import LONG_ROW, NOT_DATA, stem

_NUMBERED = re.compile(r"([^\W\d][^\d₀-₉]*)([0-9₀-₉]{1,9})[\])}]?")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_GROUP = re.compile(r"group|grupo|equipo|team|genera[dt]or|metodo|method|replica(?:tion)?")
_REACH = 4
"""How many cells to each side of a value are looked at."""
_GLANCE = 200


def label_numbers(series: Series) -> Indices | None:
    """The numbers of labels such as r1, r2 and r3, if every value has one."""
    cells, index = series.cells, series.index
    if len(index) < 3 or index[0] == 0 or (cells.kind[index[:3] - 1] != WORD).any():
        return None
    numbers, names = [], set()
    for label in cells.text[index - 1]:
        if not (found := _NUMBERED.fullmatch(label or "")):
            return None
        names.add(found[1].casefold())
        numbers.append(int(found[2].translate(_SUBSCRIPTS)))
    steps = np.diff(numbers)
    counts = np.median(steps) == 1 or np.median(np.diff(np.sort(numbers))) == 1
    return np.array(numbers) if len(names) == 1 and counts and steps.all() else None


@dataclass(frozen=True)
class Groups:
    """The cells that name the first two groups."""

    first: int
    second: int
    stacked: bool
    """Whether each group has its lines together, so that ``lines=`` can choose it."""


def find_groups(series: Series) -> Groups | None:
    """The groups into which another column sorts the values, as in a table of group and value."""
    cells, index = series.cells, series.index
    if not series.columns or series.aside or len(cells) == len(index):
        return None
    if len(series.columns) > 1:
        index = index[np.diff(cells.row[index], prepend=-1) > 0]
    if len(index) <= 2 * LONG_ROW:
        return None
    found = [_named_in_each_row(series, index, beside) for beside in _neighbours(series, index)]
    found.append(_named_once(cells, index))
    return max(filter(None, found), key=lambda groups: groups.stacked, default=None)


def _neighbours(series: Series, index: Indices) -> Iterator[Indices]:
    """Each column near the values that holds a few words or whole numbers, over and over."""
    cells = series.cells
    for step in (*range(-1, -_REACH - 1, -1), *range(1, _REACH + 1)):
        if index[0] + step < 0 or index[-1] + step >= len(cells):
            continue
        top = index[:_GLANCE] + step
        worded = (
            np.isin(cells.kind[top], (WORD, DAMAGED, WHOLE)).all()
            and top[0] not in series.index[:9]
        )
        few = worded and 2 * len(set(_keys(cells, top))) <= len(top)
        if few and (cells.row[index + step] == cells.row[index]).all():
            yield index + step


def _keys(cells: Cells, index: Indices) -> NDArray[Any]:
    return cells.text[index] if cells.kind[index[0]] != WHOLE else cells.value[index]


def _named_in_each_row(series: Series, index: Indices, beside: Indices) -> Groups | None:
    cells, x = series.cells, series.cells.value[index]
    keys = _keys(cells, beside)
    starts = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1]])
    if len(starts) == 1 or DATE.fullmatch(cells.shown(int(beside[0]))):
        return None
    names, values = keys[starts[:_GLANCE]], x[starts[:_GLANCE]]
    period = len(set(names))
    if period == len(names) and np.diff(starts, append=len(x)).min() >= LONG_ROW:
        lows, highs = np.minimum.reduceat(x, starts), np.maximum.reduceat(x, starts)
        are_classes = (lows[1:] >= highs[:-1]).all() or (highs[1:] <= lows[:-1]).all()
        return None if are_classes else Groups(int(beside[0]), int(beside[starts[1]]), True)
    by_turns = len(starts) == len(x) and (names[period:] == names[:-period]).all()
    are_states = (values[period:] == values[:-period]).all()  # Of a generator with a short period.
    if (by_turns and not are_states) or _headed_as_groups(series, int(beside[0])):
        return Groups(int(beside[0]), int(beside[starts[1]]), False)
    return None


def _headed_as_groups(series: Series, k: int) -> bool:
    return not series.cells.packed and any(
        _GROUP.fullmatch(stem(name or ""))
        for row in series.region.heading[:1]
        for name in row.text[row.column == series.cells.column[k]]
    )


def _named_once(cells: Cells, index: Indices) -> Groups | None:
    """Names in the first row of each part, as merged cells leave them; if uneven, maybe notes."""
    if cells.packed:
        return None
    words = np.flatnonzero(cells.kind == WORD)
    rows = cells.row[index]
    for k in words[cells.row[words] == rows[0]][:_REACH].tolist():
        names = words[cells.column[words] == cells.column[k]]
        sizes = np.diff(np.searchsorted(rows, cells.row[names]), append=len(rows))
        result = len(name := stem(cells.shown(k))) > 1 and NOT_DATA.search(name)
        if len(names) > 1 and sizes.min() >= LONG_ROW and not result:
            return Groups(int(names[0]), int(names[1]), stacked=bool(np.ptp(sizes) == 0))
    return None
