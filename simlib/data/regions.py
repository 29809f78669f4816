"""Cut a table into regions of data, and settle where each begins and ends."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import takewhile

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data import limits
from simlib.data.cell_kinds import DAMAGED, WHOLE, WORD
from simlib.data.cells import Cells, Indices, Mask, row_starts
from simlib.data.derived_values import RESULT, is_statistic, written_alike
from simlib.data.row_kinds import (
    DATA,
    LONG_ROW,
    NOT_DATA,
    Rows,
    furniture_rows,
    named_rows,
    stem,
    usual_rows,
)


@dataclass
class Region:
    """Rows of data that follow one another, with the rows above them that may name columns."""

    cells: Cells
    table: Cells
    """All the cells of its text or sheet."""
    data: Mask
    furniture: Mask
    """Which filled rows of the table are data, of any region, and which are furniture."""
    heading: list[Cells] = field(default_factory=list)
    fault: InputError | None = None
    doubted: int = -1
    """The row that the fault is about."""
    parameters: int = -1
    """The filled row, just above it, of a small table of parameters."""

    def skipped(self) -> list[tuple[int, str]]:
        """The line and the text of the table's first thousand rows that are not data."""
        table = self.table
        bounds = np.r_[row_starts(table.row), len(table)]
        left = np.flatnonzero(~self.data)[:1000]
        rows = (table[bounds[r] : bounds[r + 1]] for r in left)
        return [(int(row.line[0]), row.written()) for row in rows]


def find_regions(cells: Cells, *, bounded: bool) -> list[Region]:
    """The regions of data of a table.

    ``bounded`` says that the user chose the lines, so that doubts at the edges are settled.
    """
    rows = Rows(cells, bounded=bounded)
    if named := named_rows(rows):
        data = np.isin(np.arange(len(rows.values)), list(named))
        return [Region(_as_list(rows[r], n), cells, data, ~data) for r, n in named.items()]
    usual, data = usual_rows(rows)
    furniture = furniture_rows(rows, data)
    data &= ~furniture
    regions, asides = _regions(rows, data, furniture, usual)
    if asides:
        wordy = np.flatnonzero(~data & (rows.count(cells.kind < DAMAGED) == 0))
        furniture[[r for r in wordy.tolist() if rows.text(r) in asides]] = True
        regions = _regions(rows, data, furniture, usual)[0]
    limits.check_lists(len(regions))
    return regions


def _as_list(row: Cells, name: str) -> Cells:
    first = int(np.argmax(row.kind != WORD))
    values = row[first:]
    values.kind[values.kind == WORD] = DAMAGED
    return replace(values, name=" ".join(filter(None, row.text[:first])).rstrip(": ") or name)


def _regions(
    rows: Rows, data: Mask, furniture: Mask, usual: str | None
) -> tuple[list[Region], set[str]]:
    """Cut the data where other rows interrupt it. ``data`` gains and loses rows at the edges.

    Also gives the text of each interruption that is only furniture.
    """
    kept = np.flatnonzero(~furniture).astype(np.int32)
    edges = np.flatnonzero(np.diff(data[kept], prepend=False, append=False)).reshape(-1, 2)
    regions: list[Region] = []
    asides, end = set(), 0
    for a, b in edges[: limits.MAX_LISTS + 1].tolist():
        a, b, doubted = _settle_edges(rows, data, kept, a, b, usual)
        cells = rows.cells[rows.start[kept[a]] : rows.start[kept[b - 1] + 1]]
        if not data[kept[a] : kept[b - 1] + 1].all():
            span = slice(kept[a], kept[b - 1] + 1)
            cells = cells[np.repeat(data[span], np.diff(rows.start)[span])]
        over = range(kept[a] - 1, max(kept[a] - 4, -1), -1)
        above = [rows[r] for r in takewhile(lambda r: not data[r], over)]
        region = Region(cells, rows.cells, data, furniture, above)
        if a and _are_parameters(rows, int(kept[a - 1])):
            region.parameters = int(kept[a - 1])
        if doubted is not None:
            region.fault, region.doubted = _doubt(rows, doubted), int(rows[doubted].row[0])
        if regions and _alike(regions[-1].cells, cells):
            between = kept[min(end, a - 1) : a].tolist()
            widths = rows.values[kept[a]], len(rows[kept[a]])
            is_list = b - a > 1 and len(cells) > 3
            if is_list and all(_is_furniture(rows[r], regions[0], widths) for r in between):
                asides |= set(map(rows.text, between))
            before = regions[-1]
            if not before.fault:
                before.fault = _doubt(rows, between[0], inside=True)
                before.doubted = int(rows[between[0]].row[0])
            region.fault, region.doubted = before.fault, before.doubted
        regions.append(region)
        end = b
    return regions, asides


def _is_furniture(row: Cells, first: Region, widths: tuple[int, int]) -> bool:
    """Whether a line has no digits, names no columns, and is unlike the heading of the data."""
    words = row.written().split()
    for other in (heading.written().split() for heading in first.heading):
        capitals = len(words) > 1 or (words[0][0].isupper() and other[0][0].isupper())
        if words[:-1] == other[:-1] and capitals:
            return False
    signs = not re.search(r"\w", row[row.kind != WORD].written())  # Dots or dashes, but no NaN.
    wordy = row.kind[0] == WORD and signs and not re.search(r"\d", row.written())
    return bool(wordy) and (len(row) == 1 or len(row) not in widths)


def _alike(one: Cells, other: Cells) -> bool:
    """Whether two regions could be parts of one list."""

    def shape(cells: Cells) -> tuple[int, bool]:
        valued = cells[cells.kind != WORD]
        numbers = valued.value[valued.kind < DAMAGED]
        widths = np.unique(valued.row, return_counts=True)[1]
        return int(np.median(widths)), bool((numbers % 1).any())

    (width, fractions), (other_width, other_fractions) = shape(one), shape(other)
    last_row = other.row[0] == other.row[-1] and other_width < width
    unknown = not (one.kind < DAMAGED).any() or not (other.kind < DAMAGED).any()
    few_wholes = min(len(one), len(other)) < 3 and all(
        (np.abs(c.value) <= 1).all() for c in (one, other)
    )
    free_text = (
        one.packed
        and fractions
        and not (one.kind == WHOLE).any()
        and not (other.kind == WHOLE).any()
    )
    same_kind = fractions == other_fractions or unknown or few_wholes
    return same_kind and (width == other_width or last_row or free_text)


def _doubt(rows: Rows, r: int, *, inside: bool = False) -> InputError:
    words = np.flatnonzero(rows[r].kind == WORD)
    k = int(rows.start[r] + (words[0] if len(words) else 0))
    if not inside:
        return rows.cells.doubt(k, rows.text(r))
    message = _(
        "{place} has “{text}” in the middle of the numbers. Correct it or, if another list "
        "starts there, choose one with lines=(first, last) (--lines FIRST-LAST)."
    )
    return InputError(message.format(place=rows.cells.place(k), text=rows.text(r)))


def _settle_edges(
    rows: Rows, data: Mask, kept: Indices, a: int, b: int, usual: str | None
) -> tuple[int, int, int | None]:
    """Take in a labelled row that begins or ends the data; give one that is in doubt."""
    doubted = None
    body = rows.cells[rows.start[kept[a]] : rows.start[kept[b - 1] + 1]][:5000]
    for step in (-1, 1):
        while 0 <= (k := a - 1 if step < 0 else b) < len(kept) and not data[kept[k]]:
            r = int(kept[k])
            near = int(kept[k - step])
            touching = abs(rows[r].row[0] - rows[near].row[0]) == 1
            verdict = _edge_verdict(rows, r, body, usual, top=step < 0, touching=touching)
            if verdict == "skip" and touching and _is_mistyped(rows, r, near):
                verdict = "ask"
            if verdict != "keep":
                doubted = r if verdict == "ask" and doubted is None else doubted
                break
            data[r] = True
            a, b = min(a, k), max(b, k + 1)
    while b - a > 1 and _is_preamble(rows, kept[a:b]):
        data[kept[a]] = False
        a += 1
    return a, b, doubted


def _edge_verdict(
    rows: Rows, r: int, body: Cells, usual: str | None, *, top: bool, touching: bool
) -> str:
    """``"skip"``, ``"keep"`` or ``"ask"``, for an unusual row next to the data."""
    numbers, label = rows.numbers(r), rows.labels.get(r, "")
    if not rows.values[r]:  # A label that has lost its value, as in "r20 = abc".
        first = rows[r].shown(0)
        lost = bool(usual) and stem(first) == usual and any(map(str.isdigit, first))
        return "ask" if lost else "skip"
    if top and touching and _names_a_group(rows[r], body, chosen=rows.bounded):
        return "keep"
    if label and NOT_DATA.search(label) and not (len(numbers) >= LONG_ROW and top):
        return "ask" if touching and _is_false_result(numbers, label, body) else "skip"
    fractions = bool((body.value[body.kind < DAMAGED] % 1).any())
    alike = (numbers.value % 1).any() if fractions else len(numbers) > 2 - (not label)
    if not fractions and top and touching and _opens_list(rows, r):
        return "keep"
    if not alike and label and touching and not body.packed and not fractions:
        return "ask" if len(rows[r]) == (body.row == body.row[0]).sum() > 1 else "skip"
    if not alike:
        return "skip" if label or len(numbers) or not touching else "ask"
    if not label:
        return "keep" if rows.bounded and not rows.worded[r] else "ask"
    opens = DATA.search(label) or (len(label) == 1 and len(numbers) >= LONG_ROW)  # Such as "a)".
    if rows.bounded or (top and opens and not rows.worded[r]):
        return "keep" if not rows.worded[r] else "ask"
    return "ask" if touching or len(numbers) >= LONG_ROW else "skip"


def _is_false_result(numbers: Cells, label: str, body: Cells) -> bool:
    """Whether a full row under a grid is labelled as, say, its means, and is not."""
    if len(numbers) < LONG_ROW or numbers.packed or not RESULT.search(label):
        return False
    columns = (body.value[(body.column == j) & (body.kind < DAMAGED)] for j in numbers.column)
    true = any(is_statistic(y, label, x) for y, x in zip(numbers.value, columns, strict=True))
    return not true and written_alike(numbers.value, body.value[body.kind < DAMAGED])


def _opens_list(rows: Rows, r: int) -> bool:
    """Whether "Values: 309" is the first of a column of whole numbers, and not its count."""
    row, label = rows[r], rows.labels.get(r, "")
    if len(label) < 3 or ": " not in row.written() or rows.values[r : r + 2].tolist() != [1, 1]:
        return False
    column = np.argmax(np.r_[rows.values[r + 1 :], 0] != 1)
    is_count = any(0 <= n - row.value[-1] < LONG_ROW for n in (column, rows.values[r + 1 :].sum()))
    is_title = row.value[-1] < 20 and not re.search(r"s\b|data", label)  # Such as "Sample: 2".
    return bool(DATA.search(label) and row.kind[-1] == WHOLE and not is_count and not is_title)


def _is_mistyped(rows: Rows, r: int, near: int) -> bool:
    """Whether a row is like the row of data beside it, but for a slip in a label or a value."""
    own, other = (re.fullmatch(r"[^\W\d]+([1-9]\d{0,8})", rows[q].text[0] or "") for q in (r, near))
    follows = own and other and int(own[1]) - int(other[1]) == np.sign(r - near)
    return bool(follows and rows.values[r]) or _has_word_for_value(rows, r, near)


def _has_word_for_value(rows: Rows, r: int, near: int) -> bool:
    """Whether a row is like the row of data beside it, but for a word in place of a value."""
    row, model = rows[r], rows[near]
    label, numbers, known = rows.labels.get(r), rows.numbers(r), rows.numbers(near)
    if not len(numbers) or len(known) < 2 or not (row.kind == WORD).any():
        return False
    if not row.packed:
        aligned = np.array_equal(row.column, model.column)
        aside = label and NOT_DATA.search(label)
        return bool(aligned and not aside and (model.value[row.kind == WORD] % 1 > 0).any())
    if label != rows.labels.get(near) or len(numbers) >= len(known):
        return False
    words, usual = ([stem(t) for t in c.text[c.kind == WORD]] for c in (row, model))
    if len(usual) > 1 and words[: len(usual)] == usual:
        return True
    is_seed = numbers.value[0] == 0 and len(numbers) > 1
    return bool(numbers.value[0] - known.value[0] == np.sign(r - near) and not is_seed)


def _names_a_group(row: Cells, body: Cells, *, chosen: bool) -> bool:
    """Whether a capital such as "A" is no parameter: "B" follows it, or the user chose its line."""

    def capital(text: str | None) -> bool:
        return bool(text and re.fullmatch("[A-Z]", text))

    if row.packed or not capital(row.text[0]) or row.column[-1] not in body.column:
        return False
    followed = any(map(capital, body.text[body.column == row.column[0]]))
    return followed or (chosen and 0 < row.value[-1] < 1)


def _are_parameters(rows: Rows, r: int) -> bool:
    """Whether a row stands under names such as a, c and m, and a blank line follows it."""
    if not r or rows[r + 1].row[0] == rows[r].row[0] + 1:
        return False
    names = rows[r - 1].text[rows[r - 1].kind == WORD]
    known = sum(bool(NOT_DATA.search(stem(name))) for name in names)
    return len(names) == len(rows[r]) < 2 * known and known > 1


def _is_preamble(rows: Rows, region: Indices) -> bool:
    """Whether the first row is bare parameters, a count, or numbers that name the columns."""
    first = rows.numbers(int(region[0]))
    if first.origin == "list" and len(first) == 1:  # A JSON list has nothing but its values.
        return False
    if not len(first) or (first.kind != WHOLE).any() or len(first) < rows.values[region[0]]:
        return False
    if _are_parameters(rows, int(region[0])):
        return True
    rest = rows.cells[rows.start[region[1]] : rows.start[region[-1] + 1]]
    second = rows.numbers(int(region[1]))
    if len(first) == 2 and first.value[0] == 0 and len(second) < 2:  # A value split in two.
        return False
    label = rows.labels.get(int(region[0]))
    if label and label == rows.labels.get(int(region[1])) and len(first) == len(second) == 1:
        return False
    counts_up = len(first) > 1 and (np.diff(first.value) == 1).all()
    if not (rest.value[rest.kind < DAMAGED] % 1).any():
        goes_on = len(second) and second.value[0] == first.value[-1] + 1
        return bool(counts_up and len(first) > 3 and first.value[0] in (0, 1) and not goes_on)
    if len(first) == 1 and first.value[0] == 0 and first.line[0] == 1:  # As in pandas' ",0".
        return bool(first.column[0] > rest.column[0] and not first.packed)
    if len(first) == 1:
        counts = (rows.values[region[1:]].sum(), len(region) - 1)
        only = np.count_nonzero(rest.kind == WHOLE) == 0 or np.nanmax(rest.value) <= 1
        return bool(first.value[0] in counts and first.value[0] > 2 and only and not rows.bounded)
    if counts_up and (len(first) > 2 or len(second) > 2 or (second.kind != WHOLE).all()):
        return len(region) > 2 or len(first) > 2
    return bool((first.value > 1).any() and np.nanmax(rest.value) <= 1)
