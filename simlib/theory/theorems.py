"""The theorems on the longest period of a congruential generator, condition by condition."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.document import Explained
from simlib.core.language import _
from simlib.theory.factoring import TooHard, factor, product, raised, written
from simlib.theory.lcg_period import shared_part, split_modulus
from simlib.theory.orders import carmichael, checked_modulus, checked_parameter, is_power_of_two


@dataclass(frozen=True)
class Condition:
    """One condition of a theorem.

    Attributes
    ----------
    statement : str
        What it asks.
    holds : bool
        Whether it is met.
    reason : str
        The numbers that say so.
    """

    statement: str
    holds: bool
    reason: str


def _table(conditions: Sequence[Condition]) -> Table:
    rows = [[c.statement, c.reason, _("✓ yes") if c.holds else _("✗ no")] for c in conditions]
    return Table([_("Condition"), _("With these numbers"), _("Holds")], rows, limit=len(rows))


def recurrence_formula(a: int, c: int, m: int) -> Formula:
    """The congruential recurrence with its numbers."""
    right = rf"({a}\,x_{{i-1}} {'+' if c > 0 else '-'} {abs(c)})" if c else rf"{a}\,x_{{i-1}}"
    return Formula(rf"x_i = {right} \bmod {m}")


@dataclass(frozen=True)
class HullDobell(Explained):
    """Whether x → (ax + c) mod m visits all m states, and why. See :func:`hull_dobell`.

    Attributes
    ----------
    a, c, m : int
        The multiplier, the increment and the modulus.
    """

    a: int
    c: int
    m: int

    @property
    def full_period(self) -> bool:
        """Whether the period is m, from every seed."""
        return all(self._holding())

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """The three conditions, in the textbook's order."""
        statements = (
            _("c and m have no common factor"),
            _("Every prime that divides m divides a − 1"),
            _("If 4 divides m, 4 divides a − 1"),
        )
        common = _("gcd({a}, {b}) = {gcd}", a=self.c, b=self.m, gcd=math.gcd(self.c, self.m))
        reasons = common, self._reason_of_primes(), self._reason_of_four()
        return tuple(map(Condition, statements, self._holding(), reasons))

    def _holding(self) -> tuple[bool, bool, bool]:
        a, c, m = self.a, self.c, self.m
        return math.gcd(c, m) == 1, shared_part(m, a - 1) == m, m % 4 != 0 or a % 4 == 1

    def _reason_of_primes(self) -> str:
        b = self.a - 1
        try:
            factors = factor(self.m)
        except TooHard:
            if (left := self.m // shared_part(self.m, b)) == 1:
                return _("m divides a power of a − 1 = {b}", b=b)
            return _("{left} divides m and has no factor in common with {b}", left=left, b=b)
        if missing := [p for p in factors if b % p]:
            reason = _("m = {m}, and a − 1 = {b} is not divisible by {primes}")
        else:
            reason = _("m = {m}, and a − 1 = {b} is divisible by {primes}")
        primes = " · ".join(map(str, missing[:1] or factors))  # "2, 3" could be read as 2.3.
        return reason.format(m=written(factors), b=b, primes=primes)

    def _reason_of_four(self) -> str:
        if self.m % 4:
            return _("4 does not divide {m}, so nothing is asked", m=self.m)
        if self.a % 4 == 1:
            return _("4 divides {m}, and also {b}", m=self.m, b=self.a - 1)
        return _("4 divides {m}, but not {b}", m=self.m, b=self.a - 1)

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("The Hull–Dobell theorem"))
        yield recurrence_formula(self.a, self.c, self.m)
        yield from self.argument()

    def argument(self, *, strong: bool = True) -> Iterator[Block]:
        """The conditions and the conclusion, for use inside another explanation."""
        yield _table(self.conditions)
        if self.full_period:
            verdict = _("All three conditions hold: the period is m = {m}, from every seed.")
        else:
            verdict = _("Not all conditions hold: no seed gives the full period m = {m}.")
        yield Paragraph(verdict.format(m=self.m), strong=strong)
        if self.c % self.m == 0:
            yield Note(
                _(
                    "A multiplicative generator is never full, because 0 leads to 0. "
                    "theory.maximal_period says whether its period is as long as it can be."
                )
            )
        elif self.full_period and self.a % self.m == 1:
            yield Note(_("With a ≡ 1 the generator only counts. A full period is not quality."))

    def _values(self) -> dict[str, Any]:
        conditions = [vars(condition) for condition in self.conditions]
        return {**vars(self), "full_period": self.full_period, "conditions": conditions}


def hull_dobell(a: int, c: int, m: int) -> HullDobell:
    """Whether x → (ax + c) mod m has the full period m. No factoring is needed to decide it.

    Parameters
    ----------
    a, c, m : int
        The multiplier, the increment and the modulus.

    Returns
    -------
    HullDobell
        With ``.full_period`` and ``.conditions``; each has ``.statement``, ``.holds``, ``.reason``.

    References
    ----------
    .. [1] T. E. Hull and A. R. Dobell, *Random number generators*, SIAM Review 4, 1962.

    Examples
    --------
    >>> from simlib import theory
    >>> theory.hull_dobell(a=5, c=3, m=16).full_period
    True
    >>> theory.hull_dobell(a=5, c=1, m=9).conditions[1].reason
    'm = 3², and a − 1 = 4 is not divisible by 3'
    """
    return HullDobell(checked_parameter(a, "a"), checked_parameter(c, "c"), checked_modulus(m))


@dataclass(frozen=True)
class MaximalPeriod(Explained):
    """Whether x → ax mod m has the longest period it can. See :func:`maximal_period`.

    Attributes
    ----------
    a, m, seed : int
        The multiplier, the modulus and the first state.
    length : int
        The length of this generator's cycle.
    longest : int
        The longest cycle that any multiplier and seed give with this modulus.
    """

    a: int
    m: int
    seed: int
    length: int
    longest: int

    @property
    def maximal(self) -> bool:
        """Whether the period is the longest possible."""
        return self.length == self.longest

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """The conditions of the theorem that suits the modulus."""
        return tuple(self._for_power_of_two() if self._binary else self._for_any_modulus())

    @property
    def _binary(self) -> bool:
        return is_power_of_two(self.m) and self.m >= 16

    def _for_power_of_two(self) -> Iterator[Condition]:
        a, seed = self.a, self.seed
        yield Condition(_("The seed is odd"), seed % 2 == 1, f"{seed} mod 2 = {seed % 2}")
        yield Condition(_("a mod 8 is 3 or 5"), a % 8 in (3, 5), f"{a} mod 8 = {a % 8}")

    def _for_any_modulus(self) -> Iterator[Condition]:
        for statement, x in (
            (_("The seed and m have no common factor"), self.seed),
            (_("a and m have no common factor"), self.a),
        ):
            common = math.gcd(x, self.m)
            reason = _("gcd({a}, {b}) = {gcd}", a=x, b=self.m, gcd=common)
            yield Condition(statement, common == 1, reason)
        for q in sorted(carmichael(self.m)):
            power = pow(self.a, n := self.longest // q, self.m)
            statement = _("a to the power {n}/{q} is not 1 modulo m", n=self.longest, q=q)
            yield Condition(statement, power != 1, f"{raised(self.a, n)} mod {self.m} = {power}")

    def _theorem(self) -> str:
        if self._binary:
            theorem = _("With m = {m}, a power of two, the period is at most m/4 = {longest}.")
        elif self.longest == self.m - 1:
            theorem = _(
                "With m = {m}, a prime, the period divides m − 1 = {longest} = {factors}. It is "
                "all of m − 1 when a is a primitive root: one check for each of those primes."
            )
        else:
            theorem = _(
                "With m = {m}, the period divides Carmichael's λ(m) = {longest} = {factors}. "
                "Reaching it takes one check for each of those primes."
            )
        factors = written(carmichael(self.m))
        return theorem.format(m=written(factor(self.m)), longest=self.longest, factors=factors)

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("The longest period of a multiplicative generator"))
        yield recurrence_formula(self.a, 0, self.m)
        yield from self.argument()
        if self.maximal:
            verdict = _("The period is {length}, the longest that this modulus allows.")
        else:
            verdict = _("The period is {length}, short of the {longest} that this modulus allows.")
        yield Paragraph(verdict.format(length=self.length, longest=self.longest), strong=True)

    def argument(self) -> Iterator[Block]:
        """The theorem and its conditions, for use inside another explanation."""
        yield Paragraph(self._theorem())
        yield _table(self.conditions)
        if self.maximal and not all(condition.holds for condition in self.conditions):
            yield Note(_("For this modulus the conditions are sufficient, but not necessary."))

    def _values(self) -> dict[str, Any]:
        conditions = [vars(condition) for condition in self.conditions]
        return {**vars(self), "maximal": self.maximal, "conditions": conditions}


def maximal_period(a: int, m: int, *, seed: int = 1) -> MaximalPeriod:
    """Whether the multiplicative generator x → ax mod m has the longest period that m allows.

    That is m − 1 for a prime, m/4 for a power of two from 16 on, and λ(m) in general.

    Parameters
    ----------
    a, m : int
        The multiplier and the modulus.
    seed : int, default 1
        The first state.

    Returns
    -------
    MaximalPeriod
        With ``.maximal``, ``.length``, ``.longest`` and ``.conditions``.

    References
    ----------
    .. [1] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import theory
    >>> result = theory.maximal_period(a=13, m=64, seed=2)
    >>> result.maximal, result.length, result.longest, result.conditions[0].reason
    (False, 8, 16, '2 mod 2 = 0')
    """
    a, m, seed = checked_parameter(a, "a"), checked_modulus(m), checked_parameter(seed, "seed")
    return MaximalPeriod(a, m, seed, split_modulus(a, 0, m, seed).length, product(carmichael(m)))
