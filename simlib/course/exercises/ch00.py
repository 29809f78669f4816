"""The judges of chapter 0."""

from __future__ import annotations

from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong
from simlib.generators import LCG


@exercise("0.1")
def three_states(answer: object) -> Feedback:
    truth = LCG(a=5, c=3, m=16, seed=2).states(3)
    remainder = _("At each step, keep only the remainder after dividing by 16.")
    slips = [
        ([2, *truth[:2]], _("The seed is not an output: start with the state that follows it.")),
        (truth / 16, _("Those are the uniforms. Give the states, before dividing by 16.")),
        (LCG(a=5, c=3, m=2**20, seed=2).states(3), remainder),
        ([5 * x + 3 for x in (2, *truth[:2])], remainder),
    ]
    return compare(answer, truth, slips=slips)


@exercise("0.2")
def one_step(answer: object) -> Feedback:
    generator = LCG(a=13, c=7, m=64, seed=0)
    for x in range(generator.m):
        given, truth = call(answer, x), generator.transition(x)
        if compare(given, truth).status != "right":
            remark = _(
                "From x = {x} your function goes to {given}, and the rule goes to {truth}.",
                x=x,
                given=given,
                truth=truth,
            )
            if compare(given, 13 * x + 7).status == "right":
                remark += " " + _("Take the remainder of the whole sum: it needs parentheses.")
            return wrong(remark)
    return right()
