"""How much the reader takes, and the refusal past it."""

from __future__ import annotations

from simlib.core.errors import InputError
from simlib.core.language import _

MAX_TEXT_BYTES = 2**30
MAX_JSON_BYTES = 2**28
MAX_WORKBOOK_BYTES = 2**29
"""Of a workbook or a Word document once it is unpacked."""
MAX_DOCUMENT_BYTES = 2**26
"""Of a Word document's text and formatting, which take ten times that in memory."""
MAX_CELLS = 60_000_000
MAX_SHEET_CELLS = 20_000_000
"""Of the rectangle that holds a sheet's filled cells."""
MAX_DEPTH = 20
MAX_LISTS = 1000
"""Columns, lists or blocks among which one has to be chosen."""


def check_bytes(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            _(
                "The data takes more than {limit} MB, the limit for its format. Keep a part of "
                "it, or only the column to be tested, as plain text.",
                limit=limit // 2**20,
            )
        )


def check_cells(count: int, limit: int) -> None:
    if count > limit:
        raise InputError(
            _(
                "The data spreads over more than {limit} cells, the limit for its format. Keep a "
                "part of it, or only the column to be tested, as plain text.",
                limit=limit,
            )
        )


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(
            _("The lists are nested more than {n} deep. Give one plain list.", n=MAX_DEPTH)
        )


def check_lists(count: int) -> None:
    if count > MAX_LISTS:
        raise InputError(
            _("The data holds more than {n} separate lists. Keep the one you need.", n=MAX_LISTS)
        )
