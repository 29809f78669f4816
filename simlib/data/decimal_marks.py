"""Settle whether 1.234 and 1,234 are a little over one or over a thousand."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import COMMA, DOUBTFUL_COMMA, DOUBTFUL_POINT, GROUPED, POINT, WHOLE
from simlib.data.cells import Cells, Indices
from simlib.data.options import Options

_MARKS = ((".", DOUBTFUL_POINT, POINT, COMMA), (",", DOUBTFUL_COMMA, COMMA, POINT))


def settle_marks(cells: Cells, index: Indices, options: Options) -> InputError | None:
    """Mend the values of one column or grid in place, or return the question to be asked."""
    kind = cells.kind[index]
    for mark, doubtful, decimal, other in _MARKS:
        where = index[kind == doubtful]
        if not len(where) or options.decimal == mark:
            continue
        if options.decimal is None and (kind == decimal).any():
            continue
        states = options.modulus is not None and not (kind == other).any()
        thousands = options.decimal is not None or states or (kind == GROUPED).any()
        if not thousands and not (kind == other).any():
            plain_hundreds = ((kind == WHOLE) & (np.abs(cells.value[index]) >= 100)).any()
            if (cells.kind == decimal).any() and not plain_hundreds:
                continue
            thousands = (cells.kind == other).sum() >= len(where) and not (
                cells.kind == decimal
            ).any()
            if not thousands and mark == "." and not plain_hundreds:
                continue
        if not thousands:
            return _question(cells, int(where[0]), mark)
        cells.value[where] = np.round(cells.value[where] * 1000)
        cells.kind[where] = GROUPED
    return None


def _question(cells: Cells, k: int, mark: str) -> InputError:
    value = float(cells.value[k])
    return InputError(
        _(
            "{place} has “{text}”, which may be {small} or {large}. Say which sign is the decimal "
            'mark, with decimal="," or decimal="." (--decimal).',
            place=cells.place(k),
            text=f"{value:.3f}".replace(".", mark),
            small=f"{round(value * 1000)}/1000",
            large=round(value * 1000),
        )
    )
