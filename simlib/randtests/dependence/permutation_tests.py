"""Tests of independence whose p-values come from shuffling one of the samples."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.charts import Bars, Chart, Rule
from simlib.core.checks import probability, whole
from simlib.core.errors import InputError
from simlib.core.formatting import tex
from simlib.core.language import N_, _
from simlib.core.progress import progress_bar
from simlib.core.results import Inapplicable, TestResult, too_few
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_numpy
from simlib.randtests.dependence.measures import (
    MatrixPair,
    ScalarPair,
    distance_pair,
    gaussian_kernel,
)
from simlib.randtests.dependence.paired_samples import as_pair

MIN_PAIRS = 5
MAX_PERMUTATIONS = 10**6
MAX_WORK = 3 * 10**10
"""Matrix entries that the shuffles of one test may visit: about a minute."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PermutationResult(TestResult):
    """A statistic beside its values on shuffled data.

    Attributes
    ----------
    permutations : int
        How many shuffles were made.
    as_large : int
        How many gave a statistic at least as large as the sample's.
    shuffled : ndarray
        The statistic of each.
    """

    permutations: int
    as_large: int
    shuffled: Floats = field(repr=False)

    def _hypotheses(self) -> tuple[str, str]:
        return _("x and y are independent"), _("x and y are dependent")

    def _working(self) -> Iterator[Block]:
        yield Paragraph(
            _(
                "Under H₀ every pairing of the x's with the y's is equally likely. Shuffles of y: "
                "{total}. Shuffles with a statistic at least as large as the sample's: {count}. "
                "The sample itself counts as one more, so the p-value is never zero.",
                total=self.permutations,
                count=self.as_large,
            )
        )
        fraction = rf"\frac{{1 + {self.as_large}}}{{1 + {self.permutations}}}"
        yield Formula(f"p = {fraction} = {tex(self.pvalue)}")

    def _remarks(self) -> Iterator[str]:
        if self.as_large == 0:
            yield _("No shuffle reached the sample: more shuffles could give a smaller p-value.")

    def _chart(self) -> Chart:
        top = max(self.statistic, float(self.shuffled.max())) or 1.0
        counts, edges = np.histogram(self.shuffled.clip(0), bins=60, range=(0, top))
        bars = Bars((edges[1:] + edges[:-1]) / 2, counts, top / 60, label=_("shuffled data"))
        return Chart(
            [bars, Rule(x=self.statistic, label=_("the sample"), role="limit")],
            xlabel=_("Statistic"),
            ylabel=_("Number of shuffles"),
            description=_("The statistic of the sample against its values on shuffled data."),
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DistanceCovarianceResult(PermutationResult):
    """The outcome of :func:`distance_covariance_test`."""

    correlation: float

    def _working(self) -> Iterator[Block]:
        yield Paragraph(_("A and B are the doubly centred matrices of distances in x and in y."))
        yield Formula(
            rf"n\,\mathrm{{dCov}}^2 = \frac{{1}}{{{self.n}}} \sum_{{i,j}} A_{{ij}} B_{{ij}}"
            rf" = {tex(self.statistic)}, \qquad \mathrm{{dCor}} = {tex(self.correlation)}"
        )
        yield from super()._working()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HsicResult(PermutationResult):
    """The outcome of :func:`hsic_test`."""

    bandwidths: tuple[float, float]

    def _working(self) -> Iterator[Block]:
        yield Paragraph(_("A and B are the doubly centred matrices of Gaussian similarities."))
        x_width, y_width = map(tex, self.bandwidths)
        yield Formula(
            rf"\sigma_x = {x_width}, \quad \sigma_y = {y_width}, \qquad n\,\mathrm{{HSIC}} = "
            rf"\frac{{1}}{{{self.n}}} \sum_{{i,j}} A_{{ij}} B_{{ij}} = {tex(self.statistic)}"
        )
        yield from super()._working()


def distance_covariance_test(
    x: ArrayLike, y: ArrayLike, *, permutations: int = 999, alpha: float = 0.05, rng: RngLike = None
) -> TestResult:
    """Test whether x and y are independent, by the statistic n·dCov².

    Parameters
    ----------
    x, y : array_like
        n scalars, or n rows of coordinates. The pairs must be independent of each other: from one
        stream take ``u[0::2], u[1::2]``.
    permutations : int, default 999
        How many times y is shuffled. The least possible p-value is 1/(permutations + 1).
    alpha : float, default 0.05
        The level of significance.
    rng : int or generator, optional
        A seed, or a generator of simlib, NumPy or Python's ``random``. By default the result
        differs each time.

    Returns
    -------
    TestResult
        With the statistic of each shuffle (``.shuffled``), and how many are ``.as_large``.

    References
    ----------
    .. [1] G. J. Székely, M. L. Rizzo and N. K. Bakirov, *Measuring and testing dependence by
       correlation of distances*, Annals of Statistics 35, 2007.
    .. [2] B. Phipson and G. K. Smyth, *Permutation p-values should never be zero*, Statistical
       Applications in Genetics and Molecular Biology 9, 2010.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import randtests
    >>> x = np.linspace(-1, 1, 100)
    >>> randtests.distance_covariance_test(x, x**2, rng=1).pvalue
    0.001
    """
    x, y = as_pair(x, y)
    common = _common("distance_covariance", N_("Distance covariance test"), len(x), alpha)
    if obstacle := _obstacle(x, y, common):
        return obstacle
    pair, scale = distance_pair(x, y)
    outcome = _shuffle(pair, len(x) * scale * scale, permutations, common["alpha"], rng)
    correlation = math.sqrt(pair.products().cosine)
    return DistanceCovarianceResult(**common, **outcome, correlation=correlation)


def hsic_test(
    x: ArrayLike,
    y: ArrayLike,
    *,
    bandwidth: float | None = None,
    permutations: int = 999,
    alpha: float = 0.05,
    rng: RngLike = None,
) -> TestResult:
    """Test whether x and y are independent, by the statistic n·HSIC.

    Parameters
    ----------
    x, y : array_like
        n scalars, or n rows of coordinates. The pairs must be independent of each other: from one
        stream take ``u[0::2], u[1::2]``.
    bandwidth : float, optional
        The σ of both kernels. By default each sample's is the median of its nonzero distances.
    permutations : int, default 999
        How many times y is shuffled. The least possible p-value is 1/(permutations + 1).
    alpha : float, default 0.05
        The level of significance.
    rng : int or generator, optional
        A seed, or a generator of simlib, NumPy or Python's ``random``. By default the result
        differs each time.

    Returns
    -------
    TestResult
        With the statistic of each shuffle (``.shuffled``), and how many are ``.as_large``.

    References
    ----------
    .. [1] A. Gretton, O. Bousquet, A. Smola and B. Schölkopf, *Measuring statistical dependence
       with Hilbert–Schmidt norms*, Algorithmic Learning Theory, 2005.
    .. [2] B. Phipson and G. K. Smyth, *Permutation p-values should never be zero*, Statistical
       Applications in Genetics and Molecular Biology 9, 2010.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import randtests
    >>> x = np.linspace(-1, 1, 100)
    >>> randtests.hsic_test(x, x**2, rng=1).verdict
    'reject'
    """
    x, y = as_pair(x, y)
    common = _common("hsic", N_("HSIC test of independence"), len(x), alpha)
    if obstacle := _obstacle(x, y, common):
        return obstacle
    (a, x_width), (b, y_width) = gaussian_kernel(x, bandwidth), gaussian_kernel(y, bandwidth)
    if _tells_no_pair_apart(a) or _tells_no_pair_apart(b):
        reason = _(
            "With this bandwidth all the observations are equally similar, so no dependence "
            "could show. Choose one near a typical distance, or leave it out."
        )
        return Inapplicable(**common, reason=reason)
    outcome = _shuffle(MatrixPair(a, b), len(x), permutations, common["alpha"], rng)
    return HsicResult(**common, **outcome, bandwidths=(x_width, y_width))


def _common(name: str, label: str, n: int, alpha: float) -> dict[str, Any]:
    return {"name": name, "label": label, "n": n, "alpha": probability(alpha)}


def _obstacle(x: Floats, y: Floats, common: dict[str, Any]) -> Inapplicable | None:
    if len(x) < MIN_PAIRS:
        return too_few(**common, needed=MIN_PAIRS)
    if (x == x[0]).all() or (y == y[0]).all():
        reason = _("One of the samples is constant, so shuffling it changes nothing.")
        return Inapplicable(**common, reason=reason)
    return None


def _tells_no_pair_apart(kernel: Floats) -> bool:
    n = len(kernel)
    off_diagonal = kernel.ravel()[1:].reshape(n - 1, n + 1)[:, :-1]
    return bool(np.ptp(off_diagonal) < 1e-9)


def _shuffle(
    pair: MatrixPair | ScalarPair, factor: float, permutations: int, alpha: float, rng: RngLike
) -> dict[str, Any]:
    """The fields of a :class:`PermutationResult` whose statistic is ``factor`` times xy."""
    permutations = _checked_permutations(permutations, alpha, pair.cost)
    if not 0 < factor < math.inf:
        raise InputError(_("The numbers are too large or too small to multiply. Rescale them."))
    shuffler, products = as_numpy(rng), pair.products()
    shuffled = np.empty(permutations)
    with progress_bar(permutations, _("Shuffling")) as advance:
        for i in range(permutations):
            shuffled[i] = pair.shuffled(shuffler)
            advance(1)
    # Tied data give shuffles that equal the sample but for rounding, and these must count.
    rounding = 1e-11 * math.sqrt(products.xx * products.yy)
    as_large = int(np.count_nonzero(shuffled >= products.xy - rounding))
    return {
        "statistic": factor * products.xy,
        "pvalue": (1 + as_large) / (1 + permutations),
        "permutations": permutations,
        "as_large": as_large,
        "shuffled": factor * shuffled,
    }


def _checked_permutations(permutations: int, alpha: float, cost: int) -> int:
    permutations = whole(permutations, "permutations", low=1, high=MAX_PERMUTATIONS)
    if 1 / (permutations + 1) >= alpha:
        raise InputError(
            _(
                "With permutations={given} the p-value can never fall below α = {alpha:g}. "
                "Ask for at least 1/α of them.",
                given=permutations,
                alpha=alpha,
            )
        )
    if permutations * cost > MAX_WORK:
        raise InputError(
            _(
                "A sample of this size allows at most {most} permutations, not {given}. Ask for "
                "fewer, or use a part of the sample.",
                most=MAX_WORK // cost,
                given=permutations,
            )
        )
    return permutations
