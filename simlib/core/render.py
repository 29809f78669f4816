"""Blocks as Markdown, HTML, terminal text and JSON. Charts are left to ``simlib.plots``."""

from __future__ import annotations

import html
import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.charts import Chart
from simlib.core.language import _
from simlib.core.plain_math import plain_math

TEXT_WIDTH = 88


def printable(text: str) -> str:
    """One line of text, without the control characters that could steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+", " ", text).strip(" ")


def escape_markdown(text: str) -> str:
    """Text that Markdown shows as it is: no emphasis, link, HTML, list or formula."""
    text = re.sub(r"[\\`*_{}\[\]|#~^@]", r"\\\g<0>", printable(text))
    text = html.escape(text, quote=False)
    text = re.sub(r"^([-+:])(?=[-\s]|$)", r"\\\1", text)
    text = re.sub(r"^(\(?\w+)([.)])(?=\s)", r"\1\\\2", text)
    text = re.sub(r"(?i)(:)(?=//)|(?<=www)(\.)", r"\\\g<0>", text)
    # MathJax pairs up dollar signs after Markdown has run, unless a tag stands between them.
    return text.replace("$", r"<span>\$</span>")


def to_markdown(blocks: Iterable[Block], *, top_level: int = 4) -> str:
    """Markdown in which a level-1 heading has ``top_level`` hash signs."""
    parts = []
    for block in _without_charts(blocks):
        match block:
            case Heading(text, level):
                parts.append(f"{'#' * min(6, top_level + level - 1)} {escape_markdown(text)}")
            case Paragraph(text, strong):
                parts.append(f"**{escape_markdown(text)}**" if strong else escape_markdown(text))
            case Note(text):
                parts.append(f"> **{_('Note.')}** {escape_markdown(text)}")
            case Formula(tex):
                parts.append(f"$${tex}$$")
            case Table():
                rule = ["--:" if right else ":--" for right in block.numeric()]
                rows = [[*map(escape_markdown, row)] for row in (block.columns, *block.cells())]
                lines = [f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:])]
                parts.append("\n".join(lines))
    return "\n\n".join(parts)


def to_html(blocks: Iterable[Block]) -> str:
    """An HTML fragment for a live panel; formulas are left for MathJax."""
    parts = []
    for block in _without_charts(blocks):
        match block:
            case Heading(text, level):
                parts.append(_tag(f"h{min(6, level + 3)}", text))
            case Paragraph(text, strong):
                parts.append(f"<p>{_tag('strong', text)}</p>" if strong else _tag("p", text))
            case Note(text):
                label = _tag("strong", _("Note."))
                parts.append(f"<blockquote>{label} {_tag('span', text)}</blockquote>")
            case Formula(tex):
                parts.append(f"<div>$${html.escape(tex)}$$</div>")
            case Table():
                right = block.numeric()
                body = "".join(_html_row("td", row, right) for row in block.cells())
                head = _html_row("th", block.columns, right)
                parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
    return "\n".join(parts)


def to_text(blocks: Iterable[Block]) -> str:
    """Text for a terminal."""
    parts = []
    for block in _without_charts(blocks):
        match block:
            case Heading(text, level):
                text = printable(text)
                parts.append(f"{text}\n{('=' if level == 1 else '-') * len(text)}")
            case Paragraph(text):
                parts.append(_wrap(text))
            case Note(text):
                parts.append(_wrap(f"{_('Note.')} {text}"))
            case Formula(tex):
                parts.append(textwrap.indent(plain_math(tex), "    "))
            case Table():
                parts.append(_text_table(block))
    return "\n\n".join(parts)


def to_data(blocks: Iterable[Block]) -> list[dict[str, Any]]:
    """The blocks as values that ``json.dumps`` takes."""
    data = []
    for block in blocks:
        kind = type(block).__name__.lower()
        if isinstance(block, Table):
            table = {"columns": block.columns, "rows": block.shown(), "omitted": block.omitted}
            data.append(jsonable({"type": kind, **table}))
        elif not isinstance(block, Chart):
            data.append({"type": kind, **vars(block)})
    return data


def jsonable(value: Any) -> Any:
    """NumPy values as Python ones, and NaN or infinity as ``None``, which strict JSON needs."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, int | str | None) else str(value)


def _without_charts(blocks: Iterable[Block]) -> Iterable[Block]:
    for block in blocks:
        if not isinstance(block, Chart):
            yield block
        if isinstance(block, Table) and block.omitted:
            yield Paragraph(_("({n} rows are not shown.)", n=block.omitted))


def _tag(name: str, text: str, attributes: str = "") -> str:
    safe = re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(printable(text)))
    return f"<{name}{attributes}>{safe}</{name}>"


def _html_row(name: str, cells: Sequence[str], right: Sequence[bool]) -> str:
    styles = [f' style="text-align:{"right" if flag else "left"}"' for flag in right]
    return f"<tr>{''.join(_tag(name, c, s) for c, s in zip(cells, styles, strict=True))}</tr>"


def _wrap(text: str) -> str:
    return textwrap.fill(
        printable(text), TEXT_WIDTH, break_long_words=False, break_on_hyphens=False
    )


def _text_table(table: Table) -> str:
    rows = [[*map(printable, row)] for row in (table.columns, *table.cells())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    pads = [str.rjust if right else str.ljust for right in table.numeric()]
    return "\n".join(
        "  ".join(pad(c, w) for pad, c, w in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    )
