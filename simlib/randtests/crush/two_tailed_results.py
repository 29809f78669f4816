"""What the tests of SmallCrush return: a result that is judged in both tails."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

import numpy as np

from simlib.core import formatting
from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.charts import Bars, Chart, Rule
from simlib.core.language import _
from simlib.core.results import Inapplicable, TestResult, Verdict


class Setup(TypedDict):
    """What is known of a test before its statistic is."""

    name: str
    label: str
    about: str
    n: int
    alpha: float
    settings: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CrushResult(TestResult):
    """A statistic that fails when it is too large or too small, each with chance alpha/2.

    Attributes
    ----------
    pvalue : float
        The upper tail, as SmallCrush reports it: near 0 for too large, near 1 for too small.
    lower_tail, upper_tail : float
        The chance of a statistic this small, and this large. ``calibrated_pvalue`` is twice the
        smaller, and the test rejects when that is below alpha.
    settings : mapping
        The options of the test.
    """

    about: str = field(repr=False)
    """How the test works, marked with ``N_``; ``settings`` fills its fields."""
    settings: Mapping[str, Any]
    lower_tail: float
    upper_tail: float

    @property
    def verdict(self) -> Verdict:
        """``"reject"`` when either tail is below alpha/2, and otherwise ``"pass"``."""
        return "pass" if self._calibrate() >= self.alpha else "reject"

    def _calibrate(self) -> float:
        return min(2 * min(self.lower_tail, self.upper_tail), 1.0)

    def _hypotheses(self) -> tuple[str, str]:
        return (
            _("the numbers are independent and uniform"),
            _("the numbers are not independent and uniform"),
        )

    @abstractmethod
    def _calculation(self) -> Iterator[Block]:
        """From the counts to the statistic."""

    def _working(self) -> Iterator[Block]:
        yield Paragraph(_(self.about, n=self.n, **self.settings))
        if drop := self.settings["drop"]:
            yield Paragraph(
                _("Leading bits are dropped: each number u is replaced by this fractional part.")
            )
            yield Formula(rf"2^{{{drop}}} u \bmod 1")
        yield from self._calculation()
        yield Paragraph(
            _(
                "A statistic that is too small fails like one that is too large: H₀ is rejected "
                "when the p-value is within {half:g} of 0 or of 1.",
                half=self.alpha / 2,
            )
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PoissonResult(CrushResult):
    """A count of rare coincidences (``statistic``) against a Poisson law of mean ``expected``."""

    expected: float
    mean_formula: str = field(repr=False)

    def _calculation(self) -> Iterator[Block]:
        mean = formatting.tex(self.expected, 2)
        yield Formula(rf"k = {self.settings['divisions']}^{{{self.settings['dim']}}}")
        yield Formula(rf"\lambda = {self.mean_formula} = {mean}, \qquad Y = {self.statistic}")
        yield Paragraph(_("Under H₀ the count Y is close to a Poisson variable of mean λ."))

    def _chart(self) -> Chart:
        from scipy.stats import poisson

        reach = 5 * math.sqrt(self.expected) + 3
        step = max(1, round(reach / 50))
        y = np.arange(max(0, int(self.expected - reach)), int(self.expected + reach), step)
        return Chart(
            [
                Bars(y, poisson.pmf(y, self.expected), 0.8 * step, role="theory", label="Poisson"),
                Rule(x=self.statistic, label=_("observed")),
            ],
            xlabel=_("count Y"),
            ylabel=_("probability"),
            title=self.title,
            description=_("The law of the count under H₀, with a line at the observed count."),
        )


def against_poisson(setup: Setup, count: int, mean: float, mean_formula: str) -> PoissonResult:
    """Judge a count. Its two tails overlap, so the p-value follows the smaller of them."""
    from scipy.special import pdtr, pdtrc

    lower = float(pdtr(count, mean))
    upper = float(pdtrc(count - 1, mean)) if count else 1.0
    return PoissonResult(
        **setup,
        statistic=count,
        pvalue=upper if upper < lower else max(1 - lower, 0.5),
        lower_tail=lower,
        upper_tail=upper,
        expected=mean,
        mean_formula=mean_formula,
    )


def inapplicable(setup: Setup, reason: str) -> Inapplicable:
    """The result for settings under which the law of the statistic is not known well enough."""
    return Inapplicable(
        name=setup["name"], label=setup["label"], n=setup["n"], alpha=setup["alpha"], reason=reason
    )
