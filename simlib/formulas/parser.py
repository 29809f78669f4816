"""From text to a formula, or to a message that spells out each way of mending it."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, partial, reduce

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.formulas.advice import Advising
from simlib.formulas.doubts import Misspelt
from simlib.formulas.expression import Expression
from simlib.formulas.tokens import tidy
from simlib.formulas.tree import Node

MAX_CHARACTERS = 500
MAX_SPELLINGS = 4
MAX_MENDS = 40


def read_formula(text: str, *, numbered: bool = True) -> Expression:
    """Read a formula as a student types it. The text is never run as Python.

    Parameters
    ----------
    text : str
        Such as ``"2x^2 + sen(x)"``. Any one letter but ``e`` is a variable.
    numbered : bool, default True
        Whether ``x1``, ``x2``, … and ``k1``, ``k2``, … are variables too.

    Returns
    -------
    Expression
        Show its ``notes`` to whoever typed it.

    Raises
    ------
    InputError
        With the formula respelled in each way that it may have been meant.

    Examples
    --------
    >>> from simlib import formulas
    >>> float(formulas.read_formula("2x^2 + 1")(x=3))
    19.0
    >>> formulas.read_formula("x^3/2").notes
    ('x^3/2 was read as (x^3)/2. If you mean x^(3/2), write it with those brackets.',)
    """
    if not isinstance(text, str) or not text.strip():
        raise InputError(_("The formula is empty. Type one, such as x^2."))
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            _("The formula is too long: the limit is {n} characters.", n=MAX_CHARACTERS)
        )
    try:
        formula = _read(text, numbered=numbered)
    except Misspelt as error:
        raise InputError(explain(error, partial(_read, numbered=numbered))) from None
    check_range(formula.tree)
    return formula


@lru_cache(maxsize=256)
def _read(text: str, *, numbered: bool) -> Expression:
    parser = Advising(tidy(text), numbered=numbered)
    return Expression(parser.formula(), tuple(parser.doubts))


def parse(text: str) -> Node:
    """The tree of a formula such as ``"2x^2 + sen(x)"``."""
    return read_formula(text).tree


def check_range(node: Node) -> None:
    """Refuse a number that a float would turn into infinity or 0."""
    for part in node.arguments:
        check_range(part)
    if node.kind == "number":
        digits = node.text.partition("e")[0].strip("0.")
        if math.isinf(float(node.text)) or (digits and float(node.text) == 0):
            message = _("{number} is out of range. Write it as a power of 10.")
            raise InputError(message.format(number=brief(node.text)))


def explain(error: Misspelt, read: Callable[[str], object]) -> str:
    """Why a text is refused, and the spellings of it that ``read`` takes."""
    if not (spellings := _mended(error, read) or error.spellings):
        return str(error)
    fix = reduce(lambda one, other: _("{one} or {other}", one=one, other=other), spellings)
    advice = _("Did you mean {fix}?", fix=fix) if error.guess else _("Write {fix}.", fix=fix)
    return f"{error} {advice}"


def _mended(error: Misspelt, read: Callable[[str], object]) -> tuple[str, ...]:
    """The spellings with their other slips mended too; none, unless that works for them all."""
    pending, done = list(error.spellings), []
    for _mend in range(MAX_MENDS):
        if not pending:
            break
        spelling = pending.pop(0)
        try:
            read(spelling)
            done.append(spelling)
        except InputError as further:
            if not (isinstance(further, Misspelt) and further.spellings):
                return ()
            pending[:0] = further.spellings
    distinct = tuple(dict.fromkeys(done))
    return () if pending or len(distinct) > MAX_SPELLINGS else distinct
