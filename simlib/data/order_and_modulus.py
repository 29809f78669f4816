"""Put the chosen cells in the order of the sample, and divide them by a modulus."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.data.cell_kinds import GROUPED, WHOLE, digits_of
from simlib.data.cells import EXACT, Cells, Indices, row_starts
from simlib.data.columns import Series
from simlib.data.numbering_and_groups import label_numbers
from simlib.data.options import Options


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
