"""The uniforms that drive an estimate."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import N_, _
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_source
from simlib.montecarlo.estimation.reliability.remarks import Remark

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


def past_the_period(used: int, period: int | None) -> Iterator[Remark]:
    """Numbers that come round again shrink the standard error, but not the error."""
    if period is not None and used > period:
        message = N_(
            "The estimate used {used} numbers, but the generator repeats itself after {period}. "
            "Repeated numbers add nothing, so the standard error is too small. Use a generator "
            "with a longer period."
        )
        yield Remark(message, {"used": used, "period": period})
