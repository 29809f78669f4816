"""The uniforms that drive an estimate."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_source

NUDGE = 2.0**-32
"""An exact 0 or 1 is moved this far inwards, where ln u and 1/u are finite."""


class Uniforms:
    """Points strictly inside the unit cube, made of consecutive numbers of one generator."""

    def __init__(self, rng: RngLike) -> None:
        self.source = as_source(rng)
        self.used = 0

    def points(self, count: int, dim: int) -> Floats:
        """``count`` points, with one row for each coordinate."""
        self.used += count * dim
        u = np.asarray(self.source.random(count * dim), dtype=float)
        clear = isinstance(self.source, np.random.Generator) and u.min() > 0  # NumPy's are below 1.
        return (u if clear else inside(u)).reshape(count, dim).T

    @cached_property
    def period(self) -> int | None:
        """The generator's period, if theory gives it."""
        if isinstance(self.source, np.random.Generator):
            return None
        from simlib import theory

        return theory.known_period(self.source)


def inside(u: Floats) -> Floats:
    """The same numbers, but for an exact 0 or 1."""
    low, high = u.min(), u.max()
    if low > 0 and high < 1:
        return u
    if not (low >= 0 and high <= 1):
        raise InputError(
            _(
                "The generator gave {value}, but uniforms lie between 0 and 1. "
                "Divide its states by the modulus.",
                value=high if low >= 0 else low,
            )
        )
    return np.where(u == 0, NUDGE, np.where(u == 1, 1 - NUDGE, u))
