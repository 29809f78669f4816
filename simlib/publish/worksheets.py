"""A class's exercise sheets and their key, as files."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from simlib.core.blocks import Block
from simlib.core.checks import one_of
from simlib.core.errors import InputError
from simlib.core.files import PathLike
from simlib.core.language import _, get_language
from simlib.publish import typeset, web
from simlib.publish.extra import require_extra
from simlib.publish.handouts import FORMATS, check_formats
from simlib.publish.output import OutputFolder
from simlib.publish.report import check_line
from simlib.publish.solutions import Writer
from simlib.publish.typeset import literal

if TYPE_CHECKING:
    from simlib.course.worksheets.sheets import Worksheets

NAMES = {
    "en": ("key", "all_sheets", "sheets/sheet"),
    "es": ("clave", "todas_las_hojas", "hojas/hoja"),
}
"""The file names of the key, of all the sheets together, and of one sheet."""


class _Part(NamedTuple):
    """What starts on a new page: a sheet, its solution, or the short answers."""

    title: str
    byline: str
    blocks: Sequence[Block]
    for_student: bool = False


def save_worksheets(
    worksheets: Worksheets,
    out: PathLike = "worksheets",
    *,
    formats: str | Iterable[str] = "pdf",
    paper: str = "a4",
    title: str | None = None,
    overwrite: bool = False,
) -> list[Path]:
    """Write ``key``, ``all_sheets`` and a file for each student in ``sheets``, as PDF or HTML.

    A different set that is already in ``out`` is replaced only with ``overwrite``, since its
    sheets may have been handed out. HTML does not need the ``handouts`` extra.

    Parameters
    ----------
    worksheets : Worksheets
        What ``make_worksheets`` returned.
    out : str or Path, default "worksheets"
        The folder to write in.
    formats : str or iterable of str, default "pdf"
        "pdf", "html" or both.
    paper : {"a4", "letter"}
        The page size of a PDF.
    title : str, optional
        The heading of each sheet.
    overwrite : bool, default False
        Whether a different set may be replaced.

    Returns
    -------
    list of pathlib.Path
        The files that were written.

    Examples
    --------
    >>> import tempfile
    >>> from simlib.course.worksheets import make_worksheets
    >>> with tempfile.TemporaryDirectory() as out:
    ...     [file.name for file in save_worksheets(make_worksheets(2, seed=7), out)]
    ['key.pdf', 'all_sheets.pdf', 'sheet_01.pdf', 'sheet_02.pdf']
    """
    wanted = check_formats(formats, FORMATS)
    if "pdf" in wanted:
        require_extra()
    paper = one_of(str(paper).lower(), "paper", typeset.PAPERS)
    title = check_line(title, "title") or _("Pseudo-random numbers and Monte Carlo")
    folder = OutputFolder(Path(out).expanduser(), overwrite=overwrite)
    same_set = folder.recipe == worksheets.options
    if folder.built() and not same_set and not overwrite:
        message = _(
            "{path} holds a different set of sheets, with its key. Choose another folder, or "
            "replace them with overwrite=True (--force on the command line)."
        )
        raise InputError(message.format(path=folder.path))
    documents = _documents(worksheets, title)
    folder.check(f"{name}.{suffix}" for name in documents for suffix in wanted)

    files = {}
    blocks = [block for parts in documents.values() for part in parts for block in part.blocks]
    for suffix in wanted:
        writer = Writer(blocks, "html" if suffix == "html" else "typst")
        for name, parts in documents.items():
            content = _html(parts, writer) if suffix == "html" else _pdf(parts, writer, paper)
            files[f"{name}.{suffix}"] = content
    return folder.deliver(
        files,
        outdated=lambda file: not same_set or file.rpartition(".")[2] in wanted,
        recipe=worksheets.options,
    )


def _documents(worksheets: Worksheets, title: str) -> dict[str, list[_Part]]:
    byline = f"{title} · {_('Set {code}', code=worksheets.code)}"
    key = [_Part(_("Answer key"), byline, list(worksheets.blocks()))]
    key_name, all_name, one_name = NAMES[get_language()]
    sheets = {}
    for sheet in worksheets.sheets:
        solved = _("Solutions to sheet {number}", number=sheet.number)
        key.append(_Part(solved, byline, list(sheet.blocks(solved=True))))
        name = _("Exercise sheet {number}", number=sheet.number)
        sheets[f"{one_name}_{sheet.number:02}"] = _Part(name, byline, list(sheet.blocks()), True)
    alone = {name: [part] for name, part in sheets.items()}
    return {key_name: key, all_name: list(sheets.values()), **alone}


def _html(parts: Sequence[_Part], writer: Writer) -> bytes:
    blanks = "".join(f"<span>{escape(label)}</span>" for label in _blanks())
    sections = (
        f'<section class="sheet"><header><h1>{escape(part.title)}</h1>'
        f'<p class="byline">{escape(part.byline)}</p></header>\n'
        + (f'<p class="blanks">{blanks}</p>\n' if part.for_student else "")
        + f"{writer.write(part.blocks)}</section>\n"
        for part in parts
    )
    return web.web_page(_title(parts), f"<main>\n{''.join(sections)}</main>")


def _pdf(parts: Sequence[_Part], writer: Writer, paper: str) -> bytes:
    blanks = typeset.array(map(literal, _blanks()))
    pages = (
        f"#worksheet({literal(part.title)}, {literal(part.byline)}, "
        f"{blanks if part.for_student else 'none'})[\n{writer.write(part.blocks)}\n]\n"
        for part in parts
    )
    return typeset.make_pdf("".join(pages), writer.pictures, title=_title(parts), paper=paper)


def _title(parts: Sequence[_Part]) -> str:
    return _("Exercise sheets") if parts[0].for_student and len(parts) > 1 else parts[0].title


def _blanks() -> list[str]:
    return [_("Name"), _("Group"), _("Date")]
