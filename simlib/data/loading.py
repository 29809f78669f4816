"""``load`` and ``parse``: from a file or a text to a sample."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.files import PathLike
from simlib.core.language import _
from simlib.data import damaged_values, limits
from simlib.data.bracketed_lists import read_literals
from simlib.data.cell_kinds import DAMAGED, GROUPED, WORD, plain
from simlib.data.cells import Cells
from simlib.data.column_choice import NoColumn, choose, chosen, stated_cells, with_cell_range
from simlib.data.columns import Series, columns_of, gather
from simlib.data.division_by_modulus import divided
from simlib.data.file_formats import check_not_markup, decode, format_of
from simlib.data.frequency_tables.column_pairs import LIKELY
from simlib.data.frequency_tables.table_or_sample import checked_for_counts, search
from simlib.data.frequency_tables.to_frequencies import read_table
from simlib.data.grid_order import ordered
from simlib.data.json_lists import read_json
from simlib.data.notes import notes_on, notes_on_text
from simlib.data.options import Column, Lines, Options, checked
from simlib.data.program_output import undo_printing
from simlib.data.regions import find_regions
from simlib.data.sample import LoadedFrequencies, Sample
from simlib.data.separators import split
from simlib.data.word_documents import read_document
from simlib.data.workbooks import read_workbook

Skipped = list[tuple[int, str]]
Part = tuple[str, Cells | None]
"""A text, a sheet, or a sheet with the text that was pasted into it."""


def load(
    path: PathLike | BinaryIO,
    *,
    column: Column = None,
    sheet: str | int | None = None,
    order: str = "rows",
    modulus: int | str | None = None,
    lines: Lines = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    uniform: bool = True,
    frequencies: str | int | None = None,
) -> Sample | LoadedFrequencies:
    """Read the numbers of a text, CSV, JSON, Excel, ods or Word file.

    No option is needed for an ordinary file. Where two readings are plausible, or a value is
    damaged, an ``InputError`` names the place and the option that decides. What an option states
    is read exactly.

    Parameters
    ----------
    path : path or binary file
        The format is told by the content, whatever the extension.
    column : str, int or list of them, optional
        A name, a number from 1 or a letter. Several, a range (``"B:F"``, ``"B3:F12"``) or
        ``"all"`` make a grid.
    sheet : str or int, optional
        A name, or a number from 1. By default, the visible sheet that has the numbers.
    order : {"rows", "columns"}, default "rows"
        How a grid is read.
    modulus : int or str, optional
        Divide whole numbers by this, such as ``16`` or ``"2^31-1"``.
    lines : (first, last) or "first-last", optional
        The lines, or rows of a sheet, that hold the data: from 1, both included.
    decimal : {".", ","}, optional
        The decimal mark. The other sign may then stand between thousands.
    separator : str, optional
        One sign, or ``"tab"``, ``"space"`` or ``"line"`` (one value on each line).
    encoding : str, optional
        Such as ``"cp1252"``. A wrong guess spoils only words.
    uniform : bool, default True
        Whether numbers in [0, 1] are expected, so that a column of them is chosen over columns of
        whole numbers. Give ``False`` for data from another distribution.
    frequencies : str or int, optional
        The column (or row) of counts of a frequency table whose headings do not tell it.

    Returns
    -------
    Sample or LoadedFrequencies
        The numbers, or the frequency table. Shown, either says what was read.

    Examples
    --------
    >>> import io, simlib
    >>> simlib.load(io.BytesIO(b"i;Xi\\n1;6\\n2;1\\n3;8"), modulus=16).values.tolist()
    [0.375, 0.0625, 0.5]
    """
    options = checked(column, order, modulus, lines, decimal, separator, uniform, frequencies)
    name, content, notes = _open(path, sheet, encoding)
    return _read(content, notes, options, name)


def parse(
    text: str,
    *,
    column: Column = None,
    order: str = "rows",
    modulus: int | str | None = None,
    lines: Lines = None,
    decimal: str | None = None,
    separator: str | None = None,
    uniform: bool = True,
    frequencies: str | int | None = None,
) -> Sample | LoadedFrequencies:
    """Read the numbers of a typed or pasted text, as :func:`load` reads a file.

    Parameters
    ----------
    text : str
        A list, a grid, a table or what a program printed. Nothing in it is evaluated.
    column, order, modulus, lines, decimal, separator, uniform, frequencies
        As in :func:`load`.

    Returns
    -------
    Sample or LoadedFrequencies
        The numbers, or the frequency table. Shown, either says what was read.

    Examples
    --------
    >>> import simlib
    >>> simlib.parse("r1 = 0,39\\nr2 = 0,97\\nr3 = 0,89\\nMedia = 0,75").values.tolist()
    [0.39, 0.97, 0.89]
    """
    options = checked(column, order, modulus, lines, decimal, separator, uniform, frequencies)
    if not isinstance(text, str):
        raise InputError(
            _("parse reads text, not {value}. For a file, use load.", value=brief(text))
        )
    limits.check_bytes(len(text), limits.MAX_TEXT_BYTES)
    return _read([plain(text)], [], options, "")


def _bytes(path: PathLike | BinaryIO) -> tuple[str, bytes]:
    if hasattr(path, "read"):
        name = Path(str(getattr(path, "name", ""))).name.removeprefix("<stdin>")
        return name, _drain(cast(BinaryIO, path))
    try:
        file = Path(path).expanduser()
        if file.is_dir():
            raise InputError(_("{path} is a folder. Give the name of a file.", path=file))
        limits.check_bytes(file.stat().st_size, limits.MAX_TEXT_BYTES)
        with file.open("rb") as stream:
            return file.name, _drain(stream)
    except InputError:
        raise
    except PermissionError as error:
        raise InputError(
            _("{path} cannot be opened. Close it if another program has it open.", path=path)
        ) from error
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            _(
                "There is no file {path} to read from the folder {folder}. Check its name and "
                "extension; to read pasted numbers, use parse.",
                path=brief(str(path)),
                folder=Path.cwd().name,
            )
        ) from error


def _drain(stream: BinaryIO) -> bytes:
    parts, size = [], 0
    while part := stream.read(2**24):
        parts.append(part.encode() if isinstance(part, str) else part)
        size += len(part)
        limits.check_bytes(size, limits.MAX_TEXT_BYTES)
    return b"".join(parts)


def _open(
    path: PathLike | BinaryIO, sheet: str | int | None, encoding: str | None
) -> tuple[str, list[str | Cells], list[str]]:
    """The name of a file, its text or its sheets, and notes on them."""
    name, data = _bytes(path)
    if (kind := format_of(data)) == "workbook":
        tables, hidden = read_workbook(data, sheet)
        notes = [_("The hidden sheet “{name}” is not read.", name=name) for name in hidden]
        return name, [*tables], notes
    if sheet is not None:
        raise InputError(_("This file is not a workbook, and has no sheets. Leave the sheet out."))
    return name, [plain(read_document(data) if kind == "word" else decode(data, encoding))], []


def _pasted_lines(sheet: Cells) -> str:
    """The text of a sheet, if whole lines were pasted or opened into a single column."""
    if not len(sheet) or np.ptp(sheet.column):
        return ""
    texts = sheet.text[:200][(sheet.kind[:200] >= DAMAGED) | (sheet.kind[:200] == GROUPED)]
    grouped = [t for t in texts if re.fullmatch(r"\d{3}([ ,])\d{3}(?:\1\d{3})*", t)]
    crowded = sum(bool(re.search(r"\d[ ,;\t|]+[-.\d]", t)) for t in texts) > len(sheet[:200]) / 2
    bits = all(re.fullmatch(r"\D*|[01]{8,}|\d{40,}", t or "0") for t in sheet.text[:200])
    numbers = np.count_nonzero(sheet.kind[:200] < DAMAGED) - len(grouped)
    if (numbers > crowded and not bits) or not (texts.size or bits):
        return ""
    lines = [""] * int(sheet.line[-1])
    for k, line in enumerate(sheet.line):
        lines[line - 1] = (sheet.text[k] or sheet.shown(k)).replace("\n", " ")
    return "\n".join(lines)


def _within(cells: Cells, lines: tuple[int, int] | None) -> Cells:
    """The cells of the chosen lines, and the names just above them."""
    if lines is None:
        return cells
    above = cells.line == lines[0] - 1
    header = above & bool((cells.kind[above] == WORD).all())
    return cells[header | ((cells.line >= lines[0]) & (cells.line <= lines[1]))]


def _parts(contents: list[str | Cells], notes: list[str], options: Options) -> list[Part]:
    """Take each text or sheet out of ``contents``, and undo what printing or pasting did to it."""
    parts: list[Part] = []
    while contents:
        content = contents.pop(0)
        text = content if isinstance(content, str) else _pasted_lines(content)
        check_not_markup(text)
        text, more = undo_printing(text, options.modulus)
        notes += [*more, *notes_on_text(text, options)]
        if (lists := read_json(text)) is None:
            parts.append((text, None if isinstance(content, str) else content))
        parts += [("", cells) for cells in lists or ()]
    return parts


def _read(
    contents: list[str | Cells], notes: list[str], options: Options, source: str
) -> Sample | LoadedFrequencies:
    """A frequency table, unless there is none or the sample stands beside it."""
    parts = _parts(contents, notes, options)
    options = with_cell_range(options, [cells for _text, cells in parts if cells is not None])
    found = search([t if t or c is None else _within(c, options.lines) for t, c in parts], options)
    if found.alone and found.certainty >= LIKELY:
        return read_table(found.only(), source, notes, options)
    try:
        series, sample = _sample(parts, notes, options, source)
    except InputError as error:
        raise InputError(f"{error} {found.doubt()}") if found.tables else error from None
    if not found.alone and found.covers(series):
        return read_table(found.only(), source, notes, options)
    return checked_for_counts(sample, series, found, stated=bool(options.column))


def _tables(text: str, sheet: Cells | None, options: Options) -> tuple[list[Cells], Skipped]:
    """The tables of a text or a sheet, and the lines outside them."""
    if sheet is not None:
        cells = replace(split(text, options), hidden=sheet.hidden) if text else sheet
        return [cells if 2 * np.count_nonzero(cells.kind < DAMAGED) > len(sheet) else sheet], []
    tables, skipped = read_literals(text, options)
    return tables or [split(text, options)], skipped


def _lists(tables: list[Cells], options: Options) -> tuple[list[Series], list[Series]]:
    """Every column of the tables, and the readings that they make."""
    columns: list[Series] = []
    readings: list[Series] = []
    for table in filter(len, tables):
        for region in find_regions(table, bounded=options.lines is not None):
            columns += (found := columns_of(region, options))
            readings += gather(found, options)
    return columns, readings


def _sample(
    parts: list[Part], notes: list[str], options: Options, source: str
) -> tuple[Series, Sample]:
    found = [_tables(text, sheet, options) for text, sheet in parts]
    parts.clear()  # A long text takes as much memory as its numbers.
    tables = [_within(table, options.lines) for some, _lines in found for table in some]
    columns, readings = _lists(tables, options)
    if not readings:
        raise _nothing(tables, options)
    try:
        series = chosen(columns, options) if options.column else choose(readings, options)
    except NoColumn as error:
        if not (alone := _lists([stated_cells(t, options) for t in tables], options)[0]):
            raise
        try:
            series = chosen(alone, options)
        except NoColumn:
            raise error from None
    damaged_values.check(series, options)
    cells = series.cells
    index, order = ordered(series, options)
    unread = [s.where() for s in (columns if options.column else readings) if not s.lies_in(series)]
    outside = [line for _some, lines in found for line in lines]
    return series, Sample(
        values=divided(cells, index, options.modulus) if options.modulus else cells.value[index],
        source=source,
        sheet=cells.sheet,
        column=series.name,
        order=order,
        modulus=options.modulus,
        skipped=() if cells.origin == "list" else tuple(sorted(outside + series.region.skipped())),
        notes=(*notes, *notes_on(series, order, options)),
        _place=series.where(),
        _grid=len(series.columns) > 1,
        _unread=(*unread[:40], *["…"] * (len(unread) > 40)),
    )


def _nothing(tables: list[Cells], options: Options) -> InputError:
    if options.lines:
        return InputError(_("There are no numbers in the chosen lines. Choose others."))
    if (table := next(filter(len, tables), None)) is None:
        return InputError(_("There are no numbers to read. Give a list or a table of them."))
    return InputError(
        _(
            "No list of numbers was found. The data begins “{text}”. Put one number on each line.",
            text=table[table.row == table.row[0]].written(),
        )
    )
