"""A notebook as the pieces that a handout shows, in order."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from simlib.core.errors import InputError
from simlib.core.language import _, get_language
from simlib.core.render import escape_markdown
from simlib.publish.pictures import SCREEN_DPI, Picture, read_picture

MAX_LINES = 200
"""A longer printed output is cut, with a line that says so."""

HIDDEN_TAGS = {"setup", "answer", "remove-cell"}
TEACHER_TAGS = {"solution", "teacher"}
ERROR_TAGS = {"raises-exception", "nbval-raises-exception"}
IMAGE_TYPES = ("image/png", "image/jpeg", "image/svg+xml", "image/gif", "image/webp")

_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_BARE_SOLUTION = re.compile(r"(?im)^(#+ +|\*\*)(solutions?|soluci[oó]n(es)?)\b( *[.:*\d]| *$)")
_STRAY_HANDLE = re.compile(r"[\[(]?<(matplotlib\.|Axes|BarContainer|Figure size)|Text\([-\d]")


@dataclass(frozen=True)
class Piece:
    """A cell's text, or one of its outputs.

    ``prose`` and ``worked`` are Markdown. A figure's text is its caption. A panel's text is the
    Markdown of its settings and table.
    """

    kind: Literal["prose", "worked", "html", "code", "printed", "figure", "panel"]
    place: str
    text: str
    picture: Picture | None = None
    title: str = ""
    description: str = ""
    attachments: Mapping[str, Any] = field(default_factory=dict)


def flatten(
    notebook: Any, path: Path, *, teacher: bool, code: bool, warn: Callable[[str], object]
) -> list[Piece]:
    """The pieces of one edition."""
    pieces: list[Piece] = []
    ran: dict[str, bool] = {}
    for number, cell in enumerate(notebook.cells, 1):
        place = _("{notebook}, cell {number}", notebook=path.name, number=number)
        tags = _tags(cell)
        if cell.cell_type == "code":
            _check_language(cell.source, path, warn)
        if "setup" in tags:
            _refuse_errors(cell, place)
        if tags & HIDDEN_TAGS or (tags & TEACHER_TAGS and not teacher) or not cell.source.strip():
            continue
        if cell.cell_type == "markdown":
            if not teacher and _BARE_SOLUTION.search(cell.source):
                message = _(
                    "{place} looks like a solution, and students will see it. To hide it, give "
                    "the cell the tag solution."
                )
                warn(message.format(place=place))
            attachments = cell.get("attachments", {})
            pieces.append(Piece("prose", place, cell.source, attachments=attachments))
        elif cell.cell_type == "raw":
            pieces.append(Piece("printed", place, cell.source))
        else:
            ran[place] = bool(cell.execution_count or cell.outputs)
            _refuse_errors(cell, place)
            outputs = _outputs(cell, place, warn)
            call = "\n" not in cell.source.strip() and any(p.kind == "panel" for p in outputs)
            if code and not call and "remove-input" not in tags:
                pieces.append(Piece("code", place, _plain(cell.source)))
            pieces += [] if "remove-output" in tags else outputs
    _check_ran(ran, path, warn)
    return pieces


def decode_picture(data: Mapping[str, Any]) -> Picture | None:
    """The picture in an output or an attachment, if it has one."""
    for kind in IMAGE_TYPES:
        if kind in data:
            text = "".join(data[kind])
            try:
                return read_picture(text.encode() if "<" in text else base64.b64decode(text))
            except ValueError:
                return read_picture(b"")
    return None


def _tags(cell: Any) -> set[str]:
    """A cell's tags. Set-up and answer cells are also known by what they call."""
    tags = {tag.lower().replace("_", "-") for tag in cell.metadata.get("tags", [])}
    if cell.cell_type == "code" and not tags & TEACHER_TAGS:
        if re.search(r"^course\.setup\(", cell.source, re.MULTILINE) and not _shows(cell):
            tags.add("setup")
        if re.search(r"""^(course\.)?check\(\s*["']\d""", cell.source, re.MULTILINE):
            tags.add("answer")
    return tags


def _shows(cell: Any) -> bool:
    return any("data" in output or output.get("name") == "stdout" for output in cell.outputs)


def _refuse_errors(cell: Any, place: str) -> None:
    for output in cell.get("outputs", []):
        if output.output_type == "error" and not _tags(cell) & ERROR_TAGS:
            message = _(
                "{place} ends in an error ({error}). Mend it and run the notebook again, or give "
                "the cell the tag raises-exception if the error is meant to be shown."
            )
            raise InputError(message.format(place=place, error=_error_text(output)[:200]))


def _check_language(source: str, path: Path, warn: Callable[[str], object]) -> None:
    found = re.search(r"""^course\.setup\(\s*["'](en|es)["']""", source, re.MULTILINE)
    if found and found[1] != get_language():
        message = _(
            "The notebooks in {folder} are in another language than the handouts' labels and "
            "hyphenation. To match them, add --lang {language}."
        )
        warn(message.format(folder=path.parent, language=found[1]))


def _check_ran(ran: Mapping[str, bool], path: Path, warn: Callable[[str], object]) -> None:
    if ran and not any(ran.values()):
        message = _("{path} has no outputs. Run it in JupyterLab and save it, or add --execute.")
        raise InputError(message.format(path=path))
    for place in ran:
        if not ran[place]:
            warn(_("{place} has not been run, so it has no output.", place=place))


def _outputs(cell: Any, place: str, warn: Callable[[str], object]) -> list[Piece]:
    pieces: list[Piece] = []
    for output in cell.outputs:
        try:
            found = list(_output(output, place, warn))
        except InputError as error:
            raise InputError(f"{place}: {error}") from error
        for piece in found:
            last = pieces[-1] if pieces else None
            table = output.get("data", {}).get("text/plain") == "<Panel table>"
            if last and ((last.kind == "panel" and table) or last.kind == piece.kind == "printed"):
                pieces[-1] = replace(last, text=last.text + piece.text)
            else:
                pieces.append(piece)
    pieces = [replace(p, text=_cut(_plain(p.text))) if p.kind == "printed" else p for p in pieces]
    return [piece for piece in pieces if piece.text or piece.picture]


def _output(output: Any, place: str, warn: Callable[[str], object]) -> Iterator[Piece]:
    """The one form of an output that suits a page. Warnings and progress bars are left out."""
    data = output.get("data", {})
    plain = data.get("text/plain", "")
    markup = re.sub(r"(?is)<(script|style)\b.*?</\1>", "", data.get("text/html", ""))
    if output.output_type == "stream":
        if output.name == "stdout":
            yield Piece("printed", place, output.text)
    elif output.output_type == "error":
        yield Piece("printed", place, _error_text(output))
    elif text := data.get("text/markdown") or data.get("text/latex"):
        yield Piece("worked", place, text)
    elif picture := decode_picture(data):
        yield _figure(picture, plain, output.metadata, place)
    elif re.sub(r"<(?!img|svg)[^>]*>", "", markup).strip():
        yield Piece("html", place, markup)
    elif plain == "<Panel table>" or _STRAY_HANDLE.match(plain):
        pass
    elif set(data) - {"text/plain", "application/json"}:
        warn(_("{place} has an interactive output with no picture to print.", place=place))
        sentence = _("This part is interactive. Open the notebook to use it.")
        yield Piece("worked", place, f"*{escape_markdown(sentence)}*")
    else:
        yield Piece("printed", place, plain + "\n")


def _figure(picture: Picture, plain: str, metadata: Any, place: str) -> Piece:
    details: Any = next((metadata[kind] for kind in IMAGE_TYPES if metadata.get(kind)), {})
    if str(details.get("width")).isdecimal():
        picture = replace(picture, inches=int(details["width"]) / SCREEN_DPI)
    named = re.fullmatch(r"<(Figure|Panel): (.*)>", plain, re.DOTALL)
    description = str(details.get("alt", ""))
    if named and named[1] == "Panel":
        return Piece("panel", place, "", picture, named[2], description)
    return Piece("figure", place, "", picture, description=named[2] if named else description)


def _error_text(output: Any) -> str:
    return _plain(f"{output.ename}: {output.evalue}")


def _plain(text: str) -> str:
    """Text as a terminal leaves it: no colours, and only the last of a line's rewrites."""
    lines = _TERMINAL_CODES.sub("", text).split("\n")
    shown = (line.rstrip("\r").rpartition("\r")[2].expandtabs(4).rstrip() for line in lines)
    return "\n".join(shown).strip("\n")


def _cut(text: str) -> str:
    lines = text.split("\n")
    if len(lines) <= MAX_LINES:
        return text
    notice = _("({n} lines are not shown.)", n=len(lines) - MAX_LINES)
    return "\n".join([*lines[: MAX_LINES - 10], notice, *lines[-10:]])
