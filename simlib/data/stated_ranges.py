"""What the user states wins: read all that stands in the stated columns and lines."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from simlib.core.language import _
from simlib.data.cell_kinds import DAMAGED, WHOLE, WORD
from simlib.data.cells import Cells, Mask, row_starts
from simlib.data.columns import Series, columns_of, counted, gather, joined
from simlib.data.derived_values import RESULT, is_statistic, written_alike
from simlib.data.options import LAST_LINE, Options
from simlib.data.row_kinds import NOT_DATA, label_of


def as_stated(series: Series, options: Options) -> Series:
    """The series with every row that the options claim, whatever stands beside it."""
    region, cells = series.region, series.region.table
    if not series.columns or not (options.column or options.lines):
        return series
    if not region.fault and (cells.kind != WORD).sum() == (region.cells.kind != WORD).sum():
        return series
    starts = row_starts(cells.row)

    def count(chosen: Mask) -> np.ndarray:
        return np.add.reduceat(chosen, starts, dtype=np.int32)

    own = np.isin(counted(cells) if cells.packed else cells.column, series.columns)
    valued, rows = cells.kind != WORD, cells.row[starts]
    first, last = np.searchsorted(rows, series.cells.row[series.index[[0, -1]]]).tolist()
    held = count(own & valued) > 0
    if cells.packed:  # Its columns are only counted, so a row must be as long as the others.
        more = count(valued) - count(valued)[first]
        noted = (more > 0) & valued[starts] & (count(~valued) > 0)
        held &= ((more == 0) | noted) & ~region.furniture
    wholes = not (series.numbers % 1).any()
    alike = held & (wholes | (count(own & (cells.kind != WHOLE) & valued) > 0))
    walls = (count(~valued if cells.packed else own & ~valued) > 0) & ~held & ~region.furniture
    goes_on = (
        alike
        & (region.data | region.furniture | valued[starts])
        & (np.cumsum(walls) == walls[:last].sum())
    )
    goes_on[: region.parameters + 1] = False
    exact = held if options.column else alike | (held & region.data)
    low, high = options.lines or (1, LAST_LINE)
    ends = [first, last]
    for side, step, stated in ((0, -1, options.lines), (-1, 1, high < LAST_LINE)):
        reach = np.flatnonzero(exact if stated else goes_on & bool(options.column))
        end = int(np.sort(np.r_[reach, ends])[side])
        while options.column and 0 <= end + step < len(rows) and alike[end + step]:
            beside = cells[starts[end + step] : np.r_[starts, len(cells)][end + step + 1]]
            if rows[end + step] - rows[end] != step or not _has_margin_note(beside, series):
                break
            end += step
        ends[side] = end
    within = (rows >= rows[ends[0]]) & (rows <= rows[ends[1]]) & (cells.line[starts] >= low)
    keep = within & (exact | region.data | ((count(own) > 0) & (count(valued) > 0) & ~held))
    keep &= exact | ~region.furniture
    keep |= np.isin(rows, region.cells.row)
    doubted = np.flatnonzero(rows == region.doubted)
    settled = keep[doubted].any() or (options.lines and within[doubted].any())
    outside = options.column and not cells.packed and not count(own)[doubted].any()
    region = replace(region, fault=None if settled or outside else region.fault)
    region.cells = cells[np.repeat(keep, np.diff(starts, append=len(cells)))]
    found = columns_of(region, options)
    gather(found, options)
    parts = [s for s in found if set(s.columns) <= set(series.columns)]
    whole = parts[0] if len(parts) == 1 else joined(parts, options)
    for k in starts[keep & ~region.data & (count(~valued) > 0)][:1].tolist():
        message = _("{place} has “{text}”, and is read with the rest because of the options.")
        text = cells[cells.row == cells.row[k]].written()
        whole.notes.append(message.format(place=cells.place(k), text=text))
    region.data = region.data | keep
    return whole


def _has_margin_note(row: Cells, series: Series) -> bool:
    """Whether a row's label is only a note in the margin, and does not say what its numbers are."""
    label, x = label_of(row), row.value[row.kind < DAMAGED]
    if not row.packed:
        used = series.cells.column[series.cells.kind != WORD][:1000]
        if np.isin(row.column[row.kind == WORD], used).any():
            return False
        x = row.value[np.isin(row.column, series.columns) & (row.kind < DAMAGED)]
    if not len(x) or is_statistic(x[0], label, *series.summarised()):
        return False
    named = NOT_DATA.search(label) and (row.packed or not RESULT.search(label))
    below = row.row[0] > series.cells.row[0]
    return len(x) > 2 or (below and not named and written_alike(x, series.numbers))
