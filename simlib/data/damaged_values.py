"""Refuse damaged values and gaps among the chosen cells, and lists that run into one another."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import DAMAGED, ELIDED, WHOLE, WORD
from simlib.data.cells import row_starts
from simlib.data.columns import Series
from simlib.data.derived_values import places
from simlib.data.numbering_and_groups import find_groups, label_numbers
from simlib.data.options import Options
from simlib.data.suspect_values import check_mistakes, check_suspects

_DASHES = ["-", "–", "—", "--"]


def check(series: Series, options: Options) -> None:
    """Raise the first fault among the cells of a series. In a stated column, a doubt is a note."""
    cells, stated = series.cells, bool(options.column) and not series.cells.packed
    elided = np.flatnonzero(cells.kind == ELIDED)
    if len(elided) and not stated:
        raise cells.fault(int(elided[0]))
    seeded = _drop_seed_rows(series, options)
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
    check_mistakes(series, options)
    try:
        if series.region.fault:
            raise series.region.fault
        _check_numbering(series, options)
        _check_groups(series, options)
        check_suspects(series, options)
    except InputError as doubt:
        if not options.column:
            raise
        series.notes.append(str(doubt))


def _drop_seed_rows(series: Series, options: Options) -> bool:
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


def _check_holes(series: Series, stated: bool) -> None:
    cells, index = series.cells, series.index
    if not series.columns or cells.row[index[0]] == cells.row[index[-1]]:
        steps = np.diff(cells.column[index])
        if (
            not cells.packed
            and len(steps)
            and (gap := steps > max(steps[steps > 0].min(initial=9), 1)).any()
        ):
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


def _check_numbering(series: Series, options: Options) -> None:
    """A value under the last numbered row may be a total; numbers that restart, a second list."""
    if options.lines:
        return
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


def _check_groups(series: Series, options: Options) -> None:
    if options.lines or not (groups := find_groups(series)) or not groups.stacked:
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
