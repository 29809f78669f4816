"""Tests that reduce each group of successive numbers to one count: poker and weights."""

from __future__ import annotations

import numpy as np

from simlib.core.checks import probability, whole
from simlib.core.language import N_
from simlib.core.results import TestResult
from simlib.core.samples import Floats
from simlib.randtests.crush import exact_distributions
from simlib.randtests.crush.class_counts import against_law, tally
from simlib.randtests.crush.stream import (
    Digits,
    Numbers,
    as_stream,
    checked_drop,
    checked_interval,
    digits,
    inside,
)
from simlib.randtests.crush.two_tailed_results import Setup

MAX_GROUP = 4096


def simple_poker(
    gen: Numbers,
    *,
    n: int = 10_000,
    draws: int = 16,
    values: int = 16,
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """Knuth's simplified poker test: how many distinct values a hand holds.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 10,000
        How many hands.
    draws : int, default 16
        The cards in a hand. Each takes one number.
    values : int, default 16
        How many values a card can take, from 2 to 64.
    drop : int, default 0
        Leading bits to drop from each number.
    alpha : float, default 0.05
        The level of significance, shared between the two tails.

    Returns
    -------
    TestResult
        With ``.observed`` and ``.expected`` counts. A ``.pvalue`` near 0 or near 1 rejects.

    References
    ----------
    .. [1] P. L'Ecuyer and R. Simard, *TestU01: a C library for empirical testing of random number
       generators*, ACM Transactions on Mathematical Software 33, 2007.
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> randtests.simple_poker(generators.named("randu", seed=1), drop=24).verdict
    'reject'
    """
    n, draws = whole(n, "n", low=1), whole(draws, "draws", low=2, high=MAX_GROUP)
    values = whole(values, "values", low=2, high=64)
    drop = checked_drop(drop, values)
    setup = Setup(
        name="simple_poker",
        label=N_("Simple poker"),
        about=N_(
            "Each number is a card with one of {values} values. The distinct values are counted "
            "in each of {n} hands of {draws} cards."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"draws": draws, "values": values, "drop": drop},
    )

    def distinct(hands: Floats) -> Digits:
        cards = digits(hands, values, drop).astype(np.uint64)
        seen = np.bitwise_or.reduce(np.left_shift(1, cards, out=cards), axis=1)
        return np.asarray(np.bitwise_count(seen))

    counts = tally(map(distinct, as_stream(gen).groups(n, draws)), values + 1)
    return against_law(
        setup, N_("Distinct values"), counts, exact_distributions.distinct_values(values, draws)[-1]
    )


def weight_distribution(
    gen: Numbers,
    *,
    n: int = 5_000,
    draws: int = 64,
    interval: tuple[float, float] = (0, 1 / 8),
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of how many numbers of each group fall in an interval, against the binomial law.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 5,000
        How many groups.
    draws : int, default 64
        The numbers in a group.
    interval : pair of float, default (0, 1/8)
        A part of [0, 1], closed on the left and open on the right.
    drop : int, default 0
        Leading bits to drop from each number.
    alpha : float, default 0.05
        The level of significance, shared between the two tails.

    Returns
    -------
    TestResult
        With ``.observed`` and ``.expected`` counts. A ``.pvalue`` near 0 or near 1 rejects.

    References
    ----------
    .. [1] P. L'Ecuyer and R. Simard, *TestU01: a C library for empirical testing of random number
       generators*, ACM Transactions on Mathematical Software 33, 2007.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> randtests.weight_distribution(generators.named("randu", seed=1), drop=24).verdict
    'reject'
    """
    n, draws = whole(n, "n", low=1), whole(draws, "draws", low=1, high=MAX_GROUP)
    low, high = checked_interval(interval)
    drop = checked_drop(drop, 1 / (high - low))
    setup = Setup(
        name="weight_distribution",
        label=N_("Weight distribution"),
        about=N_(
            "The weight of a group of {draws} numbers is how many fall in [{low:g}, {high:g}). "
            "The weights of {n} groups are compared with the binomial law."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"draws": draws, "low": low, "high": high, "drop": drop},
    )

    def weights(groups: Floats) -> Digits:
        hits = inside(groups, low, high, drop).view(np.uint8)
        return np.asarray(hits.sum(axis=1, dtype=np.int16))

    counts = tally(map(weights, as_stream(gen).groups(n, draws)), draws + 1)
    return against_law(setup, N_("Weight"), counts, exact_distributions.binomial(draws, high - low))
