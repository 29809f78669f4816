"""The lists of numbers that a region could be read as: its columns, or one grid."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.data import limits
from simlib.data.cell_kinds import WHOLE, WORD
from simlib.data.cells import Cells, Indices, letters, shorten, with_lines
from simlib.data.decimal_marks import settle_marks
from simlib.data.derived_values import are_bits, some_column_is_derived
from simlib.data.options import Options
from simlib.data.regions import Region
from simlib.data.row_kinds import NOT_DATA, stem

Role = Literal["text", "counter", "whole", "unit", "real"]

_LINKS = {"of", "from", "for", "the", "with", "de", "del", "en", "con", "para", "los", "las"}


@dataclass(eq=False)
class Series:
    """The cells ``index`` of a region, which lie in ``columns`` (none, for a plain list)."""

    region: Region
    index: Indices
    columns: tuple[int, ...] = ()
    name: str = ""
    aside: bool = False
    """Whether it stands apart from the table, as a few results beside the data do."""
    beside: bool = False
    """Whether it is a short column of a table with longer ones."""
    fault: InputError | None = None
    counters: list[Series] = field(default_factory=list)
    """The columns that number its rows."""
    notes: list[str] = field(default_factory=list)

    @property
    def cells(self) -> Cells:
        return self.region.cells

    @property
    def numbers(self) -> Floats:
        values = self.cells.value[self.index]
        missing = np.isnan(values)
        return values[~missing] if missing.any() else values

    @cached_property
    def role(self) -> Role:
        x = self.numbers
        if not len(x):
            return "text"
        if np.mean(x == np.floor(x)) >= 0.8 and (len(x) > 1 and (np.abs(x) > 1).any()):
            steps = np.diff(x)
            if np.mean(steps == 1) >= 0.75:
                return "counter"
            return "whole"
        if self.name and are_bits(x):
            return "whole"
        return "unit" if np.mean((x >= 0) & (x <= 1)) >= 0.9 else "real"

    def lies_in(self, other: Series) -> bool:
        """Whether it ends in the columns and the rows of another series."""
        first, last = other.cells.row[other.index[[0, -1]]]
        beside = self.region.table is other.region.table and set(self.columns) <= set(other.columns)
        return bool(beside and first <= self.cells.row[self.index[-1]] <= last)

    def summarised(self) -> tuple[Floats, Floats]:
        """What a result under it may be worked from: all of it, or its first column."""
        first = self.index[self.cells.column[self.index] == self.cells.column[self.index[0]]]
        return self.numbers, self.cells.value[first]

    def sampled(self) -> str:
        """Its place and its first values, for a question."""
        firsts = ", ".join(map(self.cells.shown, self.index[:3].tolist()))
        return f"{self.where()}: {firsts}{'…' * (len(self.index) > 3)}"

    def where(self) -> str:
        """Its name and place, for a message."""
        cells, name = self.cells, shorten(self.name, 40)
        shown = [letters(j) if cells.origin == "sheet" else str(j + 1) for j in self.columns]
        if len(shown) > 1:
            place = _("columns {first} to {last}", first=shown[0], last=shown[-1])
            if np.ptp(self.columns) >= len(shown) and len(shown) < 10:
                place = _("columns {numbers}", numbers=", ".join(shown))
        elif shown:
            place = _("column {number}", number=shown[0])
        else:
            place = _("the list")
        place = _("{place} (“{name}”)", place=place, name=name) if name else place
        if cells.origin == "list":
            return place
        lines = cells.line[self.index]
        return with_lines(place, int(lines.min()), int(lines.max()), cells.sheet)


def columns_of(region: Region, options: Options) -> list[Series]:
    """Each column of a region on its own, or the one list of a region that is a single row."""
    cells = region.cells
    valued = np.flatnonzero(cells.kind != WORD).astype(np.int32)
    own_name = cells.name or ("" if cells.origin == "sheet" else cells.title)
    if cells.packed:
        region.cells = cells = replace(cells, column=counted(cells))
    if cells.row[0] == cells.row[-1] or cells.column[valued].max() >= limits.MAX_LISTS:
        found = [Series(region, valued, name=own_name or _label(cells, int(valued[0])))]
    else:
        column = cells.column[valued]
        present = np.flatnonzero(np.bincount(column)).tolist()
        order = valued if len(present) == 1 else valued[np.argsort(column, kind="stable")]
        parts = np.split(order, np.cumsum(np.bincount(column)[present])[:-1])
        found = [Series(region, part, (j,)) for j, part in zip(present, parts, strict=True)]
        _name(found, region)
        _add_upper_headings(found, region)
        if len(found) == 1 and own_name and not found[0].name:
            found[0].name, found[0].columns = own_name, ()
    for series in found:
        series.fault = settle_marks(cells, series.index, options) if len(series.index) else None
    return found


def counted(cells: Cells) -> Indices:
    """Columns for cells with no fixed place: values are counted, and words have none."""
    valued = cells.kind != WORD
    before = np.cumsum(valued, dtype=np.int32) - valued
    starts = np.diff(cells.row, prepend=-1) != 0
    return np.where(valued, before - np.maximum.accumulate(np.where(starts, before, 0)), -1)


def _label(cells: Cells, k: int) -> str:
    """The word just before cell k, without its numbering."""
    if k and cells.kind[k - 1] == WORD and cells.row[k - 1] == cells.row[k]:
        return str(cells.text[k - 1]).rstrip("0123456789₀₁₂₃₄₅₆₇₈₉[]()_:.= ")
    return ""


def _names(heading: Cells, width: int) -> list[str]:
    """The names in a line of words above a table, or none if the line is a title."""
    if len(heading) == 2 * width > 2 and len(set(heading.text[::2])) == 1 and heading.text[0]:
        return [f"{heading.shown(k)} {heading.shown(k + 1)}" for k in range(0, len(heading), 2)]
    words = [str(text) for text in heading.text] if (heading.kind == WORD).all() else []
    return [] if width > 1 and _LINKS.intersection(words) else words


def _name(columns: list[Series], region: Region) -> None:
    cells = region.cells
    heading = [
        row for row in region.heading if any(any(map(str.isalpha, t or "")) for t in row.text[:50])
    ]
    if cells.packed:
        words = _names(heading[0], len(columns)) if heading else []
        unnamed = len(columns) - len(words)
        if len(columns) == 1:
            words, unnamed = [" ".join(words)], 0
        if words and (unnamed == 0 or (unnamed == 1 and columns[0].role == "counter")):
            for series, word in zip(columns[unnamed:], words, strict=True):
                series.name = word
        for series in columns:
            labels = {_label(cells, int(k)) for k in series.index[:3]}
            if len(labels) == 1 and "" not in labels:
                written = set(cells.text[series.index[:3] - 1])  # "u1" each time, or r1, r2, r3.
                repeated = len(written) == 1 < len(series.index) and len(columns) > 1
                series.name = (written if repeated else labels).pop()
        return
    for series in columns:
        top = cells[: series.index[0]]
        for row in (top, *heading):
            above = np.flatnonzero((row.column == series.columns[0]) & (row.kind == WORD))
            if len(above):
                series.name = str(row.text[above[-1]])
                break
            if row is not top and np.count_nonzero(row.kind == WORD) > 1:
                break


def _add_upper_headings(columns: list[Series], region: Region) -> None:
    """Headings that repeat, as in Xi, ri, Xi, ri, take the names of the groups above them."""
    repeats = [s for s in columns if s.name and s.name == columns[-1].name]
    if len(repeats) < 2 or len(region.heading) < 2:
        return
    upper, size = region.heading[1], len(columns) // len(repeats)
    words = list(map(upper.shown, range(len(upper))))
    names = list(dict.fromkeys(words))[-len(repeats) :]
    if upper.packed and len(words) % len(repeats) == 0:
        names = [" ".join(dict.fromkeys(part)) for part in np.reshape(words, (len(repeats), -1))]
    numberings = {s.numbers[0] for s in columns if s.role == "counter"}
    over = upper.packed or upper.column[-1] >= columns[-size].columns[0]
    alike = len({name[0].isupper() for name in names}) == 1
    if over and alike and len(set(names)) == len(repeats) and len(numberings) < 2:
        for k, series in enumerate(columns[len(columns) % len(repeats) :]):
            series.name = f"{names[k // size]} {series.name}"


def gather(columns: list[Series], options: Options) -> list[Series]:
    """Join the columns that make one grid. What is left are the readings to choose among."""
    if len(columns) == 1:
        return columns
    _mark_asides(columns)
    table = [s for s in columns if not s.aside]
    height = max(len(s.index) for s in table)
    for series in table:
        series.beside = 2 * len(series.index) < height
    if not _any_fraction(table):  # Small counts: a column may hold only zeros and ones by chance.
        for series in table:
            series.role = "whole" if series.role in ("unit", "real") else series.role
    fractions = [s for s in table if s.role in ("unit", "real")]
    counters = [s for s in table if _counts(s, s is table[0], height, bool(fractions))]
    rest = [s for s in table if s not in counters and (s.role != "text" or len(s.index) < 3)]
    if rest and all(s.role == "unit" for s in fractions) and fractions:
        tall = [s for s in rest if s.role in ("whole", "counter") and 2 * len(s.index) > height]
        rest = [s for s in rest if s not in tall]
    for series in table:
        series.counters = [s for s in counters if s is not series]
        if series in counters or series.role == "counter":
            series.role = "counter" if series in counters else "whole"
    if len(rest) < 2 or not _one_grid(rest, counters, height):
        return columns
    lost = [s for s in table if s.role == "text" and s not in rest]
    rest += [s for s in lost if rest[0].columns < s.columns < rest[-1].columns]
    grid = joined(sorted(rest, key=lambda s: s.columns), options)
    return [grid, *(s for s in columns if s not in rest)]


def joined(parts: list[Series], options: Options) -> Series:
    """Several columns of one region as one grid."""
    index = np.sort(np.concatenate([s.index for s in parts]))
    grid = Series(parts[0].region, index, tuple(j for s in parts for j in s.columns))
    grid.counters = [s for s in parts[0].counters if s not in parts]
    grid.fault = settle_marks(grid.cells, index, options)
    return grid


def _mark_asides(columns: list[Series]) -> None:
    """A short column is set aside if a gap, words or a heading of its own part it from the rest."""
    if columns[0].cells.packed:
        return
    height = max(len(s.index) for s in columns)
    table = {s.columns[0] for s in columns if 2 * len(s.index) >= height}
    for series in [*columns, *reversed(columns)]:
        j = series.columns[0]
        touches = j - 1 in table or j + 1 in table
        labelled = bool(_label(series.cells, int(series.index[0])))
        if touches and not labelled and (not series.name or len(series.index) >= 5):
            table.add(j)
    for series in columns:
        series.aside = series.columns[0] not in table or _are_results(series, columns)


def _are_results(series: Series, columns: list[Series]) -> bool:
    """Whether a column is a mean, a variance and the like, each named, to the right of a grid."""
    if len(series.index) > 30 or not any(
        s.role == "unit" and s.columns < series.columns for s in columns
    ):
        return False
    labels = {stem(_label(series.cells, int(k))) for k in series.index}
    return sum(bool(NOT_DATA.search(label)) for label in labels) > 1


def _counts(series: Series, first: bool, height: int, beside_fractions: bool) -> bool:
    """Whether a column numbers the rows."""
    x = series.numbers
    if len(x) < 2 or 2 * len(x) < height:
        return False
    if not beside_fractions:
        headed = bool(series.name) and not any(map(str.isdigit, series.name))  # Not "Group: 2".
        return first and series.role == "counter" and (len(x) > 3 or headed)
    steps = np.diff(x)
    written_whole = (series.cells.kind[series.index] == WHOLE).all()
    even = written_whole and steps[0] > 0 and (steps == steps[0]).all() and (first or len(x) > 3)
    return (series.role == "counter" and len(x) > 2) or bool(even)


def _one_grid(parts: list[Series], counters: list[Series], height: int) -> bool:
    """Whether the columns look like one sample that was laid out in rows to save space."""
    names = [s.name for s in parts if s.name]
    if len(set(names)) > 1 and (2 * len(names) > len(parts) or _head_equal_groups(names, parts)):
        return False
    if len(counters) > 1 and counters[0].numbers[0] == counters[1].numbers[0]:
        return False
    cells = parts[0].cells
    unlike = 2 * min(len(s.index) for s in parts) < height or (
        len(names) == 1 and len(names[0]) < 4
    )
    if not cells.packed and len(parts) == 2 and unlike:
        return False
    tall = [s for s in parts if len(s.numbers) >= 4]
    if len(tall) < 2:
        return True
    steps = np.diff([s.columns[0] for s in parts])
    two_tables = steps.min() == 1 < steps.max() and len(counters) < 2
    if two_tables or some_column_is_derived([s.numbers[:200] for s in tall]):
        return False
    wholes = [s.role in ("whole", "counter") for s in tall]
    if (all(wholes) and counters) or (any(wholes) and not all(wholes) and _any_fraction(tall)):
        return False
    return not any(_stands_out(series, tall) for series in tall[:20])


def _head_equal_groups(names: list[str], parts: list[Series]) -> bool:
    """Whether each name stands over as many columns, as merged cells leave them."""
    size, over = divmod(len(parts), len(names))
    return not over and [s.name for s in parts[::size]] == names


def _any_fraction(columns: list[Series]) -> bool:
    return any((s.numbers[:1000] % 1).any() for s in columns)


def _stands_out(series: Series, columns: list[Series]) -> bool:
    """Whether chance could hardly have kept one column to so narrow a part of the others' range."""
    x = series.numbers[:200]
    others = np.concatenate([s.numbers[:200] for s in columns[:20] if s is not series])
    if _repeats(x) and (_repeats(others) or not (x % 1).any()):
        return False  # A short period repeats down the columns of a grid.

    def chance(low: float, high: float) -> float:
        """That in some column len(x) cells taken at random all fall in this range."""
        inside, taken = np.count_nonzero((others >= low) & (others <= high)), np.arange(len(x))
        return len(columns) * float(
            np.prod((inside + len(x) - taken) / (len(others) + len(x) - taken))
        )

    unit = x.min() >= 0 and x.max() <= 1
    return chance(x.min(), x.max()) < 1e-6 or bool(unit and chance(0, 1) < 0.01)


def _repeats(x: Floats) -> bool:
    return len(np.unique(x)) <= len(x) / 2


def matches(heading: str, name: str) -> bool:
    """Whether a name is the heading, whatever their case and accents."""
    digits = [[c for c in text if c.isdigit()] for text in (name, heading)]
    return bool(heading) and stem(name) == stem(heading) and digits[0] == digits[1]
