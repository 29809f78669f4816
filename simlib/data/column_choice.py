"""Choose among the lists that were found, or ask."""

from __future__ import annotations

import re

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cells import letters
from simlib.data.columns import Series, joined, matches
from simlib.data.options import Options
from simlib.data.suspect_values import check_halves

FEW = 15
"""A list this short, beside one over twice as long, is taken for results or parameters."""


def choose(found: list[Series], options: Options) -> Series:
    """The one plausible reading."""
    longest = max(len(s.index) for s in found)
    pool = [s for s in found if not _negligible(s, longest)]
    pool = [s for s in pool if s.role not in ("text", "counter")] or (
        [s for s in pool if s.role == "text"] or pool
    )
    wholes = [s for s in pool if s.role == "whole"]
    if options.modulus is not None:
        pool = wholes or pool
    elif options.uniform and any(s.role == "unit" for s in pool):
        pool = [s for s in pool if s not in wholes]
    if len(pool) > 1:
        check_halves(pool[0], options)
        raise _which(pool)
    return pool[0]


def _negligible(series: Series, longest: int) -> bool:
    size = len(series.index)
    if 2 * size >= longest or (series.beside and not series.aside):
        return False
    steps = np.diff(series.numbers)
    return size <= FEW or bool((steps > 0).all())  # Such as the limits of classes.


def _listed(found: list[Series]) -> str:
    return "; ".join([s.where() for s in found[:8]] + ["…"] * (len(found) > 8))


def _which(pool: list[Series]) -> InputError:
    regions = {id(s.region): s.region for s in pool}.values()
    if len({b.cells.title for b in regions if b.cells.origin == "sheet"}) > 1:
        message = _("Several sheets hold numbers: {lists}. Choose one with sheet= (--sheet).")
    elif fault := next((b.fault for b in regions if b.fault), None):
        return fault
    elif len(regions) == 1:
        message = _(
            "Several columns could be the sample: {lists}. Choose one by its name or number with "
            'column= (--column), or read them as one grid with column="all".'
        )
    else:
        message = _(
            "Several lists could be the sample: {lists}. Choose one by its name with column= "
            "(--column), or by its place with lines=(first, last) (--lines FIRST-LAST)."
        )
    return InputError(message.format(lists=_listed(pool)))


def chosen(columns: list[Series], options: Options) -> Series:
    """The column or columns that the user named."""
    keys = list(options.column)
    if len(keys) == 1 and isinstance(keys[0], str) and not _find(keys[0], columns):
        keys = _expand(keys[0], columns)
    picks = []
    for key in keys:
        found = _find(key, columns)
        if not found:
            raise InputError(
                _(
                    "There is no column {name} with numbers. There are: {lists}.",
                    name=brief(key),
                    lists=_listed(columns),
                )
            )
        longest = max(len(s.index) for s in found)
        found = [s for s in found if len(s.index) > FEW or 2 * len(s.index) >= longest]
        if len({id(s.region) for s in found}) > 1:
            raise _which(found)
        picks += [s for s in found if s not in picks]
    if len({id(s.region) for s in picks}) > 1:
        raise _which(picks)
    return picks[0] if len(picks) == 1 else joined(sorted(picks, key=lambda s: s.columns), options)


def _find(key: str | int, columns: list[Series]) -> list[Series]:
    """By name, then by number from 1, then by a spreadsheet's letter."""
    text = str(key).strip()
    names = [
        [s for s in columns if s.name == text],
        [s for s in columns if matches(s.name, text)],
        [s for s in columns if s.name.endswith(f".{text}")],
    ]
    places = [
        s
        for s in columns
        if s.columns and text.upper() in (str(s.columns[0] + 1), letters(s.columns[0]))
    ]
    lists = [s for k, s in enumerate(columns, 1) if not s.columns and str(k) == text]
    tries = [*(names if isinstance(key, str) else []), places, lists]
    return next(filter(None, tries), [])


def _expand(text: str, columns: list[Series]) -> list[str | int]:
    """``all``, a range such as ``B:F`` or ``2-6``, or names with commas between them."""
    if text.strip().lower() == "all":
        table = [s for s in columns if not s.aside and s.role not in ("counter", "text")]
        if len(table) > 1 and not all(s.columns for s in table):
            raise _which(table)
        return list(dict.fromkeys(s.columns[0] + 1 if s.columns else 1 for s in table or columns))
    if ends := re.fullmatch(r"(\w+)[:-](\w+)", text.strip()):
        first, last = (_find(end, columns) for end in ends.groups())
        if first and last and first[0].columns <= last[0].columns != ():
            inside = (s for s in columns if first[0].columns <= s.columns <= last[0].columns)
            return list(dict.fromkeys(s.columns[0] + 1 for s in inside))
    return list(text.split(","))
