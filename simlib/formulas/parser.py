"""From text to a tree, with a message that shows the fix for each usual slip."""

from __future__ import annotations

import difflib
import math
import re
from typing import NamedTuple, NoReturn

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.formulas.tree import (
    COMPARISONS,
    CONSTANTS,
    FUNCTIONS,
    SYNONYMS,
    TWO_ARGUMENTS,
    Node,
)

MAX_CHARACTERS = 500
MAX_TOKENS = 250
MAX_DEPTH = 30

_SPELLINGS = {
    "**": "^", "−": "-", "–": "-", "·": "*", "×": "*", "⋅": "*", "÷": "/", "≤": "<=", "≥": ">=",
    "≠": " != ", "π": " pi ", "√": " sqrt", "[": "(", "]": ")", "{": "(", "}": ")",
}  # fmt: skip
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_NAME = r"[a-záéíóúñ]+[0-9]*"
_VARIABLE = r"[a-z]|[xk][1-9][0-9]*"


class Token(NamedTuple):
    text: str
    start: int
    end: int


def parse(text: str) -> Node:
    """The tree of a formula such as ``"2x^2 + sen(x)"``."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            _("The formula is too long: the limit is {n} characters.", n=MAX_CHARACTERS)
        )
    if not text.strip():
        raise InputError(_("The formula is empty. Type one, such as x^2."))
    return _Parser(_tidy(text)).formula()


def _tidy(text: str) -> str:
    """One spelling for each sign, in lower case."""
    text = re.sub(r"\b(?:np|numpy|math)\.", "", text.lower())
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{power[0].translate(_RAISED)} ", text)
    for written, meant in _SPELLINGS.items():
        text = text.replace(written, meant)
    return " ".join(text.split())


class _Parser:
    """Recursive descent: one method for each level of precedence, from the loosest."""

    def __init__(self, text: str) -> None:
        found = re.finditer(rf"{_NUMBER}|{_NAME}|[<>=]=|!=(?!=)|\S", text)
        self.tokens = [Token(match[0], *match.span()) for match in found]
        if len(self.tokens) > MAX_TOKENS:
            raise InputError(
                _("The formula is too long: the limit is {n} numbers, names and signs.").format(
                    n=MAX_TOKENS
                )
            )
        self.tokens.append(Token("", len(text), len(text)))
        self.text, self.position, self.depth = text, 0, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def last(self) -> Token:
        return self.tokens[self.position - 1]

    def take(self, *signs: str) -> str:
        """Step over the next token and return it, if it is one of ``signs``."""
        if self.next.text not in signs:
            return ""
        self.position += 1
        return self.last.text

    def formula(self) -> Node:
        node = self.comparison()
        if self.next.text:
            self.unexpected()
        return node

    def comparison(self) -> Node:
        left = self.sum()
        if not (sign := self.take(*COMPARISONS)):
            return left
        middle = self.sum()
        node = Node(sign, (left, middle))
        if sign := self.take(*COMPARISONS):  # 0 < x < 1
            return Node("*", (node, Node(sign, (middle, self.sum()))))
        return node

    def sum(self) -> Node:
        node = self.product()
        while sign := self.take("+", "-"):
            node = Node(sign, (node, self.product()))
        return node

    def product(self) -> Node:
        node, divisor = self.signed(), None
        while (sign := self.take("*", "/", "%")) or self.factor_follows():
            if not sign and divisor is not None:
                self.ambiguous(divisor)
            divisor = self.next.start if sign in ("/", "%") else None
            node = Node({"": "*", "%": "mod"}.get(sign, sign), (node, self.signed()))
        return node

    def factor_follows(self) -> bool:
        """Whether a product is written without its sign, as in 2x, x(1 - x) or k 2^k."""
        if re.fullmatch(_NUMBER, self.next.text):
            raised = self.tokens[self.position + 1].text == "^"
            after_exponent = self.tokens[self.position - 2].text == "^"
            return raised and (after_exponent or not re.fullmatch(_NUMBER, self.last.text))
        return bool(re.fullmatch(rf"\(|{_NAME}", self.next.text))

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(
                _("The formula is nested too deeply: the limit is {n} levels.", n=MAX_DEPTH)
            )
        sign = self.take("+", "-")
        node = self.signed() if sign else self.power()
        self.depth -= 1
        return Node("negative", (node,)) if sign == "-" else node

    def power(self) -> Node:
        base = self.atom()
        if self.take("!"):
            base = Node("factorial", (base,))
        if not self.take("^"):
            return base
        start, exponent = self.next.start, self.signed()
        touching = self.next.start == self.last.end and self.last.text != ")"
        if touching and re.fullmatch(rf"pi|(?!e){_VARIABLE}", self.next.text):
            self.ambiguous(start)
        if base == Node("constant", text="e"):
            return Node("exp", (exponent,))
        return Node("^", (base, exponent))

    def atom(self) -> Node:
        text = self.next.text
        if self.take("("):
            return self.bracketed()[0]
        if not re.fullmatch(rf"{_NUMBER}|{_NAME}", text):
            self.unexpected()
        self.take(text)
        if re.fullmatch(_NUMBER, text):
            digits = text.partition("e")[0].strip("0.")
            if math.isinf(float(text)) or (digits and float(text) == 0):
                raise InputError(
                    _("{number} is out of range. Write it as a power of 10.", number=brief(text))
                )
            return Node("number", text=text)
        if text in CONSTANTS:
            return Node("constant", text=text)
        if SYNONYMS.get(text, text) in FUNCTIONS:
            return self.call(text)
        if not re.fullmatch(_VARIABLE, text):
            raise InputError(_unknown(text))
        return Node("variable", text=text)

    def call(self, written: str) -> Node:
        name = SYNONYMS.get(written, written)
        count = 2 if name in TWO_ARGUMENTS else 1
        example = f"{written}(x, 2)" if count == 2 else f"{written}(x)"
        if not self.take("("):
            raise InputError(
                _(
                    "{name} needs brackets straight after it: write {example}.",
                    name=written,
                    example=example + "^2" * (self.next.text == "^"),
                )
            )
        return Node(name, self.bracketed(count, example))

    def bracketed(self, count: int = 1, example: str = "") -> tuple[Node, ...]:
        parts = [self.comparison()]
        while len(parts) < count and self.take(",", ";"):
            parts.append(self.comparison())
        if not self.next.text:
            raise InputError(_("A bracket is never closed in {text}. Add ')'.", text=self.shown))
        if not self.take(")"):
            self.unexpected()
        if len(parts) < count:
            raise InputError(_("This function takes two values: write {example}.", example=example))
        return tuple(parts)

    @property
    def shown(self) -> str:
        return brief(self.text)

    def ambiguous(self, start: int) -> NoReturn:
        """Refuse 1/2x and e^2x, which people read in two ways."""
        text, gap = self.text, self.last.end
        self.signed()
        end = self.last.end
        first, second = text[start:gap], text[gap:end].strip()
        raise InputError(
            _(
                "{text} can be read in two ways. Write {one} or {other}.",
                text=text,
                one=f"{text[:start]}({first}*{second}){text[end:]}",
                other=f"{text[:gap]}*{second}{text[end:]}",
            )
        )

    def unexpected(self) -> NoReturn:
        sign, start, _end = self.next
        before, after = self.text[:start], self.text[start:]
        if not sign:
            message = _("The formula {text} stops too soon: a number or a variable must follow.")
        elif sign == "," and before[-1:].isdigit() and after[1:2].isdigit():
            fix = f"{before}.{after[1:]}"
            raise InputError(_("Write decimals with a point: {fix}.", fix=fix))
        elif re.fullmatch(_NUMBER, sign):
            fix = f"{before.rstrip()}*{after}"
            raise InputError(_("A sign is missing before a number. Try {fix}.", fix=fix))
        elif sign == "|":
            message = _("Write an absolute value as abs(x), not with bars as in {text}.")
        elif sign == "=":
            message = _("Type only what comes after the sign = in {text}. To compare, write ==.")
        else:
            message = _("The formula {text} cannot have {sign} at position {position}.")
        raise InputError(message.format(text=self.shown, sign=brief(sign), position=start + 1))


def _unknown(name: str) -> str:
    """What to say of a name that is not in the vocabulary."""
    known = sorted([*FUNCTIONS, *SYNONYMS], key=len, reverse=True)
    functions = "|".join(known)
    if re.fullmatch("d[txyz]", name):
        return _("Type the function alone, without {name}.", name=name)
    if found := re.fullmatch(rf"({functions})([a-z]|[0-9]+)", name):
        fix = f"{found[1]}({found[2]})"
    elif found := re.fullmatch(rf"([txyzjkn]|pi)({functions}|pi|[extyzjkn]{{1,2}})", name):
        rest = found[2] if found[2] in (*known, "pi") else "*".join(found[2])
        fix = f"{found[1]}*{rest}"
    elif found := re.fullmatch("([a-z])([0-9]+)", name):
        fix = f"{found[1]}^{found[2]}"
    else:
        fix = "".join(difflib.get_close_matches(name, known, n=1, cutoff=0.7))
    if fix:
        return _("{name} is not a known name. Did you mean {fix}?", name=brief(name), fix=fix)
    return _(
        "{name} is not a known name. A formula may use its variables, pi, e and: {functions}.",
        name=brief(name),
        functions=", ".join(FUNCTIONS),
    )
