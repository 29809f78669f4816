"""The filled cells of a text, a sheet or a list, as flat arrays in reading order."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.data import cell_kinds, limits
from simlib.data.cell_kinds import COMMA, DAMAGED, ELIDED, MISSING, POINT, REAL, WHOLE, classify
from simlib.data.hidden_rows import Hidden

Indices: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Origin: TypeAlias = Literal["text", "sheet", "list"]

NEW_ROW, NEW_LINE = "\v", "\x1f"
"""In a list literal, a row can end inside a line, and a line inside a row."""
EXACT = 2**53
_CHUNK = 2**17
_FIELD_END = re.compile("[\t\n\v\x1f]")


@dataclass(frozen=True, eq=False)
class Cells:
    """Cell k is in ``row[k]`` and ``column[k]``, counted from 0, on the user's ``line[k]``."""

    row: Indices
    column: Indices
    line: Indices
    kind: NDArray[np.int8]
    value: Floats
    text: NDArray[np.object_]
    """Kept for all that is not a number, for a sheet's text, and for very long whole numbers."""
    packed: bool = False
    """Whether cells are only counted along a line, as between spaces, and have no fixed place."""
    origin: Origin = "text"
    title: str = ""
    """The name of the sheet or the list."""
    name: str = ""
    """The label of a row that is read as a list of its own."""
    hidden: Hidden | None = None

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, keep: Mask | slice) -> Self:
        names = ("row", "column", "line", "kind", "value", "text")
        return replace(self, **{name: getattr(self, name)[keep] for name in names})

    @property
    def sheet(self) -> str:
        return self.title if self.origin == "sheet" else ""

    def shown(self, k: int) -> str:
        """Cell k, as it goes into a message."""
        return shorten(self.text[k] or f"{self.value[k]:.15g}")

    def written(self) -> str:
        """The first cells, as they go into a message."""
        return shorten(" ".join(map(self.shown, range(min(len(self), 30)))))

    def place(self, k: int, column: int | None = None) -> str:
        """Where cell k is, or another column of its row."""
        if self.origin == "list":
            return _("Item {number} of the list", number=int(self.line[k]))
        return place_of(
            int(self.line[k]), int(self.column[k]) if column is None else column, self.sheet
        )

    def fault(self, k: int) -> InputError:
        """The error for a cell that should be a number."""
        if self.text[k] == cell_kinds.EMPTY:
            return self.hole(k, int(self.column[k]))
        if self.kind[k] == ELIDED:
            message = _(
                "{place} has “{text}”: the print leaves values out. Save them all to a file "
                "(numpy.savetxt, to_csv, write.csv) and read that."
            )
        elif self.kind[k] == MISSING:
            message = _("{place} has “{text}” in place of a number. Fill it in or remove it.")
        else:
            message = _(
                "{place} has “{text}”, which is not a number. Correct it or, if it is no part of "
                "the data, say where the data is with lines=(first, last) (--lines FIRST-LAST)."
            )
        return InputError(message.format(place=self.place(k), text=self.shown(k)))

    def doubt(self, k: int, text: str = "") -> InputError:
        """The error for a cell, or a row with this text, that may not belong to the data."""
        message = _(
            "{place} has “{text}”, which may or may not be part of the data. Correct it, or say "
            "where the data is with lines=(first, last) (--lines FIRST-LAST)."
        )
        return InputError(message.format(place=self.place(k), text=text or self.shown(k)))

    def hole(self, k: int, column: int) -> InputError:
        """The error for an empty place in the row of cell k."""
        message = _("{place} lacks a value in the middle of the data. Fill it in or remove it.")
        return InputError(message.format(place=self.place(k, column)))


def shorten(text: str, width: int = 60) -> str:
    text = text.replace("‚", ",")
    return text if len(text) <= width else text[: width - 1] + "…"


def row_starts(row: Indices) -> Indices:
    """Where each row begins, given the row of each cell."""
    return np.flatnonzero(np.diff(row, prepend=-1))


def letters(column: int) -> str:
    """A spreadsheet's name for a column.

    >>> letters(0), letters(27)
    ('A', 'AB')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def from_fields(text: str, *, packed: bool, first_line: int = 1) -> Cells:
    """The cells of a text that has tabs between them."""
    limits.check_cells(text.count("\n") + (0 if packed else text.count("\t")), limits.MAX_CELLS)
    parts: list[list[Any]] = [[] for _array in range(6)]
    row, column, line, count = 0, 0, first_line, 0
    for chunk in _chunks(text):
        ends, filled, *contents = _read_chunk(chunk)
        ends_row = (ends == ord("\n")) | (ends == ord(NEW_ROW))
        ends_line = (ends == ord("\n")) | (ends == ord(NEW_LINE))
        rows = row + np.cumsum(ends_row) - ends_row
        lines = line + np.cumsum(ends_line) - ends_line
        after = np.arange(1, len(ends) + 1)
        row_start = np.maximum.accumulate(np.r_[-column, np.where(ends_row, after, -column)])
        columns = after - 1 - row_start[:-1]
        places = [numbers[filled].astype(np.int32) for numbers in (rows, columns, lines)]
        for part, piece in zip(parts, places + contents, strict=True):
            part.append(piece)
        row, line = row + int(ends_row.sum()), line + int(ends_line.sum())
        column, count = len(ends) - int(row_start[-1]), count + int(filled.sum())
        limits.check_cells(count, limits.MAX_CELLS)
    arrays: list[Any] = [np.concatenate(parts.pop(0)) for _array in range(6)]
    return replace(Cells(*arrays), packed=packed)


def _chunks(text: str) -> Iterator[str]:
    start = 0
    while found := _FIELD_END.search(text, start + _CHUNK):
        yield text[start : found.end()]
        start = found.end()
    yield text[start:] + "\n"


def _read_chunk(chunk: str) -> tuple[Any, ...]:
    """What ends each field, which fields are filled, and their kinds, values and texts."""
    data = chunk.encode(errors="replace")
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(((codes >= 9) & (codes <= 11)) | (codes == ord(NEW_LINE)))
    if not data.translate(None, b"0123456789.,eE+- \t\n\v\x1f"):
        filled = np.diff(ends, prepend=-1) > 1
        if contents := _plain_numbers(chunk, codes, ends[filled]):
            return codes[ends], filled, *contents
    fields = [field.strip() for field in _FIELD_END.split(chunk)[:-1]]
    filled = np.fromiter(map(bool, fields), bool, len(fields))
    text = np.array(list(filter(None, fields)), dtype=object)
    found = np.array(list(map(classify, text))).reshape(-1, 2)
    kind, value = found[:, 0].astype(np.int8), found[:, 1].copy()
    text[np.abs(value) < EXACT] = None
    return codes[ends], filled, kind, value, text


def _plain_numbers(chunk: str, codes: NDArray[np.uint8], ends: Indices) -> tuple[Any, ...] | None:
    """The quick way, for a stretch with nothing but one ordinary number in each field."""
    fields = chunk.replace(",", ".").split()
    try:
        value = np.fromiter(map(float, fields), float, len(fields))
    except ValueError:
        return None
    if len(value) != len(ends) or not np.isfinite(value).all() or _has_blank_field(chunk):
        return None
    kind = np.where(value == np.floor(value), WHOLE, REAL).astype(np.int8)
    for mark, marked in ((".", POINT), (",", COMMA)):
        kind[np.searchsorted(ends, np.flatnonzero(codes == ord(mark)))] = marked
    size = np.abs(value)
    short = (kind >= POINT) & (size >= 1) & (size < 1000) & (np.round(value, 3) == value)
    text = np.full(len(value), None)
    if short.any() or (size >= EXACT).any():
        written = np.array(chunk.split(), dtype=object)
        kind[short] = [classify(field)[0] for field in written[short]]
        text[size >= EXACT] = written[size >= EXACT]
    return kind, value, text


def _has_blank_field(chunk: str) -> bool:
    """Whether spaces lie anywhere but before a number, so that splitting at them could mislead."""
    return " " in chunk and re.search(r"[^\s] +[^\s]|(?<![^\s]) +[\t\n]", chunk) is not None


def from_rows(rows: Iterable[Iterable[Any]], *, origin: Origin, title: str) -> Cells:
    """The cells of rows of Python values, in which ``""`` is an empty cell."""
    row, column, kinds, values = array("i"), array("i"), array("b"), array("d")
    texts: list[str | None] = []
    for i, contents in enumerate(rows):
        for j, content in enumerate(contents):
            if content != "" and (found := _of_value(content)):
                row.append(i)
                column.append(j)
                kinds.append(found[0])
                values.append(found[1])
                texts.append(None if abs(found[1]) < EXACT and content == found[1] else found[2])
    places = np.asarray(row), np.asarray(column), np.asarray(row) + 1
    text = np.array(texts, dtype=object)
    return Cells(*places, np.asarray(kinds), np.asarray(values), text, False, origin, title)


def _of_value(content: Any) -> tuple[int, float, str | None] | None:
    if isinstance(content, float):
        if not math.isfinite(content):
            return MISSING, math.nan, str(content)
        return WHOLE if content.is_integer() else REAL, content, None
    if content is None:
        return MISSING, math.nan, "null"
    if isinstance(content, bool) or not isinstance(content, str | int):  # Such as a date.
        return DAMAGED, math.nan, str(content)
    text = cell_kinds.plain(str(content)).strip()
    return (*classify(text), text) if text else None


def place_of(line: int, column: int, sheet: str) -> str:
    """A cell of a sheet, or a line of a text, for a message."""
    if sheet:
        return _("Cell {cell} of sheet “{sheet}”", cell=f"{letters(column)}{line}", sheet=sheet)
    return _("Line {number}", number=line)


def with_lines(place: str, first: int, last: int, sheet: str) -> str:
    """A column with the lines that it spans, for a message."""
    if sheet:
        message = _("{place} of sheet “{sheet}”, rows {first} to {last}")
    elif first == last:
        message = _("{place} on line {first}")
    else:
        message = _("{place}, lines {first} to {last}")
    return message.format(place=place, sheet=sheet, first=first, last=last)
