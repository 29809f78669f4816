"""Write numbers as text, CSV or a workbook, a block at a time."""

from __future__ import annotations

import csv
import sys
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, TextIO

from simlib.core.checks import one_of, whole
from simlib.core.errors import InputError
from simlib.core.files import PathLike, writing
from simlib.core.language import _

FORMATS = ("text", "csv", "xlsx")
SHEET_ROWS = 1_048_575
"""The rows of a worksheet, under its header."""

Columns = list[list[Any]]


def write_numbers(
    path: PathLike | None,
    blocks: Iterable[Any],
    *,
    header: Sequence[str] = (),
    numbered: bool = False,
    format: str | None = None,
    digits: int | None = None,
    decimal: str = ".",
    count: int | None = None,
    overwrite: bool = False,
) -> None:
    """Write numbers so that :func:`load` reads them back exactly.

    Parameters
    ----------
    path : path or None
        The file, which appears only when it is complete. ``None`` is the standard output.
    blocks : iterable
        Each block is an array or a list of numbers, or a tuple of these, one for each column.
    header : sequence of str, optional
        The names of the columns, without that of the numbering.
    numbered : bool, default False
        Put a column ``i`` = 1, 2, … first.
    format : {"text", "csv", "xlsx"}, optional
        By default it follows the file's extension. Text has tabs between its columns.
    digits : int, optional
        Cut floats to this many decimals. By default every digit is written.
    decimal : {".", ","}, default "."
        The decimal mark. With a comma, CSV has semicolons between its columns.
    count : int, optional
        The number of rows, if it is known, so that too many for a worksheet are refused at once.
    overwrite : bool, default False
        Replace a file that exists.

    Examples
    --------
    >>> from simlib.data import write_numbers
    >>> write_numbers(None, [([6, 1], [0.375, 0.0625])], header=["x", "u"], format="csv")
    x,u
    6,0.375
    1,0.0625
    """
    format = _format_of(path) if format is None else one_of(format, "format", FORMATS)
    decimal = one_of(decimal, "decimal", (".", ","))
    digits = None if digits is None else whole(digits, "digits", low=1, high=17)
    names = ["i", *header] if numbered and header else list(header)
    columns = _columns(blocks, numbered)
    if format == "xlsx":
        if path is None:
            raise InputError(_("A workbook needs a file. Give a name that ends in .xlsx."))
        _check_rows(count or 0)
        with writing(path, overwrite=overwrite) as draft:
            _write_workbook(draft, columns, names, digits)
        return
    separator = "\t" if format == "text" else ";" if decimal == "," else ","
    if path is None:
        _write_text(sys.stdout, columns, names, separator, digits, decimal)
        return
    # Excel takes a CSV for UTF-8 only if it starts with the mark.
    encoding = "utf-8" if "".join(names).isascii() else "utf-8-sig"
    with writing(path, overwrite=overwrite) as draft, draft.open("w", encoding=encoding) as stream:
        _write_text(stream, columns, names, separator, digits, decimal)


def _format_of(path: PathLike | None) -> str:
    suffix = "" if path is None else Path(path).suffix.lower()
    if suffix in (".xls", ".ods", ".xlsm", ".xlsb", ".json", ".pdf", ".docx"):
        raise InputError(
            _("Numbers are not written as {suffix}. Use .txt, .csv or .xlsx.", suffix=suffix)
        )
    return {".csv": "csv", ".xlsx": "xlsx"}.get(suffix, "text")


def _columns(blocks: Iterable[Any], numbered: bool) -> Iterator[Columns]:
    done = 0
    for block in blocks:
        parts = block if isinstance(block, tuple) else (block,)
        columns = [part.tolist() if hasattr(part, "tolist") else list(part) for part in parts]
        size = len(columns[0])
        if size:
            yield [list(range(done + 1, done + size + 1)), *columns] if numbered else columns
        done += size


def _texts(column: list[Any], digits: int | None) -> Iterator[str]:
    if digits is None or not isinstance(column[0], float):
        return map(str, column)
    return (_cut(x, digits) for x in column)


def _cut(x: float, digits: int) -> str:
    """Cut, not rounded: 0.99999 never becomes 1.0000."""
    text = str(x)
    units, _point, decimals = (f"{Decimal(text):f}" if "e" in text else text).partition(".")
    return f"{units}.{decimals[:digits]:0<{digits}}"


def _write_text(
    stream: TextIO,
    blocks: Iterable[Columns],
    names: list[str],
    separator: str,
    digits: int | None,
    decimal: str,
) -> None:
    if names:
        # A spreadsheet would run a name that starts like a formula.
        safe = [f"'{name}" if name.startswith(tuple("=+-@")) else name for name in names]
        csv.writer(stream, delimiter=separator, lineterminator="\n").writerow(safe)
    for columns in blocks:
        rows = zip(*(_texts(column, digits) for column in columns), strict=True)
        stream.write("\n".join(map(separator.join, rows)).replace(".", decimal) + "\n")


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and a float can need 17."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


def _check_rows(count: int) -> None:
    if count > SHEET_ROWS:
        raise InputError(
            _("A worksheet holds at most {n} numbers. Write text or CSV instead.", n=SHEET_ROWS)
        )


def _write_workbook(
    path: Path, blocks: Iterable[Columns], names: list[str], digits: int | None
) -> None:
    import xlsxwriter

    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.set_column(0, max(len(names), 3) - 1, 22)
        bold = book.add_format({"bold": True, "align": "right"})
        for j, name in enumerate(names):
            sheet.write_string(0, j, name, bold)
        top = i = 1 if names else 0
        for columns in blocks:
            _check_rows(i - top + len(columns[0]))
            for row in zip(*columns, strict=True):
                for j, x in enumerate(row):
                    if isinstance(x, float):
                        sheet.write_number(i, j, _AllDigits(_cut(x, digits) if digits else x))
                    elif abs(x) < 10**15:
                        sheet.write_number(i, j, x)
                    else:  # Excel would keep only 15 digits of it.
                        sheet.write_string(i, j, str(x))
                i += 1
