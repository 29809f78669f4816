"""Choose among the lists that were found, or ask."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import WORD
from simlib.data.cells import Cells
from simlib.data.columns import Series, joined, matches
from simlib.data.damaged_values import check_halves
from simlib.data.options import Options
from simlib.data.stated_ranges import as_stated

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
    return _only(
        pool, [s for s in found if s.role not in ("text", "counter") or s in pool], options
    )


def _only(pool: list[Series], found: list[Series], options: Options) -> Series:
    """The longest of the pool, if what the user states makes the others parts of it."""
    best = as_stated(max(pool, key=lambda s: len(s.index)), options)
    if len(pool) > 1 and not all(s.lies_in(best) for s in pool):
        raise _which(pool, found)
    return best


def _negligible(series: Series, longest: int) -> bool:
    size = len(series.index)
    if 2 * size >= longest or (series.beside and not series.aside):
        return False
    steps = np.diff(series.numbers)
    return size <= FEW or bool((steps > 0).all())  # Such as the limits of classes.


def _listed(found: list[Series]) -> str:
    return "; ".join(s.sampled() for s in found)


def _which(pool: list[Series], found: list[Series]) -> InputError:
    regions = {id(s.region): s.region for s in pool}.values()
    if len({b.cells.sheet for b in regions if b.cells.sheet}) > 1:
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
    return InputError(message.format(lists=_listed(found)))


def chosen(columns: list[Series], options: Options) -> Series:
    """The column or columns that the user named."""
    keys = list(options.column)
    if len(keys) == 1 and isinstance(keys[0], str) and not _find(keys[0], columns):
        keys = [part.strip() for part in keys[0].split(",")]
    groups = [_find(key, columns) or _span(str(key), columns) for key in keys]
    for key, found in zip(keys, groups, strict=True):
        if not found:
            message = _("There is no column {name} with numbers. There are: {lists}.")
            raise NoColumn(message.format(name=brief(key), lists=_listed(columns)))
    if len(keys) == 1 and len({s.name for s in _find(keys[0], columns) if s.name}) > 1:
        regions = {id(s.region) for s in groups[0]}
        if len(regions) == 1:  # Such as "ri" under two upper headings, or one of these headings.
            return choose(groups[0], options)
    picks = [s for s in columns if any(s in group for group in groups)]
    parts = [list(part) for _id, part in groupby(picks, lambda s: id(s.region))]
    pool = [part[0] if len(part) == 1 else joined(part, options) for part in parts]
    longest = max(len(s.index) for s in pool)
    if len(groups) == 1 or all(len(part) >= len(groups) for part in parts):
        pool = [s for s in pool if len(s.index) > FEW or 2 * len(s.index) >= longest]
    return _only(pool, pool, options)


class NoColumn(InputError):
    """A stated column is not among those that were found."""


def stated_cells(table: Cells, options: Options) -> Cells:
    """The cells of the stated columns alone, for when others have hidden them."""
    stated: set[int] = set()
    headings = np.flatnonzero(table.kind == WORD)[:1000].tolist()
    for key in ",".join(map(str, options.column)).split(","):
        named = {int(table.column[k]) for k in headings if matches(table.text[k], key)}
        ends = [_position(end) for end in re.split("[:-]", key)]
        stated |= named or set(range(ends[0], min(ends[-1], 2**14) + 1) if min(ends) >= 0 else ())
    return table[np.isin(table.column, list(stated))] if not table.packed else table


def with_cell_range(options: Options, tables: list[Cells]) -> Options:
    """The options with a range of cells, such as B3:K12, as columns and lines."""
    key = "".join(map(str, options.column[:1])).replace("$", "").strip()
    ends = re.fullmatch(r"([A-Za-z]{1,2})(\d{1,9}):([A-Za-z]{1,2})(\d{1,9})", key)
    if not ends or options.lines or any(key.split(":")[0] in t.text[:1000] for t in tables):
        return options
    if not tables and not key.isupper():  # In a text, u1:u3 are headings.
        return options
    return replace(options, column=(f"{ends[1]}:{ends[3]}",), lines=(int(ends[2]), int(ends[4])))


def _position(key: str) -> int:
    """The column, from 0, of a number from 1 or of a spreadsheet's letters; else -1."""
    key = key.strip().upper()
    if re.fullmatch("[A-Z]{1,2}", key):
        return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(key[::-1])) - 1
    return int(key) - 1 if re.fullmatch("[0-9]{1,9}", key) else -1


def _find(key: str | int, columns: list[Series]) -> list[Series]:
    """By name, then by number from 1, then by a spreadsheet's letter."""
    text = str(key).strip()
    names = [
        [s for s in columns if s.name == text],
        [s for s in columns if matches(s.name, text)],
        [s for s in columns if s.name.endswith(f".{text}")],
    ]
    places = [s for s in columns if s.columns == (_position(text),)]
    parts = [s for s in columns if any(matches(part, text) for part in s.name.rsplit(" ", 1))]
    lists = [s for k, s in enumerate(columns, 1) if not s.columns and str(k) == text]
    tries = [*(names if isinstance(key, str) else []), places, lists, parts]
    return next(filter(None, tries), [])


def _span(text: str, columns: list[Series]) -> list[Series]:
    """``all``, or a range such as ``B:F`` or ``2-6``."""
    if text.lower() == "all":
        return [s for s in columns if not s.aside and s.role not in ("counter", "text")] or columns
    if not (ends := re.fullmatch(r"(\w+) ?[:-] ?(\w+)", text)):
        return []
    first, last = (
        next((s.columns[0] for s in _find(end, columns) if s.columns), _position(end))
        for end in ends.groups()
    )
    spans = (
        (s, s.columns or s.cells.column[s.index[[0, -1]]]) for s in columns if not s.cells.name
    )
    return [s for s, span in spans if 0 <= first <= min(span) and max(span) <= last]
