"""TeX formulas as MathML and as Typst, by way of pandoc, whose slips are mended here."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple, TypeAlias
from xml.etree import ElementTree

from simlib.core.plain_math import plain_math
from simlib.publish.extra import run_lua

Markup: TypeAlias = Literal["html", "typst"]
SHORT_INLINE, LONG_INLINE = 14, 24
"""In characters: a short formula is kept on one line, and a long one may not fit a phone."""


class Math(NamedTuple):
    """A formula in TeX, in a line of text or displayed."""

    tex: str
    display: bool


# What MathJax shows in a notebook, in words that pandoc knows.
_TEX = {
    r"\\label\{[^{}]*\}|\\nonumber\b|\\notag\b": "",
    r"\\tag\*\{([^{}]*)\}": r"\\qquad\\text{\1}",
    r"\\tag\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
    r"\\(begin|end)\{equation\*?\}": "",
    r"\\(begin|end)\{(?:align|eqnarray)\*?\}": r"\\\1{aligned}",
    r"\\(begin|end)\{(?:gather|multline)\*?\}": r"\\\1{gathered}",
    r"\{\\rm\b\s*": r"{}\\mathrm{",
    r"\{\\bf\b\s*": r"{}\\mathbf{",
    r"([_^])\{\}(?=\\math(?:rm|bf))": r"\1",
    r"\\textcolor\{[^{}]*\}": "",
    r"\\(sen|mcd|mcm|lcm)(?![A-Za-z])": r"\\operatorname{\1}",
    r"\\mod(?![A-Za-z])": r"\\bmod",
    r"\\dots(?=\s*(?:[-+=<>]|\\(?:cdot|times|leq?|geq?|oplus|to)\b))": r"\\cdots",
    r"\{,\}": r"\\text{,}",
}
# Pandoc's Typst has one kind of fraction, so the others carry a mark through it.
_MARKS = {
    r"\\([td])frac\s*\{": r"\\frac{\\text{@\1}{}",
    r"\\([td])frac\s*(\w|\\[A-Za-z]+)": r"\\frac{\\text{@\1}\2}",
}
_TYPST = {
    r'frac\(upright\("@([td])"\)': r"\1frac(",
    r'upright\(","\)': r'class("normal", \\,)',
    r'upright\((" [^"]*"|"[^"]* ")\)': r"words(\1)",
    r"\bsect\b(?!\")": "inter",
    r"\b(times|dot|minus|plus|dash)\.circle\b": r"\1.o",
    r"#h\(-1em\)": "#h(-0.17em)",
    r"#h\(0em\)": "thick",
    r"#hide\[([^\[\]]*)\]": r"#hide[$\1$]",
    r"#scale\(x: (\d+)%, y: \d+%\)\[([{}])\]": r"big(\\\2, #\1%)",
    r"#scale\(x: (\d+)%, y: \d+%\)\[(\\.|[^\]]+)\]": r"big(\2, #\1%)",
    r'big\( class\("normal", \\\|\), (#\d+%)\)': r'class("normal", big(\\|, \1))',
    r"∥([^∥]*)∥": r"lr(‖\1‖)",
    r"\b(square\.\w+)\.tiny": r"\1",
    r"#box\(stroke: black, inset: 3pt,": "#boxed(",
    r"\bmed mod med\b": 'med class("normal", mod) med',
}
_TEXT = re.compile(r"\\text(?:rm|bf|it)?\{(?:\\.|[^\\{}])*\}")
_SPACE = "\N{BLANK SYMBOL}"
_RELATIONS, _OPENING, _CLOSING = set("=≈≡<>≤≥→"), set("([{"), set(")]}")
_TYPST_TOKEN = re.compile(
    r'((?:upright|bold|italic|mono|sans)\(|delim: )?("(?:\\.|[^"\\])*")|\\\||\\.|\bparallel\b'
)


def convert(formulas: Iterable[Math], markup: Markup, *, macros: str = "") -> dict[Math, str]:
    """Each formula in the given markup. One that pandoc cannot read is left out."""
    distinct = list(dict.fromkeys(formulas))
    if not distinct:
        return {}
    job = [{"tex": _prepared(math.tex, markup), "display": math.display} for math in distinct]
    answers = run_lua("formulas.lua", {"format": markup, "macros": macros, "formulas": job})
    converted = {}
    for math, written in zip(distinct, answers, strict=True):
        answer = written.strip().replace(_SPACE, " ")
        if markup == "html" and answer.startswith("<math"):
            converted[math] = _mended_mathml(answer, math)
        elif markup == "typst" and answer.startswith("$"):
            converted[math] = _mended_typst(answer, math)
    return converted


def _substituted(text: str, rules: Mapping[str, str]) -> str:
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return text


def _prepared(tex: str, markup: Markup) -> str:
    tex = _substituted(tex, _TEX).strip()
    # In text, pandoc swallows the space after an escaped sign such as \%.
    tex = _TEXT.sub(lambda text: re.sub(r"(\\[%&_#${}]) ", rf"\1{_SPACE}", text[0]), tex)
    if "\\\\" in tex and "\\begin" not in tex and "\\substack" not in tex:
        tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"
    if markup == "html":
        return tex
    tex = re.sub(r"(?s)\\begin\{cases}.*?\\end", lambda m: m[0].replace("&", r"&\quad "), tex)
    return _substituted(tex, _MARKS)


def _mended_mathml(mathml: str, math: Math) -> str:
    # Browsers put the space of an operator round a slash and a bar, and drop a text's own.
    mathml = re.sub(r"<mo>([/|‖∥])</mo>", r'<mo lspace="0" rspace="0">\1</mo>', mathml)
    gap = '<mspace width="0.333em"></mspace>'  # Pandoc's stand-in for that space.
    mathml = re.sub(rf"{gap}(?=<mtext[^>]*> )|(?<= </mtext>){gap}", "", mathml)
    mathml = re.sub(r"<mtext[^>]*>[^<]*", _hard_spaces, mathml)
    kind = "display" if math.display else "inline"
    if len(plain_math(math.tex)) > LONG_INLINE:
        kind, mathml = f"{kind} long", _breakable(mathml, math.display)
    return f'<span class="formula {kind}">{mathml}</span>'


def _breakable(mathml: str, display: bool) -> str:
    """Browsers never break a formula. Cut it at wide spaces and relations, to fit a phone."""
    row = ElementTree.fromstring(re.sub(' xmlns="[^"]*"', "", mathml))[0][0]
    clauses: list[list[str]] = [[""]]
    depth = 0
    for node in row if row.tag == "mrow" else [row]:
        sign = node.text if node.tag == "mo" else None
        depth += (sign in _OPENING) - (sign in _CLOSING)
        if depth == 0 and sign in _RELATIONS:
            node.set("form", "infix")
            clauses[-1].append("")
        clauses[-1][-1] += ElementTree.tostring(node, "unicode", short_empty_elements=False)
        if depth == 0 and node.tag == "mspace" and node.get("width") in ("1.0em", "2.0em"):
            clauses.append([""])
    start = f'<math displaystyle="{str(display).lower()}">'
    return "".join(
        f"<span>{''.join(f'{start}{part}</math>' for part in parts if part)}</span>"
        for parts in clauses
    )


def _hard_spaces(found: re.Match[str]) -> str:
    tag, close, text = found[0].partition(">")
    return tag + close + text.replace(" ", "\N{NO-BREAK SPACE}")


def _mended_typst(source: str, math: Math) -> str:
    def mend(token: re.Match[str]) -> str:
        if token[2]:  # A bare string is an operator's name.
            return token[0] if token[1] or len(token[2]) <= 3 else f"op({token[2]})"
        if token[0] == r"\|":
            return ' class("normal", \\|)'
        if token[0] == "parallel" and r"\parallel" not in math.tex:
            return 'class("normal", bar.v.double)'
        return token[0]

    body = _substituted(_TYPST_TOKEN.sub(mend, source[1:-1]), _TYPST).strip().replace("\n", " ")
    if math.display:
        return f"$ {body} $"
    if re.search("frac|binom", math.tex):
        body = f"strut {body}"
    return f"#box(${body}$);" if len(plain_math(math.tex)) <= SHORT_INLINE else f"${body}$"
