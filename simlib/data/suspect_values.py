"""Refuse numbers that are probably something else: halves of decimals, headers, totals."""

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
from simlib.data.options import Options
from simlib.data.row_kinds import NOT_DATA, stem

MOST_SUMMARIES = 6
_CONJUNCTIONS = ("y", "e", "and")


def check_mistakes(series: Series, options: Options) -> None:
    """Raise for the first value of a series that cannot be right."""
    cells, index = series.cells, series.index
    x, whole = cells.value[index], np.isin(cells.kind[index], (WHOLE, GROUPED))
    check_halves(series, options)
    _check_parameters(series)
    _check_words(series)
    large = whole & (np.abs(x) >= 10)
    if large.any() and len(x) - whole.sum() > 3 and x[~whole].min() >= 0 and x[~whole].max() <= 1:
        k = int(index[np.argmax(large)])
        raise InputError(
            _(
                "{place} has “{text}” among numbers between 0 and 1. Correct it if it has lost "
                "its decimal mark, or leave it out with lines=(first, last) (--lines FIRST-LAST).",
                place=cells.place(k),
                text=cells.shown(k),
            )
        )


def check_suspects(series: Series, options: Options) -> None:
    """Raise for the first value of a series that may not be one of the sample."""
    cells, index = series.cells, series.index
    if options.lines or cells.origin == "list":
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


def check_halves(series: Series, options: Options) -> None:
    """0,25 falls apart into 0 and 25 when a space follows its comma, or a spreadsheet splits it."""
    if options.column or options.decimal == ".":
        return
    cells, x = series.cells, series.numbers
    beside = len(x) > 3 and not x.any() and (cells.value > 1).sum() >= len(x) / 2
    by_turns = len(x) >= ENOUGH and not x[::2].any() and (x[1::2] > 9).mean() > 0.5
    if beside or by_turns:
        raise InputError(
            _(
                "{place} has a 0 apart from the digits after it, and so do the values that follow. "
                "If they are decimals that were split in two, join them again. If not, give "
                'decimal="." (--decimal .) and, in a table, column= (--column).',
                place=cells.place(int(series.index[0])),
            )
        )


def _check_parameters(series: Series) -> None:
    """A sentence may go on after its list, as in "0.12, 0.85, 0.47 with alpha = 0.05"."""
    cells, later = series.cells, series.index[1:]
    if series.columns:
        return
    labelled = later[cells.kind[later - 1] == WORD]
    for k in labelled.tolist() if 2 * len(labelled) < len(later) else ():
        if NOT_DATA.search(stem(cells.text[k - 1])):
            raise InputError(
                _(
                    "{place} has “{text}” beside the numbers. Remove it, or move it to a line of "
                    "its own.",
                    place=cells.place(k),
                    text=f"{cells.shown(k - 1)} {cells.shown(k)}",
                )
            )


def _check_words(series: Series) -> None:
    """In a list between spaces, a word more than usual may stand where a value was."""
    cells, index = series.cells, series.index
    if series.columns or not cells.packed or len(index) < 4 or len(cells) == len(index):
        return
    between = np.diff(index) - 1
    usual = int(np.median(between))
    for k in np.flatnonzero(between > usual)[:100].tolist():
        words = range(index[k] + 1, index[k + 1])
        if between[k] > usual + sum(cells.text[j] in _CONJUNCTIONS for j in words):
            raise cells.fault(words[usual])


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
