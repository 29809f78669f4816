"""The sheets of xlsx, xls and ods files."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data import limits
from simlib.data.cells import Cells, from_rows
from simlib.data.file_formats import COMPOUND, ZIP
from simlib.data.hidden_rows import Hidden, in_ods, in_xls, in_xlsx

_REFERENCE = re.compile(rb"""<(?:\w+:)?c\b[^>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>]*(?<!/)>""")
_BROKEN = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)'
    rb'|(?![^>]*t="str")[^>/]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)
_UNCALCULATED = "#FORMULA?"

Broken = dict[tuple[int, int], str]


def read_workbook(data: bytes, sheet: str | int | None) -> tuple[list[Cells], list[str]]:
    """The chosen sheet, or else every visible one; and the names of the hidden ones left out."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    limits.check_bytes(len(data), limits.MAX_WORKBOOK_BYTES)
    try:
        broken, unseen = _inspect(data) if data.startswith(ZIP) else ({}, {})
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if data.startswith(COMPOUND):
            names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            unseen = dict(zip(names, in_xls(data), strict=False))
        hidden = [s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible]
        if sheet is None:
            names = [name for name in book.sheet_names if name not in hidden]
        else:
            names, hidden = [_named(sheet, book.sheet_names)], []
        tables = []
        for name in names:
            rows = _rows(book.get_sheet_by_name(name), broken.get(name, {}))
            cells = from_rows(rows, origin="sheet", title=name)
            tables.append(replace(cells, hidden=unseen.get(name)))
    except InputError:
        raise
    except (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError) as error:
        raise _unreadable() from error
    except (KeyError, ValueError, EOFError, OSError, RuntimeError) as error:  # Broken packaging.
        raise _unreadable() from error
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # How Rust gives up on a damaged file.
            raise _unreadable() from error
        raise
    return tables, hidden


def _unreadable() -> InputError:
    return InputError(
        _(
            "This file cannot be opened as a workbook: it is damaged, has a password, or is "
            "another kind of document. Save the numbers again as .xlsx or .csv."
        )
    )


def _named(sheet: str | int, names: list[str]) -> str:
    for k, name in [*((0, name) for name in names), *enumerate(names, 1)]:
        if str(sheet).strip().casefold() == (str(k) if k else name.strip().casefold()):
            return name
    raise InputError(
        _(
            "There is no sheet {sheet}. Give one of these names, or its number from 1: {names}.",
            sheet=brief(sheet),
            names=", ".join(_("“{name}”", name=name) for name in names),
        )
    )


def _rows(sheet: Any, broken: Broken) -> Iterator[list[Any]]:
    """The rows from A1 on. The library gives an error cell as empty, so those are put back."""
    last_row, last_column = sheet.end or (0, 0)
    limits.check_cells((last_row + 1) * (last_column + 1), limits.MAX_SHEET_CELLS)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (i, j), text in broken.items():
        rows.extend([] for _row in range(i + 1 - len(rows)))
        rows[i].extend([""] * (j + 1 - len(rows[i])))
        rows[i][j] = text
    return iter(rows)


def _inspect(data: bytes) -> tuple[dict[str, Broken], dict[str, Hidden]]:
    """Refuse what would unpack beyond the limits, and find each sheet's errors and hidden parts."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_bytes(sum(f.file_size for f in archive.infolist()), limits.MAX_WORKBOOK_BYTES)
        if archive.testzip():  # This also proves the sizes, which a file only declares.
            raise _unreadable()
        broken, hidden = {}, {}
        if "content.xml" in archive.namelist():
            _check_repeats(xml := archive.read("content.xml"))
            hidden = in_ods(xml)
        for name, path in _sheet_paths(archive) if "xl/workbook.xml" in archive.namelist() else ():
            xml = archive.read(path)
            broken[name], hidden[name] = _broken_cells(xml), in_xlsx(xml)
        return broken, hidden


def _sheet_paths(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet"):
        for key, value in sheet.attrib.items():
            if key.endswith("}id") and (target := targets[value]):
                yield sheet.attrib["name"], target[1:] if target[0] == "/" else f"xl/{target}"


def _column(letters: bytes) -> int:
    return sum((code - 64) * 26**k for k, code in enumerate(reversed(letters))) - 1


def _broken_cells(xml: bytes) -> Broken:
    # The library fills in the whole rectangle, so two far corners would exhaust the memory.
    columns, height = set(), 0
    for found in _REFERENCE.finditer(xml):
        columns.add(found[1])
        height = max(height, int(found[2]))
    limits.check_cells(height * (max(map(_column, columns), default=0) + 1), limits.MAX_SHEET_CELLS)
    if b't="e"' not in xml and b"<f" not in xml:
        return {}
    return {
        (int(row) - 1, _column(column)): text.decode(errors="replace") or _UNCALCULATED
        for column, row, text in _BROKEN.findall(xml)
    }


def _check_repeats(xml: bytes) -> None:
    """In ods a row or a cell can say that it is repeated, a million times if it likes."""
    height = width = row = column = rows = 0
    for tag in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)([\s/>][^>]*)", xml):
        repeated = re.search(rb'-repeated="(\d{1,18})', tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            row = rows = height = width = 0
        elif tag[1] == b"table-row":
            row, rows, column = row + rows, count, 0
        else:
            column += count
            if b"value-type" in tag[2]:
                height, width = row + rows, max(width, column)
                limits.check_cells(height * width, limits.MAX_SHEET_CELLS)
