"""Typst source to PDF, with the fonts of our packages only, so that it is the same everywhere."""

from __future__ import annotations

import re
import tempfile
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from simlib.core.errors import InputError
from simlib.core.language import _, get_language
from simlib.publish.extra import asset, math_font, package_folder
from simlib.publish.pictures import Picture

PAPERS = {"a4": "a4", "letter": "us-letter"}

_PLACE = "\n// place: "
_STAND_INS = {"✅": "✓", "❌": "✗", "\ufe0f": "", "\u200d": "", "\ufeff": ""}


def literal(text: str) -> str:
    """Text as a Typst string, in which nothing is markup."""
    escaped = re.sub(r'["\\\x00-\x1f]', lambda found: f"\\u{{{ord(found[0]):x}}}", text)
    return f'"{escaped}"'


def array(items: Iterable[str]) -> str:
    """Typst expressions as a Typst array."""
    return f"({''.join(f'{item}, ' for item in items)})"


def place_mark(place: str) -> str:
    """A comment from which a Typst error learns whose text follows."""
    return f"{_PLACE}{' '.join(place.split())}\n"


def image(picture: Picture, description: str) -> str:
    """The expression that draws a picture, no wider than the text."""
    width = f"{picture.inches:.2f}in" if picture.inches else "auto"
    return f"picture(image({literal(picture.name)}, alt: {literal(description)}), {width})"


def missing_glyphs(text: str) -> list[str]:
    """The characters of ``text`` that no font of ours can draw, such as emoji."""
    drawable = _drawable()
    return sorted(c for c in set(text) - set(_STAND_INS) if c > "~" and ord(c) not in drawable)


def make_pdf(
    body: str, pictures: Iterable[Picture], *, title: str, author: str = "", paper: str = "a4"
) -> bytes:
    """Typeset ``body``, which may call the functions of ``theme.typ``."""
    import typst

    preamble = (
        '#import "theme.typ": *\n'
        f"#show: textbook.with(title: {literal(title)}, author: {literal(author)}, "
        f'lang: "{get_language()}", paper: "{PAPERS[paper]}")\n'
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "theme.typ").write_bytes(asset("theme.typ").encode())
        for picture in pictures:
            (folder / picture.name).write_bytes(picture.content)
        try:
            return _compile(preamble + body, folder)
        except typst.TypstError as error:
            place = _place_of(error.message, preamble, body, folder) or title
            message = _("{place}: this cannot be typeset ({reason}).")
            raise InputError(message.format(place=place, reason=error.message)) from error


def _compile(source: str, folder: Path) -> bytes:
    import typst

    (folder / "main.typ").write_bytes(_with_stand_ins(source).encode())
    return typst.compile(folder / "main.typ", font_paths=_fonts(), format="pdf")


def _place_of(fault: str, preamble: str, body: str, folder: Path) -> str:
    """The first marked part that has the same fault when it is typeset alone."""
    import typst

    for part in body.split(_PLACE)[1:]:
        place, _newline, text = part.partition("\n")
        try:
            _compile(preamble + text, folder)
        except typst.TypstError as error:
            if error.message == fault:
                return place
    return ""


def _with_stand_ins(source: str) -> str:
    """Name each character that cannot be drawn, rather than print an empty box."""
    names = {c: unicodedata.name(c, "") for c in missing_glyphs(source)}
    spelled = {
        c: f"‹{name.lower() if name and unicodedata.category(c) == 'So' else f'U+{ord(c):04X}'}›"
        for c, name in names.items()
    }
    return source.translate({ord(c): text for c, text in (_STAND_INS | spelled).items()})


def _fallback_fonts() -> list[Path]:
    return [math_font(), package_folder("ziafont") / "fonts" / "DejaVuSans.ttf"]


@cache
def _fonts() -> Any:
    import typst

    folders = [font.parent for font in _fallback_fonts()]
    return typst.Fonts(include_system_fonts=False, font_paths=folders)


@cache
def _drawable() -> frozenset[int]:
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

    codes: set[int] = set()
    for path in _fallback_fonts():
        with TTFont(path, lazy=True) as font:
            codes.update(font.getBestCmap())
    return frozenset(codes)
