"""Generators whose next value is a linear combination of several earlier ones."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any, ClassVar

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.generators import recurrence_blocks
from simlib.generators.base import Generator
from simlib.generators.congruential import modular_formula
from simlib.generators.modular_arrays import FEW, Integers, fits_words
from simlib.generators.parameters import check_divisor, integer, integers

MAX_ORDER = 128


class MRG(Generator):
    """The multiple recursive generator xᵢ = (a₁·xᵢ₋₁ + … + aₖ·xᵢ₋ₖ) mod m.

    Parameters
    ----------
    coefficients : sequence of int
        a₁, …, aₖ: the first multiplies the newest value. They may be negative.
    m : int
        The modulus.
    seeds : sequence of int
        The k starting values, oldest first. The state is a tuple in the same order.
    divisor : {"m", "m-1"}, default "m"
        Whether a uniform is x/m, or x/(m − 1), which can be 1.

    References
    ----------
    .. [1] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.MRG(coefficients=(1, 3), m=7, seeds=(0, 1)).states(5).tolist()
    [1, 4, 0, 5, 5]
    """

    family = "mrg"
    linear = True
    _fields: ClassVar[tuple[str, ...]] = ("coefficients", "m", "seeds", "divisor")

    def __init__(
        self, *, coefficients: Sequence[int], m: int, seeds: Sequence[int], divisor: str = "m"
    ) -> None:
        self.coefficients = integers(
            coefficients, "coefficients", fewest=1, most=MAX_ORDER, low=None
        )
        self.m = integer(m, "m", low=2)
        self.seeds = integers(seeds, "seeds", fewest=1, most=MAX_ORDER)
        self.divisor = check_divisor(divisor)
        if len(self.seeds) != len(self.coefficients):
            raise InputError(
                _(
                    "Give one seed for each coefficient (coefficients: {order}; seeds: {given}).",
                    order=len(self.coefficients),
                    given=len(self.seeds),
                )
            )
        super().__init__(tuple(seed % self.m for seed in self.seeds))

    def transition(self, state: tuple[int, ...]) -> tuple[int, ...]:
        return (*state[1:], self._total(state) % self.m)

    def _total(self, state: tuple[int, ...]) -> int:
        return sum(map(mul, self.coefficients, reversed(state)))

    def _block(self, n: int) -> Integers:
        if n <= FEW or not fits_words(self.m):
            return super()._block(n)
        x = recurrence_blocks.following(self.coefficients, self.m, self._state, n)
        order = len(self._state)
        self._state = (*self._state, *x[-order:].tolist())[-order:]
        return x

    def _jump(self, k: int) -> None:
        self._state = recurrence_blocks.jump(self.coefficients, self.m, self._state, k)

    def _title(self) -> str:
        return _("Multiple recursive generator")

    def _formula(self) -> str:
        names = [f"x_{{i-{lag}}}" for lag in range(1, len(self.coefficients) + 1)]
        return modular_formula(self, "(" + self._sum_text(names, r"\,", "-") + ")")

    def _columns(self) -> list[str]:
        return [_("terms"), _("sum"), "xᵢ"]

    def _working(self, state: tuple[int, ...]) -> list[Any]:
        total = self._total(state)
        return [self._sum_text(state[::-1], "·", "−"), total, total % self.m]

    def _written_state(self) -> Any:
        return self.state if self.position else self.seeds

    def _sum_text(self, values: Sequence[object], times: str, minus: str) -> str:
        terms = [
            f"{minus if a < 0 else '+'} {'' if abs(a) == 1 else f'{abs(a)}{times}'}{x}"
            for a, x in zip(self.coefficients, values, strict=True)
            if a
        ]
        return " ".join(terms).removeprefix("+ ") or "0"


class Additive(MRG):
    """The additive congruential generator xᵢ = (xᵢ₋₁ + xᵢ₋ₖ) mod m.

    Parameters
    ----------
    seeds : sequence of int
        The k starting values, oldest first; from 2 to 128 of them.
    m : int
        The modulus.
    divisor : {"m", "m-1"}, default "m"
        Whether a uniform is x/m, or x/(m − 1), which can be 1.

    References
    ----------
    .. [1] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.
    .. [2] García Dunna's textbook of simulation, as class notes quote it.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.Additive(seeds=(65, 89, 98, 3, 69), m=100).states(4).tolist()
    [34, 23, 21, 24]
    """

    family = "additive"
    _fields = ("seeds", "m", "divisor")

    def __init__(self, *, seeds: Sequence[int], m: int, divisor: str = "m") -> None:
        seeds = integers(seeds, "seeds", fewest=2, most=MAX_ORDER)
        coefficients = (1, *[0] * (len(seeds) - 2), 1)
        super().__init__(coefficients=coefficients, m=m, seeds=seeds, divisor=divisor)

    def _title(self) -> str:
        return _("Additive congruential generator")
