"""The classes of a frequency table, however they are written: "0-2", "[0, 2)", "6 o más"."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+|∞|inf(?:inito|inity)?\b)"
_LOW, _HIGH = f"(?P<low>{_NUMBER})", f"(?P<high>{_NUMBER})"
_LESS, _EQUAL = r"(?:<=?|≤)", r"(?:o igual (?:a|que)|or equal to)"
_FROM = r"(?:(?:de|desde|from|entre|between) )?"
_FORMS = [
    rf"[\[(\]] *{_LOW}(?: *[;,–—-] *| a | +){_HIGH} *[\])\[]",
    rf"{_LOW} *{_LESS} *[a-z]\w? *{_LESS} *{_HIGH}",
    rf"{_FROM}{_LOW}(?:[-–—]| +[-–—] +| *(?:- ?<|\.\.) *| (?:a|al|to|hasta|y|and|but) "
    rf"(?:menos de |under |less than |< ?)?){_HIGH}",
    rf"(?:[a-z] ?)?(?:>=|=>|≥|al menos|at least|desde|mayor(?:es)? {_EQUAL}) ?{_LOW}",
    rf"(?:[a-z] ?)?(?P<strict>>|m[aá]s de|mayor(?:es)? (?:que|a|de)|(?:more|greater) than|over"
    rf"|above) *{_LOW}",
    rf"{_FROM}{_LOW} ?(?:\+|[oóy] (?:m[aá]s|mayor(?:es)?|superior|\+)|en adelante"
    r"|(?:or|and) (?:more|over|above|greater|higher|up))",
    rf"(?:[a-z] ?)?(?:<=|≤|hasta|up to|at most|menor(?:es)? {_EQUAL}) ?{_HIGH}",
    rf"(?:[a-z] ?)?(?P<strict><|menos de|menor(?:es)? (?:que|a|de)|(?:less|fewer) than|under"
    rf"|below) *{_HIGH}",
    rf"{_HIGH} ?(?:[oóy] menos|(?:or|and) (?:less|fewer|under|below))",
]
_WITH_UNIT = [re.compile(rf"(?i){form}(?: [^\W\d]+\.?)?") for form in _FORMS]
_NO_LIMIT = re.compile(r"(?i)[-+]?(?:∞|inf\w*)|(?:[oóy] |or )?(?:m[aá]s|more|mayor)[.,]*|[-–—]?")
_CLOSED = {
    "right": r"^[(\]].*\]|<[^=].*(?:≤|<=)",
    "left": r"^\[.*[)\[]|< ?[-\d]|menos de|under|less than",
}

BRACKETED, *_OTHERS = (re.sub(r"\?P<\w+>", "?:", form) for form in _FORMS)
ANY_CLASS = "|".join([BRACKETED, *_OTHERS])


class Limits(NamedTuple):
    """From ``low`` to ``high``. A single value has both equal, and an open end is infinite."""

    low: float
    high: float
    strict: bool = False
    """Whether an open class leaves out its limit, as "more than 5" does."""
    closed: str = ""
    """The side, if it tells one, on which it and its neighbours include their limit."""


def read_class(text: str) -> Limits | None:
    """The class that a cell names, if it names one.

    >>> read_class("[0,5; 2)")[:2], read_class("6 o más")[:2]
    ((0.5, 2.0), (6.0, inf))
    """
    text = " ".join(text.split())
    for found in filter(None, (form.fullmatch(text) for form in _WITH_UNIT)):
        parts = found.groupdict()
        low, high = _limit(parts.get("low", "-∞")), _limit(parts.get("high", "∞"))
        strict = "strict" in parts
        if "low" in parts and "high" in parts:
            closed = next((side for side, sign in _CLOSED.items() if re.search(sign, text)), "")
        else:
            closed = "right" if strict == ("low" in parts) else "left"
        return Limits(low, high, strict, closed) if low <= high else None
    return None


def _limit(text: str) -> float:
    return float(re.sub(r"(?i)∞|inf\w*", "inf", text).replace(",", "."))


def is_open_end(text: str) -> bool:
    """Whether a cell stands for no limit at all, as "∞" and Excel's "More" do."""
    return _NO_LIMIT.fullmatch(text) is not None


def edges_of(classes: list[Limits]) -> list[float] | int:
    """The limits of classes in rising order, or the position of one that does not follow on.

    Classes that leave a gap, as 10–19 and 20–29 do, meet in the middle of it.

    >>> edges_of([Limits(10, 19), Limits(20, 29), Limits(29, float("inf"), strict=True)])
    [9.5, 19.5, 29.5, inf]
    """
    gaps = [(round(b.low - a.high, 10), a.strict or b.strict) for a, b in pairwise(classes)]
    step = min((gap for gap, strict in gaps if gap >= 0 and not strict), default=0)
    for k, (gap, strict) in enumerate(gaps, 1):
        if gap != step and not (strict and gap == 0):
            return k
    inner = [b.low - step / 2 if a.strict else a.high + step / 2 for a, b in pairwise(classes)]
    edges = [round(x, 10) for x in (classes[0].low - step / 2, *inner, classes[-1].high + step / 2)]
    return next((max(k, 1) for k, (a, b) in enumerate(pairwise(edges)) if a >= b), edges)
