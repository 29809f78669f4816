"""Numbers that were read, with the account of how."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike, NDArray

from simlib.core.blocks import Block, Heading, Note, Paragraph, Table
from simlib.core.document import Explained
from simlib.core.language import _, ngettext
from simlib.core.samples import Floats

SHOWN = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sample(Explained, NDArrayOperatorsMixin):
    """What :func:`load` and :func:`parse` return. It works as an array, and says what was read.

    Attributes
    ----------
    values : numpy.ndarray
        The numbers, as floats. ``np.asarray(sample)`` is the same.
    source, sheet, column : str
        The names of the file, the sheet and the column, where there are any.
    order : {"rows", "columns", "numbering"}
        How a grid was read.
    skipped : tuple of (int, str)
        The number and the text of the lines left out (the first thousand).
    notes : tuple of str
        What deserves a second look.
    """

    values: Floats
    source: str
    sheet: str
    column: str
    order: str
    modulus: int | None
    skipped: tuple[tuple[int, str], ...]
    notes: tuple[str, ...]
    _place: str
    _grid: bool
    _unread: tuple[str, ...]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, /, *inputs: Any, **options: Any) -> Any:
        arrays = [x.values if isinstance(x, Sample) else x for x in inputs]
        if "out" in options:  # As in sample /= m, which gives an array and keeps the account true.
            out = options["out"]
            options["out"] = tuple(None if isinstance(x, Sample) else x for x in out)
        return getattr(ufunc, method)(*arrays, **options)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[float]:
        return map(float, self.values)

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __repr__(self) -> str:
        return f"<Sample: n={len(self)}>"

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("What was read"))
        sentences = [
            _("File: {name}.", name=self.source) if self.source else "",
            ngettext(
                "{n} value, from {place}.",
                "{n} values, from {place}.",
                len(self),
                place=self._place,
            ),
            self._order(),
            _("Each is divided by {m}.", m=self.modulus) if self.modulus else "",
        ]
        yield Paragraph(" ".join(filter(None, sentences)))
        if len(self) <= 2 * SHOWN:
            yield Paragraph(_("Values: {values}", values=_listed(self.values)))
        else:
            yield Paragraph(_("First: {values}", values=_listed(self.values[:SHOWN])))
            yield Paragraph(_("Last: {values}", values=_listed(self.values[-SHOWN:])))
        if self._unread:
            yield Paragraph(_("Not read: {lists}.", lists="; ".join(self._unread)))
        if self.skipped:
            yield Table(
                [_("Row") if self.sheet else _("Line number"), _("Skipped")], self.skipped, limit=16
            )
        yield from map(Note, self.notes)

    def _order(self) -> str:
        if self.order == "numbering":
            return _("They are in the order of their numbering.")
        if self.order == "columns":
            return _("The grid is read by columns, each from top to bottom.")
        if self._grid:
            return _("The grid is read by rows, each from left to right.")
        return _("They are in the order in which they are written.")

    def _values(self) -> dict[str, Any]:
        names = ("source", "sheet", "column", "order", "modulus", "notes")
        return {
            "n": len(self),
            **{name: getattr(self, name) for name in names},
            "first": self.values[:SHOWN],
            "last": self.values[-SHOWN:],
            "skipped": [{"line": line, "text": text} for line, text in self.skipped],
        }


def _listed(values: Floats) -> str:
    return ", ".join(f"{x:.10g}" for x in values)
