"""From bytes to text."""

from __future__ import annotations

import codecs
import re

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SPANISH = set("áéíóúüñÁÉÍÓÚÜÑ¿¡ºª°·–—“”’…\u00a0")
_CODE_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp850", "cp932", "gb18030"]
_MARKUP = re.compile(r"(?im)^ *<(?:!doctype|\?xml|html)\b|<(?:table|tr|td)(?:>|\s+[\w:]+=)")


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file.

    Digits and separators are the same in every code page, so a wrong guess can only spoil words.
    """
    if data.lstrip()[:5] in (b"%PDF-", b"{\\rtf"):
        raise InputError(
            _("This is a document, not a file of numbers. Copy the numbers and paste them as text.")
        )
    name = encoding or _detect(data)
    try:
        text = data.decode(name).rstrip("\0")
    except (LookupError, TypeError) as error:
        raise InputError(
            _("There is no encoding {name}. Try utf-8, utf-16 or cp1252.", name=brief(name))
        ) from error
    except UnicodeError as error:
        raise InputError(
            _(
                "The file is not valid {name}: it is cut short, or has another encoding. Save it "
                "again as UTF-8, or give encoding= (--encoding).",
                name=name,
            )
        ) from error
    if "\0" in text:
        raise InputError(
            _("This is neither text nor a workbook. Save the numbers as .txt, .csv or .xlsx.")
        )
    return text


def check_not_markup(text: str) -> None:
    """Many web sites export a table as HTML or XML and call the file .xls."""
    if _MARKUP.search(text, 0, 2**16):
        raise InputError(
            _(
                "This is a web page (HTML or XML), even if its name ends in .xls. Open it in Excel "
                "or LibreOffice and save it as .xlsx or .csv, or copy the numbers and paste them."
            )
        )


def _detect(data: bytes) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    start = data[:4096]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes) > 0:
            return name
    if data.isascii() or _decodes(data, "utf-8"):
        return "utf-8"
    # Statistics tell little from a few words, so the code pages of our users are tried first.
    accents = data.translate(None, bytes(range(128)))[:1000]
    for name in ("cp1252", "cp850", "mac-roman"):
        if _decodes(data, name) and set(accents.decode(name)) <= _SPANISH:
            return name
    from charset_normalizer import from_bytes

    guess = from_bytes(start, cp_isolation=_CODE_PAGES).best() if len(accents) > 20 else None
    names = (guess.encoding if guess else "cp1252", "cp1252", "latin-1")
    return next(name for name in names if _decodes(data, name))


def _decodes(data: bytes, name: str) -> bool:
    try:
        data.decode(name)
    except UnicodeDecodeError:
        return False
    return True
