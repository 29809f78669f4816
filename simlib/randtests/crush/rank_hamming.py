"""Tests that read the numbers as a string of bits: matrix rank and Hamming independence."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from simlib.core import formatting
from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.charts import Chart, Grid
from simlib.core.checks import probability, whole
from simlib.core.language import N_, _
from simlib.core.results import TestResult
from simlib.core.samples import Floats, Ints
from simlib.randtests.crush import exact_distributions
from simlib.randtests.crush.class_counts import (
    MIN_EXPECTED,
    against_law,
    chi_square_fields,
    tally,
    too_few_classes,
)
from simlib.randtests.crush.stream import (
    Numbers,
    as_stream,
    bit_fields,
    checked_drop,
    gathered,
)
from simlib.randtests.crush.two_tailed_results import CrushResult, Setup


def matrix_rank(
    gen: Numbers,
    *,
    n: int = 1_000,
    size: int = 30,
    bits: int = 10,
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of the rank of square matrices of bits, in arithmetic modulo 2.

    It finds linear relations among the bits, which shift registers have.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 1,000
        How many matrices.
    size : int, default 30
        Their side, at most 64. Each row starts on a new number.
    bits : int, default 10
        Bits taken from each number, at most 32.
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
    >>> randtests.matrix_rank(generators.named("randu", seed=1), drop=20).verdict
    'reject'
    """
    n, size = whole(n, "n", low=1), whole(size, "size", low=2, high=64)
    bits = whole(bits, "bits", low=1, high=32)
    drop = checked_drop(drop, 2**bits)
    setup = Setup(
        name="matrix_rank",
        label=N_("Matrix rank"),
        about=N_(
            "{n} matrices of {size} × {size} bits are filled by rows (bits from each number: "
            "{bits}). Their ranks modulo 2 are compared with the exact law."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"size": size, "bits": bits, "drop": drop},
    )
    per_row = -(-size // bits)

    def rows(u: Floats) -> NDArray[np.uint64]:
        """Each row of each matrix as one integer."""
        fields = bit_fields(u.reshape(-1, per_row), size, bits, drop).astype(np.uint64)
        places = np.uint64(1) << np.arange(0, size, bits, dtype=np.uint64)
        return (fields @ places).reshape(-1, size)

    matrices = gathered(map(rows, as_stream(gen).groups(n, size * per_row)), 512)
    counts = tally(map(ranks, matrices), size + 1)
    return against_law(setup, N_("Rank"), counts, exact_distributions.rank(size))


def ranks(matrices: NDArray[np.uint64]) -> Ints:
    """Gaussian elimination modulo 2 on many matrices at once, each a list of integers.

    Adding a row to another makes it smaller just when that clears the first row's leading bit.

    >>> ranks(np.array([[0b110, 0b011, 0b101], [0b100, 0b110, 0b111]], np.uint64)).tolist()
    [2, 3]
    """
    rows = matrices.T.copy()
    for i, pivot in enumerate(rows):
        below = rows[i + 1 :]
        np.minimum(below, below ^ pivot, out=below)
    return np.asarray(np.count_nonzero(rows, axis=0))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairsResult(CrushResult):
    """A chi-square test on a table: entry (i, j) counts the pairs of weights i and j."""

    observed: Ints = field(repr=False)
    expected: Floats = field(repr=False)

    def _calculation(self) -> Iterator[Block]:
        pooling = _("The pairs of weights that expect fewer than {least} cases share one class.")
        yield Paragraph(pooling.format(least=MIN_EXPECTED))
        value = formatting.tex(self.statistic)
        yield Formula(
            rf"\chi^2 = \sum_{{i,j}} \frac{{(O_{{ij}} - E_{{ij}})^2}}{{E_{{ij}}}} = {value}"
        )

    def _chart(self) -> Chart:
        first, last = np.flatnonzero(self.expected.max(axis=0) >= MIN_EXPECTED)[[0, -1]]
        ends = (first - 0.5, last + 0.5)
        return Chart(
            [Grid(self.observed[first : last + 1, first : last + 1].T, (*ends, *ends))],
            xlabel=_("ones in the first block"),
            ylabel=_("ones in the second block"),
            title=self.title,
            description=_("How often each pair of weights occurs. Under H₀ the cloud is round."),
            square=True,
        )


def hamming_independence(
    gen: Numbers,
    *,
    n: int = 20_000,
    length: int = 30,
    bits: int = 10,
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of whether the number of ones in a block of bits says anything about the next.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 20,000
        How many pairs of blocks.
    length : int, default 30
        The bits in a block. Each block starts on a new number.
    bits : int, default 10
        Bits taken from each number, at most 32.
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
    >>> randtests.hamming_independence(generators.named("randu", seed=1), drop=20).verdict
    'reject'
    """
    n, length = whole(n, "n", low=1), whole(length, "length", low=1, high=1000)
    bits = whole(bits, "bits", low=1, high=32)
    drop = checked_drop(drop, 2**bits)
    setup = Setup(
        name="hamming_independence",
        label=N_("Hamming independence"),
        about=N_(
            "The weight of a block of {length} bits is its number of ones (bits from each "
            "number: {bits}). The weights of {n} pairs of successive blocks are compared with "
            "two independent binomial laws."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"length": length, "bits": bits, "drop": drop},
    )
    per_block, side = -(-length // bits), length + 1

    def pairs(u: Floats) -> Ints:
        fields = bit_fields(u.reshape(-1, per_block), length, bits, drop)
        weights = np.einsum("ij->i", np.bitwise_count(fields), dtype=np.int32)
        return np.asarray(weights[::2] * side + weights[1::2])

    cells = gathered(map(pairs, as_stream(gen).groups(n, 2 * per_block)), side**2)
    observed = tally(cells, side**2).reshape(side, side)
    expected = n * np.outer(
        exact_distributions.binomial(length), exact_distributions.binomial(length)
    )
    o, e = _pool_rare(observed.ravel(), expected.ravel())
    if len(e) < 2:
        return too_few_classes(setup)
    fields = chi_square_fields(o, e, setup["alpha"])
    return PairsResult(**setup, **fields, observed=observed, expected=expected)


def _pool_rare(observed: Ints, expected: Floats) -> tuple[Ints, Floats]:
    """Put the rare cells in one class, which joins another if it is still too rare."""
    common = expected >= MIN_EXPECTED
    classes = np.where(common, np.cumsum(common), 0)
    if expected[~common].sum() < MIN_EXPECTED:
        classes = np.maximum(classes - 1, 0)
    pooled = np.bincount(classes, observed).astype(np.int64)
    return pooled, np.bincount(classes, expected).astype(np.float64)
