"""What HTML and PDF chapters share: filling in a draft's links, pictures and formulas."""

from __future__ import annotations

import base64
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.publish.draft import MARK, Draft, slug
from simlib.publish.flatten import Piece, decode_picture
from simlib.publish.pictures import SCREEN_DPI, Picture, read_picture

TEXT_INCHES = 7.0
"""What a picture's width of 100 % stands for."""


def edition_name(teacher: bool) -> str:
    """The words that tell the two editions apart."""
    return _("Teacher’s edition, with solutions") if teacher else _("Student edition")


class Layout(ABC):
    """Writes one chapter. A subclass supplies the markup of each element.

    ``chapters`` are the file stems that a link may lead to; any other link is left as its words.
    """

    def __init__(
        self, draft: Draft, chapters: Collection[str], warn: Callable[[str], object]
    ) -> None:
        self.draft, self.chapters, self.warn = draft, chapters, warn
        self._figures = 0

    def body(self) -> str:
        """All of the chapter after its title."""
        draft, parts = self.draft, []
        for piece, text, caption in zip(draft.pieces, draft.texts, draft.captions, strict=True):
            parts.append(self.start(piece) + self._piece(piece, self.fill(text), caption))
        return "\n\n".join(parts)

    def fill(self, text: str) -> str:
        """Converted text, with each mark replaced by what it stands for."""

        def filled(mark: re.Match[str]) -> str:
            if mark["formula"]:
                return self.draft.formula(int(mark["formula"]))
            return self._slot(self.draft.slots[int(mark["slot"])])

        return MARK.sub(filled, text)

    def start(self, piece: Piece) -> str:
        """Whatever goes before each piece."""
        return ""

    def cell(self, piece: Piece) -> str:
        """The source of a code cell."""
        return self.code(piece.text, "python")

    @abstractmethod
    def words(self, text: str) -> str: ...
    @abstractmethod
    def word(self, code: str) -> str: ...
    @abstractmethod
    def code(self, source: str, language: str) -> str: ...
    @abstractmethod
    def printed(self, text: str) -> str: ...
    @abstractmethod
    def worked(self, body: str) -> str: ...
    @abstractmethod
    def image(self, picture: Picture, description: str) -> str: ...
    @abstractmethod
    def figure(self, image: str, label: str, caption: str) -> str: ...
    @abstractmethod
    def panel(self, title: str, figure: str, table: str) -> str: ...
    @abstractmethod
    def heading(self, level: int, body: str, anchor: str, listed: bool) -> str: ...
    @abstractmethod
    def anchor(self, name: str) -> str: ...
    @abstractmethod
    def fold(self, style: str, title: str, body: str) -> str: ...
    @abstractmethod
    def link(self, address: str, body: str) -> str: ...
    @abstractmethod
    def reference(self, chapter: str, anchor: str, body: str) -> str: ...

    def _piece(self, piece: Piece, text: str, caption: str) -> str:
        if piece.picture:
            self._figures += 1
            label = _("Figure {chapter}.{n}", chapter=self.draft.number, n=self._figures)
            image = self.image(piece.picture, self.draft.plain(caption))
            words = re.split("(\ue002\\d+\ue003)", caption)
            caption = "".join(w if MARK.fullmatch(w) else self.words(w) for w in words if w)
            figure = self.figure(image, label, self.fill(caption))
            title = _("Panel: {title}", title=piece.title)
            return self.panel(title, figure, text) if piece.kind == "panel" else figure
        if piece.kind == "code":
            return self.cell(piece)
        if piece.kind == "printed":
            return self.printed(piece.text)
        headed = any(
            slot["kind"] == "heading" and self.draft.pieces[int(slot["piece"])].place == piece.place
            for slot in self.draft.slots
        )
        return self.worked(text) if piece.kind == "worked" and headed else text

    def _slot(self, slot: dict[str, Any]) -> str:
        piece, verbatim = self.draft.pieces[int(slot["piece"])], self.draft.verbatim
        body = self.fill(slot.get("body", ""))
        match slot["kind"]:
            case "word":
                return self.word(verbatim(slot["text"]))
            case "code":
                return self.code(verbatim(slot["text"]).strip("\n"), slot["language"])
            case "heading":
                return self.heading(slot["level"], body, slot["anchor"], slot["listed"])
            case "anchor":
                return self.anchor(slot["anchor"])
            case "fold":
                title = self.fill(slot["title"]) or self.words(_("Details"))
                return self.fold(slot["style"], title, body)
            case "link":
                return self._link(verbatim(slot["target"]), body)
            case "image":
                return self._image(slot, piece)
            case "media":
                self.warn(_("{place} has a video, sound or frame to leave out.", place=piece.place))
                return self.words(_("This part is interactive. Open the notebook to use it."))
        return ""

    def _link(self, target: str, body: str) -> str:
        if re.match(r"(?i)https?://|mailto:", target):
            return self.link(target, body)
        file, _sign, fragment = map(unquote, target.partition("#"))
        path = PurePosixPath(file or self.draft.path.name)
        # By its number too: the teacher's own chapter may have taken its place under another name.
        stems = [stem for stem in self.chapters if stem == path.stem] or [
            stem for stem in self.chapters if path.as_posix().startswith(stem[:3])
        ]
        if path.suffix == ".ipynb" and stems:
            return self.reference(stems[0], slug(fragment) if fragment else "", body)
        return body

    def _image(self, slot: dict[str, Any], piece: Piece) -> str:
        source, description = self.draft.verbatim(slot["source"]), self.draft.plain(slot["text"])
        if re.match(r"(?i)https?://", source):
            message = _(
                "{place}: the picture {address} is on the web, so it appears as a link. To print "
                "it, save it beside the notebook."
            )
            self.warn(message.format(place=piece.place, address=source))
            return self.link(source, self.words(description or source))
        try:
            picture = self._picture(source, piece)
        except InputError as error:
            raise InputError(f"{piece.place}: {error}") from error
        except (OSError, ValueError) as error:
            message = _("{place}: the picture {name} is missing. Put it beside the notebook.")
            raise InputError(message.format(place=piece.place, name=source[:80])) from error
        if width := re.fullmatch(r"([1-9][\d]*)(%|px)?", slot.get("width") or ""):
            unit = TEXT_INCHES / 100 if width[2] == "%" else 1 / SCREEN_DPI
            picture = replace(picture, inches=int(width[1]) * unit)
        return self.image(picture, description)

    def _picture(self, source: str, piece: Piece) -> Picture:
        scheme, _colon, rest = source.partition(":")
        if scheme == "attachment":
            bundle = piece.attachments.get(rest) or piece.attachments.get(unquote(rest), {})
            if picture := decode_picture(bundle):
                return picture
            raise FileNotFoundError(source)
        if scheme == "data":
            kind, _comma, data = rest.partition(",")
            return read_picture((base64.b64decode if "base64" in kind else unquote_to_bytes)(data))
        return read_picture((self.draft.path.parent / unquote(source)).read_bytes())
