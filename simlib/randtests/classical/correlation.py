"""Tests on the correlation between values some steps apart."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Paragraph, Table
from simlib.core.charts import Bars, Chart, Points, Rule
from simlib.core.checks import whole
from simlib.core.formatting import tex
from simlib.core.language import N_, _
from simlib.core.results import Inapplicable, TestResult, too_few
from simlib.core.samples import Floats
from simlib.randtests.classical import base
from simlib.randtests.classical.uniform_sample import UniformSample
from simlib.randtests.goodness_of_fit.decision import comparison
from simlib.randtests.null_distributions import curves

AUTOCORRELATION, LJUNG_BOX = N_("Autocorrelation test"), N_("Ljung–Box test")


def autocorrelation(
    u: ArrayLike, *, lag: int = 1, start: int = 1, alpha: float = 0.05, book: str | None = None
) -> TestResult:
    """Test whether the products of values ``lag`` apart average 1/4.

    Parameters
    ----------
    u : array_like
        Values in [0, 1], in the order in which they were generated.
    lag : int, default 1
        The test takes the values at positions start, start + lag, start + 2·lag, ….
    start : int, default 1
        The first position, counted from 1.
    alpha : float, default 0.05
        The level of significance.
    book : str, optional
        A key of ``BOOKS``. The books agree on this test.

    Returns
    -------
    TestResult
        The statistic is a signed z. It also has ``rho``, the mean product less 1/4 (a covariance,
        in spite of its name), its standard error ``sigma``, and the number of ``products``.

    References
    ----------
    .. [1] J. Banks et al., *Discrete-Event System Simulation*, as class notes quote it.

    Examples
    --------
    >>> from simlib import randtests
    >>> round(randtests.autocorrelation([0.2, 0.5, 0.4, 0.5, 0.6]).rho, 4)
    -0.05
    """
    sample, head = base.begin("autocorrelation", AUTOCORRELATION, u, alpha, book)
    lag, start = whole(lag, "lag", low=1, high=10**12), whole(start, "start", low=1, high=10**12)
    if sample.n < start + 2 * lag:
        return too_few(**head, needed=start + 2 * lag)
    products = (sample.n - start) // lag
    rho = float(_rho(sample.values[start - 1 :: lag]))
    sigma = math.sqrt(13 * (products - 1) + 7) / (12 * products)
    return AutocorrelationResult(
        **head,
        **base.z_fields(rho / sigma, alpha),
        sample=sample,
        lag=lag,
        start=start,
        products=products,
        rho=rho,
        sigma=sigma,
    )


def _rho(chain: Floats) -> Floats:
    return curves.floats(np.vecdot(chain[..., :-1], chain[..., 1:]) / (chain.shape[-1] - 1) - 0.25)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AutocorrelationResult(base.SampleResult):
    lag: int
    start: int
    products: int
    rho: float
    sigma: float

    def _chain(self, sample: UniformSample) -> Floats:
        return sample.values[..., self.start - 1 :: self.lag]

    def _textbook(self, sample: UniformSample) -> Floats:
        return curves.normal_pvalue(_rho(self._chain(sample)) / self.sigma)

    def _calibrated(self, sample: UniformSample) -> Floats:
        # A product is skewed, alone and jointly with the one or two that follow it.
        k = self.products
        third = (k / 96 + (k - 1) / 48 + (k - 2) / 96) / k**3
        return curves.skewed_pvalue(_rho(self._chain(sample.smooth)), 0, self.sigma**2, third)

    def _hypotheses(self) -> tuple[str, str]:
        return base.joint_hypotheses()

    def _working(self) -> Iterator[Block]:
        chain, k = self._chain(self.sample), self.products

        def row(j: int) -> list[object]:
            i = self.start + j * self.lag
            return [f"{i}, {i + self.lag}", chain[j], chain[j + 1], chain[j] * chain[j + 1]]

        yield Paragraph(
            _(
                "From position {start}, in steps of {lag}, each value is multiplied by the next. "
                "That makes M + 1 = {products} products.",
                start=self.start,
                lag=self.lag,
                products=k,
            )
        )
        yield Table.lazy(
            [_("Positions"), _("First value"), _("Second value"), _("Product")], k, row
        )
        total = tex(round((self.rho + 0.25) * k, 12))
        yield Formula(rf"\hat{{\rho}} = \frac{{{total}}}{{{k}}} - 0.25 = {tex(self.rho)}")
        yield Formula(
            rf"\sigma = \frac{{\sqrt{{13 M + 7}}}}{{12 (M + 1)}}"
            rf" = \frac{{\sqrt{{{13 * k - 6}}}}}{{{12 * k}}} = {tex(self.sigma)},"
            rf" \qquad z = \frac{{\hat{{\rho}}}}{{\sigma}} = {tex(self.statistic)}"
        )
        yield base.z_comparison(self)

    def _chart(self) -> Chart:
        chain = self._chain(self.sample)[:2001]
        return Chart(
            [Points(chain[:-1], chain[1:])],
            xlabel=_("First value"),
            ylabel=_("Second value"),
            xlim=(0, 1),
            ylim=(0, 1),
            square=True,
            description=_("The two factors of each product, as a point of the unit square."),
        )

    def _remarks(self) -> Iterator[str]:
        yield from base.sorted_notes(self.sample)
        yield from base.coarse_notes(self.sample)
        if self.rejected:
            yield _(
                "This statistic moves with the mean of the values much more than with their "
                "correlation. The Ljung–Box test looks at the correlation alone."
            )


def ljung_box(
    u: ArrayLike, *, lags: int = 5, alpha: float = 0.05, book: str | None = None
) -> TestResult:
    """Test the autocorrelations at several lags all at once.

    Parameters
    ----------
    u : array_like
        Values in [0, 1], in the order in which they were generated.
    lags : int, default 5
        The lags from 1 to this are tested. At most 1000.
    alpha : float, default 0.05
        The level of significance.
    book : str, optional
        A key of ``BOOKS``. The books agree on this test.

    Returns
    -------
    TestResult
        The statistic is Q. It also has the ``correlations``. It does not apply if all the values
        are equal.

    References
    ----------
    .. [1] G. M. Ljung and G. E. P. Box, *On a measure of lack of fit in time series models*,
       Biometrika 65, 1978.

    Examples
    --------
    >>> from simlib import randtests
    >>> randtests.ljung_box([0.1, 0.9] * 5, lags=2).correlations.round(2)
    array([-0.9,  0.8])
    """
    sample, head = base.begin("ljung_box", LJUNG_BOX, u, alpha, book)
    lags = whole(lags, "lags", low=1, high=1000)
    if sample.n < (needed := max(10, 2 * lags)):
        return too_few(**head, needed=needed)
    correlations = _correlations(sample.values, lags)
    if np.isnan(correlations[0]):
        reason = _("All the values are equal, so they have no correlation to measure.")
        return Inapplicable(**head, reason=reason)
    q = float(_terms(correlations, sample.n).sum())
    return LjungBoxResult(
        **head,
        sample=sample,
        statistic=q,
        pvalue=float(curves.chi2_sf(q, lags)),
        df=lags,
        critical=curves.chi2_critical(alpha, lags),
        correlations=correlations,
    )


def _correlations(u: Floats, lags: int) -> Floats:
    """r₁ … r_lags along the last axis; NaN for a constant sample."""
    x = u - u[..., :1]  # Makes a constant sample exactly zero, which its rounded mean may not.
    x -= x.mean(axis=-1, keepdims=True)
    sums = np.stack([np.vecdot(x[..., k:], x[..., :-k]) for k in range(1, lags + 1)], axis=-1)
    squares = np.vecdot(x, x)[..., None]
    return curves.floats(sums / np.where(squares > 0, squares, np.nan))


def _terms(correlations: Floats, n: int) -> Floats:
    lags = np.arange(1, correlations.shape[-1] + 1)
    return curves.floats(n * (n + 2.0) * correlations**2 / (n - lags))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LjungBoxResult(base.SampleResult):
    df: int
    correlations: Floats

    def _q(self, sample: UniformSample) -> Floats:
        r = self.correlations if sample is self.sample else _correlations(sample.values, self.df)
        return curves.floats(_terms(r, self.n).sum(axis=-1))

    def _textbook(self, sample: UniformSample) -> Floats:
        return curves.chi2_sf(self._q(sample), self.df)

    def _calibrated(self, sample: UniformSample) -> Floats:
        # The moments of chi-square, each with a factor fitted to simulated uniform samples.
        m, n, share = self.df, self.n, (self.df - 1) / self.n
        mean = m * (1 + 2.1 / n)
        variance = 2 * m * (1 + (2 * m - 1) / n)
        third = 8 * m * (1 + 9 * share + 12 * share**2)
        return curves.skewed_sf(self._q(sample), mean, variance, third)

    def _hypotheses(self) -> tuple[str, str]:
        return (
            _("the values are uncorrelated up to lag {lags}", lags=self.df),
            _("the values are correlated at some lag up to {lags}", lags=self.df),
        )

    def _working(self) -> Iterator[Block]:
        r, terms = self.correlations, _terms(self.correlations, self.n)
        yield Formula(
            r"r_j = \frac{\sum (u_i - \bar{u})(u_{i+j} - \bar{u})}{\sum (u_i - \bar{u})^2}"
        )
        columns = [_("Lag j"), _("Autocorrelation r"), "n(n + 2) r²/(n − j)"]
        yield Table.lazy(columns, self.df, lambda j: [j + 1, round(r[j], 12), round(terms[j], 12)])
        yield Formula(rf"Q = n (n + 2) \sum \frac{{r_j^2}}{{n - j}} = {tex(self.statistic)}")
        yield comparison(self, "Q", rf"\chi^2_{{{self.alpha:g},\,{self.df}}}")

    def _chart(self) -> Chart:
        limit = curves.normal_critical(self.alpha) / math.sqrt(self.n)
        reach = max(limit, float(np.abs(self.correlations).max()))
        return Chart(
            [
                Bars(np.arange(1, self.df + 1), self.correlations, 0.5),
                Rule(y=limit, role="limit", label=_("Limits for a single lag")),
                Rule(y=-limit, role="limit"),
            ],
            xlabel=_("Lag"),
            ylabel=_("Autocorrelation"),
            ylim=(-1.2 * reach, 1.6 * reach),
            description=_("The correlogram: a bar for each lag, between two level limits."),
        )

    def _remarks(self) -> Iterator[str]:
        return base.sorted_notes(self.sample)
