"""Self-checking exercises: ``check`` for the student, and the parts that judges are made of."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal, TypeAlias

from simlib.core.blocks import Block, Paragraph
from simlib.core.checks import brief
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.course import answers


@dataclass(frozen=True)
class Feedback(Explained):
    """What a check says."""

    status: Literal["right", "wrong", "blank"]
    comment: str = ""

    def blocks(self) -> Iterator[Block]:
        opening = {
            "right": _("✓ Correct."),
            "wrong": _("✗ Not yet."),
            "blank": _("No answer yet. Replace the three dots with yours and run the cell again."),
        }[self.status]
        yield Paragraph(f"{opening} {self.comment}".strip())


Judge: TypeAlias = Callable[[Any], Feedback]

_JUDGES: dict[str, Judge] = {}


class _Settled(Exception):
    """Ends a judge early with its feedback."""

    def __init__(self, feedback: Feedback) -> None:
        self.feedback = feedback


def check(exercise: str, answer: object) -> Feedback:
    """Say whether ``answer`` solves an exercise, such as ``"1.2"``, and if not, what went wrong."""
    judge = _judge_of(str(exercise))
    if answers.is_blank(answer):
        return Feedback("blank")
    try:
        return judge(answer)
    except _Settled as settled:
        return settled.feedback
    except InputError as error:
        return wrong(str(error))
    except (TypeError, ValueError, AttributeError, LookupError, ArithmeticError):
        return wrong(
            _(
                "The answer does not have the form that the exercise asks for. "
                "Look at the comment in the cell."
            )
        )


def exercise(number: str) -> Callable[[Judge], Judge]:
    """Register the judge of an exercise. A judge computes the truth; it never stores it."""

    def register(judge: Judge) -> Judge:
        _JUDGES[number] = judge
        return judge

    return register


def right(comment: str = "") -> Feedback:
    """The answer is correct."""
    return Feedback("right", comment)


def wrong(comment: str = "") -> Feedback:
    """The answer is not correct."""
    return Feedback("wrong", comment or _("Go over your working, or open the hint."))


def compare(
    answer: object,
    truth: object,
    *,
    tolerance: float = 0.0,
    ordered: bool = True,
    slips: Iterable[tuple[object, str]] = (),
    comment: str = "",
) -> Feedback:
    """Compare numbers, letters, truth values or lists of them.

    ``tolerance`` is absolute. ``slips`` pairs each usual wrong answer with what to say about it,
    and ``comment`` follows a correct one.
    """
    answer, truth = answers.plain(answer), answers.plain(truth)
    if answers.same(answer, truth, tolerance, ordered):
        return right(comment)
    for slip, remark in slips:
        if answers.same(answer, answers.plain(slip), tolerance, ordered):
            return wrong(remark)
    return wrong(answers.difference(answer, truth, tolerance, ordered))


def call(function: Any, *arguments: Any, **options: Any) -> Any:
    """Run a student's function for a judge. An empty body counts as a blank answer."""
    if not callable(function):
        advice = _("The answer must be a function: pass its name, without brackets after it.")
        raise _Settled(wrong(advice))
    try:
        result = function(*arguments, **options)
    except Exception as error:
        advice = _(
            "Called with ({arguments}), your function stopped with {error}",
            arguments=", ".join(map(brief, arguments)),
            error=f"{type(error).__name__}: {error}",
        )
        raise _Settled(wrong(advice)) from error
    if result is None:
        raise _Settled(Feedback("blank", _("Your function must end with a return statement.")))
    if answers.is_blank(result):
        raise _Settled(Feedback("blank"))
    return result


def _judge_of(number: str) -> Judge:
    if found := re.fullmatch(r"(\d\d?)\.\w+", number):
        module = f"simlib.course.exercises.ch{int(found[1]):02}"
        if find_spec(module):
            import_module(module)
    if number not in _JUDGES:
        raise InputError(
            _(
                "There is no check for exercise {number}. Give its number as in its title, "
                "in quotes.",
                number=brief(number),
            )
        )
    return _JUDGES[number]
