"""The simplest sequence of low discrepancy. SciPy's ``qmc`` has those of Halton and Sobol."""

from __future__ import annotations

import numpy as np

from simlib.core.checks import whole
from simlib.core.samples import Floats

MAX_POINTS = 10**7


def van_der_corput(n: int, *, base: int = 2) -> Floats:
    """The numbers 0, 1, …, n − 1 with their digits mirrored about the point.

    Parameters
    ----------
    n : int
        How many terms, up to 10⁷.
    base : int, default 2
        The base in which the digits are written.

    Returns
    -------
    ndarray
        The terms, which begin with 0.

    References
    ----------
    .. [1] H. Niederreiter, *Random Number Generation and Quasi-Monte Carlo Methods*, SIAM, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> montecarlo.van_der_corput(6).tolist()
    [0.0, 0.5, 0.25, 0.75, 0.125, 0.625]
    """
    n = whole(n, "n", low=0, high=MAX_POINTS)
    base = whole(base, "base", low=2, high=MAX_POINTS)
    rest, mirrored, scale = np.arange(n), np.zeros(n, dtype=np.int64), 1
    while scale < n:
        rest, digit = np.divmod(rest, base)
        mirrored, scale = mirrored * base + digit, scale * base
    return mirrored / scale
