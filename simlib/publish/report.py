"""Worked solutions, with their figures, as one file to hand in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

from simlib.core.blocks import Block, Heading, Paragraph
from simlib.core.checks import brief, one_of
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.files import PathLike, check_target, write_file
from simlib.core.language import _
from simlib.core.render import escape_markdown, printable
from simlib.publish import solutions, typeset, web
from simlib.publish.extra import require_extra
from simlib.publish.spreadsheet_report import to_workbook
from simlib.randtests.classical.validate_and_screen import Screening

SUFFIXES = (".pdf", ".html", ".htm", ".md", ".xlsx")
MAX_TITLE = 300


def check_report(path: PathLike, *, overwrite: bool = False) -> Path:
    """Refuse, before any work is done, a report that :func:`save_report` could not write.

    Parameters
    ----------
    path : str or Path
        The name that the report would have.
    overwrite : bool, default False
        Whether an existing file may be replaced.

    Returns
    -------
    pathlib.Path
        The path, if it can be used.

    Examples
    --------
    >>> check_report("homework.docx")
    Traceback (most recent call last):
    simlib.core.errors.InputError: The name of a report must end in .pdf, .html, .md or .xlsx, \
and homework.docx does not.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        message = _(
            "The name of a report must end in .pdf, .html, .md or .xlsx, and {path} does not."
        )
        raise InputError(message.format(path=path))
    if suffix == ".pdf":
        require_extra()
    try:
        return check_target(path, overwrite=overwrite)
    except OSError as error:
        message = _("{path} cannot be used as the name of a file ({reason}).")
        raise InputError(message.format(path=path, reason=error.strerror)) from error


def save_report(
    parts: Explained | Iterable[Explained],
    path: PathLike,
    *,
    title: str | None = None,
    author: str | None = None,
    paper: str = "a4",
    overwrite: bool = False,
) -> Path:
    """Write worked solutions and their figures to one file.

    Parameters
    ----------
    parts : a result, or several
        Anything that shows itself as a worked solution.
    path : str or Path
        Its extension chooses the format: ``.pdf``, ``.html``, ``.md`` or ``.xlsx``.
        Only PDF needs the ``handouts`` extra.
    title, author : str, optional
        Plain text for the head of the report.
    paper : {"a4", "letter"}
        The page size of a PDF.
    overwrite : bool
        Whether an existing file may be replaced.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Examples
    --------
    >>> import tempfile
    >>> from simlib import generators
    >>> steps = generators.LCG(a=5, c=3, m=16, seed=7).steps(4)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_report(steps, f"{folder}/homework.xlsx", author="Ana").name
    'homework.xlsx'
    """
    suffix = check_report(path, overwrite=overwrite).suffix.lower()
    paper = one_of(str(paper).lower(), "paper", typeset.PAPERS)
    title, author = check_line(title, "title") or _("Worked solution"), check_line(author, "author")
    blocks = _blocks(parts)
    if suffix == ".pdf":
        content = _pdf(blocks, title, author, paper)
    elif suffix == ".xlsx":
        content = to_workbook(blocks, title, author)
    elif suffix == ".md":
        content = _markdown(blocks, title, author)
    else:
        content = _html(blocks, title, author)
    return write_file(path, content, overwrite=overwrite)


def check_line(text: str | None, name: str) -> str:
    """A title or a name, as one line of printable text."""
    line = "" if text is None else printable(str(text))
    if len(line) > MAX_TITLE:
        raise InputError(
            _("{name} may have at most {limit} characters.", name=name, limit=MAX_TITLE)
        )
    return line


def _blocks(parts: Explained | Iterable[Explained]) -> list[Block]:
    several = isinstance(parts, Iterable) and not isinstance(parts, Explained | str)
    blocks: list[Block] = []
    for part in parts if several else [parts]:  # type: ignore[union-attr]
        if not isinstance(part, Explained):
            message = _("A report is made of results, such as that of a test; {value} is not one.")
            raise InputError(message.format(value=brief(part)))
        blocks += part.blocks()
        if isinstance(part, Screening):
            blocks += _each_test(part)
    if not blocks:
        raise InputError(_("There is nothing to report. Give at least one result."))
    return blocks


def _each_test(screening: Screening) -> Iterator[Block]:
    """The working that a screening leaves out on a screen, and that a report must have."""
    yield Heading(_("Each test on its own"))
    yield Paragraph(
        _(
            "Each conclusion below is the textbook's for that test alone. Among so many tests one "
            "may reject by chance, so the verdict on the sample is that of the table above."
        )
    )
    for result in screening.results:
        if result.verdict != "inapplicable":
            for block in result.blocks():
                yield replace(block, level=block.level + 1) if isinstance(block, Heading) else block


def _markdown(blocks: Sequence[Block], title: str, author: str) -> bytes:
    parts = [f"# {escape_markdown(title)}", escape_markdown(author), solutions.to_markdown(blocks)]
    return ("\n\n".join(filter(None, parts)) + "\n").encode()


def _html(blocks: Sequence[Block], title: str, author: str) -> bytes:
    byline = f'<p class="byline">{escape(author)}</p>' if author else ""
    body = solutions.Writer(blocks, "html").write(blocks)
    head = f"<header><h1>{escape(title)}</h1>{byline}</header>"
    return web.web_page(title, f"<main>\n{head}\n{body}\n</main>", author=author)


def _pdf(blocks: Sequence[Block], title: str, author: str, paper: str) -> bytes:
    writer = solutions.Writer(blocks, "typst")
    body = f"#masthead({typeset.literal(title)}, {typeset.literal(author)})\n{writer.write(blocks)}"
    return typeset.make_pdf(body, writer.pictures, title=title, author=author, paper=paper)
