"""Tests of waiting times, which read as many numbers as it takes: gaps and coupons."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from simlib.core.blocks import Block, Paragraph
from simlib.core.checks import probability, whole
from simlib.core.errors import InputError
from simlib.core.language import N_, _
from simlib.core.results import TestResult
from simlib.core.samples import Ints
from simlib.randtests.crush import exact_distributions
from simlib.randtests.crush.class_counts import MIN_EXPECTED, against_law, tally
from simlib.randtests.crush.stream import (
    BLOCK,
    MAX_NUMBERS,
    Digits,
    Numbers,
    RanOut,
    Stream,
    as_stream,
    checked_drop,
    checked_interval,
    digits,
    inside,
    within_limit,
)
from simlib.randtests.crush.two_tailed_results import CrushResult, Setup

PATIENCE = 100
"""A gap this many times longer than the mean never happens by chance: e^−100 ≈ 10^−43."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Abandoned(CrushResult):
    """A gap test that was given up, because the numbers stay out of the interval."""

    closed: int
    read: int

    def _calculation(self) -> Iterator[Block]:
        yield Paragraph(
            _(
                "The test was given up after {read} numbers, with {closed} of its {n} gaps "
                "closed. Chance never keeps the numbers out of the interval for so long.",
                read=self.read,
                closed=self.closed,
                n=self.n,
            )
        )


def gap_lengths(
    gen: Numbers,
    *,
    n: int = 5_000,
    interval: tuple[float, float] = (0, 1 / 16),
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The gap test on a fixed number of gaps, against the geometric law.

    A gap is the number of values that miss ``interval`` before one falls in it. Unlike
    :func:`gaps`, which takes the gaps that a sample happens to hold, this reads on until it has
    n. A generator that stays out of the interval fails with a p-value of 0.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 5,000
        How many gaps.
    interval : pair of float, default (0, 1/16)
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
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> randtests.gap_lengths(generators.named("randu", seed=1), drop=22).verdict
    'reject'
    """
    n, (low, high) = whole(n, "n", low=1, high=MAX_NUMBERS), checked_interval(interval)
    p = high - low
    drop, mean = checked_drop(drop, 1 / p), within_limit(n / p)
    setup = Setup(
        name="gap_lengths",
        label=N_("Gap lengths"),
        about=N_(
            "A gap is how many numbers miss [{low:g}, {high:g}) before one falls in it. The "
            "lengths of {n} gaps are compared with the geometric law."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"low": low, "high": high, "drop": drop},
    )
    # Each length has its own class while it expects enough gaps; the rest share the last.
    longest = 1 + int(math.log(MIN_EXPECTED / (n * p)) / math.log1p(-p))
    if longest < 2:
        longest = math.ceil(3 / p)
    law = -np.diff((1 - p) ** np.arange(longest + 1), append=0)
    stream = as_stream(gen)
    start = stream.used
    found = _gaps(stream, n, low, high, drop, mean)
    counts = tally((np.minimum(lengths, longest) for lengths in found), longest + 1)
    if (closed := int(counts.sum())) < n:
        return Abandoned(
            **setup,
            statistic=math.inf,
            pvalue=0.0,
            lower_tail=1.0,
            upper_tail=0.0,
            closed=closed,
            read=stream.used - start,
        )
    return against_law(setup, N_("Length of the gap"), counts, law)


def _gaps(stream: Stream, n: int, low: float, high: float, drop: int, mean: int) -> Iterator[Ints]:
    """The lengths of the next n gaps, or of fewer if the wait is beyond belief."""
    patience = PATIENCE * mean / n
    deadline = stream.used + 2 * mean + patience
    missing, open_gap = n, 0
    while missing and open_gap < patience and stream.used < deadline:
        u = stream.take(BLOCK)
        if len(u) == 0:
            raise _ran_out(stream, missing * mean / n)
        hits = np.flatnonzero(inside(u, low, high, drop))[:missing]
        if len(hits) == 0:
            open_gap += len(u)
            continue
        lengths = hits.copy()
        lengths[0] += open_gap
        lengths[1:] -= hits[:-1] + 1
        yield lengths
        missing, open_gap = missing - len(hits), len(u) - 1 - int(hits[-1])
        if not missing:
            stream.give_back(u[hits[-1] + 1 :])


def coupon_collector(
    gen: Numbers,
    *,
    n: int = 5_000,
    coupons: int = 8,
    longest: int = 62,
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of how many draws it takes to see each of ``coupons`` values.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 5,000
        How many collections.
    coupons : int, default 8
        How many values there are to collect, from 2 to 32.
    longest : int, default 62
        The last class, at most 255. A collection that is incomplete after ``longest - 1`` draws is
        counted in it and given up, so the test ends on any generator.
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
    >>> randtests.coupon_collector(generators.named("randu", seed=1), drop=24).verdict
    'reject'
    """
    n, coupons = whole(n, "n", low=1, high=MAX_NUMBERS), whole(coupons, "coupons", low=2, high=32)
    longest, drop = (
        whole(longest, "longest", low=coupons + 1, high=255),
        checked_drop(drop, coupons),
    )
    setup = Setup(
        name="coupon_collector",
        label=N_("Coupon collector"),
        about=N_(
            "Each number is one of {coupons} coupons, and a collection ends when all have "
            "appeared. The lengths of {n} collections are compared with their exact law; one "
            "that would take {longest} draws or more is given up."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"coupons": coupons, "longest": longest, "drop": drop},
    )
    law = exact_distributions.collection_length(coupons, longest)
    if law[-1] > 0.99:
        raise InputError(_("Hardly any collection ends within so few draws. Raise longest."))
    mean = within_limit(n * float(law @ np.arange(longest + 1)))
    found = _collections(as_stream(gen), n, coupons, longest, drop, mean)
    return against_law(setup, N_("Length of the collection"), tally(found, longest + 1), law)


def _collections(
    stream: Stream, n: int, coupons: int, longest: int, drop: int, mean: int
) -> Iterator[NDArray[np.uint8]]:
    """The lengths of the next n collections, each starting where the last one ended."""
    missing = n
    while missing:
        u = stream.take(min(2 * BLOCK, missing * longest))
        lengths = _length_from_each_start(digits(u, coupons, drop), coupons, longest)
        draws = np.minimum(lengths, np.uint8(longest - 1)).tobytes()
        starts, start, size = [], 0, len(u)
        while start < size and (end := start + draws[start]) <= size:
            starts.append(start)
            start = end
        if not starts:
            raise _ran_out(stream, missing * mean / n)
        del starts[missing:]
        stream.give_back(u[starts[-1] + draws[starts[-1]] :])
        missing -= len(starts)
        yield lengths[starts]


def _length_from_each_start(drawn: Digits, coupons: int, longest: int) -> NDArray[np.uint8]:
    """For every position, how long a collection that began there would be.

    A set of coupons is the bits of one integer, so that ``|`` is the union.
    """
    everything, size = 2**coupons - 1, len(drawn)
    single = np.zeros(size + longest, dtype=np.min_scalar_type(everything))
    single[:size] = 1 << drawn.astype(np.uint32)
    seen, lengths = single[:size].copy(), np.full(size, coupons, dtype=np.uint8)
    for draw in range(1, longest - 1):
        seen |= single[draw : draw + size]
        if draw + 1 >= coupons:
            lengths += (seen != everything).view(np.uint8)
    return lengths


def _ran_out(stream: Stream, to_go: float) -> RanOut:
    return RanOut(
        _(
            "This test needs about {needed} numbers, and the sample has {size}. Numbers are "
            "never reused: use a longer sample, or pass the generator itself.",
            needed=stream.used + math.ceil(to_go),
            size=stream.used,
        )
    )
