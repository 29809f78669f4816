"""``load`` and ``parse``: from a file or a text to a sample."""

from __future__ import annotations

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
from simlib.data.cell_kinds import DAMAGED, WORD, plain
from simlib.data.cells import Cells
from simlib.data.column_choice import choose, chosen
from simlib.data.columns import Series, columns_of, gather
from simlib.data.file_formats import check_not_markup, decode
from simlib.data.frequency_reading import checked_for_counts, read_table, search
from simlib.data.frequency_tables import LIKELY, PERHAPS
from simlib.data.json_lists import read_json
from simlib.data.notes import cautions
from simlib.data.options import Column, Lines, Options, checked
from simlib.data.program_output import undo_printing
from simlib.data.regions import find_regions
from simlib.data.sample import LoadedFrequencies, Sample
from simlib.data.separators import split
from simlib.data.workbooks import COMPOUND, ZIP, read_workbook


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
    """Read the numbers of a text, CSV, JSON, xlsx, xls or ods file.

    No option is needed for an ordinary file. Where two readings are plausible, or a value is
    damaged, an :class:`InputError` names the place and the option that decides.

    Parameters
    ----------
    path : path or binary file
        The format is told by the content, whatever the extension.
    column : str, int or list of them, optional
        A name, a number from 1 or a letter. Several, a range (``"B:F"``) or ``"all"`` make a grid.
    sheet : str or int, optional
        A name, or a number from 1.
    order : {"rows", "columns"}
        How a grid is read.
    modulus : int, optional
        Divide whole numbers by this.
    lines : (first, last) or "first-last", optional
        The lines, or rows of a sheet, that hold the data: from 1, both included.
    decimal : {".", ","}, optional
        The decimal mark. The other sign may then stand between thousands.
    separator : str, optional
        One sign, or ``"tab"``, ``"space"`` or ``"line"`` (one value on each line).
    encoding : str, optional
        Such as ``"cp1252"``.
    uniform : bool
        Whether numbers in [0, 1] are expected, so that a column of them is chosen over columns of
        whole numbers. Give ``False`` for data from another distribution.

    Examples
    --------
    >>> from io import BytesIO
    >>> load(BytesIO(b"i;Xi\\n1;6\\n2;1\\n3;8"), modulus=16).values.tolist()
    [0.375, 0.0625, 0.5]
    """
    options = checked(column, order, modulus, lines, decimal, separator, uniform, frequencies)
    name, content, notes = _open(path, sheet, encoding, options)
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
    """Read the numbers of a typed or pasted text. The options are those of :func:`load`.

    Examples
    --------
    >>> parse("r1 = 0,39\\nr2 = 0,97\\nr3 = 0,89\\nMedia = 0,75").values.tolist()
    [0.39, 0.97, 0.89]
    """
    options = checked(column, order, modulus, lines, decimal, separator, uniform, frequencies)
    if not isinstance(text, str):
        raise InputError(
            _("parse reads text, not {value}. For a file, use load.", value=brief(text))
        )
    limits.check_bytes(len(text), limits.MAX_TEXT_BYTES)
    return _read(plain(text), [], options, "")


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
    path: PathLike | BinaryIO, sheet: str | int | None, encoding: str | None, options: Options
) -> tuple[str, str | list[Cells], list[str]]:
    """The name of a file, its text or its sheets, and notes on them."""
    name, data = _bytes(path)
    if data.startswith((ZIP, COMPOUND)):
        tables, hidden = read_workbook(data, sheet)
        notes = [_("The hidden sheet “{name}” is not read.", name=name) for name in hidden]
        return name, tables, notes
    if sheet is not None:
        raise InputError(_("This file is not a workbook, and has no sheets. Leave the sheet out."))
    return name, plain(decode(data, encoding)), []


def _unpasted(sheet: Cells, options: Options) -> Cells:
    """A sheet; or its text, if whole lines were pasted or opened into a single column."""
    if (
        sheet.origin != "sheet"
        or not len(sheet)
        or np.ptp(sheet.column)
        or (sheet.kind < DAMAGED).any()
    ):
        return sheet
    lines = [""] * int(sheet.line[-1])
    for line, text in zip(sheet.line, sheet.text, strict=True):
        lines[line - 1] = text.replace("\n", " ")
    cells = replace(split("\n".join(lines), options), hidden=sheet.hidden)
    return cells if 2 * np.count_nonzero(cells.kind < DAMAGED) > len(sheet) else sheet


def _within(cells: Cells, lines: tuple[int, int] | None) -> Cells:
    """The cells of the chosen lines, and a row of names just above them."""
    if lines is None:
        return cells
    above = cells.line == lines[0] - 1
    header = above & bool((cells.kind[above] == WORD).all())
    return cells[header | ((cells.line >= lines[0]) & (cells.line <= lines[1]))]


def _read(
    content: str | list[Cells], notes: list[str], options: Options, source: str
) -> Sample | LoadedFrequencies:
    """A frequency table, unless there is none or the sample stands beside it."""
    if isinstance(content, str):
        check_not_markup(content)
        content, notes = undo_printing(content)
        content = lists if (lists := read_json(content)) is not None else content
    if not isinstance(content, str):
        content = [_within(table, options.lines) for table in content]
    found = search(content, options)
    if found.alone and found.certainty >= LIKELY:
        return read_table(found, source, notes, options)
    doubts = [found.doubt()] if found.certainty == PERHAPS else []
    try:
        series, sample = _sample(content, [*notes, *doubts], options, source)
    except InputError as error:
        raise InputError(f"{error} {found.doubt()}") if found.tables else error from None
    if not found.alone and found.covers(series):
        return read_table(found, source, notes, options)
    return sample if options.column else checked_for_counts(sample, series)


def _sample(
    content: str | list[Cells], notes: list[str], options: Options, source: str
) -> tuple[Series, Sample]:
    if isinstance(content, str):
        tables, outside = read_literals(content, options)
        tables = tables or [split(content, options)]
    else:
        tables, outside = [_unpasted(table, options) for table in content], []
    columns: list[Series] = []
    readings: list[Series] = []
    skipped: dict[str, list[tuple[int, str]]] = {}
    for table in tables:
        if len(table := _within(table, options.lines)):
            regions, left_out = find_regions(table, bounded=options.lines is not None)
            skipped.setdefault(table.title, []).extend(left_out)
            for region in regions:
                columns += (found := columns_of(region, options))
                readings += gather(found, options)
    if not readings:
        raise _nothing([text for rows in skipped.values() for _line, text in rows], options)
    series = chosen(columns, options) if options.column else choose(readings, options)
    damaged_values.check(series, options)
    cells = series.cells
    index, order = damaged_values.ordered(series, options)
    unread = [
        s
        for s in (columns if options.column else readings)
        if s.region is not series.region or not set(s.columns) <= set(series.columns)
    ]
    left_out = [] if cells.origin == "list" else outside + skipped[cells.title]
    return series, Sample(
        values=damaged_values.divided(cells, index, options.modulus)
        if options.modulus
        else cells.value[index],
        source=source,
        sheet=cells.title if cells.origin == "sheet" else "",
        column=series.name,
        order=order,
        modulus=options.modulus,
        skipped=tuple(sorted(left_out)),
        notes=(*notes, *cautions(series, order, options)),
        _place=series.where(),
        _grid=len(series.columns) > 1,
        _unread=(*(s.where() for s in unread[:8]), *["…"] * (len(unread) > 8)),
    )


def _nothing(skipped: list[str], options: Options) -> InputError:
    if options.lines:
        return InputError(_("There are no numbers in the chosen lines. Choose others."))
    if not skipped:
        return InputError(_("There are no numbers to read. Give a list or a table of them."))
    return InputError(
        _(
            "No list of numbers was found. The data begins “{text}”. Put one number on each line.",
            text=skipped[0],
        )
    )
