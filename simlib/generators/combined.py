"""Generators made of other generators."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from operator import call
from typing import Any, Self

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.generators.base import Generator
from simlib.generators.congruential import LCG
from simlib.generators.modular_arrays import BLOCK, Integers
from simlib.generators.parameters import integers
from simlib.generators.recursive import MRG
from simlib.generators.steps import decimal_text

MAX_COMPONENTS = 16


class Combination(Generator):
    """Components that step together. The state is the tuple of their states.

    ``states(n)`` has a column for each component. There is no single modulus ``m``.
    """

    def __init__(self, parts: Sequence[Generator]) -> None:
        self._parts = tuple(part.copy() for part in parts)
        self._rules = [part.copy()._bare_transition for part in parts]
        super().__init__(None)

    @property
    def components(self) -> tuple[Generator, ...]:
        """Copies of the components, where they now stand."""
        return tuple(part.copy() for part in self._parts)

    @property
    def state(self) -> tuple[Any, ...]:
        """The components' states."""
        return tuple(part.state for part in self._parts)

    def transition(self, state: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(map(call, self._rules, state))

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _parts=self.components)
        return twin

    def _empty(self, n: int) -> Integers:
        shapes = [part._empty(1) for part in self._parts]
        types = {x.dtype for x in shapes}  # NumPy would turn a mixture of types into floats.
        width = sum(x.size for x in shapes)
        return np.empty((n, width), dtype=types.pop() if len(types) == 1 else object)

    def _block(self, n: int) -> Integers:
        dtype = self._empty(0).dtype
        return np.column_stack([part.states(n).astype(dtype) for part in self._parts])

    def _jump(self, k: int) -> None:
        self._parts = tuple(part.jumped(k) for part in self._parts)

    def _terms(self, state: tuple[Any, ...]) -> list[tuple[int, int]]:
        return [part._fraction(s) for part, s in zip(self._parts, state, strict=True)]


class Combined(Combination):
    """The fractional part of the sum of the uniforms of two or more generators.

    Parameters
    ----------
    *generators : Generator
        From 2 to 16 of simlib's generators. They are copied, so the originals do not move.

    References
    ----------
    .. [1] B. A. Wichmann and I. D. Hill, *Algorithm AS 183: an efficient and portable pseudo-random
       number generator*, Applied Statistics 31, 1982.

    Examples
    --------
    >>> from simlib import generators
    >>> first = generators.LCG(a=5, c=3, m=16, seed=7)
    >>> second = generators.LCG(a=5, c=1, m=8, seed=2)
    >>> generators.Combined(first, second).random(3).tolist()
    [0.75, 0.0625, 0.625]
    """

    family = "combined"

    def __init__(self, *generators: Generator) -> None:
        parts: list[Generator] = []
        for gen in generators:
            if not isinstance(gen, Generator):
                raise InputError(
                    _(
                        "Combined takes simlib generators, as in Combined(first, second), "
                        "not {value}.",
                        value=brief(gen),
                    )
                )
            parts += gen.components if type(gen) is Combined else [gen]
        if not 2 <= len(parts) <= MAX_COMPONENTS:
            raise InputError(_("Combine from 2 to {most} generators.", most=MAX_COMPONENTS))
        super().__init__(parts)
        # In floats 0.7 + 0.2 + 0.1 falls short of 1. An exact sum is a multiple of 1/grid, so on
        # a coarse grid one that is this close to a whole number is that number.
        grid = math.lcm(*(d for _x, d in self._terms(self.state)))
        self._slack = 0.5 / grid if grid < 2**46 else 0.0

    @property
    def spec(self) -> str:
        """One short text, from which ``parse`` builds a generator that goes on from here."""
        if self._fields:
            return super().spec
        return " + ".join(part.spec for part in self._parts)

    def __repr__(self) -> str:
        if self._fields:
            return super().__repr__()
        return f"Combined({', '.join(map(repr, self._parts))})"

    def _fill(self, out: Floats) -> None:
        spare = np.empty_like(out)
        out[:] = self._next_terms(self._parts[0], spare)
        for part in self._parts[1:]:
            out += self._next_terms(part, spare)
        out -= np.floor(np.add(out, self._slack, out=spare), out=spare)
        if out.min() < 0:
            np.maximum(out, 0, out=out)

    def _next_terms(self, part: Any, spare: Floats) -> Floats:
        """Advance a component by as many steps as ``spare`` holds, and return its uniforms."""
        part._draw(spare)
        return spare

    def _title(self) -> str:
        return _("Combination by fractional part")

    def _formula(self) -> str:
        terms = " + ".join(f"u_{{{j},i}}" for j in range(1, len(self._parts) + 1))
        return rf"u_i = ({terms}) \bmod 1"

    def _columns(self) -> list[str]:
        return [_("terms"), _("sum")]

    def _working(self, state: tuple[Any, ...]) -> list[Any]:
        terms = self._terms(state)
        total = sum(Fraction(*term) for term in terms)
        text = " + ".join(f"{x}/{d}" for x, d in terms)
        return [text, decimal_text(total.numerator, total.denominator, 4, cut=False)]

    def _fraction(self, state: tuple[Any, ...]) -> tuple[int, int]:
        u = sum(Fraction(*term) for term in self._terms(state)) % 1
        return u.numerator, u.denominator


class WichmannHill(Combined):
    """Wichmann and Hill's combination of three small multiplicative generators.

    Parameters
    ----------
    seeds : sequence of int
        Three seeds, each from 1 to 30268.

    References
    ----------
    .. [1] B. A. Wichmann and I. D. Hill, *Algorithm AS 183: an efficient and portable pseudo-random
       number generator*, Applied Statistics 31, 1982.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.WichmannHill(seeds=(1, 2, 3)).random(2).round(6).tolist()
    [0.033819, 0.777542]
    """

    family = "wichmann-hill"
    linear = True
    _fields = ("seeds",)

    def __init__(self, *, seeds: Sequence[int]) -> None:
        self.seeds = integers(seeds, "seeds", fewest=3, most=3)
        constants = zip((171, 172, 170), (30269, 30307, 30323), self.seeds, strict=True)
        super().__init__(*(LCG(a=a, m=m, seed=seed) for a, m, seed in constants))
        if 0 in self.state:
            raise InputError(
                _("A seed of Wichmann–Hill is 0 modulo its modulus. Choose seeds from 1 to 30268.")
            )

    def _next_terms(self, part: LCG, spare: Floats) -> Floats:
        """Each component has one short cycle, so its numbers are looked up."""
        states, uniforms, places = _cycle(part.a, part.m)
        start, n = int(places[part.state]) + 1, len(spare)
        part._state, part._position = int(states[start + n - 1]), part.position + n
        return uniforms[start : start + n]

    def _title(self) -> str:
        return _("Wichmann–Hill generator")


@cache
def _cycle(a: int, m: int) -> tuple[Integers, Floats, Integers]:
    """A full cycle and one block more: the states, their uniforms, and where each state is."""
    states = LCG(a=a, m=m, seed=1).states(m - 1 + BLOCK)
    places = np.zeros(m, dtype=np.int64)
    places[states[: m - 1]] = np.arange(m - 1)
    return states, states / m, places


class MRG32k3a(Combination):
    """L'Ecuyer's combination of two recursive generators of order three.

    Parameters
    ----------
    seeds : sequence of int
        Six seeds: three for the first component, oldest first, and three for the second.

    References
    ----------
    .. [1] P. L'Ecuyer, *Good parameters and implementations for combined multiple recursive random
       number generators*, Operations Research 47, 1999.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.MRG32k3a(seeds=(12345,) * 6).random(2).round(6).tolist()
    [0.127011, 0.318528]
    """

    family = "mrg32k3a"
    linear = True
    _fields = ("seeds",)
    _M1, _M2 = 2**32 - 209, 2**32 - 22853

    def __init__(self, *, seeds: Sequence[int]) -> None:
        self.seeds = integers(seeds, "seeds", fewest=6, most=6)
        first = MRG(coefficients=(0, 1403580, -810728), m=self._M1, seeds=self.seeds[:3])
        second = MRG(coefficients=(527612, 0, -1370589), m=self._M2, seeds=self.seeds[3:])
        super().__init__([first, second])
        if (0, 0, 0) in self.state:
            raise InputError(
                _(
                    "The first three seeds of MRG32k3a, or the last three, are all 0 modulo their "
                    "modulus. Choose others, such as 12345."
                )
            )

    def _fill(self, out: Floats) -> None:
        first, second = (part.states(len(out)) for part in self._parts)
        first -= second
        first += self._M1 * (first <= 0)
        np.multiply(first, 1 / (self._M1 + 1), out=out)

    def _title(self) -> str:
        return "MRG32k3a"

    def _formula(self) -> str:
        return rf"x_i = (y_i - z_i) \bmod {self._M1}, \qquad u_i = \frac{{x_i}}{{{self._M1 + 1}}}"

    def _columns(self) -> list[str]:
        return ["yᵢ", "zᵢ", "xᵢ"]

    def _working(self, state: tuple[Any, ...]) -> list[Any]:
        return [x for x, _m in (*self._terms(state), self._fraction(state))]

    def _fraction(self, state: tuple[Any, ...]) -> tuple[int, int]:
        (y, m), (z, _m) = self._terms(state)
        return (y - z) % m or m, m + 1
