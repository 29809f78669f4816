"""Decide whether a file is a frequency table or a sample, or ask."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice, product, zip_longest

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import DAMAGED, WORD
from simlib.data.cells import Cells, from_rows, shorten
from simlib.data.columns import Series
from simlib.data.frequency_tables.cell_grid import CellGrid, grid_of_cells, grids_of_text
from simlib.data.frequency_tables.column_pairs import (
    FREQUENCY,
    LIKELY,
    PERHAPS,
    SURE,
    Candidate,
    candidates,
)
from simlib.data.options import Options
from simlib.data.row_kinds import stem
from simlib.data.sample import Sample

_SMALL, _LARGE = 150, 2000
"""Between so many numbers, a table is sought only where a heading speaks of one.

Beyond them only the beginning is looked at, and a table there is asked about.
"""
_HINT = re.compile(r"(?i)fre[cq]|count|conteo|veces|observ[ae]d|\b(?:[fno]i|fo?)\b")
_TEST = re.compile(r"prueba|test")
_A_SAMPLE = 5
"""So many numbers without labels, outside a table, are the sample that it summarises."""


@dataclass
class Search:
    """The most certain tables of a file, and whether it holds a sample as well."""

    tables: list[Candidate] = field(default_factory=list)
    alone: bool = True

    @property
    def certainty(self) -> int:
        return self.tables[0].certainty if self.tables else 0

    def covers(self, series: Series) -> bool:
        """Whether what was taken for a sample is a part of a table, or only a few results."""
        lines = set((series.cells.line[series.index] - 1).tolist())
        return len(series.index) < _A_SAMPLE or any(
            len(lines & set(t.grid.columns if t.grid.turned else t.rows)) > len(lines) / 2
            and t.grid.sheet == series.cells.title
            for t in self.tables
        )

    def only(self) -> Candidate:
        """The one table that is certain, or else the question."""
        if self.certainty < SURE:
            raise InputError(self.doubt())
        if len(self.tables) > 1:
            raise InputError(
                _(
                    "There are several frequency tables: {lists}. Choose one with frequencies= "
                    "(--frequencies), sheet= (--sheet) or lines=(first, last) "
                    "(--lines FIRST-LAST).",
                    lists=_listed(self.tables),
                )
            )
        return self.tables[0]

    def doubt(self) -> str:
        """The question or the note, for tables that are not read as such."""
        return _(
            "These may be the counts of a frequency table: {lists}. If they are, name them with "
            "frequencies= (--frequencies). If they are the sample itself, name them with column= "
            "(--column).",
            lists=_listed(self.tables),
        )


def search(sources: list[str | Cells], options: Options) -> Search:
    """Look for frequency tables in texts and sheets."""
    stated, several = options.frequencies, re.search(r"[:,-]", ",".join(map(str, options.column)))
    if options.modulus or (options.column and not several):
        return Search()
    found: list[Candidate] = []
    others = 0.0
    for source in _side_by_side(sources):
        best: list[Candidate] = []
        looked_at = source if stated else _beginning(source)
        for grid in _grids(looked_at, options):
            best = max(best, _either_way(grid, stated), key=_certainty)
            if _certainty(best) == SURE:
                break
        best = [table for table in best if table.certainty == _certainty(best)]
        if options.column:  # They may point to a table on a crowded sheet.
            best = [t for t in best if t.certainty == SURE and t.count in _stated(t, options)[1:]]
        if looked_at is not source:
            best = [replace(t, certainty=LIKELY) for t in best if _fills_beginning(t)]
        found += best
        if best:
            others += _unexplained(best, _stated(best[0], options))
        else:
            others += len(source) / 6 if isinstance(source, str) else (source.kind < DAMAGED).sum()
    found = [table for table in found if table.certainty == _certainty(found)]
    if stated is not None and not found:
        raise InputError(
            _(
                "There is no column {name} of counts with values or classes beside it. Give the "
                "heading of the counts, or the number of their column from 1.",
                name=brief(stated),
            )
        )
    alone = stated is not None or not found or others < _A_SAMPLE
    return Search(found if alone or _certainty(found) == SURE else [], alone)


def _side_by_side(sources: list[str | Cells]) -> list[str | Cells]:
    """Short lists in JSON, such as "values" and "counts", as the columns of one table."""
    lists = [s for s in sources if not isinstance(s, str) and s.origin == "list"]
    if len(lists) < 2 or any(len(s) > _SMALL or s.column.any() for s in lists):
        return sources
    rows = zip_longest(*([s.title, *map(s.shown, range(len(s)))] for s in lists), fillvalue="")
    return [from_rows(rows, origin="list", title="")]


def _size(source: str | Cells) -> int:
    """How many numbers or cells it has. A long text is not counted to its end."""
    if not isinstance(source, str) or len(source) > 150 * _LARGE:
        return len(source)
    return len(list(islice(re.finditer(r"\d+(?:\.\d+)?", source), _LARGE + 1)))


def _beginning(source: str | Cells) -> str | Cells:
    """All of a small text or sheet, and the first lines of a large one."""
    if _size(source) <= _LARGE:
        return source
    if isinstance(source, str):
        return source[:_LARGE].rpartition("\n")[0]
    return source[: np.searchsorted(source.row, source.row[_LARGE // 2])]


def _fills_beginning(table: Candidate) -> bool:
    named = FREQUENCY.search(stem(table.heading(table.count)))
    return bool(named and table.certainty >= LIKELY and table.rows[-1] == table.grid.rows[-1])


def _grids(source: str | Cells, options: Options) -> Iterable[CellGrid]:
    if options.frequencies is None and not 0 < _size(source) <= _SMALL:
        words = source if isinstance(source, str) else " ".join(filter(None, source.text))
        if not _HINT.search(re.sub(r"[\d.,\s]+", " ", words)):
            return []
    return grids_of_text(source, options) if isinstance(source, str) else [grid_of_cells(source)]


def _stated(table: Candidate, options: Options) -> list[int]:
    """The columns of a table's grid that lie within the stated ones, if any are."""
    grid, ends = table.grid, re.split(r"[:,-]", ",".join(map(str, options.column)))
    if not options.column or grid.turned:
        return grid.columns
    named = [j for j in grid.columns if any(grid.is_called(table.rows[0], j, e) for e in ends)]
    return [j for j in grid.columns if named and named[0] <= j <= named[-1]]


def _certainty(tables: list[Candidate]) -> int:
    return max((table.certainty for table in tables), default=0)


def _either_way(grid: CellGrid, stated: str | None) -> list[Candidate]:
    """The tables that run down a grid, or else those that run across it."""
    if not any(entry.value >= 1 and entry.value % 1 == 0 for entry in grid.entries.values()):
        return []
    ways = candidates(grid, stated), candidates(grid.transposed(), stated)
    return max(ways, key=lambda way: max(((t.certainty, len(t.rows)) for t in way), default=(0, 0)))


def _unexplained(tables: list[Candidate], columns: list[int]) -> float:
    """How many numbers lie outside the tables of a grid. One with a label may be a result."""
    grid, taken = tables[0].grid, set()
    for table, step in product(tables, (-1, 1)):
        j, end = table.count, grid.next_to(table.rows[-1], 1)
        rows = [*table.rows, end]  # A total, or what follows a damaged row.
        while grid.at(rows[-1], j).kind < DAMAGED:
            rows.append(rows[-1] + 1)
        while any(entry.text for entry in table.entries(j)) and not _goes_on(table, j):
            taken |= {(i, j) for i in rows}
            j += step
    loose = [place for place, e in grid.entries.items() if e.kind < DAMAGED and place not in taken]
    lefts = [
        grid.at(i - 1, j) if grid.turned else grid.at(i, j - 1) for i, j in loose if j in columns
    ]
    return sum(0.25 if left.text and left.kind == WORD else 1 for left in lefts)


def _goes_on(table: Candidate, j: int) -> bool:
    below = range(table.rows[-1] + 1, table.rows[-1] + 6)
    return j != table.count and all(table.grid.at(i, j).kind < DAMAGED for i in below)


def _listed(tables: Iterable[Candidate]) -> str:
    firsts = ((t, ", ".join(entry.text for entry in t.entries(t.count)[:3])) for t in tables)
    return "; ".join(f"{table.where()}: {values}…" for table, values in firsts)


def checked_for_counts(sample: Sample, series: Series, found: Search, *, stated: bool) -> Sample:
    """The sample, with a note if it may be counts, even of names such as poker hands."""
    if found.certainty == PERHAPS and series.role != "unit":
        return replace(sample, notes=(*sample.notes, found.doubt()))
    heading = series.name or "".join(row.written() for row in series.region.heading[:1])
    if sample.modulus or not FREQUENCY.search(name := stem(heading)) or _TEST.search(name):
        return sample
    if stated:
        note = _(
            "“{name}” is read as the sample itself. If it holds the counts of a frequency table, "
            "name it with frequencies= (--frequencies) in place of column= (--column).",
            name=shorten(heading),
        )
        return replace(sample, notes=(*sample.notes, note)) if series.role == "whole" else sample
    if re.search("relativ|cumul", name) or abs(sample.values.sum() - 1) < 0.02:
        raise InputError(
            _(
                "“{name}” seems to hold relative or cumulative frequencies, and a frequency table "
                "needs the count of each row. Add the counts or, if it is the sample itself, name "
                "it with column= (--column).",
                name=shorten(heading),
            )
        )
    if series.role != "whole":
        return sample
    doubt = _(
        "“{name}” may be the counts of a frequency table, but no values or classes such as 0-2 or "
        "≥ 6 stand beside it. Add them or, if it is the sample itself, name it with column= "
        "(--column).",
        name=shorten(heading),
    )
    if (series.cells.kind >= DAMAGED).any() and not series.counters:
        raise InputError(doubt)
    return replace(sample, notes=(*sample.notes, doubt))
