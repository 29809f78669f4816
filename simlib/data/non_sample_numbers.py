"""Numbers that may not belong to the sample: seeds, headers, totals, a second list."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.data.cell_kinds import GROUPED, PERCENT, WHOLE, WORD
from simlib.data.columns import Series
from simlib.data.derived_values import (
    ENOUGH,
    is_rearranged,
    is_statistic,
    last_is_summary,
    places,
    summarises,
    written_alike,
)
from simlib.data.numbering_and_groups import find_groups, label_numbers
from simlib.data.options import Options
from simlib.data.row_kinds import NOT_DATA, stem

MOST_SUMMARIES = 6
_DASHES = ["-", "–", "—", "--"]


def check_suspects(series: Series, options: Options) -> None:
    """Raise for the first value of a series that may not be one of the sample."""
    cells, index = series.cells, series.index
    if options.lines:
        return
    _check_numbering(series)
    _check_groups(series)
    if cells.origin == "list":
        return
    x, whole = cells.value[index], np.isin(cells.kind[index], (WHOLE, GROUPED))
    if len(x) > ENOUGH:
        for find in (_set_apart, _written_otherwise):
            if (position := find(series)) is not None:
                raise cells.doubt(int(index[position]))
        if options.order == "rows" and not options.column and _has_odd_first_row(series):
            raise cells.doubt(int(index[cells.row[index] == cells.row[index[0]]][-1]))
    if len(x) - whole.sum() < 4:
        return
    if whole[0] and whole.sum() == 1 and _is_header(series, x):
        raise cells.doubt(int(index[0]))
    stray = whole & (np.abs(x) > 1)  # Such as a, c and m above the numbers, or a count below.
    among_uniforms = options.uniform and x[~stray].min() >= 0 and x[~stray].max() <= 1
    if among_uniforms and len(x) - stray.sum() >= ENOUGH and stray.any():
        if stray[0] or stray[-1]:
            raise cells.doubt(int(index[0 if stray[0] else -1]))
        tails = stray[1:] & (np.diff(cells.row[index]) == 0)  # As in "0.512 3".
        if cells.packed and tails.any():
            raise cells.doubt(int(index[np.argmax(tails) + 1]))
    if position := _first_summary(series, x):
        raise cells.doubt(int(index[position]))
    if is_rearranged(x[: len(x) // 2], x[len(x) // 2 :]):
        raise InputError(
            _(
                "{place} starts the same numbers again, in another order. Choose one of the two "
                "lists with lines=(first, last) (--lines FIRST-LAST).",
                place=cells.place(int(index[len(x) // 2])),
            )
        )


def _set_apart(series: Series) -> int | None:
    """The position of a few values, unlike the rest, that the only blank line parts from it."""
    gaps = np.flatnonzero(np.diff(series.cells.row[series.index]) > 1) + 1
    if len(gaps) != 1 or series.counters:
        return None
    before, after = int(gaps[0]), len(series.index) - int(gaps[0])
    if min(before, after) > 3 or min(before, after) == len(series.columns) > 1:
        return None
    few, rest = sorted(np.split(series.numbers, [before]), key=len)
    parameters = before < after and not (few % 1).any()
    result = before > after and places(rest) > 2 and is_statistic(few[0], "", rest)
    if written_alike(few, rest) and not parameters and not result:
        return None
    return 0 if before < after else before


def _written_otherwise(series: Series) -> int | None:
    """The first or last position, if it is like "95 %", "0.05 alpha", or "r" after r1, r2…"""
    cells, index = series.cells, series.index

    def word(k: int, step: int) -> str:
        near = 0 <= k + step < len(cells) and cells.row[k + step] == cells.row[k]
        return str(cells.text[k + step]) if near and cells.kind[k + step] == WORD else ""

    for end, inner in ((0, 1), (-1, -2)):
        k, other = int(index[end]), int(index[inner])
        name = stem(word(k, 1))
        closes_row = k + 2 >= len(cells) or cells.row[k + 2] != cells.row[k]
        named = closes_row and len(name) > 2 and NOT_DATA.search(name)
        unnumbered = end and word(k, -1).isalpha() and stem(word(other, -1)) == stem(word(k, -1))
        if (
            (named and name != stem(word(other, 1)))  # A unit, as "min", follows every value.
            or (unnumbered and word(other, -1)[-1].isdigit())
            or cells.kind[k] == PERCENT != cells.kind[other]
        ):
            return end
    return None


def _has_odd_first_row(series: Series) -> bool:
    """Whether the first row alone is shorter or longer than the others, as parameters are."""
    if len(series.columns) < 2:
        return False
    widths = np.unique(series.cells.row[series.index[:1000]], return_counts=True)[1]
    middle = widths[1:-1]
    enough = len(middle) >= (2 if widths[0] == 1 else 4)
    return bool(enough and np.ptp(middle) == 0 and widths[0] != middle[0])


def _is_header(series: Series, x: Floats) -> bool:
    """Whether the first value is a year or a code, or the "0" that pandas calls a column."""
    cells, (first, second) = series.cells, series.index[:2]
    if x[0] > 1 >= np.abs(x[1:]).max():  # Or the number of an exercise.
        return True
    if cells.row[first] == cells.row[second]:
        return False
    unnamed = x[0] == 0 and cells.line[first] == 1 and (np.round(x, 12) != x).any()
    return bool(unnamed or x[0] > 10 * np.abs(x[1:]).max())


def _first_summary(series: Series, x: Floats) -> int | None:
    """The position at which results that have no label to their left follow the sample."""
    cells, index, width = series.cells, series.index, len(series.columns)
    if width > 2 and len(x) % width == 0 and len(x) > 3 * width:
        grid = x.reshape(-1, width)
        if summarises(grid[-1], grid[:-1].T):
            return len(x) - width
    row = cells.row[index]
    for k in range(max(len(x) - MOST_SUMMARIES, 1), len(x)):
        apart = row[k] - row[k - 1] > max(row[1] - row[0], 1)
        longer = places(x[k : k + 1]) > min(places(x[: min(k, 200)]), 7)
        unlike = apart or longer or x[k] > 2 * x[:k].max() > 0
        if row[k] > row[k - 1] and unlike and last_is_summary(x[: k + 1]):
            return k
    return None


def _check_numbering(series: Series) -> None:
    """A value under the last numbered row may be a total; numbers that restart, a second list."""
    cells, index = series.cells, series.index
    if len(series.counters) == 1:
        index = series.counters[0].index
        below = series.index[cells.row[series.index] > cells.row[index[-1]]]
        if 0 < len(below) <= 3 * len(series.columns):
            raise cells.doubt(int(below[0]))
        numbers = cells.value[index]
    elif (labels := label_numbers(series)) is not None:
        numbers = labels.astype(float)
    else:
        return
    if len(again := np.flatnonzero(numbers[1:] == numbers[0])):
        raise InputError(
            _(
                "{place} starts the numbering again, so there may be two lists. Give the lines to "
                "be read, of one or of both, with lines=(first, last) (--lines FIRST-LAST).",
                place=cells.place(int(index[again[0] + 1])),
            )
        )


def _check_groups(series: Series) -> None:
    if not (groups := find_groups(series)) or not groups.stacked:
        return
    raise InputError(
        _(
            "{place} has “{second}” where earlier lines have “{first}”, so there may be several "
            "samples, one under another. Give the lines to be read, of one or of all, with "
            "lines=(first, last) (--lines FIRST-LAST).",
            place=series.cells.place(groups.second),
            first=series.cells.shown(groups.first),
            second=series.cells.shown(groups.second),
        )
    )


def drop_seed_rows(series: Series, options: Options) -> bool:
    """Leave out the first rows if they have seeds, and only a dash or a 0 for their uniforms."""
    cells, index = series.cells[:2000], series.index[series.index < 2000]
    if len(series.columns) != 1 or len(index) < 2 or series.columns == (0,):
        return False
    opening = cells[cells.row == cells.row[0]]
    if len(opening) == 3 and opening.value[0] == 0 and opening.kind[1] == WHOLE:  # Row 0.
        dash = opening.text[2] in _DASHES
        if (dash or opening.kind[2] == WORD) and opening.column[2] in series.columns:
            series.index = series.index[int(dash) :]
            return True
    valued = np.flatnonzero(cells.kind != WORD)
    states, u = cells.value[valued[np.searchsorted(valued, index) - 1]], cells.value[index]
    zeros = (u == 0) & (states != 0) & (not options.column and not options.lines)
    n = int(np.argmin(np.isin(cells.text[index], _DASHES) | zeros))
    if not 0 < n < len(u) - 4 or not states[n:].max() > 1 >= u[n:].max() > 0:
        return False
    quotients, slack = states * u[n:].max() / states[n:].max(), 2 * 10.0 ** -places(u[n:])
    if not np.abs(quotients - u)[n:].max() <= slack < quotients[:n].max():
        return False  # The rest are not their states over a modulus, or the zeros are true.
    message = _(
        "The rows up to line {line} are taken for seeds and left out: they have a state, and "
        "“{text}” in place of its uniform."
    )
    series.notes.append(message.format(line=cells.line[index[n - 1]], text=cells.shown(index[0])))
    series.index = series.index[n:]
    return True
