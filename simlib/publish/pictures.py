"""A picture, with the size at which it is meant to be seen."""

from __future__ import annotations

import base64
import io
import re
from dataclasses import dataclass
from hashlib import sha256

from simlib.core.errors import InputError
from simlib.core.language import _

SCREEN_DPI = 96
_SUFFIXES = {"PNG": "png", "JPEG": "jpg", "GIF": "gif", "WEBP": "webp"}
_TYPES = {"jpg": "jpeg", "svg": "svg+xml"}


@dataclass(frozen=True)
class Picture:
    """An image file's bytes, and its width in inches (0 if it has none of its own)."""

    content: bytes
    suffix: str
    inches: float

    @property
    def name(self) -> str:
        """A file name that only this picture has."""
        return f"{sha256(self.content).hexdigest()[:20]}.{self.suffix}"

    @property
    def uri(self) -> str:
        """The picture as a ``data:`` address, so that a page needs no other file."""
        kind = _TYPES.get(self.suffix, self.suffix)
        return f"data:image/{kind};base64,{base64.b64encode(self.content).decode()}"


def read_picture(content: bytes) -> Picture:
    """Recognise a PNG, JPEG, GIF, WebP or SVG file by its content."""
    from PIL import Image

    if re.match(rb"(\xef\xbb\xbf)?\s*<", content) and b"<svg" in content[:4096]:
        return Picture(content, "svg", 0)
    try:
        with Image.open(io.BytesIO(content), formats=list(_SUFFIXES)) as image:
            dpi = max(float(image.info.get("dpi", (0,))[0]), SCREEN_DPI)
            return Picture(content, _SUFFIXES.get(image.format or "", "jpg"), image.width / dpi)
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise InputError(
            _("A picture cannot be read. Use a PNG, JPEG, GIF, WebP or SVG file.")
        ) from error
