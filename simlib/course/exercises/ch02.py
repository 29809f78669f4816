"""The judges of chapter 2."""

from __future__ import annotations

from typing import Any

from simlib import theory
from simlib.core.checks import whole
from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong
from simlib.generators import LCG, MiddleSquare
from simlib.theory.lcg_period import split_modulus


@exercise("2.1")
def tail_and_period(answer: object) -> Feedback:
    found = split_modulus(a=6, c=1, m=20, seed=2)
    tail, length = found.tail, found.length
    slips = [
        ([length, tail], _("Give the tail first, and then the period.")),
        ([tail - 1, length], _("The seed belongs to the tail: it has index 0.")),
        ([tail + 1, length], _("The first state that returns is on the cycle, not the tail.")),
        ([tail, length + 1], _("The state that repeats is counted once, not twice.")),
        ([tail, tail + length], _("The period counts only the states on the cycle.")),
    ]
    return compare(answer, [tail, length], slips=slips)


@exercise("2.2")
def full_modulo_360(answer: Any) -> Feedback:
    m = 360
    a, c = answer
    theorem = theory.hull_dobell(whole(a, "a", low=2, high=m - 1), c, m)
    for condition in theorem.conditions:
        if not condition.holds:
            message = _("This condition fails: {statement}. Here {reason}.")
            return wrong(message.format(statement=condition.statement, reason=condition.reason))
    return right()


@exercise("2.3")
def even_seeds(answer: object) -> Feedback:
    truth = [theory.maximal_period(13, 64, seed=seed).length for seed in (1, 2, 4)]
    slips = [
        ([truth[0]] * 3, _("The period m/4 is promised only for an odd seed.")),
        ([4 * length for length in truth], _("With c = 0 the period is at most m/4, not m.")),
    ]
    return compare(answer, truth, slips=slips)


@exercise("2.4")
def roots_of_thirteen(answer: object) -> Feedback:
    m = 13
    slips = [
        (
            [a for a in range(1, m) if pow(a, (m - 1) // q, m) != 1],
            _("That is only the check for q = {q}. Both primes of 12 must be checked.", q=q),
        )
        for q in (2, 3)
    ]
    return compare(answer, theory.primitive_roots(m), ordered=False, slips=slips)


@exercise("2.5")
def tail_in_constant_memory(answer: object) -> Feedback:
    for gen in (*(MiddleSquare(seed=s) for s in (3708, 1009, 6239)), LCG(a=5, c=3, m=16, seed=7)):
        found = theory.period(gen)
        given = call(answer, gen.transition, gen.state, found.length)
        if compare(given, found.tail).status != "right":
            return wrong(
                _(
                    "For {generator} your function gives {given}, and the tail is {tail}.",
                    generator=gen.spec,
                    given=given,
                    tail=found.tail,
                )
            )
    return right()


@exercise("2.6")
def a_die(answer: object) -> Feedback:
    slips = [
        ("a", _("A full period speaks of the whole cycle, not of the order within it.")),
        ("b", _("That bias exists, but it is about one part in a billion. Look at the parity.")),
        ("d", _("The faces depend on all the bits of the state. Look at their parity alone.")),
    ]
    return compare(answer, "c", slips=slips)


@exercise("2.7")
def own_generator(answer: object) -> Feedback:
    if not isinstance(answer, LCG):
        return wrong(_("Give a generator, such as LCG(a=..., c=..., m=..., seed=...)."))
    length = theory.period(answer, limit=1).length
    if length is None:
        return wrong(_("The modulus is too hard to factor, so the period cannot be proved."))
    if length < 10**9:
        return wrong(_("Its period is only {length}.", length=length))
    table = theory.spectral_table(answer)
    if table.merit < 0.6:
        return wrong(_("The period will do, but the merit is {merit:.3f}.", merit=table.merit))
    return right(_("Period {length}, merit {merit:.3f}.", length=length, merit=table.merit))
