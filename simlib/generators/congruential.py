"""Linear congruential generators."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.generators.base import Generator
from simlib.generators.modular_arrays import (
    BLOCK,
    FEW,
    Integers,
    divide,
    dtype_below,
    fits_words,
    is_wide,
    multiply_add,
    table_size,
    word_type,
)
from simlib.generators.parameters import check_divisor, integer


class LCG(Generator):
    """The linear congruential generator x ← (a·x + c) mod m, exact for any modulus.

    Parameters
    ----------
    a : int
        The multiplier. As in some textbooks, a, c and the seed may exceed m.
    c : int, default 0
        The increment. With 0 the generator is multiplicative.
    m : int
        The modulus.
    seed : int
        The first state, x₀.
    divisor : {"m", "m-1"}, default "m"
        Whether a uniform is x/m, or x/(m − 1), which can be 1.

    References
    ----------
    .. [1] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators
    >>> gen = generators.LCG(a=5, c=3, m=16, seed=7)
    >>> gen.states(4).tolist()
    [6, 1, 8, 11]
    >>> gen.random(2).tolist()
    [0.625, 0.3125]
    """

    family = "lcg"
    linear = True
    _fields = ("a", "c", "m", "seed", "divisor")

    def __init__(self, *, a: int, c: int = 0, m: int, seed: int, divisor: str = "m") -> None:
        self.a, self.c = integer(a, "a"), integer(c, "c")
        self.m, self.seed = integer(m, "m", low=2), integer(seed, "seed")
        self.divisor = check_divisor(divisor)
        if is_wide(self.m):  # Long multiplication needs several arrays, so keep them short.
            self._stride = BLOCK // 4
        super().__init__(self.seed % self.m)

    def transition(self, state: int) -> int:
        return (self.a * state + self.c) % self.m

    def _fill(self, out: Floats) -> None:
        x = self._block(len(out), spare=out)
        divide(x, self._denominator(), out, below_one=self.divisor == "m")

    def _block(self, n: int, *, spare: Floats | None = None) -> Integers:
        a, c, m, x = self.a, self.c, self.m, self._state
        if n > FEW and fits_words(m):
            powers, sums = _powers_and_sums(a, m, table_size(n))
            if c:  # Each difference is a times the last, so xⱼ = x₀ + (1 + a + …)·(x₁ − x₀).
                block = multiply_add(sums[:n], (a * x + c - x) % m, x, m, spare=spare)
            else:
                block = multiply_add(powers[:n], x, None, m, spare=spare)
        else:
            block = np.array([x := (a * x + c) % m for _step in range(n)], dtype_below(m))
        self._state = int(block[-1])
        return block

    def _jump(self, k: int) -> None:
        a, c, m = self.a % self.m, self.c, self.m
        while k:
            if k % 2:
                self._state = (a * self._state + c) % m
            a, c, k = a * a % m, (a * c + c) % m, k // 2  # Two steps are one step of another LCG.

    def _title(self) -> str:
        if self.c:
            return _("Mixed congruential generator")
        return _("Multiplicative congruential generator")

    def _formula(self) -> str:
        product = rf"{self.a}\,x_{{i-1}}"
        return modular_formula(self, f"({product} + {self.c})" if self.c else product)

    def _columns(self) -> list[str]:
        return ["xᵢ₋₁", f"{self.a}·xᵢ₋₁" + (f" + {self.c}" if self.c else ""), "xᵢ"]

    def _working(self, state: int) -> list[Any]:
        return [state, self.a * state + self.c, self.transition(state)]

    def _written_state(self) -> Any:
        return self.state if self.position else self.seed


def modular_formula(generator: Generator, expression: str) -> str:
    """The recurrence xᵢ = expression mod m and its uniform, in TeX."""
    uniform = rf"u_i = \frac{{x_i}}{{{generator._denominator()}}}"
    return rf"x_i = {expression} \bmod {generator.m}, \qquad {uniform}"


@lru_cache(maxsize=64)
def _powers_and_sums(a: int, m: int, size: int) -> tuple[Integers, Integers]:
    """The arrays a, a², a³, … and 1, 1 + a, 1 + a + a², …, modulo m."""
    powers, sums = np.array([a % m], word_type(m)), np.ones(1, word_type(m))
    while len(powers) < size:
        sums = np.concatenate([sums, multiply_add(powers, int(sums[-1]), sums, m)])
        powers = np.concatenate([powers, multiply_add(powers, int(powers[-1]), None, m)])
    return powers, sums
