"""Generators that keep the middle digits of a product."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from simlib.core.checks import brief, one_of
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.generators.base import Generator
from simlib.generators.parameters import integer, integers

MAX_DIGITS = 100


class MiddleDigits(Generator):
    """What the three middle-digit methods share. Each supplies its two factors."""

    def __init__(self, state: Any, given: Sequence[int], digits: int | None, padding: str) -> None:
        if digits is None:
            digits = max(4, len(str(max(given))))
        self.digits = integer(digits, "digits", low=1, high=MAX_DIGITS)
        self.padding = one_of(padding, "padding", ("double", "even"))
        self.m = 10**self.digits
        if max(given) >= self.m:
            raise InputError(
                _(
                    "{value} has more than {digits} digits. Shorten it, or raise digits.",
                    value=brief(max(given)),
                    digits=self.digits,
                )
            )
        super().__init__(state)

    @abstractmethod
    def _factors(self, state: Any) -> tuple[int, int]: ...

    def _middle(self, state: Any) -> Any:
        """The middle digits of the product that ``state`` gives."""
        x, y = self._factors(state)
        dropped = (self._width(x * y) - self.digits) // 2
        return x * y // 10**dropped % self.m

    transition = _middle

    def _width(self, product: int) -> int:
        """How many digits the product has once it is padded with zeros on the left."""
        if self.padding == "double":
            return 2 * self.digits
        width = max(len(str(product)), self.digits)
        return width + (width - self.digits) % 2

    def _decimals(self) -> int:
        return self.digits

    def _working(self, state: Any) -> list[Any]:
        x, y = self._factors(state)
        text = str(x * y).zfill(self._width(x * y))
        end = len(text) - (len(text) - self.digits) // 2
        start = end - self.digits
        product = f"{text[:start]} {text[start:end]} {text[end:]}".strip()
        return [f"{x:0{self.digits}} × {y:0{self.digits}}", product, text[start:end]]


class MiddleSquare(MiddleDigits):
    """Von Neumann's method: square the state and keep the middle digits.

    Parameters
    ----------
    seed : int
        The first state, x₀.
    digits : int, optional
        How many digits are kept: by default as many as the seed has, and at least four.
    padding : {"double", "even"}, default "double"
        Zeros are put before the product until it has twice the digits or, as in García Dunna's
        book, only until as many are dropped on the left as on the right.

    References
    ----------
    .. [1] J. von Neumann, *Various techniques used in connection with random digits*, National
       Bureau of Standards Applied Mathematics Series 12, 1951.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.MiddleSquare(seed=5735).states(4).tolist()
    [8902, 2456, 319, 1017]
    >>> generators.MiddleSquare(seed=5735, padding="even").states(4).tolist()
    [8902, 2456, 319, 176]
    """

    family = "middle-square"
    _fields = ("seed", "digits", "padding")

    def __init__(self, *, seed: int, digits: int | None = None, padding: str = "double") -> None:
        self.seed = integer(seed, "seed")
        super().__init__(self.seed, [self.seed], digits, padding)

    def _factors(self, state: int) -> tuple[int, int]:
        return state, state

    def _title(self) -> str:
        return _("Middle-square method")

    def _columns(self) -> list[str]:
        return ["xᵢ₋₁ × xᵢ₋₁", _("square"), "xᵢ"]


class MiddleProduct(MiddleDigits):
    """Multiply the last two values and keep the middle digits.

    Parameters
    ----------
    seeds : pair of int
        The two starting values, oldest first.
    digits : int, optional
        How many digits are kept: by default as many as the longer seed has, and at least four.
    padding : {"double", "even"}, default "double"
        Zeros are put before the product until it has twice the digits or, as in García Dunna's
        book, only until as many are dropped on the left as on the right.

    References
    ----------
    .. [1] García Dunna's textbook of simulation, as class notes quote it.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.MiddleProduct(seeds=(5015, 5734)).states(3).tolist()
    [7560, 3490, 3844]
    """

    family = "middle-product"
    _fields = ("seeds", "digits", "padding")

    def __init__(
        self, *, seeds: Sequence[int], digits: int | None = None, padding: str = "double"
    ) -> None:
        self.seeds = integers(seeds, "seeds", fewest=2, most=2)
        super().__init__(self.seeds, self.seeds, digits, padding)

    def transition(self, state: tuple[int, int]) -> tuple[int, int]:
        return state[1], self._middle(state)

    def _factors(self, state: tuple[int, int]) -> tuple[int, int]:
        return state

    def _title(self) -> str:
        return _("Middle-product method")

    def _columns(self) -> list[str]:
        return ["xᵢ₋₂ × xᵢ₋₁", _("product"), "xᵢ"]


class ConstantMultiplier(MiddleDigits):
    """Multiply the state by a constant and keep the middle digits.

    Parameters
    ----------
    a : int
        The constant.
    seed : int
        The first state, x₀.
    digits : int, optional
        How many digits are kept: by default as many as the longer of a and the seed has, and at
        least four.
    padding : {"double", "even"}, default "double"
        Zeros are put before the product until it has twice the digits or, as in García Dunna's
        book, only until as many are dropped on the left as on the right.

    References
    ----------
    .. [1] García Dunna's textbook of simulation, as class notes quote it.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.ConstantMultiplier(a=6965, seed=9803).states(3).tolist()
    [2778, 3487, 2869]
    """

    family = "constant-multiplier"
    _fields = ("a", "seed", "digits", "padding")

    def __init__(
        self, *, a: int, seed: int, digits: int | None = None, padding: str = "double"
    ) -> None:
        self.a, self.seed = integer(a, "a"), integer(seed, "seed")
        super().__init__(self.seed, [self.a, self.seed], digits, padding)

    def _factors(self, state: int) -> tuple[int, int]:
        return self.a, state

    def _title(self) -> str:
        return _("Constant-multiplier method")

    def _columns(self) -> list[str]:
        return ["a × xᵢ₋₁", _("product"), "xᵢ"]
