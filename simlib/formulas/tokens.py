"""From typed text to its numbers, names and signs, each with its place in the text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from simlib.formulas.tree import FUNCTIONS, SYNONYMS

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
NAME = r"[a-záéíóúñ]+[0-9]*"
VARIABLE = r"[a-z]|[xk][1-9][0-9]*"
FUNCTION = "|".join(sorted([*FUNCTIONS, *SYNONYMS], key=len, reverse=True))
NUMERAL = r"[0-9]+(?:[.,_][0-9]+| [0-9]{3}(?![0-9]))*"
"""Digits with whatever marks people put among them."""

_SPELLINGS = {
    "**": "^", "−": "-", "–": "-", "·": "*", "×": "*", "⋅": "*", "÷": "/", "≤": "<=", "≥": ">=",
    "≠": " != ", "[": "(", "]": ")", "{": "(", "}": ")",
}  # fmt: skip
_RAISED = "⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
_TOKEN = re.compile(rf"{NUMBER}|{NAME}|{_RAISED}|[<>=]=|!=(?!=)|\S")
_LETTER = "pi|[extyzjkn]"
_RUN_TOGETHER = re.compile(
    r"(?!sine\b|log1p|(?:exp2|exp10|a(?:rc)?tan2)\()"  # Functions of other programs.
    rf"(?:(?:{_LETTER}){{0,3}}(?:{FUNCTION})){{0,3}}(?:{_LETTER}){{0,3}}(?![a-záéíóúñ])"
)


class Token(NamedTuple):
    """A number, a name or a sign in its plain spelling, and where it was typed."""

    text: str
    start: int
    end: int
    raised: bool = False
    """Typed as a superscript."""
    glued: bool = False
    """Typed as part of one word with the token before, as the y of xy."""

    def matches(self, pattern: str) -> bool:
        return re.fullmatch(pattern, self.text) is not None


def tidy(text: str) -> str:
    """One spelling for each sign and digit, in lower case."""
    text = re.sub(r"\b(?:np|numpy|math)\.", "", text.lower())
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    text = re.sub("[₀-₉]+", lambda low: f"_{unicodedata.normalize('NFKC', low[0])} ", text)
    for written, meant in _SPELLINGS.items():
        text = text.replace(written, meant)
    text = re.sub(r"(?<=\w)√", " √", text).replace("√(", "sqrt(").replace("√", "sqrt ")
    return " ".join(text.split())


def tokens_of(text: str) -> Iterator[Token]:
    """The tokens of a tidy text."""
    position = 0
    while found := _TOKEN.search(text, position):
        word, (start, position) = found[0], found.span()
        if re.fullmatch(_RAISED, word):
            yield Token("^", start, start)
            if word[0] == "⁻":
                yield Token("-", start, start + 1, raised=True)
            digits = unicodedata.normalize("NFKC", word.lstrip("⁻"))
            yield Token(digits, position - len(digits), position, raised=True)
        elif parts := _parts(text, start, word):
            yield from parts
            position = parts[-1].end
        else:
            yield Token("pi" if word == "π" else word, start, position)


def _parts(text: str, start: int, word: str) -> list[Token]:
    """The names in a word such as xsinx or sin2. Digits after them are left for a number."""
    if re.fullmatch(rf"{FUNCTION}|[a-z][0-9]*", word) or not re.fullmatch(NAME, word):
        return []
    if not (run := _RUN_TOGETHER.match(text, start)):
        return []
    names = re.compile(rf"{FUNCTION}|pi|.").finditer(text, start, run.end())
    return [Token(name[0], *name.span(), glued=name.start() > start) for name in names]


def readings(numeral: str) -> list[str]:
    """The plain spellings that digits with marks may stand for: 1,500 is 1500 or 1.500."""
    found = []
    if grouped := re.fullmatch(
        r"([1-9]\d{0,2}([., _])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", numeral
    ):
        found.append(grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else ""))
    if re.fullmatch(r"\d+[.,]\d+", numeral):
        found.append(numeral.replace(",", "."))
    return found
