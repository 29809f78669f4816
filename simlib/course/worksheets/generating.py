"""Problems on generators: working one by hand, and finding a period."""

from __future__ import annotations

from simlib import theory
from simlib.core.blocks import Block, Formula, Heading, Paragraph
from simlib.core.language import _
from simlib.course.worksheets.problem import Dice, Problem, Rules, working
from simlib.generators import LCG, MiddleSquare

STEPS = 5
MODULI = (64, 81, 100, 125, 128)
SMALL_MODULI = (16, 18, 24, 25, 27)
"""Each has a repeated prime factor, so that a full period does not need a = 1."""
FEWEST_STATES = 4


def generate(dice: Dice, rules: Rules, sound: bool) -> Problem:
    """Five numbers from a middle square and five from a congruential generator."""
    book = rules.book
    while True:
        seed, m = dice.between(1000, 9999), dice.pick(MODULI)
        a, c, x0 = dice.between(11, m - 2), dice.between(1, m - 1), dice.between(1, m - 1)
        square = MiddleSquare(seed=seed, digits=4, padding=book.padding)
        lcg = LCG(a=a, c=c, m=m, seed=x0, divisor=book.divisor)
        states = [[int(x) for x in gen.copy().states(STEPS)] for gen in (square, lcg)]
        if min(states[0]) >= 100 and all(len(set(row)) == STEPS for row in states):
            break
    padding = (
        _("Write each square with eight digits, adding zeros on the left.")
        if book.padding == "double"
        else _("If a square has an odd number of digits, add one zero on the left.")
    )
    decimals = (
        _("Round each uᵢ to four decimals.")
        if book.divisor == "m"
        else _("Cut each uᵢ after four decimals, without rounding.")
    )
    first = _("(a) Find u₁ to u₅ by the middle-square method, with 4 digits and the seed {seed}.")
    second = _("(b) Find x₁ to x₅ and u₁ to u₅ for this generator.")
    divisor = m if book.divisor == "m" else m - 1
    statement: list[Block] = [
        Paragraph(f"{first.format(seed=seed)} {padding}"),
        Paragraph(f"{second} {decimals}"),
        Formula(rf"{_recurrence(a, c, m, x0)}, \qquad u_i = x_i / {divisor}"),
    ]
    solution = [*working(square.steps(STEPS)), *working(lcg.steps(STEPS))]
    answers = {
        _("Middle square x₅"): f"{states[0][-1]:04}",
        _("LCG x₅"): str(states[1][-1]),
    }
    data = (seed, a, c, m, x0)
    return Problem(_("Generate numbers by hand"), data, statement, solution, answers)


def period(dice: Dice, rules: Rules, sound: bool) -> Problem:
    """The Hull–Dobell conditions, then the cycle itself. A ``sound`` generator has full period."""
    while True:
        m = dice.pick(SMALL_MODULI)
        a, c, x0 = dice.between(2, m - 1), dice.between(1, m - 1), dice.between(0, m - 1)
        theorem = theory.hull_dobell(a=a, c=c, m=m)
        if theorem.full_period != sound:
            continue
        lcg = LCG(a=a, c=c, m=m, seed=x0)
        cycle = theory.period(lcg)
        distinct = (cycle.tail or 0) + (cycle.length or 0)
        if distinct >= FEWEST_STATES:
            break
    statement: list[Block] = [
        Formula(_recurrence(a, c, m, x0)),
        Paragraph(
            _(
                "(a) Check each condition of the Hull–Dobell theorem. Does this generator have "
                "full period?"
            )
        ),
        Paragraph(
            _(
                "(b) List the states until one repeats. What is the period, and how many states "
                "come before the cycle (the tail)?"
            )
        ),
    ]
    states = [x0, *map(int, lcg.states(distinct))]
    conclusion = _(
        "Step {step} repeats the state of step {tail}: the period is {length} and the tail is "
        "{tail}.",
        step=len(states) - 1,
        tail=cycle.tail,
        length=cycle.length,
    )
    solution = [
        *working(theorem),
        Heading(_("The states, from the seed on"), 2),
        Paragraph(" → ".join(map(str, states))),
        Paragraph(conclusion, strong=True),
    ]
    answers = {_("Period"): str(cycle.length), _("Tail"): str(cycle.tail)}
    return Problem(_("Find a period"), (a, c, m, x0), statement, solution, answers)


def _recurrence(a: int, c: int, m: int, seed: int) -> str:
    return rf"x_i = ({a}\,x_{{i-1}} + {c}) \bmod {m}, \qquad x_0 = {seed}"
