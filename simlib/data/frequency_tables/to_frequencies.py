"""Check the table that was found, and make a ``Frequencies`` of it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import DAMAGED, DOUBTFUL_POINT, WHOLE
from simlib.data.cells import shorten
from simlib.data.frequency_tables.class_limits import Limits, edges_of, read_class
from simlib.data.frequency_tables.column_pairs import (
    Candidate,
)
from simlib.data.options import Options
from simlib.data.row_kinds import NOT_DATA, stem
from simlib.data.sample import LoadedFrequencies

_TOTAL = re.compile(r"\b(?:total\w*|sum\w*)\b|^[nσ∑]$")


def read_table(
    table: Candidate, source: str, notes: list[str], options: Options
) -> LoadedFrequencies:
    """The table, with the account of it."""
    total, counts, grid = _check_ends(table), _counts(table), table.grid
    classes, rows, counts = map(
        list, zip(*sorted(zip(table.classes, table.rows, counts, strict=True)), strict=True)
    )
    edges = edges_of(classes) if table.grouped else None
    written = [grid.at(i, table.key).text for i in rows]
    twice = next((k for k in range(1, len(rows)) if classes[k] == classes[k - 1]), None)
    if isinstance(edges := twice or edges, int):
        raise InputError(
            _(
                "{place} has “{text}”, which repeats, overlaps or leaves a gap after “{before}”. "
                "Correct it, or add the missing class with a count of 0.",
                place=grid.place(rows[edges], table.key),
                text=written[edges],
                before=written[edges - 1],
            )
        )
    # What the inner classes say counts for more than a loosely written "over 6" at an end.
    sides = [c.closed for c in (*classes[1:-1], classes[0], classes[-1]) if c.closed]
    values = None if edges else [c.low for c in classes]
    return LoadedFrequencies(
        counts,
        values=values,
        edges=edges,
        closed=[*sides, "left"][0],
        labels=written if any(map(read_class, written)) else None,
        source=source,
        sheet=grid.sheet,
        column=table.heading(table.count),
        skipped=tuple(islice(_other_lines(table), 1000)),
        notes=(*notes, *_notes(sum(counts), total, edges, classes[0], options)),
        _place=table.where(),
    )


def _check_ends(table: Candidate) -> float | None:
    """Refuse a count just outside the table, which would be lost. The total, if one is given."""
    grid, total = table.grid, sum(entry.value for entry in table.entries(table.count))
    above, below = grid.next_to(table.rows[0], -1), grid.next_to(table.rows[-1], 1)
    for i in (above, below):
        entry, label = grid.at(i, table.count), grid.label(i, table.count)
        joined = all(grid.at(i, j).text[-1:].isdigit() for j in (table.key, table.count))
        if entry.kind >= DAMAGED and not (joined and i == above):  # As "f 35" before "40".
            continue
        if i == below and (_TOTAL.search(stem(label)) or entry.value == total):
            return entry.value
        touches = i in (table.rows[0] - 1, table.rows[-1] + 1)
        headed = i == below or entry.kind >= DAMAGED or grid.heading(i, table.count)
        if touches and headed and (not NOT_DATA.search(stem(label)) or label[:1].isdigit()):
            raise InputError(
                _(
                    "{place} has a count, but “{text}” is neither a value nor a class such as "
                    "0-2 or ≥ 6. Correct it, or give the lines of the table with "
                    "lines=(first, last) (--lines FIRST-LAST).",
                    place=grid.place(i, table.key),
                    text=grid.at(i, table.key).text,
                )
            )
    return None


def _notes(
    n: int, total: float | None, edges: list[float] | None, first: Limits, options: Options
) -> Iterable[str]:
    if total not in (None, n):
        message = _("The counts add up to {n}, and the table gives a total of {total}. Check them.")
        yield message.format(n=n, total=f"{total:.10g}")
    if edges and edges[1] != first.high:
        message = _("Classes meet halfway between their written limits, as at {limit}.")
        yield message.format(limit=f"{edges[1]:.10g}")
    if options.frequencies is None:
        yield _(
            "This is read as a frequency table. If a column is the sample itself, name it with "
            "column= (--column)."
        )


def _counts(table: Candidate) -> list[int]:
    entries = table.entries(table.count)
    plain = any(entry.kind == WHOLE for entry in entries)  # Then 1.000 is a thousand.
    x = np.array([e.value for e in entries])
    doubtful = np.array([DOUBTFUL_POINT <= e.kind < DAMAGED for e in entries])
    if plain or ((x[doubtful] % 1).any() and doubtful.all()):
        x[doubtful] = np.round(x[doubtful] * 1000)
    for i, entry, count in zip(table.rows, entries, x, strict=True):
        if not (count >= 0 and count % 1 == 0):
            raise InputError(
                _(
                    "{place} has “{text}” where a frequency table needs a count: a whole number "
                    "from 0. Correct it or, if the column is the sample itself, name it with "
                    "column= (--column).",
                    place=table.grid.place(i, table.count),
                    text=shorten(entry.text),
                )
            )
    return list(map(int, x))


def _other_lines(table: Candidate) -> Iterable[tuple[int, str]]:
    grid = table.grid.transposed() if table.grid.turned else table.grid
    used = {table.key, table.count} if table.grid.turned else set(table.rows)
    for i in (i for i in grid.rows if i not in used):
        yield i + 1, shorten(" ".join(filter(None, (grid.at(i, j).text for j in grid.columns))))
