"""How long a series remembers, and how many independent values it is worth."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.checks import whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats, as_sample

MIN_VALUES = 10
MIN_BLOCKS = 10
"""The default block length leaves at least this many blocks."""


def autocorrelation(x: ArrayLike, *, lags: int | None = None) -> Floats:
    """The sample autocorrelations at lags 0, 1, …, ``lags``.

    Parameters
    ----------
    x : array_like
        At least two values, in order and not all equal.
    lags : int, optional
        The last lag; n − 1 by default.

    Returns
    -------
    ndarray
        r₀ = 1, r₁, r₂, …

    References
    ----------
    .. [1] G. E. P. Box, G. M. Jenkins, G. C. Reinsel and G. M. Ljung, *Time Series Analysis:
       Forecasting and Control*, Wiley, 2015.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> montecarlo.autocorrelation([1, 2, 3, 4], lags=2).round(2)
    array([ 1.  ,  0.25, -0.3 ])
    """
    from scipy import fft

    z = standardised(as_sample(x, minimum=2))
    lags = len(z) - 1 if lags is None else whole(lags, "lags", low=0, high=len(z) - 1)
    # The zeros keep the end of the series from wrapping round to its start.
    size = fft.next_fast_len(len(z) + lags, real=True)
    sums = fft.irfft(np.abs(fft.rfft(z, size)) ** 2, size)[: lags + 1]
    return np.asarray(sums / sums[0])


def autocorrelation_time(x: ArrayLike) -> float:
    """τ = 1 + 2(ρ₁ + ρ₂ + …): the factor by which dependence multiplies the variance of the mean.

    Far lags are noise, so the sum stops at the first pair ρ₂ₖ + ρ₂ₖ₊₁ that is not positive
    (Geyer's rule). That suits AR(1), Markov chains and queues, but not a series with a season.

    Parameters
    ----------
    x : array_like
        At least 10 values, in order, after any warm-up.

    Returns
    -------
    float
        τ, which is about 1 for independent values, and at least 1/√n.

    References
    ----------
    .. [1] C. J. Geyer, *Practical Markov Chain Monte Carlo*, Statistical Science 7, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> round(montecarlo.autocorrelation_time(montecarlo.ar1(10**6, 0.8, rng=1)))
    9
    """
    rho = autocorrelation(as_sample(x, minimum=MIN_VALUES))
    pairs = rho[:-1:2] + rho[1::2]
    stop = int(np.argmax(pairs <= 0)) if pairs.min() <= 0 else len(pairs) - 1
    # Half of the next term settles a sum whose terms alternate in sign.
    tau = 2 * pairs[:stop].sum() - 1 + max(rho[2 * stop], 0)
    return max(float(tau), 1 / math.sqrt(len(rho)))


def effective_sample_size(x: ArrayLike) -> float:
    """n/τ: how many independent values would estimate the mean as well as the series does.

    For AR(1) it is near n(1 - φ)/(1 + φ), which exceeds n when φ is negative.

    Parameters
    ----------
    x : array_like
        At least 10 values, in order, after any warm-up.

    Returns
    -------
    float
        n over :func:`autocorrelation_time`.

    References
    ----------
    .. [1] C. J. Geyer, *Practical Markov Chain Monte Carlo*, Statistical Science 7, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> round(montecarlo.effective_sample_size(montecarlo.ar1(900_000, 0.8, rng=1)), -4)
    100000.0
    """
    sample = as_sample(x)
    return len(sample) / autocorrelation_time(sample)


def block_length(x: ArrayLike) -> int:
    """The default length of a batch or block: the larger of 10τ and √n, but at most n/10.

    Parameters
    ----------
    x : array_like
        At least 10 values, in order, after any warm-up.

    Returns
    -------
    int
        The number of values in a block.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import montecarlo
    >>> montecarlo.block_length(np.random.default_rng(1).random(10_000))
    100
    """
    sample = as_sample(x)
    return length_for(len(sample), autocorrelation_time(sample))


def length_for(n: int, tau: float) -> int:
    """The default block length for ``n`` values whose autocorrelation time is ``tau``."""
    return min(math.ceil(max(10 * tau, math.sqrt(n))), n // MIN_BLOCKS)


def warnings_about(n: int, length: int, tau: float) -> list[str]:
    """Why blocks of this length are not to be trusted, if they are not."""
    found = []
    # For AR(1), blocks lose a share of about (τ - 1/τ)/(2·length) of the variance.
    if (tau - 1 / tau) / (2 * length) > 0.15:
        message = _(
            "Blocks of {length} are short for a series whose autocorrelation time is about "
            "{tau:.1f}, so the uncertainty is understated. Use longer blocks, or a longer run."
        )
        found.append(message.format(length=length, tau=tau))
    if n / tau < 30:
        message = _(
            "The series is worth only about {size:.0f} independent values, too few to measure "
            "its own dependence. Make a longer run, and discard any warm-up or trend."
        )
        found.append(message.format(size=n / tau))
    return found


def standardised(x: Floats) -> Floats:
    """The series moved to mean 0 and scaled to variance 1."""
    if x.min() == x.max():
        raise InputError(
            _(
                "Every value of the series is {value:g}, so it has no correlation to measure. "
                "If it is a chain, it never moved: try a smaller step.",
                value=x[0],
            )
        )
    z = np.ldexp(x, -int(np.frexp(np.abs(x).max())[1]))  # Exact, and squares cannot overflow.
    z -= z.mean()
    return np.asarray(z / z.std())
