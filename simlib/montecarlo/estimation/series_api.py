"""``series``: finite, infinite and multiple sums."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, TypeAlias

from simlib.core.checks import whole
from simlib.core.sources import RngLike
from simlib.montecarlo.estimation.estimate import Estimate, noting_readings
from simlib.montecarlo.estimation.functions import FunctionLike
from simlib.montecarlo.estimation.reliability.series_checks import SeriesChecks
from simlib.montecarlo.estimation.sampling_loop import MAX_N, Plain, average
from simlib.montecarlo.estimation.sum_as_mean import Sum
from simlib.montecarlo.estimation.uniforms import Uniforms

Ends: TypeAlias = float | str | Sequence[float | str] | None


def series(
    g: FunctionLike,
    dist: Any = None,
    *,
    start: Ends = None,
    stop: Ends = None,
    n: int = 100_000,
    rng: RngLike = None,
    progress: bool = True,
) -> Estimate:
    """Estimate Σ g(k) as the mean of g(K)/p(K), with K drawn from ``dist``.

    Parameters
    ----------
    g : function, text or number
        The term. A function that cannot take arrays is given Python integers.
    dist : law, table, or a list of laws for a multiple sum, optional
        A discrete scipy.stats law or its text; a dictionary ``{k: p}`` or ``{(j, k): p}``; or a
        list of the probabilities of ``start``, ``start + 1``, … (from 0 by default). Without one,
        a finite sum draws all terms alike, and an infinite one draws its j-th term with
        probability 1/(j(j + 1)).
    start, stop : whole number or infinity, or a list with one for each index, optional
        The first and the last index. By default they are those of the law. Give them, so that a
        term which the law leaves out can be reported.
    n : int, default 100000
        How many terms are drawn.
    rng : seed or generator, optional
        The source of the random numbers. Without one, every call gives another result.
    progress : bool, default True
        Whether a run of more than two seconds shows a bar.

    Returns
    -------
    Estimate
        The value, its standard error, and whether they can be trusted.

    References
    ----------
    .. [1] A. B. Owen, *Monte Carlo Theory, Methods and Examples*, online book, 2013.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> round(montecarlo.series("2^k/k!", "poisson(1.5)", rng=1).value, 1)  # e² = 7.389…
    7.4
    >>> montecarlo.series("1/k^2", "geom(0.5)", rng=1).reliable
    False
    """
    n = whole(n, "n", low=2, high=MAX_N)
    problem = Sum(g, dist, start, stop)
    method = Plain(problem, n, Uniforms(rng))
    estimate = average(method, partial(SeriesChecks, problem), name="series", progress=progress)
    return noting_readings(estimate, g, start, stop)
