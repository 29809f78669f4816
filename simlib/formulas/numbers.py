"""Typed numbers: formulas without variables, which may have decimal commas and digit groups."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from simlib.core.checks import MAX_BITS, brief, real
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.formulas.advice import Advising
from simlib.formulas.doubts import Doubt, Misspelt
from simlib.formulas.expression import Expression
from simlib.formulas.parser import check_range, explain
from simlib.formulas.tokens import NUMERAL, readings, tidy, tokens_of
from simlib.formulas.tree import SYNONYMS, TWO_ARGUMENTS, Node, variables_of

MAX_CHARACTERS = 4200
"""Enough for the largest whole number, written in bits."""

_INFINITY = ("inf", "infinity", "infinito", "oo", "∞")
# A mark between groups of digits. The first form is kept: 2^3 100^2 is a product of powers.
_GROUP_MARK = r"(\^ ?[\d.,]+ \d{3}[\d.,]* ?(?=\^))|(?<=\d)(?:_(?=\d)| (?=\d{3}(?!\d)))"
_ARITHMETIC: dict[str, Callable[..., Fraction]] = {
    "+": operator.add, "-": operator.sub, "negative": operator.neg,
    "*": operator.mul, "/": operator.truediv,
}  # fmt: skip


def read_integer(text: str, name: str = "n") -> int:
    """Read a whole number exactly, however it is typed.

    Parameters
    ----------
    text : str
        Such as ``"16807"``, ``"2^31-1"``, ``"1e5"``, ``"1 000 000"`` or ``"0xff"``; at most
        2^4096. ``"1.000"`` and ``"1,000"`` are refused, since each is 1 to some and 1000 to others.
    name : str, default "n"
        What a message calls the number.

    Returns
    -------
    int
        The number.

    Examples
    --------
    >>> from simlib import formulas
    >>> formulas.read_integer("2^31 - 1"), formulas.read_integer("2**64")
    (2147483647, 18446744073709551616)
    """
    refusal = _(
        "{name} must be a whole number, such as 16807 or 2^31-1, not {value}.",
        name=name,
        value=brief(text),
    )
    tree = _tree(text, refusal)
    for found in re.finditer(rf"(?<![\d.,]){NUMERAL}(?![\d.,e])", plain := tidy(text)):
        if len(meanings := readings(found[0])) == 2:
            fix = plain[: found.start()] + meanings[0] + plain[found.end() :]
            raise InputError(f"{refusal} {_('Did you mean {fix}?', fix=fix)}")
    value = _exact(tree, name)
    if value is None or value.denominator != 1:
        raise InputError(refusal)
    return value.numerator


def read_fraction(text: str, name: str = "x") -> Fraction:
    """Read a number exactly: a decimal is the fraction that its digits say.

    Parameters
    ----------
    text : str
        Such as ``"0.15"``, ``"0,15"`` or ``"1/3"``. What is more than arithmetic with whole
        powers, such as ``"pi/4"``, is rounded to a float first.
    name : str, default "x"
        What a message calls the number.

    Returns
    -------
    fractions.Fraction
        The number, in lowest terms.

    Examples
    --------
    >>> from simlib import formulas
    >>> formulas.read_fraction("0,15"), formulas.read_fraction("0.1 + 0.2")
    (Fraction(3, 20), Fraction(3, 10))
    """
    value = _exact(_tree(text, _not_a_number(text, name)), name)
    return Fraction(read_number(text, name)) if value is None else value


def read_number(text: str, name: str = "x") -> float:
    """Read a finite number.

    Parameters
    ----------
    text : str
        Such as ``"0.05"``, ``"0,05"``, ``"1/3"``, ``"1e-3"`` or ``"sqrt(2)/2"``.
    name : str, default "x"
        What a message calls the number.

    Returns
    -------
    float
        The number.

    Examples
    --------
    >>> from simlib import formulas
    >>> formulas.read_number("0,05"), round(formulas.read_number("pi/2"), 4)
    (0.05, 1.5708)
    """
    refusal = _not_a_number(text, name)
    return _float(_tree(text, refusal), name, refusal)


def read_limit(value: object, name: str = "x") -> float:
    """Read the end of a range: a number, which may be infinite, or its text.

    Parameters
    ----------
    value : number or str
        Such as ``2``, ``"pi/2"`` or ``"-inf"``. ``"1,500"`` is refused, since 1.5 and 1500 are both
        likely limits. A part with a second reading, such as ``"2^3/2"``, takes the standard one:
        show what :func:`doubts_in` finds.
    name : str, default "x"
        What a message calls the number.

    Returns
    -------
    float
        The limit, which may be ``inf`` or ``-inf``.

    Examples
    --------
    >>> from simlib import formulas
    >>> formulas.read_limit("-inf"), formulas.read_limit("3/2"), formulas.read_limit(2)
    (-inf, 1.5, 2.0)
    """
    if not isinstance(value, str):
        return real(value, name, infinite=True)
    text = tidy(value[: MAX_CHARACTERS + 1])
    size = text.lstrip("+- ")
    if size in _INFINITY:
        return -math.inf if text.count("-") % 2 else math.inf
    if "," in size and len(meanings := readings(size)) == 2:
        reason = _("{text} can be read in two ways.", text=text)
        fixes = (text.replace(size, meaning) for meaning in meanings)
        raise InputError(explain(Misspelt(reason, *fixes), float))
    refusal = _(
        "{name} must be a number such as 2, pi/2 or inf, not {value}.",
        name=name,
        value=brief(value),
    )
    return _float(_tree(value, refusal, doubtful=True), name, refusal)


def doubts_in(text: str) -> tuple[Doubt, ...]:
    """Find the parts of a formula or a limit that have a second reading.

    Parameters
    ----------
    text : str
        Text that cannot be read at all has no doubts.

    Returns
    -------
    tuple
        One item for each such part. ``str`` turns it into a note, in the language then in use.

    Examples
    --------
    >>> from simlib import formulas
    >>> print(*formulas.doubts_in("2^3^2"))
    2^3^2 was read as 2^(3^2). If you mean (2^3)^2, write it with those brackets.
    >>> formulas.doubts_in("x^2/2")
    ()
    """
    try:
        return _read(text).doubts
    except InputError:
        return ()


class _LongerFormula(Advising):
    max_tokens = 350


@lru_cache(maxsize=256)
def _read(text: str) -> Expression:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            _("The formula is too long: the limit is {n} characters.", n=MAX_CHARACTERS)
        )
    parser = _LongerFormula(_plain(text))
    return Expression(parser.formula(), tuple(parser.doubts))


def _not_a_number(text: str, name: str) -> str:
    return _("{name} must be a number, not {value}.", name=name, value=brief(text))


def _plain(text: str) -> str:
    """``text`` with plain numbers: 1000, 0.5 and 255 for 1 000, 0,5 and 0xff."""
    text = re.sub(_GROUP_MARK, r"\1", tidy(text))
    text = re.sub(r"(?<![\w.,])0(?:b[01]+|x[0-9a-f]{1,1100})\b", lambda n: str(int(n[0], 0)), text)
    if any(
        t.text == "log" or SYNONYMS.get(t.text, t.text) in TWO_ARGUMENTS for t in tokens_of(text)
    ):
        return text  # Its commas may separate arguments.
    return re.sub(r"(?<![\d.,])(\d*),(\d*)(?![\d.,])", r"\1.\2", text)


def _tree(text: str, refusal: str, *, doubtful: bool = False) -> Node:
    """The tree of a number. Unless ``doubtful``, a part that has a second reading is refused."""

    def read(spelling: str) -> Node:
        number = _read(spelling)
        if number.doubts and not doubtful:
            typed, *spellings = number.doubts[0]
            raise Misspelt(_("{text} can be read in two ways.", text=typed), *spellings)
        return number.tree

    if not isinstance(text, str):
        raise InputError(refusal)
    try:
        tree = read(text)
    except Misspelt as error:
        letters = any(token.matches("(?!e$)[a-z][0-9]*") for token in tokens_of(_plain(text)))
        useful = error.spellings and not letters
        raise InputError(f"{refusal} {explain(error, read)}" if useful else refusal) from None
    except InputError:
        raise InputError(refusal) from None
    if variables_of(tree):
        raise InputError(refusal)
    return tree


def _float(tree: Node, name: str, refusal: str) -> float:
    try:
        check_range(tree)
    except InputError as error:
        raise InputError(f"{refusal} {error}") from None
    if math.isnan(value := float(Expression(tree)())):
        raise InputError(refusal)
    return real(value, name)


def _exact(node: Node, name: str) -> Fraction | None:
    """The value of arithmetic with whole powers, or None. What is too large is never computed."""
    if node.kind == "number":
        digits, _e, exponent = node.text.partition("e")
        value = Fraction(digits) * _power(Fraction(10), int(exponent or 0), name)
    elif node.kind in (*_ARITHMETIC, "^"):
        parts = [part for a in node.arguments if (part := _exact(a, name)) is not None]
        if len(parts) < len(node.arguments) or (node.kind == "^" and parts[1].denominator != 1):
            return None
        try:
            if node.kind == "^":
                value = _power(parts[0], parts[1].numerator, name)
            else:
                value = _ARITHMETIC[node.kind](*parts)
        except ZeroDivisionError:
            return None
    else:
        return None
    if node.kind in ("number", "*", "/") and _bits(value) > MAX_BITS:
        raise _too_large(name)
    return value


def _power(base: Fraction, exponent: int, name: str) -> Fraction:
    if _bits(base) and abs(exponent) > MAX_BITS / _bits(base):
        raise _too_large(name)
    return base**exponent


def _bits(value: Fraction) -> float:
    return math.log2(max(abs(value.numerator), value.denominator))


def _too_large(name: str) -> InputError:
    return InputError(_("{name} is too large: the limit is 2^{bits}.", name=name, bits=MAX_BITS))
