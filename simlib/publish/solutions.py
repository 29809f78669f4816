"""The blocks of a worked solution, charts included, as Markdown, HTML and Typst."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import zip_longest

from simlib.core import render
from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.charts import Chart
from simlib.core.language import _
from simlib.core.plain_math import plain_math
from simlib.core.render import escape_markdown, printable
from simlib.publish import formulas, typeset, web
from simlib.publish.extra import has_extra
from simlib.publish.formulas import Markup, Math
from simlib.publish.pictures import Picture

CHART_INCHES = 6.0
PRINTED_INCHES = 4.7
"""On paper a chart is smaller, so that it shares a page with its test."""


def chart_picture(chart: Chart) -> Picture:
    """A chart, drawn."""
    from simlib.plots import chart_png

    return Picture(chart_png(chart), "png", CHART_INCHES)


def to_markdown(blocks: Iterable[Block]) -> str:
    """Markdown that holds its own pictures, at the end, where they are not in a reader's way."""
    parts: list[str] = []
    addresses: list[str] = []
    for block in blocks:
        if isinstance(block, Chart):
            name = f"figure-{len(addresses) + 1}"
            parts.append(f"![{escape_markdown(block.description)}][{name}]")
            addresses.append(f"[{name}]: {chart_picture(block).uri}")
        else:
            parts.append(render.to_markdown([block], top_level=2))
    return "\n\n".join(parts + addresses)


class Writer:
    """Writes blocks in one markup. It is given them all first, so that pandoc runs once."""

    def __init__(self, blocks: Iterable[Block], markup: Markup) -> None:
        wanted = [Math(block.tex, True) for block in blocks if isinstance(block, Formula)]
        self._formulas = formulas.convert(wanted, markup) if has_extra() else {}
        self._markup = markup
        self.pictures: list[Picture] = []

    def write(self, blocks: Iterable[Block]) -> str:
        """The blocks as a fragment of a page. A heading of level 1 is a section of it."""
        shown = list(_with_omissions(blocks))
        if self._markup == "html":
            return "\n\n".join(map(self._html, shown))
        return "\n\n".join(
            f"#lead-in[{self._typst(block)}]" if _leads_in(block, after) else self._typst(block)
            for block, after in zip_longest(shown, shown[1:])
        )

    def _html(self, block: Block) -> str:
        match block:
            case Heading(text, level):
                return _tag(f"h{min(level + 1, 6)}", text)
            case Paragraph(text, strong):
                return _tag("p", text, "conclusion" if strong else "")
            case Note(text):
                label = _tag("strong", _("Note."))
                return f'<aside class="note"><p>{label} {escape(printable(text))}</p></aside>'
            case Formula(tex):
                plain = f'<span class="formula display plain">{escape(plain_math(tex))}</span>'
                return self._formulas.get(Math(tex, True), plain)
            case Table():
                return _html_table(block)
            case Chart():
                picture = web.image(chart_picture(block), printable(block.description))
                return f"<figure>{picture}{_tag('figcaption', block.description)}</figure>"

    def _typst(self, block: Block) -> str:
        match block:
            case Heading(text, level):
                return f"#heading(level: {level + 1}, {_string(text)})"
            case Paragraph(text, strong):
                return f"#{'conclusion' if strong else 'par'}({_string(text)})"
            case Note(text):
                return f"#note[#strong({_string(_('Note.'))}) #{_string(text)}]"
            case Formula(tex):
                plain = f"#align(center, {typeset.literal(plain_math(tex))})"
                return self._formulas.get(Math(tex, True), plain)
            case Table():
                return _typst_table(block)
            case Chart():
                self.pictures.append(replace(chart_picture(block), inches=PRINTED_INCHES))
                picture = typeset.image(self.pictures[-1], printable(block.description))
                return f"#plate({picture}, {_string(block.description)})"


def _with_omissions(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        if isinstance(block, Table) and block.omitted:
            yield Paragraph(_("({n} rows are not shown.)", n=block.omitted))


def _leads_in(block: Block, after: Block | None) -> bool:
    """Whether a sentence announces the next block, and so must stay on its page."""
    return isinstance(block, Paragraph) and not block.strong and isinstance(after, Formula | Table)


def _string(text: str) -> str:
    return typeset.literal(printable(text))


def _tag(name: str, text: str, kind: str = "") -> str:
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{escape(printable(text))}</{name}>"


def _html_table(table: Table) -> str:
    kinds = ["number" if right else "" for right in table.numeric()]

    def row(name: str, cells: Sequence[str]) -> str:
        tags = (_tag(name, cell, kind) for cell, kind in zip(cells, kinds, strict=True))
        return f"<tr>{''.join(tags)}</tr>"

    head = f"<thead>{row('th', table.columns)}</thead>" if any(table.columns) else ""
    body = "\n".join(row("td", cells) for cells in table.cells())
    return f'<div class="table"><table>{head}<tbody>{body}</tbody></table></div>'


def _typst_table(table: Table) -> str:
    array = typeset.array
    rows = [[*map(printable, row)] for row in table.cells()]
    head = [*map(printable, table.columns)]
    words = [" ".join(column).split() for column in zip(head, *rows, strict=True)]
    longest = [sorted(set(column), key=lambda word: (-len(word), word))[:3] for column in words]
    arguments = [
        array("right" if flag else "left" for flag in table.numeric()),
        array(array(map(_string, column)) for column in longest),
        array(map(_string, head if any(head) else [])),
        array(array(map(_string, row)) for row in rows),
    ]
    return f"#ruled({', '.join(arguments)})"
