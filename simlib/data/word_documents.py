"""The text of a Word document: a line for each paragraph, and tabs between a table's cells."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data import limits

_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "den": "/"}
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "tblPr", "trPr", "tcPr"}
"""Deleted text, the second copy of a text box, and formatting."""
_WIDEST = 63
"""Word's limit on the columns of a table."""


def read_document(data: bytes) -> str:
    """The text of a docx file, as it reads with its tracked changes accepted."""
    import docx

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            sizes = {member.filename: member.file_size for member in archive.infolist()}
        limits.check_bytes(sum(sizes.values()), limits.MAX_WORKBOOK_BYTES)
        xml = sum(size for name, size in sizes.items() if "/media/" not in name)
        limits.check_bytes(xml, limits.MAX_DOCUMENT_BYTES)
        return _text(docx.Document(io.BytesIO(data)).element.body)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The library passes on whatever zip or XML raises.
        raise InputError(
            _(
                "This Word document cannot be opened: it is damaged, or is a template or has "
                "macros. Save it again as .docx, or copy the numbers and paste them."
            )
        ) from error


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _text(element: Any) -> str:
    """The library's own ``text`` leaves out insertions, equations, text boxes and form fields."""
    name = _name(element)
    if name in _UNSEEN:
        return ""
    if name == "t":
        return str(element.text or "")
    if name == "tr":
        cells = (cell.strip().replace("\t", " ").split("\n") for cell in _cells(element))
        return "".join("\t".join(line) + "\n" for line in zip_longest(*cells, fillvalue=""))
    inner = _SIGNS.get(name, "") + "".join(map(_text, element))
    if name == "sup" or (name == "r" and _setting(element, "rPr", "vertAlign") == "superscript"):
        return f"^{inner}"  # Or 2³¹ would be 231.
    return inner + "\n" if name == "p" else inner


def _cells(row: Any) -> Iterator[str]:
    """The text of each cell of a row, and nothing for the columns that a merged one covers."""
    yield from [""] * min(int(_setting(row, "trPr", "gridBefore") or 0), _WIDEST)
    for cell in row:
        if _name(cell) in ("tc", "sdt"):
            yield _text(cell)
            yield from [""] * min(int(_setting(cell, "tcPr", "gridSpan") or 1) - 1, _WIDEST)


def _setting(element: Any, group: str, name: str) -> str:
    found = element.find(f"{{*}}{group}/{{*}}{name}")
    return "" if found is None else str(next(iter(found.attrib.values()), ""))
