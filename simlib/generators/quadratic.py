"""Congruential generators that square their state."""

from __future__ import annotations

from typing import Any, ClassVar

from simlib.core.language import _
from simlib.generators.base import Generator
from simlib.generators.congruential import modular_formula
from simlib.generators.parameters import check_divisor, integer


class Quadratic(Generator):
    """The quadratic congruential generator x ← (a·x² + b·x + c) mod m.

    Parameters
    ----------
    a, b, c : int
        The coefficients.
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
    >>> generators.Quadratic(a=26, b=27, c=27, m=8, seed=13).states(8).tolist()
    [4, 7, 2, 1, 0, 3, 6, 5]
    """

    family = "quadratic"
    _fields: ClassVar[tuple[str, ...]] = ("a", "b", "c", "m", "seed", "divisor")

    def __init__(self, *, a: int, b: int, c: int, m: int, seed: int, divisor: str = "m") -> None:
        self.a, self.b, self.c = integer(a, "a"), integer(b, "b"), integer(c, "c")
        self.m, self.seed = integer(m, "m", low=2), integer(seed, "seed")
        self.divisor = check_divisor(divisor)
        super().__init__(self.seed % self.m)

    def transition(self, state: int) -> int:
        return ((self.a * state + self.b) * state + self.c) % self.m

    def _title(self) -> str:
        return _("Quadratic congruential generator")

    def _formula(self) -> str:
        return modular_formula(self, rf"({self.a}\,x_{{i-1}}^2 + {self.b}\,x_{{i-1}} + {self.c})")

    def _columns(self) -> list[str]:
        return ["xᵢ₋₁", f"{self.a}·xᵢ₋₁² + {self.b}·xᵢ₋₁ + {self.c}", "xᵢ"]

    def _working(self, state: int) -> list[Any]:
        return [state, self.a * state**2 + self.b * state + self.c, self.transition(state)]

    def _written_state(self) -> Any:
        return self.state if self.position else self.seed


class BlumBlumShub(Quadratic):
    """The generator x ← x² mod m of Blum, Blum and Shub.

    Its theory asks for m = p·q, with primes p ≡ q ≡ 3 mod 4 and a seed that neither divides, and
    keeps only the last bit of each state. Any m runs here, and nothing here is fit for secrets.

    Parameters
    ----------
    m : int
        The modulus.
    seed : int
        The first state, x₀.
    divisor : {"m", "m-1"}, default "m"
        Whether a uniform is x/m, or x/(m − 1), which can be 1.

    References
    ----------
    .. [1] L. Blum, M. Blum and M. Shub, *A simple unpredictable pseudo-random number generator*,
       SIAM Journal on Computing 15, 1986.

    Examples
    --------
    >>> from simlib import generators
    >>> x = generators.BlumBlumShub(m=11 * 23, seed=3).states(6)
    >>> x.tolist(), (x % 2).tolist()
    ([9, 81, 236, 36, 31, 202], [1, 1, 0, 0, 1, 0])
    """

    family = "blum-blum-shub"
    _fields = ("m", "seed", "divisor")

    def __init__(self, *, m: int, seed: int, divisor: str = "m") -> None:
        super().__init__(a=1, b=0, c=0, m=m, seed=seed, divisor=divisor)

    def _title(self) -> str:
        return _("Blum Blum Shub generator")

    def _formula(self) -> str:
        return modular_formula(self, "x_{i-1}^2")

    def _columns(self) -> list[str]:
        return ["xᵢ₋₁", "xᵢ₋₁²", "xᵢ"]
