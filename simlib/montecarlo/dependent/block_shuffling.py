"""A test of whether two series are related, when each depends on its own past."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.charts import Chart
from simlib.core.checks import probability, whole
from simlib.core.errors import InputError
from simlib.core.formatting import tex
from simlib.core.language import N_, _
from simlib.core.progress import progress_bar
from simlib.core.results import TestResult
from simlib.core.samples import Floats, as_sample
from simlib.core.sources import RngLike, as_numpy
from simlib.montecarlo.dependent.autocorrelations import (
    MIN_VALUES,
    autocorrelation_time,
    length_for,
    standardised,
    warnings_about,
)
from simlib.montecarlo.dependent.intervals import MAX_WORK, histogram, measure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BlockPermutationResult(TestResult):
    """What :func:`block_permutation` finds, beside what every test reports.

    Attributes
    ----------
    length : int
        The number of values in a block.
    as_large : int
        The shuffles whose statistic is at least that of the data.
    tau : float
        The shorter autocorrelation time of the two series.
    replicates : ndarray
        The statistic of each shuffle.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> x = montecarlo.ar1(2000, 0.8, rng=1)
    >>> result = montecarlo.block_permutation(x, x, rng=2)
    >>> result.as_large, result.rejected
    (0, True)
    """

    length: int
    as_large: int
    tau: float
    replicates: Floats = field(repr=False)

    def _hypotheses(self) -> tuple[str, str]:
        return _("the two series are independent of each other"), _("the two series are related")

    def _working(self) -> Iterator[Block]:
        count = len(self.replicates)
        yield Paragraph(
            _(
                "The second series is cut into {k} blocks of {length}, which are shuffled {count} "
                "times. In {as_large} shuffles the statistic is at least as large as in the data.",
                k=self.n // self.length,
                length=self.length,
                count=count,
                as_large=self.as_large,
            )
        )
        yield Formula(rf"p = \frac{{1 + {self.as_large}}}{{1 + {count}}} = {tex(self.pvalue)}")

    def _chart(self) -> Chart:
        return histogram(self.replicates, self.statistic, _("The statistic of each shuffle."))

    def _remarks(self) -> Iterable[str]:
        return warnings_about(self.n, self.length, self.tau)


def block_permutation(
    x: ArrayLike,
    y: ArrayLike,
    *,
    statistic: Callable[[Floats, Floats], Any] | None = None,
    length: int | None = None,
    permutations: int = 999,
    alpha: float = 0.05,
    rng: RngLike = None,
) -> BlockPermutationResult:
    """Test that two series are independent of each other, by shuffling whole blocks of ``y``.

    Parameters
    ----------
    x, y : array_like
        Two series of the same length, in order.
    statistic : function, optional
        Of two series, and large when they are related. By default, the absolute correlation.
    length : int, optional
        Of a block; by default the longer :func:`block_length` of the two. Values left over at the
        end stay in place. ``length=1`` is the ordinary test, which ignores dependence.
    permutations : int, default 999
        How many shuffles.
    alpha : float, default 0.05
        The level of the test.
    rng : seed or generator, optional
        The source of the random numbers. Without one, every call gives another result.

    Returns
    -------
    BlockPermutationResult
        The verdict. Its p-value counts the data as one shuffle, so it is never 0.

    References
    ----------
    .. [1] C. Kirch, *Block permutation principles for the change analysis of dependent data*,
       Journal of Statistical Planning and Inference 137, 2007.
    .. [2] B. Phipson and G. K. Smyth, *Permutation P-values Should Never Be Zero*, Statistical
       Applications in Genetics and Molecular Biology 9, 2010.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> x, noise = montecarlo.ar1(2000, 0.8, rng=1), montecarlo.ar1(2000, 0.8, rng=2)
    >>> montecarlo.block_permutation(x, x + noise, rng=3).pvalue
    0.001
    """
    first, second = as_sample(x, minimum=MIN_VALUES), as_sample(y, minimum=MIN_VALUES)
    n, alpha = len(first), probability(alpha)
    if len(second) != n:
        message = _("The series must have the same length, not {first} and {second}.")
        raise InputError(message.format(first=n, second=len(second)))
    taus = autocorrelation_time(first), autocorrelation_time(second)
    b = length_for(n, max(taus)) if length is None else whole(length, "length", low=1, high=n // 5)
    count = whole(permutations, "permutations", low=1, high=min(10**5, max(99, MAX_WORK // n)))
    if min(count + 1, math.factorial(min(n // b, 20))) * alpha <= 1:
        message = _(
            "With so few shuffles the p-value could never fall below α = {alpha:g}. Use more "
            "permutations, or more blocks."
        )
        raise InputError(message.format(alpha=alpha))
    if statistic is None:
        first, second = standardised(first), standardised(second)

    def measures(rows: Floats) -> Iterable[float]:
        if statistic is None:
            return list(np.abs(rows @ first) / n)
        return [measure(statistic, first, row) for row in rows]

    (observed,) = measures(second[np.newaxis])
    shuffles = _shuffles(second, b, count, as_numpy(rng))
    replicates = np.array([value for rows in shuffles for value in measures(rows)])
    tie = 1e-10 * np.abs(replicates).max()
    as_large = int(np.sum(replicates >= observed - tie))
    return BlockPermutationResult(
        name="block_permutation",
        label=N_("Block permutation test"),
        n=n,
        alpha=alpha,
        statistic=float(observed),
        pvalue=(1 + as_large) / (1 + count),
        length=b,
        as_large=as_large,
        # If either series has no memory, any length will do.
        tau=min(taus),
        replicates=replicates,
    )


def _shuffles(y: Floats, b: int, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """``count`` copies of ``y`` with its blocks shuffled, a few rows at a time."""
    k, rows = len(y) // b, max(1, 2**17 // len(y))
    blocks, rest = y[: k * b].reshape(k, b), y[k * b :]
    with progress_bar(count, _("Shuffling")) as advance:
        for done in range(0, count, rows):
            size = min(rows, count - done)
            orders = rng.permuted(np.tile(np.arange(k), (size, 1)), axis=1)
            yield np.hstack([blocks[orders].reshape(size, -1), np.tile(rest, (size, 1))])
            advance(size)
