"""The max-type test: the largest of the Kolmogorov–Smirnov statistics of d coordinates."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Paragraph, Table
from simlib.core.charts import Chart, Points, Rule
from simlib.core.checks import probability, whole
from simlib.core.errors import InputError
from simlib.core.formatting import tex
from simlib.core.language import N_, _, ngettext
from simlib.core.results import TestResult, too_few
from simlib.core.samples import Floats, as_uniforms
from simlib.randtests.dependence.paired_samples import as_points
from simlib.randtests.goodness_of_fit.kolmogorov_smirnov import largest_gaps
from simlib.randtests.null_distributions.distances import critical_value, ks_sf

MAX_DRAWN = 2000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MaxResult(TestResult):
    """The outcome of :func:`max_kolmogorov_smirnov`; ``n`` counts points.

    Attributes
    ----------
    dim : int
        The coordinates of a point.
    statistics : ndarray
        Each coordinate's D.
    coordinate : int
        The coordinate with the largest, counted from 1.
    single_pvalue : float
        Its p-value, had it been the only one tested.
    largest_tie : int
        The most values of that coordinate that are equal.
    gumbel_pvalue : float
        The limit of the p-value for large n and d. It is too large for small n.
    unused : int
        How many numbers at the end do not complete a point.
    """

    flags_close_fit = True

    dim: int
    coordinate: int
    single_pvalue: float
    gumbel_pvalue: float
    statistics: Floats = field(repr=False)
    unused: int
    largest_tie: int

    def _hypotheses(self) -> tuple[str, str]:
        return (
            _("the coordinates are independent and each is uniform on [0, 1]"),
            _("some coordinate is not uniform"),
        )

    def _working(self) -> Iterator[Block]:
        worst = np.argsort(-self.statistics, kind="stable")[:5]
        yield Paragraph(_("The coordinates with the largest Kolmogorov–Smirnov statistics:"))
        yield Table([_("Coordinate"), "D"], [[j + 1, self.statistics[j]] for j in worst])
        yield Paragraph(
            _(
                "M is the largest of d = {dim} independent statistics. If one of them exceeds it "
                "with probability p₁, then at least one does with probability p:",
                dim=self.dim,
            )
        )
        single = tex(self.single_pvalue, 6 if self.single_pvalue >= 1e-4 else 4)
        yield Formula(
            rf"M = {tex(self.statistic)}, \qquad p = 1 - (1 - p_1)^d = "
            rf"1 - (1 - {single})^{{{self.dim}}} = {tex(self.pvalue)}"
        )
        yield Paragraph(_("For large n and d, the Gumbel limit gives nearly the same:"))
        yield Formula(
            rf"G = 2nM^2 - \ln(2d) = {tex(_gumbel(self.statistic, self.n, self.dim))}, \qquad "
            rf"p \approx 1 - \exp(-e^{{-G}}) = {tex(self.gumbel_pvalue)}"
        )

    def _remarks(self) -> Iterator[str]:
        if self.unused:
            yield ngettext(
                "The last number does not complete a point and is left out.",
                "The last {n} numbers do not complete a point and are left out.",
                self.unused,
            )
        if self.largest_tie > max(2, self.n * self.statistic / 4):
            yield _(
                "Coordinate {j} has {count} equal values. Ties inflate D, so with coarse data "
                "this test rejects too often. Keep more decimals.",
                j=self.coordinate,
                count=self.largest_tie,
            )

    def _chart(self) -> Chart:
        assert isinstance(self.critical, float)
        drawn = np.argsort(-self.statistics, kind="stable")[:MAX_DRAWN]
        return Chart(
            [
                Points(drawn + 1, self.statistics[drawn], label=_("one coordinate")),
                Rule(y=self.critical, label=_("critical value of the maximum"), role="limit"),
            ],
            xlabel=_("Coordinate"),
            ylabel=_("Kolmogorov–Smirnov statistic D"),
            description=_("Each coordinate's statistic, and the critical value of the largest."),
        )


def max_kolmogorov_smirnov(
    points: ArrayLike, *, dim: int | None = None, alpha: float = 0.05
) -> TestResult:
    """Test d coordinates for uniformity at once, by the largest of their K–S statistics.

    It finds one bad coordinate among many. It sees margins only, never dependence between them.

    Parameters
    ----------
    points : array_like
        n rows of d coordinates in [0, 1]; or a flat sample, which ``dim`` cuts into such rows.
    dim : int, optional
        The coordinates of a point, d. By default, the number of columns.
    alpha : float, default 0.05
        The level of significance.

    Returns
    -------
    TestResult
        ``.pvalue`` is exact and ``.gumbel_pvalue`` is the limit for large n and d.
        ``.statistics`` has each coordinate's D, and ``.coordinate`` is the worst, counted from 1.

    References
    ----------
    .. [1] G. Marsaglia, W. W. Tsang and J. Wang, *Evaluating Kolmogorov's distribution*, Journal of
       Statistical Software 8, 2003.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import randtests
    >>> points = np.random.default_rng(1).random((200, 50))
    >>> points[:, 6] **= 2
    >>> result = randtests.max_kolmogorov_smirnov(points)
    >>> result.verdict, result.coordinate
    ('reject', 7)
    """
    alpha, table = probability(alpha), as_points(points)
    u, d = as_uniforms(table.ravel()), _dimension(table.shape[1], dim)
    name, label = "max_kolmogorov_smirnov", N_("Maximum of Kolmogorov–Smirnov statistics")
    n, unused = divmod(u.size, d)
    if n < 2:
        return too_few(name=name, label=label, n=u.size, alpha=alpha, needed=2 * d)
    ordered = np.sort(u[: n * d].reshape(n, d).T)
    statistics = np.maximum(*largest_gaps(ordered))
    worst = int(statistics.argmax())
    largest = float(statistics[worst])
    single = float(ks_sf(largest, n))
    return MaxResult(
        name=name,
        label=label,
        n=n,
        alpha=alpha,
        statistic=largest,
        pvalue=_at_least_one(single, d),
        critical=critical_value(ks_sf, _at_least_one(alpha, 1 / d), n),
        dim=d,
        coordinate=worst + 1,
        single_pvalue=single,
        gumbel_pvalue=-math.expm1(-math.exp(-_gumbel(largest, n, d))),
        statistics=statistics,
        unused=unused,
        largest_tie=int(np.unique(ordered[worst], return_counts=True)[1].max()),
    )


def _dimension(columns: int, dim: int | None) -> int:
    if dim is None:
        return columns
    dim = whole(dim, "dim", low=1)
    if columns not in (1, dim):
        message = _("The points have {columns} coordinates, not dim={dim}. Leave dim out.")
        raise InputError(message.format(columns=columns, dim=dim))
    return dim


def _at_least_one(p: float, trials: float) -> float:
    """1 − (1 − p)^trials, without losing a tiny p."""
    return -math.expm1(trials * math.log1p(-p)) if p < 1 else 1.0


def _gumbel(largest: float, n: int, d: int) -> float:
    return 2 * n * largest**2 - math.log(2 * d)
