"""Faulty samples whose fault has a strength, from 0 (none) to 1, for measuring power.

Each is called as ``alternative(rng, n, strength)``, as ``power_curve`` calls its source.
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
    """Independent numbers that lean towards 0: U^(1 + strength).

    Parameters
    ----------
    rng : int or generator
        A seed, or the generator to draw from.
    n : int
        How many numbers.
    strength : float
        From 0, which is no fault, to 1.

    Returns
    -------
    ndarray
        The sample, in [0, 1].

    Examples
    --------
    >>> from simlib.randtests import alternatives
    >>> round(float(alternatives.skewed(1, 100_000, 1).mean()), 2)  # 1/3, not 1/2
    0.33
    """
    return np.asarray(as_source(rng).random(_size(n)) ** (1 + _checked(strength)))


def narrow(rng: RngLike, n: int, strength: float) -> Floats:
    """Independent numbers of mean ½ that crowd the centre.

    Each is the average of two uniforms with probability ``strength``, and otherwise one uniform.

    Parameters
    ----------
    rng : int or generator
        A seed, or the generator to draw from.
    n : int
        How many numbers.
    strength : float
        From 0, which is no fault, to 1.

    Returns
    -------
    ndarray
        The sample, in [0, 1].

    Examples
    --------
    >>> from simlib.randtests import alternatives
    >>> round(float(alternatives.narrow(1, 100_000, 1).var()), 2)  # 1/24, not 1/12
    0.04
    """
    u, v, choice = as_source(rng).random(3 * _size(n)).reshape(3, -1)
    return np.asarray(np.where(choice < _checked(strength), (u + v) / 2, u))


def correlated(rng: RngLike, n: int, strength: float) -> Floats:
    """Numbers that are each exactly uniform, but resemble the one before.

    They are Φ(Z), where successive normal values Z have the correlation ``strength``/2.

    Parameters
    ----------
    rng : int or generator
        A seed, or the generator to draw from.
    n : int
        How many numbers.
    strength : float
        From 0, which is no fault, to 1.

    Returns
    -------
    ndarray
        The sample, in [0, 1].

    Examples
    --------
    >>> import numpy as np
    >>> from simlib.randtests import alternatives
    >>> u = alternatives.correlated(1, 100_000, 1)
    >>> round(float(np.corrcoef(u[1:], u[:-1])[0, 1]), 1)
    0.5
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
