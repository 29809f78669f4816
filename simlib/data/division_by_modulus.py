"""Divide whole numbers by a modulus, exactly."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.data.cell_kinds import GROUPED, WHOLE, digits_of
from simlib.data.cells import EXACT, Cells, Indices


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
