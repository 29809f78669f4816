"""Put the chosen cells in the order of the sample."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cells import Indices, row_starts
from simlib.data.columns import Series
from simlib.data.numbering_and_groups import label_numbers
from simlib.data.options import Options


def ordered(series: Series, options: Options) -> tuple[Indices, str]:
    """The cells in the order of the sample, and ``"rows"``, ``"columns"`` or ``"numbering"``."""
    cells, index = series.cells, series.index
    if len(series.columns) < 2:
        wrapped = cells.origin == "text" and cells.line[index[0]] != cells.line[index[-1]]
        if options.order == "columns" and wrapped and not series.columns:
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
