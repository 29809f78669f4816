"""Faulty samples whose fault has a strength, from 0 (none) to 1, for measuring power.

Each is called as ``alternative(rng, n, strength)``, with a NumPy Generator.

>>> import numpy as np
>>> bool(skewed(np.random.default_rng(1), 10_000, 1).mean() < 0.35)
True
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from simlib.core.checks import real, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_numpy, as_source

__all__ = ["correlated", "narrow", "skewed"]


def skewed(rng: RngLike, n: int, strength: float) -> Floats:
    """Independent numbers that lean towards 0: U^(1 + strength)."""
    return np.asarray(as_source(rng).random(_size(n)) ** (1 + _checked(strength)))


def narrow(rng: RngLike, n: int, strength: float) -> Floats:
    """Independent numbers of mean ½ that crowd the centre.

    Each is the average of two uniforms with probability ``strength``, and otherwise one uniform.
    """
    u, v, choice = as_source(rng).random(3 * _size(n)).reshape(3, -1)
    return np.asarray(np.where(choice < _checked(strength), (u + v) / 2, u))


def correlated(rng: RngLike, n: int, strength: float) -> Floats:
    """Numbers that are each exactly uniform, but resemble the one before.

    They are Φ(Z), where successive normal values Z have the correlation ``strength``/2.
    """
    from scipy.special import ndtr

    angle = math.asin(_checked(strength)) / 2  # cos·sin of this angle is strength/2.
    engine: Any = rng if hasattr(rng, "standard_normal") else as_numpy(rng)
    noise = engine.standard_normal(_size(n) + 1)
    return np.asarray(ndtr(math.cos(angle) * noise[1:] + math.sin(angle) * noise[:-1]))


def _size(n: int) -> int:
    return whole(n, "n", low=1, high=10**7)


def _checked(strength: float) -> float:
    if not 0 <= real(strength, "strength") <= 1:
        raise InputError(_("strength must lie between 0 and 1, not {value}.", value=strength))
    return float(strength)
