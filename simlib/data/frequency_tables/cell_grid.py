"""A small text or sheet as a grid in which a class such as "[0, 2)" is one cell."""

from __future__ import annotations

import math
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from simlib.core.language import _
from simlib.data.cell_kinds import DAMAGED, WORD, classify
from simlib.data.cells import Cells, letters, place_of, shorten, with_lines
from simlib.data.columns import matches
from simlib.data.frequency_tables.class_limits import ANY_CLASS, BRACKETED, read_class
from simlib.data.options import Options

_SPACED = re.compile(
    rf"""(?i)"[^"]*"|(?:{ANY_CLASS})(?![^\s:])|\S*\d ?%|[^\W\d][^\s:=]*(?: [^\W\d][^\s:=]*)*"""
    r"|(?!->)[^\s:=→&]+"
)
_COUNTER = re.compile(r"\s*(?:Counter\()?\{((?: ?-?[\d.]+: \d+\b,?)+)\}\)?\s*")
_PAIRS = re.compile(r"\s*\[(?:\s*[\[(]\s*-?[\d.]+,\s*\d+\s*[\])],?)+\s*\]\s*")
_LED = re.compile(r"^([^\W\d][^\d:=,;\t|]*)[:=] *(?:c?[\[(](?=.*[\])]$))?(?=-?\d)(.*?)[\])]?$")
_STARTS_HEADING = re.compile(r" (?=[A-ZÁ]\w\w|(?i:fre[cq]|count|[nfho]i?\b))")


class GridCell(NamedTuple):
    """One cell."""

    text: str
    kind: int = WORD
    value: float = math.nan


_EMPTY = GridCell("")


def _entry(text: str, kind: int, value: float) -> GridCell:
    """Elsewhere "[0,2)" is a number with a decimal comma."""
    return GridCell(text) if text[0] in "[(]" and read_class(text) else GridCell(text, kind, value)


class CellGrid:
    """Cells by row and column, from 0. One that is ``turned`` has the user's rows as columns."""

    def __init__(
        self, entries: dict[tuple[int, int], GridCell], sheet: str = "", turned: bool = False
    ) -> None:
        self.entries, self.sheet, self.turned = entries, sheet, turned
        self.rows = sorted({i for (i, _j), e in entries.items() if re.search(r"\w|∞", e.text)})

    @cached_property
    def columns(self) -> list[int]:
        return sorted({j for _i, j in self.entries})

    @cached_property
    def widths(self) -> Counter[int]:
        return Counter(i for i, _j in self.entries)

    def transposed(self) -> CellGrid:
        return CellGrid(
            {(j, i): e for (i, j), e in self.entries.items()}, self.sheet, not self.turned
        )

    def at(self, i: int, j: int) -> GridCell:
        return self.entries.get((i, j)) or _EMPTY

    def next_to(self, i: int, step: int) -> int:
        """The nearest filled row above or below, or -1."""
        k = bisect_left(self.rows, i) - 1 if step < 0 else bisect_right(self.rows, i)
        return self.rows[k] if 0 <= k < len(self.rows) else -1

    def heading(self, top: int, j: int) -> str:
        """The words over a column, in one row or in two, as "Frecuencia" over "relativa"."""
        first = self.next_to(top, -1)
        upper, lower = self.at(first - 1, j), self.at(first, j)
        is_title = self.widths[first - 1] < 2 or self.at(first - 1, j + 1).kind < DAMAGED
        words = [lower] if is_title or " " in lower.text else [upper, lower]
        return " ".join(e.text for e in words if e.kind == WORD and not read_class(e.text)).strip()

    def label(self, i: int, j: int) -> str:
        """The words nearest to the left of a cell."""
        left = (self.at(i, k) for k in reversed(self.columns) if k < j)
        return next((e.text for e in left if e.text and e.kind >= DAMAGED), "")

    def is_called(self, top: int, j: int, key: str) -> bool:
        """Whether a name, a number from 1 or a letter is that of a column."""
        named = any(matches(self.heading(top, k), key) for k in self.columns)
        places = (str(j + 1), "" if self.turned else letters(j))
        return matches(self.heading(top, j), key) if named else key.strip().upper() in places

    def place(self, i: int, j: int) -> str:
        i, j = (j, i) if self.turned else (i, j)
        return place_of(i + 1, j, self.sheet)

    def where(self, rows: list[int], j: int) -> str:
        """A column, for a message."""
        if self.turned:
            place = _("row {number}", number=j + 1)
        else:
            place = _("column {number}", number=letters(j) if self.sheet else j + 1)
        if name := self.heading(rows[0], j):
            place = _("{place} (“{name}”)", place=place, name=shorten(name, 40))
        first, last = (j, j) if self.turned else (rows[0], rows[-1])
        return (
            place
            if self.turned and not self.sheet
            else with_lines(place, first + 1, last + 1, self.sheet)
        )


def grid_of_cells(cells: Cells) -> CellGrid:
    """The grid of a sheet, or of records in JSON."""
    rows = cells.line - 1 if cells.origin == "sheet" else cells.row
    contents = zip(cells.text, cells.kind.tolist(), cells.value.tolist(), strict=True)
    entries = (_entry(text or f"{value:.15g}", kind, value) for text, kind, value in contents)
    places = zip(rows.tolist(), cells.column.tolist(), strict=True)
    return CellGrid(dict(zip(places, entries, strict=True)), cells.sheet)


def grids_of_text(text: str, options: Options) -> Iterator[CellGrid]:
    """The grid that each separator would make of a text, the likeliest first."""
    if counter := _COUNTER.fullmatch(text):
        text = "value count\n" + counter[1].replace(",", "\n")
    elif _PAIRS.fullmatch(text):
        text = "\n".join(map(" ".join, re.findall(r"([-\d.]+),\s*(\d+)", text)))
    signs = [sign for sign in ";\t|, " if sign in text and sign != options.decimal]
    if re.search(r"\d,\d+[ \t;]+-?\d", text):  # These commas are decimal marks.
        signs = [sign for sign in signs if sign != ","]
    first, last = options.lines or (1, math.inf)
    lines = {i: line for i, line in enumerate(text.split("\n")) if first - 2 <= i < last}
    if re.search(r"(?<![\w.])\d", lines.get(first - 2, "")):  # Only names are taken from above.
        del lines[first - 2]
    for sign in [options.separator] if options.separator else signs:
        rows = _spaced(lines) if sign == " " else _delimited(lines, sign)
        fields = {(i, j): f.strip(' "*') for i, row in rows.items() for j, f in enumerate(row)}
        yield CellGrid({place: _entry(f, *classify(f)) for place, f in fields.items() if f})


def _delimited(lines: dict[int, str], sign: str) -> dict[int, list[str]]:
    mark = re.escape(sign)
    field = re.compile(rf'(?i)(?:^|{mark})( *(?:"[^"]*"|{BRACKETED}) *(?={mark}|$)|[^{mark}]*)')
    edge = "| " if sign == "|" else ""
    parted = (_LED.sub(lambda led: led[1] + sign + led[2], line) for line in lines.values())
    return {i: field.findall(" " + line.strip(edge)) for i, line in zip(lines, parted, strict=True)}


def _spaced(lines: dict[int, str]) -> dict[int, list[str]]:
    """Headings may have spaces in them, so each is cut to suit the line of numbers under it."""
    rows, width = {}, 0
    for i, line in reversed(lines.items()):
        rows[i] = _SPACED.findall(line)
        if any(classify(field)[0] < DAMAGED for field in rows[i]):
            width = len(rows[i])
        elif re.search(r"\w", line):
            ways = [re.split(r"\s\s+|\t", line.strip()), line.split()]
            ways += [_STARTS_HEADING.split(" ".join(line.split()), cuts) for cuts in (0, 1)]
            rows[i], width = next((way for way in ways if len(way) == width), ways[0]), 0
    return rows
