"""A checked sample, with what several tests want to know about it worked out once."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Self

import numpy as np

from simlib.core.samples import Floats, Ints, as_uniforms

MAX_DECIMALS = 7
"""Values with more decimals than this count as continuous."""

_NUDGE = 2.0**-50
"""0.29 × 100 gives 28.999999999999996. This share, four rounding errors, puts it back at 29."""

_FILLING_SEED = 0x5EED_0F_D161_75
"""Fixes the digits that complete short decimals, so that one sample always gives one answer."""


class UniformSample:
    """Values in [0, 1] along the last axis: one sample, or one in each row."""

    def __init__(self, values: Floats) -> None:
        self.values = values
        self.n = int(values.shape[-1])

    @classmethod
    def of(cls, u: object, *, minimum: int = 1) -> Self:
        """Check a user's numbers and copy them, since results look at them again later."""
        return u if isinstance(u, cls) else cls(as_typed(u, minimum=minimum).copy())

    @cached_property
    def ordered(self) -> Floats:
        """The values in increasing order."""
        u = self.values
        if u.ndim == 1 and self.n > 10**5 and 0 < self.decimals <= 5:  # Counting is quicker.
            scale = 10 ** int(self.decimals)
            possible, index = np.arange(scale + 1) / scale, self.classes(scale) + (u == 1)
            if np.array_equal(possible[index], u):
                return np.repeat(possible, tally(index, scale + 1))
        return np.sort(u, axis=-1)

    @cached_property
    def decimals(self) -> Ints:
        """How many decimals the values were written with, or 0 if they are continuous."""
        decimals = np.zeros(self.values.shape[:-1], dtype=np.int64)
        for d in range(1, MAX_DECIMALS + 1):
            # The first few values settle the matter for nearly every sample.
            possible = (decimals == 0) & _fits(self.values[..., :8], d)
            if possible.any():
                decimals[possible & _fits(self.values, d)] = d
        return decimals

    @property
    def step(self) -> float:
        """The distance between the possible values of one sample, or 0 if it is continuous."""
        return 10.0 ** -int(self.decimals) if self.decimals else 0.0

    @property
    def smooth(self) -> UniformSample:
        """The sample with its missing decimals filled in by fixed pseudo-random ones.

        A uniform cut to 0.29 lay anywhere in [0.29, 0.30), so putting it back at a uniform place
        in that interval gives an exact uniform again. Cutting never gives 1, so a sample with
        its share of ones is taken as rounded, and its 0.29 goes back to [0.285, 0.295).
        """
        return self._filled if self.decimals.any() else self

    @cached_property
    def _filled(self) -> UniformSample:
        u = self.values
        step = np.where(self.decimals > 0, 10.0**-self.decimals, 0)[..., None]
        ones = np.count_nonzero(u == 1, axis=-1, keepdims=True)
        filled = step * np.random.default_rng(_FILLING_SEED).random(self.n)
        filled += u
        if ones.any():
            rounded = ones > self.n * step / 8  # Rounding gives about n·step/2 of them.
            filled -= rounded * step / 2
            np.abs(filled, out=filled)  # Reflect what spills below 0,
            np.subtract(2, filled, out=filled, where=filled > 1)  # and above 1.
        return UniformSample(filled)

    @cached_property
    def is_sorted(self) -> bool:
        """Whether one sample only rises or only falls, and is too long to do so by chance."""
        u = self.values
        if self.n < 8 or u[0] == u[-1]:
            return False
        u = u if u[0] < u[-1] else u[::-1]
        return all(bool(np.all(part[1:] >= part[:-1])) for part in (u[:64], u))

    def classes(self, k: int, closed: str = "left") -> Ints:
        """The class, 0 to k − 1, of each value. A typed decimal lies where its digits say."""
        scale = k * (1 + _NUDGE if closed == "left" else 1 - _NUDGE)
        index = np.empty(self.values.shape, dtype=np.int64)
        np.multiply(self.values, scale, out=index, casting="unsafe")  # Cuts the fraction off.
        return np.minimum(index, k - 1, out=index)


def as_typed(u: object, *, minimum: int = 1) -> Floats:
    """Checked values. Short decimals kept in a narrow float get their digits back.

    >>> as_typed(np.float32([0.7, 0.29])).tolist()
    [0.7, 0.29]
    """
    values = as_uniforms(u, minimum=minimum)
    for narrow in (np.float16, np.float32):
        if getattr(u, "dtype", None) == narrow:
            typed = values.round(np.finfo(narrow).precision)
            if np.array_equal(typed.astype(narrow), values):
                return typed
    return values


def tally(index: Ints, k: int) -> Ints:
    """How often each of 0 … k − 1 occurs along the last axis."""
    if index.ndim == 1:
        return np.bincount(index, minlength=k)
    rows = math.prod(index.shape[:-1])
    shifted = index.reshape(rows, -1) + k * np.arange(rows)[:, None]
    return np.bincount(shifted.ravel(), minlength=rows * k).reshape(*index.shape[:-1], k)


def _fits(u: Floats, decimals: int) -> Floats:
    scaled = u * 10.0**decimals
    scaled -= np.rint(scaled)
    return np.asarray(np.abs(scaled, out=scaled).max(axis=-1) <= 10.0 ** (decimals - 15))
