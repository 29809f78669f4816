"""Lists between brackets, as programs write them. Nothing here is ever evaluated."""

from __future__ import annotations

import re
from dataclasses import replace

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data import limits
from simlib.data.cell_kinds import DAMAGED, WORD, classify
from simlib.data.cells import NEW_LINE, NEW_ROW, Cells, shorten
from simlib.data.options import Options
from simlib.data.separators import split

_BRACKET = re.compile(r"[\[\](){}]")
_SEVERAL = re.compile(r"[\d.]['\"fdL]?[\])]*[\s,;]")
_OPENS_LIST = re.compile(r"[\[({\s'\"]*(?:[\w.]+\([\[(]*)?[-+.]?\d")
_NAME = re.compile(r"([^\W\d][\w.]*)(?:\[\d*\])?['\"]? *(?:=|<-|:)[^=:\n]*\s*$")
_KEYWORD = re.compile(r",\s*[a-z]+ ?= ?(?:\([\d, ]*\)|[\w.'\"<]+)")
_FEW = 3
"""Up to this many lists without names are so many samples; more are the rows of one table."""

Span = tuple[int, int]


def read_literals(text: str, options: Options) -> tuple[list[Cells], list[tuple[int, str]]]:
    """A table for each list, and the lines outside them; nothing if the text is not lists."""
    spans = _lists(text) if any(sign in text for sign in "[({") else []
    if not spans:
        return [], []
    gaps = list(
        zip(
            [0, *(end for _start, end in spans)],
            [*(s for s, _end in spans), len(text)],
            strict=True,
        )
    )
    outside = [text[start:end] for start, end in gaps]
    if not _holds_the_data(text, "\n".join(outside)):
        return [], []
    names = [found[1] if (found := _NAME.search(gap[-200:])) else "" for gap in outside[:-1]]
    if len(spans) > _FEW and len({name.rstrip("0123456789") for name in names}) == 1:
        if any(re.search(r"\w", gap) for gap in outside[1:-1]):
            return [], []  # Labelled lines.
        spans, names, outside = [(spans[0][0], spans[-1][1])], names[:1], [outside[0], outside[-1]]
    limits.check_lists(len(spans))
    tables, skipped, line = [], [], 1
    for k, gap in enumerate(outside):
        skipped += _other_lines(gap, line, first=k == 0, last=k == len(spans))
        line += gap.count("\n")
        if k < len(spans):
            body = text[slice(*spans[k])]
            tables.append(replace(_table(body, line, options), title=names[k]))
            line += body.count("\n")
    return tables, skipped


def _holds_the_data(text: str, outside: str) -> bool:
    """Whether the brackets hold the data, rather than an aside in a title."""
    if 2 * len(outside) < len(text):
        return True
    return not re.search(r"(?m)^[ \t]*[-+.]?\d", outside) and (
        2 * sum(map(str.isdigit, outside)) < sum(map(str.isdigit, text))
    )


def _lists(text: str) -> list[Span]:
    """The outermost pairs of brackets that hold several numbers."""
    spans, others, depth, start = [], [], 0, 0
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "[({":
            start, depth = start if depth else bracket.start(), depth + 1
            limits.check_depth(depth)
        elif depth:
            depth -= 1
            if not depth and _is_list(text, start, bracket.end()):
                spans.append((start, bracket.end()))
            elif not depth and not text[max(start - 1, 0) : start].isalnum():
                others.append((start, bracket.end()))
    if depth and _OPENS_LIST.match(text, start) and _SEVERAL.search(text, start):
        raise InputError(
            _(
                "The bracket opened on line {number} is never closed, so the list may be cut "
                "short. Copy all of it, or close the bracket.",
                number=text.count("\n", 0, start) + 1,
            )
        )
    return _with_end_rows(text, spans, others) if len(spans) > 1 else spans


def _with_end_rows(text: str, spans: list[Span], others: list[Span]) -> list[Span]:
    """Lists in a row take in the short or damaged ones at their ends, as in "[0.5]"."""

    def continues(span: Span, opening: int, gap: str) -> bool:
        first = re.match(r"\s*([^\s,;]+) *(?:$|[,;]| [^\w\s]| \d)", text[span[0] + 1 : span[1] - 1])
        valued = first and classify(first[1])[0] != WORD
        return bool(valued and text[span[0]] == text[opening] and re.fullmatch(r"[\s,;]*", gap))

    before, after = [spans[0]], [spans[-1]]
    for span in (s for s in reversed(others) if s < spans[0]):
        if not continues(span, spans[0][0], text[span[1] : before[-1][0]]):
            break
        before.append(span)
    for span in (s for s in others if s > spans[-1]):
        if not continues(span, spans[-1][0], text[after[-1][1] : span[0]]):
            break
        after.append(span)
    return [*before[:0:-1], *spans, *after[1:]]


def _is_list(text: str, start: int, end: int) -> bool:
    inside = text[start : min(end, start + 200)]
    if re.fullmatch(r".0[,;] ?1.", inside) or not _SEVERAL.search(inside):
        return False
    return sum(map(str.isdigit, inside)) > sum(map(str.isalpha, _KEYWORD.sub("", inside))) / 2


def _other_lines(gap: str, line: int, *, first: bool, last: bool) -> list[tuple[int, str]]:
    """The lines between two lists. A bare number there may have fallen out of one."""
    pieces = gap.split("\n")
    skipped = []
    for k, piece in enumerate(pieces):
        if re.fullmatch(r"[\s,;]*[-+.]?\d[-+\d.,;eE\s\])}]*", piece):
            raise InputError(
                _(
                    "Line {number} has “{text}” outside the brackets of the list. Move it inside "
                    "or remove it.",
                    number=line + k,
                    text=shorten(piece.strip()),
                )
            )
        if re.search(r"\w", piece) and (k > 0 or first) and (k < len(pieces) - 1 or last):
            skipped.append((line + k, shorten(piece.strip())))
    return skipped


def _table(body: str, line: int, options: Options) -> Cells:
    """Each innermost list is a row, however many lines it takes."""
    for sign in ("#", "//"):
        if sign in body:
            body = re.sub(rf"{sign} [^\n]*", "", body)
    if "=" in body:
        body = _KEYWORD.sub(lambda found: "\n" * found[0].count("\n"), body)
    if "(" in body:
        body = re.sub(r"(?<![\w.])[A-Za-z][\w.]*\(", "(", body)
    if "..." in body and "," not in body and body.count("...") == body.count("...\n"):
        # MATLAB continues each line with dots; NumPy's dots stand alone on theirs.
        body = re.sub(r"(?<=[\d;]) ?\.\.\.\n", "\n", body) if "[[" not in body else body
    if re.search(r"\d ?;\s*[-.\d]+[ ,]+[-.\d]+\.", body[:1000]):
        body = body.replace(";", NEW_ROW)
    body = re.sub(r"[\])}][\])} ]*(?:,|\.(?![\d.]))?", NEW_ROW, body.replace("\n", NEW_LINE))
    for sign in "[({'\"":
        body = body.replace(sign, " ")
    start = body[:1000]
    if options.separator is None and "," in start and not re.search(r"[\d.][,;]?\s+[-.\d]", start):
        options = replace(options, separator=";" if ";" in start else ",", decimal=options.decimal)
    if options.separator == "," and options.decimal is None:
        options = replace(options, decimal=".")
    cells = split(body, options, first_line=line, packed=True)
    if len(cells) and cells.row[0] == cells.row[-1]:  # A plain list has no header or footer.
        cells.kind[cells.kind == WORD] = DAMAGED
    return cells
