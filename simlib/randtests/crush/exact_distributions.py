"""The exact laws, under H₀, of what the tests count. Entry x of each is the probability of x."""

from __future__ import annotations

import math

import numpy as np

from simlib.core.samples import Floats


def binomial(trials: int, p: float = 0.5) -> Floats:
    """The number of successes."""
    from scipy.special import gammaln

    x = np.arange(trials + 1)
    ways = gammaln(trials + 1) - gammaln(x + 1) - gammaln(trials - x + 1)
    return np.asarray(np.exp(ways + x * math.log(p) + (trials - x) * math.log1p(-p)))


def distinct_values(values: int, draws: int) -> Floats:
    """Row t is the law of the number of distinct values among t draws, for t = 0 … draws."""
    law = np.zeros((draws + 1, values + 1))
    law[0, 0] = 1
    repeats = np.arange(values + 1) / values
    for t in range(draws):
        law[t + 1] = law[t] * repeats
        law[t + 1, 1:] += (law[t] * (1 - repeats))[:-1]
    return law


def collection_length(coupons: int, longest: int) -> Floats:
    """The draws it takes to see every coupon. The last entry is for ``longest`` or more."""
    complete = distinct_values(coupons, longest - 1)[:, coupons]
    return np.diff(complete, prepend=0, append=1)


def rank(size: int) -> Floats:
    """The rank of a square matrix of bits.

    A new row lies in the span of r independent ones with probability 2^(r − size).
    """
    law: Floats = np.eye(size + 1)[0]
    in_span = 2.0 ** (np.arange(size + 1) - size)
    for _row in range(size):
        law = law * in_span + np.roll(law * (1 - in_span), 1)
    return law


def walk(steps: int) -> dict[str, Floats]:
    """The five statistics of a symmetric random walk of an even number of steps."""

    def at(time: int, place: int) -> float:
        """The probability that the walk is at this place at this time."""
        ups, odd = divmod(time + place, 2)
        return 0.0 if odd else float(math.comb(time, ups) / 2**time)

    span = range(steps + 1)
    return {
        "steps_up": binomial(steps),
        "maximum": np.array([at(steps, x) + at(steps, x + 1) for x in span]),
        "time_positive": np.array([at(x, 0) * at(steps - x, 0) for x in span]),
        "returns": np.array([at(steps - x, x) for x in span]),
        "sign_changes": np.array([2 * at(steps - 1, 2 * x + 1) for x in span]),
    }
