"""Check the chosen cells, put them in order and divide them."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.data.cell_kinds import DAMAGED, ELIDED, GROUPED, WHOLE, WORD, digits_of
from simlib.data.cells import EXACT, Cells, Indices
from simlib.data.columns import Series
from simlib.data.numbering_and_groups import find_groups, label_numbers
from simlib.data.options import Options
from simlib.data.suspect_values import check_strays


def check(series: Series, options: Options) -> None:
    """Raise the first fault among the cells of a series."""
    cells, index = series.cells, series.index
    if len(elided := np.flatnonzero(cells.kind == ELIDED)):
        raise cells.fault(int(elided[0]))
    if seeded := _has_seed_row(series):
        series.index = index = index[cells.row[index] > cells.row[0]]
    bad = index[cells.kind[index] >= DAMAGED]
    if not cells.packed:
        words = np.flatnonzero(cells.kind == WORD)
        apart = series.aside or series.beside or not series.columns
        inside = words > index[0] if apart or seeded else words >= 0
        if series.columns:
            inside &= np.isin(cells.column[words], series.columns)
        if series.aside or series.beside:
            inside &= words < index[-1]
        bad = np.r_[bad, words[inside]]
    if len(bad):
        raise cells.fault(int(bad.min()))
    if fault := series.region.fault or series.fault:
        raise fault
    _check_holes(series)
    _check_numbering(series, options)
    _check_groups(series, options)
    check_strays(series, options)


def _has_seed_row(series: Series) -> bool:
    """Whether the table opens with row 0, which has a seed and a dash or a word for its uniform."""
    cells = series.cells
    row = cells[:4]
    row = row[row.row == row.row[0]]
    if len(series.columns) != 1 or len(series.index) < 2 or len(row) != 3:
        return False
    blank = row.kind[2] == WORD or row.text[2] in ("-", "–", "—", "--")
    return bool(
        blank and row.value[0] == 0 and row.kind[1] == WHOLE and row.column[2] in series.columns
    )


def row_starts(row: Indices) -> Indices:
    return np.flatnonzero(np.diff(row, prepend=-1))


def _check_holes(series: Series) -> None:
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
    if not series.aside:  # A row of the table with nothing in these columns.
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


def ordered(series: Series, options: Options) -> tuple[Indices, str]:
    """The cells in the order of the sample, and ``"rows"``, ``"columns"`` or ``"numbering"``."""
    cells, index = series.cells, series.index
    if len(series.columns) < 2:
        if (
            options.order == "columns"
            and cells.line[index[0]] != cells.line[index[-1]]
            and not series.columns
            and cells.origin == "text"
        ):
            raise InputError(_("These numbers are one list, with no columns. Read them by rows."))
        return index, "rows"
    labels = label_numbers(series)
    if labels is not None and len(np.unique(labels)) == len(labels):
        return index[np.argsort(labels)], "numbering"
    if len(series.counters) == len(series.columns):  # Side by side, each with its numbering.
        numbering = np.isin(index - 1, np.concatenate([s.index for s in series.counters]))
        numbers = cells.value[index - 1]
        if numbering.all() and len(np.unique(numbers)) == len(numbers):
            return index[np.argsort(numbers)], "numbering"
    if options.order == "rows":
        return index, "rows"
    starts = row_starts(cells.row[index])
    widths = np.diff(starts, append=len(index))
    if (longer := np.diff(widths) > 0).any():
        r = int(np.argmax(longer))
        raise cells.hole(int(index[starts[r]]), series.columns[widths[r]])
    return index[np.argsort(cells.column[index], kind="stable")], "columns"


def divided(cells: Cells, index: Indices, modulus: int) -> Floats:
    """Whole numbers from 0 to the modulus, divided by it with a single rounding."""
    x = cells.value[index]
    if (bad := (x != np.floor(x)) | (x < 0) | (x > float(modulus))).any():
        k = int(index[np.argmax(bad)])
        raise InputError(
            _(
                "{place} has {text}, which is not a whole number from 0 to the modulus, {m}. "
                "Correct the modulus, or leave it out if the numbers are already divided.",
                place=cells.place(k),
                text=cells.shown(k),
                m=modulus,
            )
        )
    if modulus <= EXACT:
        return x / modulus
    written = np.isin(cells.kind[index], (WHOLE, GROUPED))
    texts = cells.text[index]
    texts[~written] = None
    states = [digits_of(t) if t and t.isdigit() else int(v) for t, v in zip(texts, x, strict=True)]
    u = np.array([state / modulus for state in states])
    for k in np.flatnonzero(u == 1).tolist():
        u[k] = 1 if states[k] >= modulus else np.nextafter(1, 0)
    return u
