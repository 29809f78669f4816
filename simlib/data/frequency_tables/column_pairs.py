"""Pair each column of values or classes with one of counts, and say how sure the pair is."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from simlib.data.cell_kinds import DAMAGED
from simlib.data.frequency_tables.cell_grid import CellGrid, GridCell
from simlib.data.frequency_tables.class_limits import Limits, is_open_end, read_class
from simlib.data.row_kinds import DATA, stem

# Headings, without case or accents.
FREQUENCY = re.compile(r"\b(?:frecuencias?|frequenc(?:y|ies)|fre[cq]s?|veces)\b|^(?:f|fi|foi?|oi)$")
_COUNT = re.compile(
    r"\b(?:counts?|conteo|recuento|cuenta|observ(?:ed|ad[oa]s?|ations|aciones)|times|cantidad|casos"
    r"|cases|ocurrencias|occurrences|repeticiones|dias|days|absolutas?|fabs|fobs|fo|fi|oi|ni)\b"
    r"|^(?:numero de|n[or]? de|number of|no of) |^(?:n|o|oj|fa|f obs|f x|f i|o i|n i)$"
)
_DERIVED = re.compile(
    r"relativ|a?cumul|\b(?:rel|a?cum|fe|ei?|fr|fri|hi|pi?|fac|ac|xf|xi fi|x f)\b|esperad|expected"
    r"|teoric|porcent|percent|probab|proporc?t?ion|densi|ancho|width|amplitud|^%$"
)
_NUMBERING = re.compile(
    r"i|j|t|#|no|nro|num|id|index|indice|dia|day|hora|hour|minuto|minute|semana|week|mes|month|ano"
    r"|year|cliente|customer|obs|observa[ct]ion|trial|run|corrida|replica(?:tion)?|itera[ct]ion"
    r"|muestra|sample|paso|step|periodo?|ensayo|prueba|test|lote|fila|row|item"
)
_VALUE = re.compile(
    r"\b(?:xi?|k|valor(?:es)?|values?|cara|face|digito?|resultado|outcome|demanda?|clase|class)\b"
)
_LOWER = re.compile(r"\b(?:desde|from|lower|inferior|inf|li|linf|min)\b|^de$")
_UPPER = re.compile(r"\b(?:hasta|up to|upper|superior|sup|ls|lsup|max|bins?)\b|^(?:a|to)$")
_MIDDLE = re.compile(r"\b(?:marcas?|mid ?points?|punto medio|class mark)\b")
_REACH = 8
"""How many columns may lie between the values and their counts."""

NO, PERHAPS, LIKELY, SURE = range(4)
"""How sure a table is to be one of frequencies. One that is likely is asked about."""


@dataclass
class Candidate:
    """The ``rows`` of a grid, with values or classes in column ``key`` and counts in ``count``."""

    grid: CellGrid
    rows: list[int]
    key: int
    count: int
    classes: list[Limits]
    certainty: int = NO

    def entries(self, j: int) -> list[GridCell]:
        return [self.grid.at(i, j) for i in self.rows]

    def heading(self, j: int) -> str:
        return self.grid.heading(self.rows[0], j)

    @property
    def grouped(self) -> bool:
        return any(c.low < c.high for c in self.classes)

    def where(self) -> str:
        return self.grid.where(self.rows, self.count)


def candidates(grid: CellGrid, stated: str | None) -> list[Candidate]:
    """What could be a frequency table in a grid. ``stated`` names the column of the counts."""
    found: list[Candidate] = []
    for j in grid.columns:
        for rows in _runs(grid, j):
            key = Candidate(grid, rows, j, j, [])
            if not any(t.count == j and rows[0] in t.rows and t.certainty == SURE for t in found):
                found += _with_counts(key, stated)
    # Several columns may lead to the same counts: a numbering, the classes, their midpoints.
    best: list[Candidate] = []
    for table in sorted(found, key=_rank, reverse=True):
        if not any(t.count == table.count and set(t.rows) & set(table.rows) for t in best):
            best.append(table)
    return sorted(best, key=lambda table: (table.rows[0], table.count))


def _rank(table: Candidate) -> tuple[int | bool, ...]:
    name = stem(table.heading(table.key))
    written = table.grouped and not _MIDDLE.search(name)
    values = not (_NUMBERING.fullmatch(name) or FREQUENCY.search(name))
    return table.certainty, written, values, table.key < table.count, written or table.key


def _class_of(entry: GridCell) -> Limits | None:
    return Limits(entry.value, entry.value) if entry.kind < DAMAGED else read_class(entry.text)


def _runs(grid: CellGrid, j: int) -> Iterator[list[int]]:
    """The stretches of a column that hold values or classes. A blank row need not end one."""
    run: list[int] = []
    for i in grid.rows:
        entry = grid.at(i, j)
        beside = any(grid.at(i, k).kind < DAMAGED for k in (j - 1, j + 1, j + 2))
        if _class_of(entry) and (beside or not run or i == run[-1] + 1):
            run.append(i)
            continue
        if run and beside and entry.text[:1].isalpha() and is_open_end(entry.text):
            run.append(i)
        if len(run) > 1:
            yield run
        run = []
    if len(run) > 1:
        yield run


def _with_counts(key: Candidate, stated: str | None) -> Iterator[Candidate]:
    """The tables that a column of values or classes makes with the columns near it."""
    grid, j = key.grid, key.key
    near = [
        k
        for k in range(j - 1, j + _REACH)
        if k != j and any(grid.at(i, k).value % 1 == 0 for i in key.rows[:3])
    ]
    across_long_table = grid.turned and len(key.rows) <= 3 < grid.widths[key.rows[-1]] / 4
    if not near or across_long_table:
        return
    name = stem(key.heading(j))
    if _DERIVED.search(name) and not _VALUE.search(name):
        return
    classes, last = _classes(key)
    near = [k for k in near if not j < k <= last]
    if stated is not None:
        counts = {k: 3 for k in near if grid.is_called(key.rows[0], k, stated)}
    else:
        counts = {k: _strength(key, k) for k in near if _holds_counts(key, k)}
        counts = {k: s for k, s in counts.items() if s >= (2 if k < j else 0)}
    strongest = max(counts.values(), default=0)
    for k in [k for k, strength in counts.items() if strength == strongest]:
        table = Candidate(grid, key.rows, j, k, classes)
        if strongest or len(counts) == 1 or _has_shares(table):
            table.certainty = _certainty(table, strongest, limits=last > j)
        if table.certainty:
            yield table


def _classes(key: Candidate) -> tuple[list[Limits], int]:
    """The class of each row, and the last of the columns that give them."""
    j, name = key.key, stem(key.heading(key.key))
    own = [_class_of(entry) or Limits(math.inf, math.inf) for entry in key.entries(j)]
    x = [c.low for c in own]
    if any(c.low != c.high for c in own) or any(a >= b for a, b in pairwise(x)):
        return own, j
    k = j + 1 + all(e.text in ("-", "–", "a", "to") for e in key.entries(j + 1))
    highs = [math.inf if is_open_end(e.text) else e.value for e in key.entries(k)]
    named = _LOWER.search(name) or _UPPER.search(stem(key.heading(k))) or k > j + 1
    ordered = all(a < b for a, b in zip(x, highs, strict=True)) and highs[0] < math.inf
    within = sum(a <= b for a, b in zip(highs, x[1:], strict=False)) > len(x) / 2
    midpoints = _MIDDLE.search(stem(key.heading(k))) or _strength(key, k)
    if ordered and not midpoints and (named or (within and len(x) > 2)):
        return list(map(Limits, x, highs)), k
    if _UPPER.search(name) or x[-1] == math.inf:
        return [Limits(a, b, closed="right") for a, b in pairwise([-math.inf, *x])], j
    if _LOWER.search(name):
        return list(map(Limits, x, [*x[1:], math.inf])), j
    if _MIDDLE.search(name) and len({round(b - a, 10) for a, b in pairwise(x)}) == 1:
        return [Limits(v - (x[1] - x[0]) / 2, v + (x[1] - x[0]) / 2) for v in x], j
    return own, j


def _strength(key: Candidate, k: int) -> int:
    """2 for a heading that says frequency, 1 for one that may, -1 for what is worked from it."""
    heading = key.heading(k)
    name = stem(heading)
    if _DERIVED.search(name) or "%" in heading:
        return -1
    return 2 if FREQUENCY.search(name) else 1 if _COUNT.search(name) else 0


def _holds_counts(key: Candidate, k: int) -> bool:
    """Whether a column has whole numbers that were not worked out from the columns before it."""
    x, strength = [entry.value for entry in key.entries(k)], _strength(key, k)
    whole = sum(v >= 0 and v % 1 == 0 for v in x)
    if not any(v >= 1 for v in x) or whole <= (len(x) / 2 if strength > 0 else len(x) - 1):
        return False
    middles = [sum(c[:2]) / 2 if (c := _class_of(e)) else math.nan for e in key.entries(key.key)]
    worked = [] if strength else [middles, x[:1] * len(x) * (k > key.key + 1)]  # Or all expected.
    for before in range(key.key + 1, k):
        y = [entry.value for entry in key.entries(before)]
        worked += [list(accumulate(y)), [a * b for a, b in zip(middles, y, strict=True)]]
        worked.append([(a + b) / 2 for a, b in zip(middles, y, strict=True)])
    return x not in worked


def _has_shares(table: Candidate) -> bool:
    """Whether another column has each count's share of the total, or its percentage."""
    counts = [entry.value for entry in table.entries(table.count)]
    total = sum(counts)
    return len(set(counts)) > 2 and any(
        all(
            abs(entry.value / scale - count / total) <= 0.0051
            for entry, count in zip(table.entries(k), counts, strict=True)
        )
        for k in range(table.count + 1, table.count + 4)
        for scale in (1, 100)
        if total > 0
    )


def _certainty(table: Candidate, strength: int, *, limits: bool) -> int:
    name, x = stem(table.heading(table.key)), [c.low for c in table.classes]
    numbering, rising = _NUMBERING.fullmatch(name), table.classes == sorted(set(table.classes))
    from_one = x == list(range(1, len(x) + 1))
    distinct = len(set(table.classes))
    if strength == 3 or (strength == 2 and not numbering and distinct > 0.75 * len(x)):
        return SURE
    if table.grouped and distinct == len(x):
        apart = any(a.high != b.low for a, b in pairwise(table.classes))
        written = any(entry.kind >= DAMAGED for entry in table.entries(table.key))
        paired = limits and (_LOWER.search(name) or not (apart or numbering))
        return SURE if strength or (rising and (written or paired)) else PERHAPS * rising
    if strength == 2:
        return LIKELY
    if not (rising or sorted(x) == list(range(len(x))) or strength) or distinct < len(x):
        return NO
    if numbering:
        return PERHAPS * strength
    if _has_shares(table) or (strength and (_VALUE.search(name) or (rising and not from_one))):
        return SURE
    if len(x) > (20 if from_one else 60) or len(x) < 3:
        return PERHAPS * strength
    states = any(0 < entry.value < 1 for entry in table.entries(table.count + 1))
    over = table.grid.at(table.grid.next_to(table.rows[0], -1), table.count)
    named = name and over.text and over.kind >= DAMAGED and len(x) <= 15 and not states
    is_state = name in ("k", "n") or any(
        words.search(stem(table.heading(table.count))) for words in (_VALUE, DATA)
    )
    told = named and (x[0] == 0 or _VALUE.search(name))
    likely = told or (min(x) == 0 and not states and _has_one_peak(table))
    return LIKELY if likely and not is_state else PERHAPS


def _has_one_peak(table: Candidate) -> bool:
    """Whether the counts rise and then fall, as the draws of a sample seldom do."""
    counts = [entry.value for entry in table.entries(table.count)]
    k = counts.index(max(counts))
    up, down = counts[:k], counts[k:]
    return len(set(counts)) > 4 and len(down) > 1 and up + down[::-1] == sorted(up) + sorted(down)
