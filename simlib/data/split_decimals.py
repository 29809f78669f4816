"""Hold together a mistyped decimal, such as ``0. 5``, that would be split into two cells."""

from __future__ import annotations

import re

_GLUE = "\u00a0"  # No separator, and shown as a space.
_AFTER_POINT = re.compile(r"\.(?<=\d\.) (?=\d+(?![\d.]| ?[^\W\d]))")
_AFTER_COMMA = re.compile(r",(?<=\d,) (?=\d+(?![\d.]|,\d| ?[^\W\d]))")
_EXPONENT = re.compile(r" (?=[eE][-+]\d\d(?![\w.]))(?<=\d )")
_LETTER_FOR_UNITS = re.compile(r",(?<=(?<![\w.,])[OolI],)(?=[\dO]+(?![\w.]|,\d))")
_NUMBERED = re.compile(r" *\d+[.,] ")
_UNITS = {".": re.compile(r"(?<![\w.])\d+\Z"), ",": re.compile(r"(?<![\w.,])\d+\Z")}


def hold_together(text: str, lines: list[str], decimal: str | None) -> str:
    """The text with slips such as ``0. 5``, ``0 .5`` and ``O,5`` made one cell each.

    ``lines`` are a sample of the text. What most of them do is a custom, and no slip.
    """
    sample = "\n".join(lines)
    mark = decimal or _likely_mark(sample)
    decimals = len(re.findall(rf"\d[{mark}]\d", sample))
    if decimals < 2:
        return text
    few = max(1, decimals / 4)
    numbered = 2 * sum(bool(_NUMBERED.match(line)) for line in lines) > max(len(lines), 2)
    has_wholes = len(re.findall(rf"(?<![\w.{mark}])\d+(?!\d|[{mark}]\d)", sample)) > max(2, few)

    def glued(found: re.Match[str]) -> str:
        before = found.string[max(found.start() - 12, 0) : found.start()]
        if not (units := _UNITS[mark].search(before)):
            return found[0]
        if found[0] == f"{mark} " and numbered and re.search(r"(?m)^ *\d+\Z", before):
            return found[0]
        if found[0] != ". " and has_wholes and units[0] != "0":  # A state and its uniform.
            return found[0]
        return found[0].replace(" ", _GLUE).replace(",", "‚")

    after = _AFTER_POINT if mark == "." else _AFTER_COMMA
    before = re.compile(rf" [{mark}](?=\d)(?<=\d .)")
    for sign, slip in ((f"{mark} ", after), (f" {mark}", before)):
        if sign in text and len(slip.findall(sample)) <= few:
            text = slip.sub(glued, text)
    if " e" in text or " E" in text:
        text = _EXPONENT.sub(_GLUE, text)
    return _LETTER_FOR_UNITS.sub("‚", text) if mark == "," else text


def _likely_mark(sample: str) -> str:
    commas = re.findall(r"(?<![\w.,])-?\d+,\d+(?![\d.]|,\d)", sample)
    return "," if len(commas) > len(re.findall(r"\.\d", sample)) else "."
