"""A web page that is one file: styles, pictures and the mathematics font are all inside it."""

from __future__ import annotations

import base64
import io
from functools import lru_cache
from html import escape

from simlib.core.language import get_language
from simlib.publish.extra import asset, math_font
from simlib.publish.pictures import SCREEN_DPI, Picture

# Browsers swap letters for their mathematical italics, so these are needed even if never written.
_USUAL = frozenset().union(
    range(0x20, 0x100),
    range(0x2C6, 0x400),
    range(0x2000, 0x2330),
    range(0x1D434, 0x1D468),
    range(0x1D6E2, 0x1D71C),
    range(0x1D6A4, 0x1D6A6),
)
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"


def web_page(title: str, body: str, *, author: str = "") -> bytes:
    """A whole page around ``body``. It runs no script and asks the network for nothing."""
    style = asset("theme.css")
    if "<math" in body:
        style += _font_face(frozenset(map(ord, set(body))) - _USUAL)
    byline = f'<meta name="author" content="{escape(author)}">\n' if author else ""
    return (
        f'<!DOCTYPE html>\n<html lang="{get_language()}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"{byline}<title>{escape(title)}</title>\n<style>\n{style}</style>\n</head>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    ).encode(errors="replace")


def image(picture: Picture, description: str) -> str:
    """The element that shows a picture."""
    width = f' width="{round(picture.inches * SCREEN_DPI)}"' if picture.inches else ""
    return f'<img src="{picture.uri}" alt="{escape(description)}"{width}>'


@lru_cache(maxsize=8)
def _font_face(unusual: frozenset[int]) -> str:
    from fontTools import subset  # type: ignore[import-untyped]
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

    options = subset.Options(hinting=False, layout_features=["ssty", "dtls", "flac"])
    options.name_IDs = ["*"]  # The licence travels with the font.
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=_USUAL | unusual)
    packed = io.BytesIO()
    with TTFont(math_font(), recalcTimestamp=False, recalcBBoxes=False) as font:
        cutter.subset(font)
        font.flavor = "woff"
        font.save(packed)
    address = f"data:font/woff;base64,{base64.b64encode(packed.getvalue()).decode()}"
    return f'@font-face {{ font-family: "Course Math"; src: url({address}); }}\n'
