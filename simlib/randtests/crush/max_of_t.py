"""The maximum-of-t test, with its two statistics."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from simlib.core import formatting
from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.checks import one_of, probability, whole
from simlib.core.language import N_, _
from simlib.core.results import TestResult
from simlib.core.samples import Floats
from simlib.randtests.crush.class_counts import against_law
from simlib.randtests.crush.stream import (
    BELOW_ONE,
    Numbers,
    as_stream,
    checked_drop,
    dropped,
)
from simlib.randtests.crush.two_tailed_results import CrushResult, Setup
from simlib.randtests.null_distributions.distances import ad_sf

MAX_GROUPS = 4 * 10**6

LABELS = {
    "chi_square": N_("Maximum of t: chi-square"),
    "anderson_darling": N_("Maximum of t: Anderson–Darling"),
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MaximaResult(CrushResult):
    """The Anderson–Darling distance of the transformed maxima from the uniform law.

    SmallCrush reports the lower tail of this one statistic, and so does ``pvalue``.
    """

    def _calculation(self) -> Iterator[Block]:
        yield Formula(
            r"A^2 = -n - \frac{1}{n} \sum_{i=1}^{n} (2i - 1)"
            r"\left(\ln v_{(i)} + \ln(1 - v_{(n+1-i)})\right) = " + formatting.tex(self.statistic)
        )
        yield Paragraph(
            _("As in SmallCrush, this p-value is the lower tail: it is near 1 when A² is large.")
        )


def maximum_of_t(
    gen: Numbers,
    *,
    n: int = 20_000,
    t: int = 6,
    bins: int = 100,
    statistic: str = "chi_square",
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of the largest of t numbers, whose t-th power is uniform under H₀.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 20,000
        How many groups, at most four million.
    t : int, default 6
        The numbers in a group.
    bins : int, default 100
        Classes for the chi-square statistic.
    statistic : {"chi_square", "anderson_darling"}, default "chi_square"
        How the uniformity of the powers is measured.
    drop : int, default 0
        Leading bits to drop from each number.
    alpha : float, default 0.05
        The level of significance, shared between the two tails.

    Returns
    -------
    TestResult
        That of the chosen statistic. A ``.pvalue`` near 0 or near 1 rejects.

    References
    ----------
    .. [1] P. L'Ecuyer and R. Simard, *TestU01: a C library for empirical testing of random number
       generators*, ACM Transactions on Mathematical Software 33, 2007.
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> randtests.maximum_of_t(generators.LCG(a=5, c=1, m=2**32, seed=1)).verdict
    'reject'
    """
    statistic = one_of(statistic, "statistic", LABELS)
    return both_statistics(gen, n=n, t=t, bins=bins, drop=drop, alpha=alpha)[statistic]


def both_statistics(
    gen: Numbers, *, n: int, t: int, bins: int, drop: int, alpha: float
) -> dict[str, TestResult]:
    """The chi-square and the Anderson–Darling test of the same maxima."""
    n, t = whole(n, "n", low=20, high=MAX_GROUPS), whole(t, "t", low=1, high=256)
    bins, alpha = whole(bins, "bins", low=2, high=MAX_GROUPS // 10), probability(alpha)
    drop = checked_drop(drop, bins * t)

    def setup(statistic: str) -> Setup:
        return Setup(
            name=f"maximum_of_t_{statistic}",
            label=LABELS[statistic],
            about=N_(
                "The largest of {t} numbers, raised to the power {t}, is a uniform number v. "
                "The uniformity of {n} such values is tested."
            ),
            n=n,
            alpha=alpha,
            settings={"t": t, "bins": bins, "drop": drop},
        )

    groups = as_stream(gen).groups(n, t)
    v = np.concatenate([reduce(np.maximum, dropped(u, drop).T) ** t for u in groups])
    v.sort()
    counts = np.diff(np.searchsorted(v, np.arange(bins + 1) / bins))
    law = np.full(bins, 1 / bins)
    return {
        "chi_square": against_law(setup("chi_square"), N_("Class"), counts, law),
        "anderson_darling": _anderson_darling(setup("anderson_darling"), v),
    }


def _anderson_darling(setup: Setup, ordered: Floats) -> MaximaResult:
    v, n = np.clip(ordered, 1 - BELOW_ONE, BELOW_ONE, out=ordered), len(ordered)
    logs = np.log(v)
    logs += np.log(1 - v)[::-1]
    logs *= np.arange(1.0, 2 * n, 2)
    statistic = float(-n - logs.sum() / n)
    upper = float(ad_sf(statistic, n))
    return MaximaResult(
        **setup, statistic=statistic, pvalue=1 - upper, lower_tail=1 - upper, upper_tail=upper
    )
