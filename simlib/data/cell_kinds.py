"""What one cell holds: a number, a word, or a value that has gone wrong."""

from __future__ import annotations

import math
import re
from functools import lru_cache

# Numbers, by how they are written. 1.234 and 1,234 may hold a thousands mark instead.
WHOLE, REAL, PERCENT, GROUPED, POINT, COMMA, DOUBTFUL_POINT, DOUBTFUL_COMMA = range(8)
# What stands in the place of a number, and then words.
DAMAGED, MISSING, ELIDED, WORD = range(8, 12)

EMPTY = "∅"
"""Stands for an empty cell where cells are only counted, and so an empty one would vanish."""

_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(
    r"([-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII
)
_WRAPPED = re.compile(r"[\[({#'‘\"]{0,3}([-+.,\deE]*?\d)(?:[\])}'’\"]{0,3}[.,]?|\.-|[fdL])")
_MISSING = re.compile(
    r"(?i)[-+]?(?:nan|inf|infinity|∞)|<?na>?|n/[ad]|n\.[ad]\.|s/d|null|none|nil|missing|undefined"
    r"|error|err:\d+|[-–—?∅.]|--|#{4,12}|#[¡¿]?(?:n/[ad]|[^\W\d]+(?:/0)?[!?])"
)
_ELIDED = re.compile(r"\.{2,4}|[…⋮⋯]")
DATE = re.compile(
    r"(?:\d{1,4}([-/])\d{1,2}\1\d{2,4}|[0-3]\d\.[01]\d\.(?:19|20)\d\d"
    r"|(?:19|20)\d\d-\d\d?|\d\d?:\d\d(?::\d\d)?)(?:[ T].*)?"
)
_LABEL = re.compile(r"(?![OolI]\d\d)[^\W\d]+(?:[-\[({]{0,2}\d+[\])}]?[.)]?|\.? .*)|.*[=:‚].*")
_BEGINS_AS_NUMBER = re.compile(r"[-+]?(?:[0Oo]?[.,]\d|\d+[.,]\d{3})|\d\d?-[a-z]{3}\.?$")
_MISTYPED = re.compile(
    r"[-+]?(?:[\dOolI]+\xa0?[.,‚]\xa0?(?:[Ool]*\d[\dOol]*|O{2,})|\d+O+|0:\d{3,})"
)
LONGEST_NUMBER = 1300


@lru_cache(maxsize=2**14)
def classify(text: str) -> tuple[int, float]:
    """The kind of a cell's text, and its value if it is a number.

    >>> classify("0,25") == (COMMA, 0.25), classify("0.4O12")[0] == DAMAGED
    (True, True)
    """
    if len(text) <= LONGEST_NUMBER and (found := _number(text)):
        return found if math.isfinite(found[1]) else (DAMAGED, math.nan)
    return _other(text[:200]), math.nan


def digits_of(text: str) -> int:
    """The exact value of a whole number that is too long for a float."""
    return int(re.sub(r"[^-\d]", "", text))


def _number(text: str) -> tuple[int, float] | None:
    if text[0].isalpha():
        return None
    if _NUMBER.fullmatch(text):
        value = float(text.replace(",", "."))
        if _DOUBTFUL.fullmatch(text):
            return DOUBTFUL_POINT if "." in text else DOUBTFUL_COMMA, value
        if text.rstrip(".,").lstrip("+-").isdigit():
            return WHOLE, value
        return POINT if "." in text else COMMA if "," in text else REAL, value
    if found := _GROUPED.fullmatch(text):
        units, mark, decimals = found.groups()
        return GROUPED, float(f"{units.replace(mark, '')}.{decimals or 0}")
    if text.endswith("%") and re.fullmatch(r"[-+]?\d*[.,]?\d+", shown := text[:-1].rstrip()):
        return PERCENT, float(shown.replace(",", ".") + "e-2")
    if (found := _WRAPPED.fullmatch(text)) and found[1] != text:
        return _number(found[1])
    return None


def _other(text: str) -> int:
    if _MISSING.fullmatch(text):
        return MISSING
    if _ELIDED.fullmatch(text):
        return ELIDED
    if _MISTYPED.fullmatch(text) and not re.fullmatch(r"I+\.\d", text):  # But not section II.1.
        return DAMAGED
    if _LABEL.fullmatch(text) or DATE.fullmatch(text):
        return WORD
    digits, letters = sum(map(str.isdigit, text)), sum(map(str.isalpha, text))
    mostly_digits = digits >= max(2, letters) or (digits and not letters)
    return DAMAGED if mostly_digits or _BEGINS_AS_NUMBER.match(text) else WORD


_LOOKALIKES = {
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\f\v\x1f", " "),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\x1a", ""),
    **dict.fromkeys("−‐‑﹣－", "-"),
    **dict.fromkeys("\u2028\u2029\x85\r", "\n"),
    **dict.fromkeys("“”", '"'),
    **dict(zip("０１２３４５６７８９．，；", "0123456789.,;", strict=True)),
}
_ANY_LOOKALIKE = re.compile(f"[{''.join(_LOOKALIKES)}–]")


def plain(text: str) -> str:
    """Text with ordinary line ends, spaces, minus signs and digits."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
    if len(text) < 100 and not _ANY_LOOKALIKE.search(text):
        return text
    for sign, ordinary in _LOOKALIKES.items():
        if sign in text:
            text = text.replace(sign, ordinary)
    return re.sub(r"–(?=[\d.,])", "-", text) if "–" in text else text
