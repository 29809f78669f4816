"""The tail and the cycle of a linear recurrence, from its characteristic polynomial f.

The recurrence says that f(z) = 0, where z stands for one step forward. So n steps are the
remainder of zⁿ on division by f, and the factors of f modulo each prime of m give a multiple of
the period.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simlib.core.language import _
from simlib.theory.factoring import EFFORT, Factors, TooHard, factor, factor_power_minus_one
from simlib.theory.orders import least_period

State = tuple[int, ...]


@dataclass(frozen=True)
class Recurrence:
    """xₙ = (a₁xₙ₋₁ + … + aₖxₙ₋ₖ) mod m. A state is the last k values, oldest first."""

    coefficients: tuple[int, ...]
    m: int

    @property
    def k(self) -> int:
        return len(self.coefficients)

    def step(self, state: State) -> State:
        """The next state."""
        new = sum(a * x for a, x in zip(self.coefficients, reversed(state), strict=True))
        return (*state[1:], new % self.m)

    def jump(self, state: State, n: int) -> State:
        """The state ``n`` steps on."""
        values = list(state)
        for _step in range(self.k - 1):
            values.append(self.step(tuple(values[-self.k :]))[-1])
        weights = self._power_of_z(n)
        return tuple(map(int, np.correlate(self._array(values), weights) % self.m))

    def solve(self, state: State, effort: int = EFFORT) -> tuple[int, int]:
        """The tail and the length of the cycle.

        >>> Recurrence((1, 1), 10).solve((0, 1))  # The last digit of the Fibonacci numbers.
        (0, 60)
        """
        if not any(state):
            return 0, 1
        bits = self.m.bit_length()
        if self.k**3 * bits + (self.k * bits) ** 2 > 6 * effort:
            raise TooHard(_("The characteristic polynomial is too large to work with."))
        longest_tail = self.k * max(factor(self.m, effort).values())
        on_cycle = self.jump(state, longest_tail)
        length = least_period(self.multiple(effort), lambda n: self.jump(on_cycle, n) == on_cycle)
        ahead, tail = self.jump(state, length), 0
        while state != ahead:
            state, ahead, tail = self.step(state), self.step(ahead), tail + 1
        return tail, length

    def multiple(self, effort: int = EFFORT) -> Factors:
        """The factors of a number that every cycle's length divides."""
        result: Factors = Counter()
        for p, e in factor(self.m, effort).items():
            degrees = self.degrees(p)
            repeats = max(times for _degree, times in degrees)
            extra = next(t for t in range(repeats) if p**t >= repeats)
            result |= Counter({p: e - 1 + extra})
            for degree, _times in degrees:
                result |= factor_power_minus_one(p, degree, effort)
        return result

    def degrees(self, p: int) -> list[tuple[int, int]]:
        """The degrees of the irreducible factors of f modulo the prime p, with multiplicities."""
        from sympy.polys.domains import ZZ
        from sympy.polys.galoistools import gf_ddf_zassenhaus, gf_sqf_list

        f = ZZ.map([1, *(-a % p for a in self.coefficients)])
        return [
            (int(degree), int(times))
            for part, times in gf_sqf_list(f, p, ZZ)[1]
            for _product, degree in gf_ddf_zassenhaus(part, p, ZZ)
        ]

    def polynomial(self) -> str:
        """f in TeX.

        >>> Recurrence((1, 3), 7).polynomial()
        'z^{2} - z - 3'
        """

        def term(a: int, power: int) -> str:
            z = {0: "", 1: "z"}.get(power, f"z^{{{power}}}")
            return z if a == 1 and z else f"{a}{z}"

        text = term(1, self.k)
        for lag, a in enumerate(self.coefficients, start=1):
            if a:
                text += f" {'+' if a < 0 or self.m == 2 else '-'} {term(abs(a), self.k - lag)}"
        return text

    def _array(self, values: Sequence[Any]) -> NDArray[Any]:
        """Machine integers where a sum of k products fits in them, else Python's."""
        return np.array(values, dtype=np.int64 if self.k * self.m**2 < 2**62 else object)

    @cached_property
    def _remainders(self) -> NDArray[Any]:
        """Row j holds z^(k+j) mod f, lowest power first."""
        rows = [top := [a % self.m for a in reversed(self.coefficients)]]
        for _j in range(self.k - 1):
            *low, high = 0, *rows[-1]
            rows.append([(x + high * a) % self.m for x, a in zip(low, top, strict=True)])
        return self._array(rows)

    def _power_of_z(self, n: int) -> NDArray[Any]:
        """zⁿ mod f, by repeated squaring."""
        power, zero = self._array([1] + [0] * (self.k - 1)), self._array([0])
        for bit in f"{n:b}":
            square = np.convolve(power, power) % self.m
            wide = np.concatenate([zero, square] if bit == "1" else [square, zero])
            power = (wide[: self.k] + wide[self.k :] @ self._remainders) % self.m
        return power
