"""Refuse damaged values and gaps among the chosen cells."""

from __future__ import annotations

import re

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import COMMA, DAMAGED, ELIDED, GROUPED, WHOLE, WORD
from simlib.data.cells import row_starts
from simlib.data.columns import Series
from simlib.data.derived_values import (
    ENOUGH,
)
from simlib.data.non_sample_numbers import check_suspects, drop_seed_rows
from simlib.data.notes import comma_note
from simlib.data.options import Options
from simlib.data.row_kinds import NOT_DATA, stem

_CONJUNCTIONS = ("y", "e", "and")


def check(series: Series, options: Options) -> None:
    """Raise the first fault among the cells of a series. In a stated column, a doubt is a note."""
    cells, stated = series.cells, bool(options.column) and not series.cells.packed
    elided = np.flatnonzero(cells.kind == ELIDED)
    if len(elided) and not stated:
        raise cells.fault(int(elided[0]))
    seeded = drop_seed_rows(series, options)
    index = series.index
    bad = index[cells.kind[index] >= DAMAGED]
    if not cells.packed:
        words = np.flatnonzero(cells.kind == WORD)
        short = series.aside or series.beside or stated
        inside = words > index[0] if short or seeded or not series.columns else words >= 0
        if series.columns:
            inside &= np.isin(cells.column[words], series.columns)
        if short and series.columns:
            inside &= words < index[-1]
        bad = np.r_[bad, words[inside]]
    if len(bad):
        raise cells.fault(int(bad.min()))
    if fault := series.fault if stated else series.region.fault or series.fault:
        raise fault
    _check_holes(series, stated)
    _check_mistakes(series, options)
    try:
        if series.region.fault:
            raise series.region.fault
        check_suspects(series, options)
    except InputError as doubt:
        if not options.column:
            raise
        series.notes.append(str(doubt))


def _check_holes(series: Series, stated: bool) -> None:
    cells, index = series.cells, series.index
    if not series.columns or cells.row[index[0]] == cells.row[index[-1]]:
        steps = np.diff(cells.column[index])
        if not cells.packed and (gap := steps > steps[steps > 0].min(initial=9)).any():
            k = int(index[np.argmax(gap)])
            raise cells.hole(k, int(cells.column[k]) + 1)
        return
    if not series.aside and not stated:  # A row of the table with nothing in these columns.
        firsts = row_starts(cells.row)
        empty = ~np.isin(cells.row[firsts], cells.row[index], kind="table")
        inside = (firsts > index[0]) & (firsts < index[-1])
        if (empty & inside).any():
            raise cells.hole(int(firsts[np.argmax(empty & inside)]), series.columns[0])
        at_the_ends = firsts[empty & (not series.beside)]
        for k in at_the_ends[:100].tolist():  # Its value may have slid to the left.
            row = cells[k : k + series.columns[0] + 1]
            slid = (row.row == row.row[0]) & (row.kind != WORD) & (row.value % 1 != 0)
            if cells.packed and slid.any() and series.role == "unit":
                raise cells.doubt(k + int(np.argmax(slid)))
            _check_end_row(series, k)
    if len(series.columns) > 1 and not cells.packed:
        _check_grid(series)


def _check_end_row(series: Series, k: int) -> None:
    """A row that starts at cell k lacks its value. A word or a damaged cell may hide it."""
    cells, near = series.cells, int(series.index[0 if k < series.index[0] else -1])
    (start, first), (end, last) = (
        np.searchsorted(cells.row, cells.row[[k, near]], side) for side in ("left", "right")
    )
    run_together = end - start == 1 and cells.kind[start] == DAMAGED
    worded = cells.kind[end - 1] == WORD != cells.kind[last - 1] and end - start == last - first
    if run_together or (cells.packed and worded):
        raise cells.fault(int(end - 1))


def _check_grid(series: Series) -> None:
    """Only the last row, or the foot of the last columns, may be short."""
    cells, index, columns = series.cells, series.index, np.array(series.columns)
    starts = row_starts(cells.row[index])
    widths = np.diff(starts, append=len(index))
    rank = np.arange(len(index)) - np.repeat(starts, widths)
    out_of_place = cells.column[index] != columns[rank]
    if out_of_place.any():
        k = int(np.argmax(out_of_place))
        raise cells.hole(int(index[k]), int(columns[rank[k]]))
    if len(starts) < 3 and len(set(np.diff(columns))) > 1 and not series.counters:
        raise cells.hole(int(index[0]), int(columns[np.argmax(np.diff(columns))]) + 1)
    short = widths[:-1] < len(columns)
    if (np.diff(widths) > 0).any() and (cells.origin == "sheet" or short.mean() <= 0.34):
        r = int(np.argmax(short))
        raise cells.hole(int(index[starts[r]]), int(columns[widths[r]]))


def _check_mistakes(series: Series, options: Options) -> None:
    """Raise for the first value of a series that cannot be right."""
    cells, index = series.cells, series.index
    x, whole = cells.value[index], np.isin(cells.kind[index], (WHOLE, GROUPED))
    check_halves(series, options)
    _check_parameters(series)
    _check_words(series)
    commas = index[cells.kind[index] == COMMA]
    several = re.fullmatch(r"1[-:,]2|A[-:,]B", ",".join(map(str, options.column)))
    if several and len(commas) and len(cells) == len(index) == np.ptp(cells.row) + 1:
        raise InputError(comma_note(cells.shown(commas[0]).replace(".", ",")))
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
