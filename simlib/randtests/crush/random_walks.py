"""Five statistics of a random walk that takes one step for each bit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from simlib.core.checks import one_of, probability, whole
from simlib.core.errors import InputError
from simlib.core.language import N_, _
from simlib.core.results import TestResult
from simlib.randtests.crush import exact_distributions
from simlib.randtests.crush.class_counts import against_law
from simlib.randtests.crush.stream import (
    BLOCK,
    Digits,
    Numbers,
    as_stream,
    checked_drop,
    digits,
    gathered,
)
from simlib.randtests.crush.two_tailed_results import Setup

STATISTICS = {
    "steps_up": (N_("Random walk: steps up"), N_("Steps up")),
    "maximum": (N_("Random walk: maximum"), N_("Maximum")),
    "time_positive": (N_("Random walk: time positive"), N_("Steps on the positive side")),
    "returns": (N_("Random walk: returns to zero"), N_("Returns to zero")),
    "sign_changes": (N_("Random walk: sign changes"), N_("Sign changes")),
}


def random_walk(
    gen: Numbers,
    *,
    n: int = 10_000,
    steps: int = 60,
    bits: int = 30,
    statistic: str = "steps_up",
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of walks that step up for a bit 1 and down for a bit 0.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 10,000
        How many walks. Each starts on a new number.
    steps : int, default 60
        The length of a walk: even, and at most 1000.
    bits : int, default 30
        Bits taken from each number, at most 32.
    statistic : str, default "steps_up"
        What is counted in each walk, and compared with its exact law: "steps_up", "maximum",
        "time_positive", "returns" or "sign_changes".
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
    >>> randtests.random_walk(generators.named("randu", seed=1)).verdict
    'reject'
    """
    statistic = one_of(statistic, "statistic", STATISTICS)
    return five_statistics(gen, n=n, steps=steps, bits=bits, drop=drop, alpha=alpha)[statistic]


def five_statistics(
    gen: Numbers, *, n: int, steps: int, bits: int, drop: int, alpha: float
) -> dict[str, TestResult]:
    """The five tests of the same walks."""
    n, steps = whole(n, "n", low=1), whole(steps, "steps", low=2, high=1000)
    if steps % 2:
        raise InputError(_("steps must be even, not {steps}.", steps=steps))
    bits, alpha = whole(bits, "bits", low=1, high=32), probability(alpha)
    drop = checked_drop(drop, 2**bits)
    per_walk = -(-steps // bits)
    words = (digits(u, 2**bits, drop) for u in as_stream(gen).groups(n, per_walk))
    counts = np.zeros((len(STATISTICS), steps + 1), dtype=np.int64)
    for walks in gathered(words, min(BLOCK, 8 * BLOCK // per_walk)):
        counts += [np.bincount(x, minlength=steps + 1) for x in _measure(walks, steps, bits)]

    def judge(statistic: str, found: NDArray[np.int64]) -> TestResult:
        label, counted = STATISTICS[statistic]
        setup = Setup(
            name=f"random_walk_{statistic}",
            label=label,
            about=N_(
                "Each of {n} walks takes {steps} steps from 0, up for a bit 1 and down for a "
                "bit 0 (bits from each number: {bits})."
            ),
            n=n,
            alpha=alpha,
            settings={"steps": steps, "bits": bits, "drop": drop},
        )
        return against_law(setup, counted, found, law[statistic])

    law = exact_distributions.walk(steps)
    return {key: judge(key, found) for key, found in zip(STATISTICS, counts, strict=True)}


def _moves(walks: Digits, bits: int) -> Iterator[NDArray[np.int8]]:
    """Step after step, the move (+1 or −1) of every walk."""
    for word in np.ascontiguousarray(walks.T):
        for place in reversed(range(bits)):
            if place % 8 == 7 or place == bits - 1:
                byte = (word >> (place - place % 8)).astype(np.uint8)
            up = ((byte & (1 << place % 8)) != 0).view(np.int8)
            yield up + up - 1


def _measure(walks: Digits, steps: int, bits: int) -> list[Digits]:
    """The five statistics of each walk. It is at zero only at even times, and signed at odd."""
    place, highest, positive, returns, changes = np.zeros((5, len(walks)), dtype=np.int16)
    moves, before = _moves(walks, bits), None
    for _pair in range(steps // 2):
        place += next(moves)
        np.maximum(highest, place, out=highest)
        above = place > 0
        positive += above
        if before is not None:
            changes += above != before
        before = above
        place += next(moves)
        np.maximum(highest, place, out=highest)
        returns += place == 0
    return [(steps + place) // 2, highest, 2 * positive, returns, changes]
