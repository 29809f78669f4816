"""Tell the rows of data from titles, parameters, summaries and the furniture of a page."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from functools import lru_cache

import numpy as np

from simlib.data import limits
from simlib.data.cell_kinds import DAMAGED, WHOLE, WORD
from simlib.data.cells import Cells, Indices, Mask

NOT_DATA = re.compile(
    r"\b(?:seed|semilla|mod|modul[ou]s?|multipli\w+|increment\w*|constante?|al(?:f|ph)a|nivel"
    r"|level|confi\w+|signific\w+|media|mean|promedio|average|avg|median\w*|vari\w+nz?[ac]e?"
    r"|var|desv\w*|deviation|std|stdev|sd|sum|suma\w*|total\w*|m[ai][xn](?:im\w+)?|count|cuenta"
    r"|cantidad|size|tamano|length|period[o]?|chi|estadistic[oa]|statistic|critic\w+|limite?"
    r"|lambda|mu|sigma|rango|range|time|tiempo|version|fecha|date|practica|ejercicio|exercise"
    r"|tabla|table|cuadro|ejemplo|example|problema?|unidad|capitulo|chapter|tarea|p value|valor p"
    r"|dtype|elapsed)\b|^[acmnpαμσλ]$"
)
DATA = re.compile(
    r"\b(?:dat[ao]s?|valores|values|numeros|numbers|muestra|sample|secuencia|sequence|lista?"
    r"|resultados|results|salida|output|serie|generados|obtenidos)\b|^[urx]i?$"
)
_PAGE = re.compile(r"(?i)(?:page|p[aá]g(?:ina)?\.?):? ?\d+(?: ?(?:of|de|/) ?\d+)?|[-–] \d+ [-–]")
_RULE = re.compile(r"(?!\.{2,4}(?: |$)|#{4,12}$)[-–—_*=~+#.:·•─-╿ ]{3,}…?")
_COMMENT = re.compile(r"(?:#|//|%)(?: |$)")
LONG_ROW = 5


class Rows:
    """The filled rows of a table, numbered from 0, and what is known of each."""

    def __init__(self, cells: Cells, *, bounded: bool) -> None:
        self.cells, self.bounded = cells, bounded
        self.start = np.r_[0, np.flatnonzero(np.diff(cells.row)) + 1, len(cells)].astype(np.int32)
        self.main = _in_main_columns(cells, self.start)
        self.values = self.count(self.main & (cells.kind != WORD))
        self.labels, self.worded = self._labels()

    def __getitem__(self, r: int) -> Cells:
        return self.cells[self.start[r] : self.start[r + 1]]

    def count(self, chosen: Mask) -> Indices:
        """How many of the chosen cells each row has."""
        return np.add.reduceat(chosen, self.start[:-1], dtype=np.int32)

    def text(self, r: int) -> str:
        return self[r].written()

    def numbers(self, r: int) -> Cells:
        span = slice(self.start[r], self.start[r + 1])
        return self[r][self.main[span] & (self.cells.kind[span] < DAMAGED)]

    def _labels(self) -> tuple[dict[int, str], Mask]:
        """The words that lead each row's values, and the rows with words after a value."""
        cells, words = self.cells, self.cells.kind == WORD
        position = np.where(self.main & ~words, np.arange(len(cells), dtype=np.int32), len(cells))
        first = np.minimum(np.minimum.reduceat(position, self.start[:-1]), self.start[1:])
        led = np.flatnonzero((first > self.start[:-1]) & (self.values > 0))
        led = led[words[first[led] - 1]]
        labels = {
            r: stem(" ".join(filter(None, cells.text[max(a, b - 8) : b])))
            for r, a, b in zip(led.tolist(), self.start[led], first[led], strict=True)
        }
        return labels, (self.count(words) > first - self.start[:-1]) & cells.packed


def stem(label: str) -> str:
    """A label without its numbering, case or accents.

    >>> stem("r12"), stem("Número [3]:")
    ('r', 'numero')
    """
    return _letters(label.translate(_NO_DIGITS))


def label_of(row: Cells) -> str:
    """The stem of the words of a row."""
    return stem(" ".join(row.text[row.kind == WORD][:8]))


_NO_DIGITS = dict.fromkeys(map(ord, "0123456789₀₁₂₃₄₅₆₇₈₉"))


@lru_cache(maxsize=1024)
def _letters(label: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", label) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+", bare.casefold())) or label.strip()[:1]


def _in_main_columns(cells: Cells, start: Indices) -> Mask:
    """Which cells are in the long columns, and so are not notes at the side."""
    if not cells.packed:
        valued = cells.kind != WORD
        heights = np.bincount(cells.column[valued], minlength=cells.column.max() + 1)
        if heights.max() >= np.add.reduceat(valued, start[:-1], dtype=np.int32).max():
            return np.asarray(2 * heights >= heights.max())[cells.column]
    return np.ones(len(cells), bool)


def named_rows(rows: Rows) -> dict[int, str]:
    """The rows of a table that lies on its side, each with a name of its own."""
    long = np.flatnonzero(rows.values >= max(LONG_ROW, rows.values.max() / 2)).tolist()
    if not 1 < len(long) < 8 or not all(r in rows.labels for r in long):
        return {}
    names = {r: " ".join(filter(None, rows[r].text[rows[r].kind == WORD][:8])) for r in long}
    distinct = len({rows.labels[r] for r in long}) > 1 or len(set(names.values())) == 2
    others = [r for r in np.flatnonzero(rows.values).tolist() if r not in long]
    return names if distinct and all(r in rows.labels for r in others) else {}


def usual_rows(rows: Rows) -> tuple[str | None, Mask]:
    """The label of most values (``None`` if each has its own), and the rows that are like that."""
    data = rows.values > 0
    total = int(rows.values.sum())
    weights: Counter[str] = Counter()
    for r, label in rows.labels.items():
        weights[label] += int(rows.values[r])
    weights[""] = total - weights.total()
    asides = {label for label, n in weights.items() if n < LONG_ROW and NOT_DATA.search(label)}
    if not weights[""] and len(weights) > len(rows.labels):  # A, B, C name rows, not parameters.
        asides = {label for label in asides if len(label) > 1}
    for label in asides:
        del weights[label]
    usual, weight = weights.most_common(1)[0]
    categories = weight < 0.8 * weights.total() and sum(n > 2 for n in weights.values()) > 1
    free = (2 * weight <= weights.total() or categories) and len(rows.labels) > 0.8 * data.sum()
    if usual and not free:
        data[:] = False
    for r, label in rows.labels.items():
        data[r] = label not in asides if free else label == usual
    if 2 * rows.values[data & rows.worded].sum() < rows.values[data].sum():
        data &= ~rows.worded
    if not rows.cells.packed:
        _keep_beside_notes(rows, data, asides)
    return None if free else usual, data


def _keep_beside_notes(rows: Rows, data: Mask, asides: set[str]) -> None:
    """Words in the margin to the left of the data do not make its rows something else."""
    inside = np.flatnonzero(data)
    if not len(inside):
        return
    width = rows.values[inside].max()
    for r in sorted((r for r in rows.labels if not data[r]), reverse=True):
        span = slice(rows.start[r], rows.start[r + 1])
        if rows.values[r] < width or (rows.main[span] & (rows[r].kind == WORD)).any():
            continue
        near = [q for q in (r + 1, r - 1) if 0 <= q < len(data) and data[q]]
        numbered = width > 1 and any(
            list(rows.numbers(r).value[:1] + q - r) == list(rows.numbers(q).value[:1]) != []
            for q in near
        )
        data[r] = numbered or (inside[0] < r < inside[-1] and rows.labels[r] not in asides)


def furniture_rows(rows: Rows, data: Mask) -> Mask:
    """Rules, page numbers, comments, running heads and rows with nothing but notes at the side."""
    cells = rows.cells
    found = np.zeros(len(data), bool)
    top = int(np.argmax(data))
    heads = {rows.text(r) for r in range(min(top, 50))}
    dashed = (rows.values == 3) & (rows.count(cells.kind < DAMAGED) == 1)
    dashed |= (rows.count(cells.kind < DAMAGED) == 0) & (np.diff(rows.start) > 1)
    for r in np.flatnonzero(~data | dashed)[: 100 * limits.MAX_LISTS].tolist():
        text = rows.text(r)
        found[r] = bool(_PAGE.fullmatch(text) or _RULE.fullmatch(text) or _COMMENT.match(text)) or (
            r > top and text in heads
        )
    if not cells.packed:
        filled = np.bincount(cells.column)  # A full column of labels is not at the side.
        found |= rows.count(rows.main | (2 * filled > filled.max())[cells.column]) == 0
    found[_page_numbers(rows, data & ~found)] = True
    return found


def _page_numbers(rows: Rows, data: Mask) -> Indices:
    """The rows of the only whole numbers there are, if each stands alone and they count up."""
    cells, sizes = rows.cells, np.diff(rows.start)
    inside = np.repeat(data, sizes)
    whole = np.flatnonzero((cells.kind == WHOLE) & inside)
    if not 0 < len(whole) < min(data.sum() / 4, 1000) or cells.origin != "text":
        return whole[:0]
    at, pages = np.searchsorted(rows.start, whole, side="right") - 1, cells.value[whole]
    spaced = (np.diff(pages) == 1).all() and (np.diff(at) > 3).all()
    if not spaced or (sizes[at] > 1).any() or pages[0] < 1 or pages[-1] >= 1000:
        return whole[:0]
    among_fractions = not ((cells.value > 1) & inside & (cells.kind != WHOLE)).any()
    in_grid = np.median(rows.values[data]) > 1
    if len(at) > 1:
        return at if in_grid or among_fractions else at[:0]
    ends_grid = at[0] == np.flatnonzero(data)[-1] and (pages[0] == 1 or not among_fractions)
    return at if in_grid and pages[0] < 10 and not ends_grid else at[:0]
