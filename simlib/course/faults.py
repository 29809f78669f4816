"""Good numbers spoiled on purpose, to see which test notices."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from simlib.core.language import N_
from simlib.core.samples import Floats

UNEVEN: dict[str, Callable[[Floats], Floats]] = {
    N_("Leans to the right"): np.sqrt,
    N_("Crowds the centre"): lambda u: 0.25 + u / 2,
    N_("Crowds the ends"): lambda u: (u - 0.5) / 25 % 1,
    N_("Skips every other class"): lambda u: (np.floor(5 * u) + 5 * u % 1 / 2) / 5,
}
"""Maps that make a uniform number not uniform."""


def uneven(fault: str, share: float, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Uniform numbers, of which each is put through a map of ``UNEVEN`` with this probability.

    Parameters
    ----------
    fault : str
        A key of ``UNEVEN``.
    share : float
        The probability that a number is spoiled.
    shape : tuple of int
        The shape of the result.
    rng : numpy.random.Generator
        The source of the good numbers.

    Returns
    -------
    numpy.ndarray
        Independent numbers in [0, 1].

    Examples
    --------
    >>> import numpy as np
    >>> from simlib.course import faults
    >>> u = faults.uneven("Crowds the centre", 1, (100,), np.random.default_rng(1))
    >>> bool(0.25 <= u.min() and u.max() <= 0.75)
    True
    """
    u = rng.random(shape)
    return np.where(rng.random(shape) < share, UNEVEN[fault](u), u)


def with_memory(u: Floats, memory: float) -> Floats:
    """Numbers that are still uniform, but follow the one before (or shun it, if memory < 0).

    Parameters
    ----------
    u : numpy.ndarray
        Independent uniform numbers.
    memory : float
        Between -1 and 1: the correlation of successive numbers, on the normal scale.

    Returns
    -------
    numpy.ndarray
        As many numbers as in `u`.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib.course import faults
    >>> faults.with_memory(np.array([0.9, 0.5, 0.5]), 0.8).round(2).tolist()
    [0.9, 0.85, 0.79]
    """
    z = ndtri(u)
    for i in range(1, len(z)):
        z[i] = memory * z[i - 1] + np.sqrt(1 - memory**2) * z[i]
    return np.asarray(ndtr(z))
