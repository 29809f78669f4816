"""A sample or a frequency table that was read, with the account of how."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike, NDArray

from simlib.core.blocks import Block, Heading, Note, Paragraph, Table
from simlib.core.document import Explained
from simlib.core.frequencies import Frequencies
from simlib.core.language import _, ngettext
from simlib.core.samples import Floats

SHOWN = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Account:
    """Where numbers were read from, and what was left out."""

    source: str
    sheet: str
    column: str
    skipped: tuple[tuple[int, str], ...]
    notes: tuple[str, ...]
    _place: str
    _unread: tuple[str, ...] = ()

    def _account(self, sentences: list[str], *contents: Block) -> Iterator[Block]:
        yield Heading(_("What was read"))
        file = _("File: {name}.", name=self.source) if self.source else ""
        yield Paragraph(" ".join(filter(None, [file, *sentences])))
        yield from contents
        if self._unread:
            yield Paragraph(_("Not read: {lists}.", lists="; ".join(self._unread)))
        if self.skipped:
            yield Table(
                [_("Row") if self.sheet else _("Line number"), _("Skipped")], self.skipped, limit=16
            )
        yield from map(Note, self.notes)

    def _origin(self) -> dict[str, Any]:
        return {
            **{name: getattr(self, name) for name in ("source", "sheet", "column", "notes")},
            "skipped": [{"line": line, "text": text} for line, text in self.skipped],
        }


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sample(Account, Explained, NDArrayOperatorsMixin):
    """What :func:`load` and :func:`parse` return. It works as an array, and says what was read.

    Attributes
    ----------
    values : numpy.ndarray
        The numbers, as floats. ``np.asarray(sample)`` is the same.
    source, sheet, column : str
        The names of the file, the sheet and the column, where there are any.
    order : {"rows", "columns", "numbering"}
        How a grid was read.
    modulus : int or None
        What the numbers were divided by.
    skipped : tuple of (int, str)
        The number and the text of the lines left out (the first thousand).
    notes : tuple of str
        What deserves a second look.

    Examples
    --------
    >>> import simlib
    >>> sample = simlib.parse("ri\\n0.25\\n0.75")
    >>> sample.column, len(sample), (2 * sample).tolist()
    ('ri', 2, [0.5, 1.5])
    """

    values: Floats
    order: str
    modulus: int | None
    _grid: bool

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
        n, x = len(self), self.values
        size = ngettext(
            "{n} value, from {place}.", "{n} values, from {place}.", n, place=self._place
        )
        divided = _("Each is divided by {m}.", m=self.modulus) if self.modulus else ""
        shown = [_("First: {values}", values=_listed(x[:SHOWN]))]
        shown.append(_("Last: {values}", values=_listed(x[-SHOWN:])))
        if n <= 2 * SHOWN:
            shown = [_("Values: {values}", values=_listed(x))]
        return self._account([size, self._order(), divided], *map(Paragraph, shown))

    def _order(self) -> str:
        if self.order == "numbering":
            return _("They are in the order of their numbering.")
        if self.order == "columns":
            return _("The grid is read by columns, each from top to bottom.")
        if self._grid:
            return _("The grid is read by rows, each from left to right.")
        return _("They are in the order in which they are written.")

    def _values(self) -> dict[str, Any]:
        ends = {"first": self.values[:SHOWN], "last": self.values[-SHOWN:]}
        how = {"order": self.order, "modulus": self.modulus}
        return {"n": len(self), **self._origin(), **how, **ends}


class LoadedFrequencies(Frequencies, Account):
    """The :class:`~simlib.Frequencies` of a file or a text. Shown, it says what was read.

    :func:`load` and :func:`parse` make it.

    Attributes
    ----------
    source, sheet, column : str
        The names of the file, the sheet and the column of counts, where there are any.
    skipped : tuple of (int, str)
        The number and the text of the lines outside the table.
    notes : tuple of str
        What deserves a second look.

    Examples
    --------
    >>> import simlib
    >>> table = simlib.parse("Llegadas;Frecuencia\\n0;35\\n1;40\\n2 o más;25\\nTotal;100")
    >>> table.labels(), table.counts.tolist(), table.edges.tolist()
    (['0', '1', '2 o más'], [35, 40, 25], [-0.5, 0.5, 1.5, inf])
    """

    def __init__(
        self,
        counts: list[int],
        *,
        values: list[float] | None,
        edges: list[float] | None,
        closed: str,
        labels: list[str] | None,
        **account: Any,
    ) -> None:
        Frequencies.__init__(self, counts, values=values, edges=edges, closed=closed)
        Account.__init__(self, **account)
        self._labels = labels

    def labels(self) -> list[str]:
        return self._labels or super().labels()  # As they were written.

    def blocks(self) -> Iterator[Block]:
        size = _(
            "A frequency table of {n} observations, with its counts in {place}.",
            n=self.n,
            place=self._place,
        )
        _heading, *table = super().blocks()
        return self._account([size], *table)

    def _values(self) -> dict[str, Any]:
        return {**super()._values(), **self._origin()}


def _listed(values: Floats) -> str:
    return ", ".join(f"{x:.10g}" for x in values)
