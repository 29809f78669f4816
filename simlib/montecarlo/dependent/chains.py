"""Two sources of dependent output."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from simlib.core.checks import brief, real, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_source
from simlib.variates.drawing import box_muller, uniforms

MAX_STEPS = 10**7


def ar1(n: int, phi: float, *, rng: RngLike = None) -> Floats:
    """``n`` steps of X(t) = φ·X(t-1) + √(1 - φ²)·Z(t), in which every X(t) is standard normal.

    Parameters
    ----------
    n : int
        How many values, up to 10⁷.
    phi : float
        φ, the correlation of neighbours, strictly between −1 and 1.
    rng : seed or generator, optional
        The source of the random numbers. Without one, every call gives another result.

    Returns
    -------
    ndarray
        The series.

    References
    ----------
    .. [1] G. E. P. Box, G. M. Jenkins, G. C. Reinsel and G. M. Ljung, *Time Series Analysis:
       Forecasting and Control*, Wiley, 2015.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import montecarlo
    >>> x = montecarlo.ar1(100_000, 0.8, rng=1)
    >>> print(x.std().round(1), np.corrcoef(x[:-1], x[1:])[0, 1].round(1))
    1.0 0.8
    """
    from scipy.signal import lfilter

    n, phi = whole(n, "n", low=1, high=MAX_STEPS), real(phi, "phi")
    if not -1 < phi < 1:
        message = _("phi must lie strictly between -1 and 1, not {phi}, or the series wanders off.")
        raise InputError(message.format(phi=phi))
    shocks = box_muller(n, rng=rng)
    shocks[1:] *= math.sqrt(1 - phi**2)
    return np.asarray(lfilter([1], [1, -phi], shocks))


@np.errstate(all="ignore")
def metropolis(
    log_density: Callable[[float], float],
    n: int,
    *,
    start: float = 0.0,
    step: float = 1.0,
    rng: RngLike = None,
) -> Floats:
    """``n`` states of a Metropolis chain, whose long-run density is f. ``start`` is not a state.

    Parameters
    ----------
    log_density : function
        ln f(x), up to an added constant, for one number x. It is ``-np.inf`` where f is 0.
    n : int
        How many states, up to 10⁷.
    start : float, default 0
        Where the chain begins. The density must be positive there.
    step : float, default 1
        One uniform proposes a move of at most this size, and the next decides on it.
    rng : seed or generator, optional
        The source of the random numbers. Without one, every call gives another result.

    Returns
    -------
    ndarray
        The states. A refused move repeats the state before it.

    References
    ----------
    .. [1] N. Metropolis, A. W. Rosenbluth, M. N. Rosenbluth, A. H. Teller and E. Teller,
       *Equation of State Calculations by Fast Computing Machines*, Journal of Chemical Physics
       21, 1953.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> x = montecarlo.metropolis(lambda x: -x**2 / 2, 50_000, step=3, rng=1)
    >>> print(x.std().round(1))
    1.0
    """
    n = whole(n, "n", low=1, high=MAX_STEPS)
    x, step = real(start, "start"), real(step, "step")
    if step <= 0:
        raise InputError(_("{name} must be positive, not {value}.", name="step", value=step))
    if not callable(log_density):
        message = _("{name} must be a function, not {value}.")
        raise InputError(message.format(name="log_density", value=brief(log_density)))
    height = _log_height(log_density, x)
    if height == -math.inf:
        raise InputError(_("The density is 0 at start = {x}. Start where it is positive.", x=x))
    v, u = uniforms(as_source(rng), n, 2).T
    moves, thresholds = step * (2 * v - 1), np.log(u)
    states = np.empty(n)
    for t in range(n):
        candidate = x + moves.item(t)
        proposed = _log_height(log_density, candidate)
        if thresholds[t] <= proposed - height:
            x, height = candidate, proposed
        states[t] = x
    return states


def _log_height(log_density: Callable[[float], float], x: float) -> float:
    try:
        height = float(log_density(x))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise _no_height(x) from error
    if not height < math.inf:
        raise _no_height(x)
    return height


def _no_height(x: float) -> InputError:
    message = _("log_density has no value at {x:.6g}. Return -np.inf where the density is 0.")
    return InputError(message.format(x=x))
