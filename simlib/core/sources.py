"""The one place that turns ``rng=`` into a source of uniforms."""

from __future__ import annotations

import numbers
from typing import Protocol, TypeAlias

import numpy as np

from simlib.core.checks import brief, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats


class Source(Protocol):
    """Anything that hands out uniforms: a NumPy Generator or one of ours."""

    def random(self, n: int, /) -> Floats: ...


RngLike: TypeAlias = int | Source | None


def as_source(rng: RngLike) -> Source:
    """A generator as it is (using it advances it), or NumPy's PCG64 started from a seed.

    ``None`` takes a fresh seed from the operating system.
    """
    if rng is None:
        return np.random.default_rng()
    if isinstance(rng, numbers.Integral):
        return np.random.default_rng(whole(rng, "rng", low=0))
    if isinstance(rng, int | type) or not hasattr(rng, "random"):
        raise InputError(
            _(
                "rng must be a whole-number seed or a generator, not {value}.",
                value=brief(rng),
            )
        )
    return rng


def as_numpy(rng: RngLike) -> np.random.Generator:
    """A NumPy Generator, for shuffles and resampling. One of ours seeds it with four uniforms."""
    source = as_source(rng)
    if isinstance(source, np.random.Generator):
        return source
    return np.random.default_rng([int(u * 2**53) for u in source.random(4)])
