"""A worked solution as a spreadsheet: numbers are numbers, and text is never a formula."""

from __future__ import annotations

import io
import math
import numbers
import re
from collections.abc import Iterable, Sequence
from typing import Any

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.charts import Chart
from simlib.core.formatting import number
from simlib.core.language import _
from simlib.core.plain_math import plain_math
from simlib.core.render import printable
from simlib.publish.pictures import SCREEN_DPI
from simlib.publish.solutions import chart_picture

MAX_TABLE_ROWS = 10_000
"""A table that the solution cuts is given whole on a sheet of its own, up to this length."""

EXACT_DIGITS = 15  # All that a spreadsheet keeps of a number.
TEXT_COLUMNS, COLUMN_WIDTH, LINE_POINTS, TALLEST_ROW = 7, 16, 15, 409
ACCENT, TINT = "#17527D", "#E8F0F6"


def to_workbook(blocks: Iterable[Block], title: str, author: str) -> bytes:
    """The bytes of an xlsx file."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": title, "author": author})
        sheet = _Sheet(book, _("Solution"))
        sheet.text(title, bold=True, font_size=16, font_color=ACCENT)
        if author:
            sheet.text(author, italic=True)
        for block in blocks:
            sheet.write(block)
    return file.getvalue()


class _Sheet:
    """A worksheet that is filled from the top down."""

    def __init__(self, book: Any, name: str) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self.styles: dict[str, Any] = {}
        self.sheet.set_column(0, 63, COLUMN_WIDTH)
        self.sheet.hide_gridlines(2)
        self.sheet.fit_to_pages(1, 0)

    def write(self, block: Block) -> None:
        match block:
            case Heading(text, level):
                self.row += 1
                self.text(text, bold=True, font_size=14 if level == 1 else 12, font_color=ACCENT)
            case Paragraph(text, strong):
                self.text(text, bold=strong)
            case Note(text):
                self.text(f"{_('Note.')} {text}", bg_color="#FDF4E3")
            case Formula(tex):
                for line in plain_math(tex).splitlines():
                    self.text(line, italic=True, indent=2)
            case Table():
                self.row += 1
                self.table(block, block.shown())
                if block.omitted:
                    self.text(self.continued(block), italic=True)
                self.row += 1
            case Chart():
                self.chart(block)

    def text(self, text: str, **style: Any) -> None:
        """A paragraph across the page. Merged cells do not grow by themselves."""
        size = style.get("font_size", 11) / 11
        lines = _lines(text, TEXT_COLUMNS * COLUMN_WIDTH / size)
        cell = self.style(text_wrap=True, valign="top", **style)
        self.sheet.merge_range(self.row, 0, self.row, TEXT_COLUMNS - 1, "", cell)
        self.sheet.write_string(self.row, 0, _inert(text), cell)
        self.sheet.set_row(self.row, min(lines * LINE_POINTS * size + 3, TALLEST_ROW))
        self.row += 1

    def table(self, table: Table, rows: Iterable[Sequence[Any]]) -> None:
        sides = ["right" if flag else "left" for flag in table.numeric()]
        if any(table.columns):
            for column, (name, side) in enumerate(zip(table.columns, sides, strict=True)):
                head = self.style(bold=True, bg_color=TINT, bottom=1, text_wrap=True, align=side)
                self.sheet.write_string(self.row, column, _inert(name), head)
            self.row += 1
        for cells in rows:
            for column, (cell, side) in enumerate(zip(cells, sides, strict=True)):
                if found := _as_number(cell, table.decimals):
                    self.sheet.write_number(
                        self.row, column, found[0], self.style(num_format=found[1], align=side)
                    )
                else:
                    text = _inert(number(cell, table.decimals))
                    style = self.style(text_wrap=True, align=side)
                    self.sheet.write_string(self.row, column, text, style)
            self.row += 1

    def continued(self, table: Table) -> str:
        """Put a long table on a sheet of its own, and say where."""
        if len(table.rows) > MAX_TABLE_ROWS:
            return _("({n} rows are not shown.)", n=table.omitted)
        name = _("Table {number}", number=len(self.book.worksheets()))
        whole = _Sheet(self.book, name)
        whole.table(table, table.rows)
        whole.sheet.freeze_panes(1, 0)
        return _("The whole table is on the sheet '{name}'.", name=name)

    def chart(self, chart: Chart) -> None:
        from PIL import Image

        picture = chart_picture(chart)
        with Image.open(io.BytesIO(picture.content)) as image:
            scale = picture.inches * image.info.get("dpi", (SCREEN_DPI,))[0] / image.width
            points = 72 * picture.inches * image.height / image.width
        options = {
            "x_scale": scale,
            "y_scale": scale,
            "image_data": io.BytesIO(picture.content),
            "description": printable(chart.description),
            "object_position": 2,
        }
        self.sheet.insert_image(self.row, 0, picture.name, options)
        self.row += math.ceil(points / LINE_POINTS) + 1
        self.text(chart.description, italic=True)

    def style(self, **properties: Any) -> Any:
        key = repr(properties)
        if key not in self.styles:
            self.styles[key] = self.book.add_format(properties)
        return self.styles[key]


def _lines(text: str, width: float) -> int:
    return max(1, math.ceil(len(text) / width))


def _inert(text: str) -> str:
    # XlsxWriter takes a string between <r> and </r> for XML of its own.
    text = printable(text).replace("\ufffe", "").replace("\uffff", "")
    return f"{text} " if text.startswith("<r>") else text


def _as_number(cell: object, decimals: int) -> tuple[float, str] | None:
    """The value of a cell and its format, unless a spreadsheet would lose some of its digits."""
    text = number(cell, decimals)
    found = re.fullmatch(r"-?(0|[1-9]\d*)(?:\.(\d+))?(e[-+]\d+)?", text, re.ASCII)
    if not found or not math.isfinite(float(text)):
        return None
    value = float(cell) if isinstance(cell, numbers.Real) else float(text)
    if not isinstance(cell, float) and len(found[1] + (found[2] or "")) > EXACT_DIGITS:
        return None
    places = f".{'0' * len(found[2])}" if found[2] else ""
    return value, f"0{places}{'E+00' if found[3] else ''}"
