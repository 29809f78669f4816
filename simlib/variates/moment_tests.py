"""Tests of the mean, of the variance, and of values that the law cannot give."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.formatting import number, tex
from simlib.core.language import N_, _
from simlib.core.results import Inapplicable, TestResult
from simlib.core.samples import Floats
from simlib.randtests.null_distributions import curves
from simlib.variates import calibration
from simlib.variates.comparison import Comparison

FEW_VALUES = N_(
    "The table is for normal values. This distribution has rare events or very few values, so a "
    "correct sample may vary little or not at all."
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MomentResult(TestResult):
    """Adds the sample's moment, ``observed``, and the law's, ``expected``."""

    observed: float
    expected: float
    comparison: Comparison = field(repr=False)


class LawMeanResult(MomentResult):
    def _hypotheses(self) -> tuple[str, str]:
        mean = number(self.expected)
        return _("the mean is {mean}", mean=mean), _("the mean is not {mean}", mean=mean)

    def _working(self) -> Iterator[Block]:
        top = f"{tex(self.observed)} - {tex(self.expected)}".replace("- -", "+ ")
        with np.errstate(all="ignore"):
            bottom = rf"{tex(self.comparison.x.std(ddof=1))} / \sqrt{{{self.n}}}"
        formula = r"t = \frac{\bar{x} - \mu}{s / \sqrt{n}}"
        yield Formula(rf"{formula} = \frac{{{top}}}{{{bottom}}} = {tex(self.statistic)}")

    def _calibrate(self) -> float:
        c = self.comparison
        if c.law.dist.name == "norm":
            return _t_test(c.exact, self.expected)[1]
        return calibration.moment_pvalue(c, 0, self.alpha)

    def _why_calibrated(self) -> str:
        if self.comparison.lumpy:
            return _(FEW_VALUES)
        return _("The t table is exact only for normal values that were not rounded.")


class LawVarianceResult(MomentResult):
    def _hypotheses(self) -> tuple[str, str]:
        shown = number(self.expected)
        return (
            _("the variance is {value}", value=shown),
            _("the variance is not {value}", value=shown),
        )

    def _working(self) -> Iterator[Block]:
        numbers = rf"\frac{{{self.df} \times {tex(self.observed)}}}{{{tex(self.expected)}}}"
        yield Formula(
            rf"\chi^2 = \frac{{(n - 1)\,s^2}}{{\sigma^2}} = {numbers} = {tex(self.statistic)}"
        )

    def _calibrate(self) -> float:
        c = self.comparison
        if c.law.dist.name == "norm":
            return _variance_test(c.exact, self.expected)[1]
        return calibration.moment_pvalue(c, 1, self.alpha)

    def _why_calibrated(self) -> str:
        if self.comparison.lumpy:
            return _(FEW_VALUES)
        return _(
            "The χ² limits hold only for normal values that were not rounded: with longer tails "
            "s² varies more than they allow, and with shorter tails less."
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SupportResult(TestResult):
    """The statistic is the number of impossible values, and ``example`` is the least."""

    example: float
    in_classes: bool = field(default=False, repr=False)

    def _hypotheses(self) -> tuple[str, str]:
        return (
            _("every value is one that the distribution can give"),
            _("some values cannot come from the distribution"),
        )

    def _working(self) -> Iterable[Block]:
        message = _("Values that the distribution cannot give: {count}. One is {value:.10g}.")
        if self.in_classes:
            message = _("Values in classes that the distribution cannot reach: {count}.")
        return [Paragraph(message.format(count=int(self.statistic), value=self.example))]


def mean_test(c: Comparison, alpha: float) -> TestResult:
    """The t test of the mean."""
    from scipy.special import stdtrit

    name, label = "t_mean", N_("t test of the mean")
    mean, variance, _kurtosis = c.moments
    if c.fitted or c.edges is not None or not variance > 0:
        reason = _("This test needs a distribution whose variance is finite and not zero.")
        return _inapplicable(c, name, label, alpha, reason)
    t, p = _t_test(c.x, mean)
    limit = float(-stdtrit(c.n - 1, alpha / 2))
    return LawMeanResult(
        name=name,
        label=label,
        n=c.n,
        alpha=alpha,
        statistic=t,
        pvalue=p,
        df=c.n - 1,
        critical=(-limit, limit),
        observed=float(c.x.mean()),
        expected=mean,
        comparison=c,
    )


def variance_test(c: Comparison, alpha: float) -> TestResult:
    """The χ² test of the variance."""
    name, label = "variance", N_("Test of the variance")
    _mean, variance, kurtosis = c.moments
    if c.fitted or c.edges is not None or math.isnan(kurtosis):
        reason = _(
            "This test needs a distribution whose fourth moment is finite and whose variance is "
            "not zero. Otherwise s² has no standard error."
        )
        return _inapplicable(c, name, label, alpha, reason)
    statistic, p = _variance_test(c.x, variance)
    return LawVarianceResult(
        name=name,
        label=label,
        n=c.n,
        alpha=alpha,
        statistic=statistic,
        pvalue=p,
        df=c.n - 1,
        critical=curves.chi2_limits(alpha, c.n - 1),
        observed=float(c.x.var(ddof=1)),
        expected=variance,
        comparison=c,
    )


def support_test(c: Comparison, alpha: float) -> TestResult:
    """The certain rejection of a sample that has impossible values."""
    return SupportResult(
        name="support",
        label=N_("Impossible values"),
        n=c.n,
        alpha=alpha,
        statistic=len(c.impossible),
        pvalue=0.0,
        example=float(c.impossible[0]),
        in_classes=c.edges is not None,
    )


def _inapplicable(c: Comparison, name: str, label: str, alpha: float, reason: str) -> Inapplicable:
    if c.fitted:
        reason = _(
            "The parameters come from this sample, so its moments are no fair check on them."
        )
    elif c.edges is not None:
        reason = _("A table of classes does not give the mean or the variance of its values.")
    return Inapplicable(name=name, label=label, n=c.n, alpha=alpha, reason=reason)


@np.errstate(all="ignore")
def _t_test(x: Floats, mean: float) -> tuple[float, float]:
    from scipy.special import stdtr

    gap, error = float(x.mean() - mean), float(x.std(ddof=1)) / math.sqrt(len(x))
    t = gap / error if error else math.copysign(math.inf if gap else 0, gap)
    return t, float(2 * stdtr(len(x) - 1, -abs(t)))


@np.errstate(all="ignore")
def _variance_test(x: Floats, variance: float) -> tuple[float, float]:
    df = len(x) - 1
    statistic = df * float(x.var(ddof=1)) / variance
    return statistic, float(curves.chi2_pvalue(statistic, df))
