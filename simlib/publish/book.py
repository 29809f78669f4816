"""The handouts as PDF: a chapter alone, or all of them as a book."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from urllib.parse import quote

from simlib.core.language import _
from simlib.publish import typeset
from simlib.publish.draft import Draft
from simlib.publish.flatten import Piece
from simlib.publish.layout import Layout, edition_name
from simlib.publish.pictures import Picture
from simlib.publish.typeset import literal


class Typeset(Layout):
    """A chapter in Typst. A link to a chapter that is not ``bound`` with it opens its PDF."""

    def __init__(
        self,
        draft: Draft,
        chapters: Collection[str],
        bound: Mapping[str, Draft],
        warn: Callable[[str], object],
    ) -> None:
        super().__init__(draft, chapters, warn)
        self.bound = bound
        self.pictures: list[Picture] = []

    def chapter(self, note: str) -> str:
        """The chapter with its opening, on a new page."""
        draft = self.draft
        kicker = " · ".join(filter(None, [_("Chapter {number}", number=draft.number), note]))
        title = f'[#heading(numbering: n => "{draft.number}.", {literal(draft.title)})'
        label = self._label(draft.path.stem, "")
        opening = f"#chapter({literal(kicker)}, {literal(draft.name)}, {title} {label}])"
        return f"{opening}\n{self.body()}"

    def start(self, piece: Piece) -> str:
        if missing := typeset.missing_glyphs(piece.text + piece.description + piece.title):
            message = _("{place}: the PDF's fonts lack {characters}, so each is shown by its name.")
            self.warn(message.format(place=piece.place, characters=" ".join(missing)))
        return typeset.place_mark(piece.place)

    def words(self, text: str) -> str:
        return f"#{literal(text)};"

    def word(self, code: str) -> str:
        return f"#raw({literal(code)});"

    def code(self, source: str, language: str) -> str:
        return f"#listing({literal(source)}, {literal(language) if language else 'none'})"

    def cell(self, piece: Piece) -> str:
        shown = [p for p in self.draft.pieces if p.place == piece.place and p is not piece]
        sticky = bool(shown) and not shown[0].picture
        return f'#listing({literal(piece.text)}, "python", sticky: {str(sticky).lower()})'

    def printed(self, text: str) -> str:
        return f"#printed({literal(text)})"

    def worked(self, body: str) -> str:
        return f"#worked[\n{body}\n]"

    def image(self, picture: Picture, description: str) -> str:
        self.pictures.append(picture)
        return f"#{typeset.image(picture, description)};"

    def figure(self, image: str, label: str, caption: str) -> str:
        return f"#plate([{image}], [#strong({literal(label + '.')}) {caption}])"

    def panel(self, title: str, figure: str, table: str) -> str:
        return f"#panel({literal(title)})[\n{figure}\n\n{table}\n]"

    def heading(self, level: int, body: str, anchor: str, listed: bool) -> str:
        options = f"level: {level}, outlined: {str(listed and level < 4).lower()}"
        return f"#heading({options})[{body}] {self._label(self.draft.path.stem, anchor)}"

    def anchor(self, name: str) -> str:
        return f"#[#metadata(none){self._label(self.draft.path.stem, name)}];"

    def fold(self, style: str, title: str, body: str) -> str:
        return f'#folded("{style}", [{title}])[\n{body}\n]'

    def link(self, address: str, body: str) -> str:
        return f"#link({literal(address)})[{body}];"

    def reference(self, chapter: str, anchor: str, body: str) -> str:
        if chapter not in self.bound:
            return self.link(f"{quote(chapter)}.pdf", body)
        known = anchor in self.bound[chapter].anchors
        return f"#link({self._label(chapter, anchor if known else '')})[{body}];"

    def _label(self, chapter: str, anchor: str) -> str:
        return f"<chapter{list(self.bound).index(chapter)}{'-' if anchor else ''}{anchor}>"


def chapter_pdf(
    draft: Draft,
    chapters: Collection[str],
    *,
    teacher: bool,
    author: str,
    paper: str,
    warn: Callable[[str], object],
) -> bytes:
    """One chapter, whose links lead to the PDFs of ``chapters`` beside it."""
    layout = Typeset(draft, chapters, {draft.path.stem: draft}, warn)
    body = layout.chapter(edition_name(teacher) if teacher else "")
    return typeset.make_pdf(body, layout.pictures, title=draft.name, author=author, paper=paper)


def book_pdf(
    drafts: Sequence[Draft], *, teacher: bool, title: str, author: str, paper: str
) -> bytes:
    """Every chapter, after a title page and the contents."""
    bound = {draft.path.stem: draft for draft in drafts}
    layouts = [Typeset(draft, bound, bound, warn=lambda repeated: None) for draft in drafts]
    cover = [title, _("Lecture notes and exercises"), edition_name(teacher), author]
    parts = [
        f"#title-page({', '.join(map(literal, cover))})",
        f"#contents({literal(_('Contents'))})",
        *(layout.chapter("") for layout in layouts),
    ]
    pictures = [picture for layout in layouts for picture in layout.pictures]
    return typeset.make_pdf("\n\n".join(parts), pictures, title=title, author=author, paper=paper)
