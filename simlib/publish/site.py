"""The handouts as web pages."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from html import escape, unescape
from pathlib import Path
from urllib.parse import quote

from simlib.core.language import _
from simlib.publish import web
from simlib.publish.draft import Draft
from simlib.publish.layout import Layout, edition_name
from simlib.publish.pictures import Picture

INDEX = "index.html"
PROSE_LINE = 100
"""A printed line longer than this is a sentence to wrap, and not a row of a table."""

_PUNCTUATED = re.compile(r'([(¿¡“«]*)(<span class="formula inline">.*?</span>)([.,;:?!)”»]*)')


class Page(Layout):
    """A chapter in HTML."""

    def body(self) -> str:
        """A browser would break the line between a formula and its full stop."""
        return _PUNCTUATED.sub(
            lambda m: f'<span class="tied">{m[0]}</span>' if m[1] or m[3] else m[0], super().body()
        )

    def words(self, text: str) -> str:
        return escape(text)

    def word(self, code: str) -> str:
        return f"<code>{escape(code)}</code>"

    def code(self, source: str, language: str) -> str:
        from pygments import highlight  # type: ignore[import-untyped]
        from pygments.formatters import HtmlFormatter  # type: ignore[import-untyped]
        from pygments.lexers import PythonLexer  # type: ignore[import-untyped]

        python = language in ("python", "py", "ipython3")
        text = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)) if python else None
        return f'<pre tabindex="0"><code>{(text or escape(source)).rstrip()}</code></pre>'

    def printed(self, text: str) -> str:
        wrapped = " wrapped" if max(map(len, text.split("\n"))) > PROSE_LINE else ""
        return f'<pre class="printed{wrapped}" tabindex="0">{escape(text)}</pre>'

    def worked(self, body: str) -> str:
        return f'<div class="worked">\n{body}\n</div>'

    def image(self, picture: Picture, description: str) -> str:
        return web.image(picture, description)

    def figure(self, image: str, label: str, caption: str) -> str:
        words = f"<strong>{escape(label)}.</strong> {caption}"
        return f"<figure>{image}<figcaption>{words}</figcaption></figure>"

    def panel(self, title: str, figure: str, table: str) -> str:
        return f'<div class="panel"><p class="name">{escape(title)}</p>{figure}\n{table}</div>'

    def heading(self, level: int, body: str, anchor: str, listed: bool) -> str:
        return f'<h{level} id="{anchor}">{body}</h{level}>'

    def anchor(self, name: str) -> str:
        return f'<span id="{name}"></span>'

    def fold(self, style: str, title: str, body: str) -> str:
        state = "" if style == "hint" else " open"
        return f'<details class="{style}"{state}><summary>{title}</summary>\n{body}\n</details>'

    def link(self, address: str, body: str) -> str:
        return f'<a href="{escape(address)}">{body}</a>'

    def reference(self, chapter: str, anchor: str, body: str) -> str:
        page = "" if anchor and chapter == self.draft.path.stem else _page_of(chapter)
        return self.link(f"{page}#{anchor}" if anchor else page, body)


def chapter_page(
    draft: Draft,
    names: Mapping[str, str],
    *,
    teacher: bool,
    author: str,
    warn: Callable[[str], object],
) -> bytes:
    """A chapter's page. ``names`` has the name of each chapter of the site, in order."""
    page = Page(draft, names, warn)
    kicker = _("Chapter {number}", number=draft.number)
    if teacher:
        kicker += f" · {edition_name(teacher)}"
    sections = "".join(
        f'<a href="#{slot["anchor"]}">{escape(draft.plain(slot["text"]))}</a>'
        for slot in draft.sections()
    )
    pages = _neighbours(draft.path.stem, names)
    body = (
        f'{pages}\n<main>\n<header><p class="kicker">{escape(kicker)}</p>'
        f"<h1>{escape(draft.title)}</h1></header>\n"
        f'<nav class="sections" aria-label="{escape(_("Sections"))}">{sections}</nav>\n'
        f"{page.body()}\n</main>\n{pages}"
    )
    return web.web_page(draft.name, body, author=author)


def index_page(
    names: Mapping[str, str],
    files: Collection[str],
    *,
    book: str,
    title: str,
    author: str,
    teacher: bool,
) -> bytes:
    """The list of chapters, with links to those PDFs that are among ``files``."""
    items = []
    for stem, name in names.items():
        pdf = f'<a class="file" href="{quote(stem)}.pdf">PDF</a>' if f"{stem}.pdf" in files else ""
        items.append(f'<li>{pdf}<a href="{_page_of(stem)}">{escape(name)}</a></li>\n')
    whole = f'<p><a href="{book}">{escape(_("The whole book, in PDF"))}</a></p>'
    body = (
        f'<main>\n<header><p class="kicker">{escape(edition_name(teacher))}</p>'
        f'<h1>{escape(title)}</h1><p class="byline">{escape(author)}</p></header>\n'
        f'<ul class="chapters">\n{"".join(items)}</ul>\n{whole if book in files else ""}</main>'
    )
    return web.web_page(title, body, author=author)


def name_on_page(path: Path) -> str:
    """The name of a chapter whose page an earlier build wrote."""
    found = re.search("<title>(.*?)</title>", path.read_text(encoding="utf-8", errors="replace"))
    return unescape(found[1]) if found else path.stem


def _page_of(stem: str) -> str:
    return f"{quote(stem)}.html"


def _neighbours(stem: str, names: Mapping[str, str]) -> str:
    stems = list(names)
    at = stems.index(stem)

    def link(others: list[str], relation: str, form: str) -> str:
        if not others:
            return "<span></span>"
        words = form.format(escape(names[others[0]]))
        return f'<a rel="{relation}" href="{_page_of(others[0])}">{words}</a>'

    return (
        f'<nav class="pages">{link(stems[:at][-1:], "prev", "←&nbsp;{}")}'
        f'<a href="{INDEX}">{escape(_("Contents"))}</a>'
        f"{link(stems[at + 1 :], 'next', '{}&nbsp;→')}</nav>"
    )
