"""The two runs tests."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from simlib.core.blocks import Block, Formula, Paragraph
from simlib.core.charts import Chart, Layer, Line, Points, Rule
from simlib.core.checks import one_of
from simlib.core.formatting import tex
from simlib.core.language import N_, _, ngettext
from simlib.core.results import Inapplicable, TestResult, too_few
from simlib.core.samples import Floats, Ints
from simlib.randtests.classical import base
from simlib.randtests.classical.uniform_sample import UniformSample
from simlib.randtests.null_distributions import run_counts
from simlib.randtests.null_distributions.curves import floats, normal_pvalue

UP_DOWN, ABOVE_BELOW = N_("Runs up and down"), N_("Runs above and below the mean")

SHOWN = 100
"""How many symbols the worked solution writes out."""

Bits = NDArray[np.bool_]


def runs_up_down(u: ArrayLike, *, alpha: float = 0.05, book: str | None = None) -> TestResult:
    """Test independence by the number of rising and falling stretches. A tie counts as down.

    Parameters
    ----------
    u : array_like
        Values in [0, 1], in the order in which they were generated.
    alpha : float, default 0.05
        The level of significance.
    book : str, optional
        A key of ``BOOKS``. The books agree on this test.

    Returns
    -------
    TestResult
        The statistic is a signed z. It also has ``runs``, ``expected_runs`` and ``runs_variance``.

    References
    ----------
    .. [1] H. Levene and J. Wolfowitz, *The covariance matrix of runs up and down*, Annals of
       Mathematical Statistics 15, 1944.

    Examples
    --------
    >>> from simlib import randtests
    >>> randtests.runs_up_down([0.1, 0.4, 0.8, 0.3, 0.2, 0.6]).runs
    3
    """
    sample, head = base.begin("runs_up_down", UP_DOWN, u, alpha, book)
    if sample.n < 4:
        return too_few(**head, needed=4)
    runs = int(_count_runs(_rises(sample.values)))
    mean, variance = run_counts.up_down_moments(sample.n)
    test = base.z_fields((runs - mean) / math.sqrt(variance), alpha)
    return UpDownResult(
        **head, **test, sample=sample, runs=runs, expected_runs=mean, runs_variance=variance
    )


def runs_above_below(
    u: ArrayLike, *, mean_offset: float = 0.5, alpha: float = 0.05, book: str | None = None
) -> TestResult:
    """Test independence by the number of stretches on one side of 0.5, which counts as above.

    Parameters
    ----------
    u : array_like
        Values in [0, 1], in the order in which they were generated.
    mean_offset : {0.5, 1}, default 0.5
        The expected number of runs is taken as 2n₀n₁/n plus this. Textbooks print 0.5; the true
        mean has 1.
    alpha : float, default 0.05
        The level of significance.
    book : str, optional
        A key of ``BOOKS``. The books agree on this test.

    Returns
    -------
    TestResult
        The statistic is a signed z. It also has ``runs``, ``expected_runs``, ``runs_variance`` and
        the counts ``below`` and ``above``. It does not apply if all values lie on one side.

    References
    ----------
    .. [1] A. Wald and J. Wolfowitz, *On a test whether two samples are from the same population*,
       Annals of Mathematical Statistics 11, 1940.

    Examples
    --------
    >>> from simlib import randtests
    >>> result = randtests.runs_above_below([0.1, 0.4, 0.8, 0.3, 0.7, 0.6], mean_offset=1)
    >>> result.runs, result.expected_runs
    (4, 4.0)
    """
    sample, head = base.begin("runs_above_below", ABOVE_BELOW, u, alpha, book)
    offset = one_of(mean_offset, "mean_offset", (0.5, 1))
    if sample.n < 4:
        return too_few(**head, needed=4)
    sides = sample.values >= 0.5
    runs, above = int(_count_runs(sides)), int(np.count_nonzero(sides))
    if above in (0, sample.n):
        reason = _(
            "All the values lie on the same side of 0.5, so there are no runs to compare. "
            "Test their uniformity first."
        )
        return Inapplicable(**head, reason=reason)
    mean, variance = map(
        float, run_counts.above_below_moments(floats(sample.n - above), floats(above))
    )
    mean += offset - 1
    return AboveBelowResult(
        **head,
        **base.z_fields((runs - mean) / math.sqrt(variance), alpha),
        sample=sample,
        runs=runs,
        expected_runs=mean,
        runs_variance=variance,
        below=sample.n - above,
        above=above,
        mean_offset=offset,
    )


def _rises(u: Floats) -> Bits:
    return u[..., 1:] > u[..., :-1]


def _count(bits: Bits) -> Ints:
    return np.asarray(np.count_nonzero(bits, axis=None if bits.ndim == 1 else -1))


def _count_runs(bits: Bits) -> Ints:
    return 1 + _count(bits[..., 1:] != bits[..., :-1])


def _ties(u: Floats) -> Ints:
    return _count(u[..., 1:] == u[..., :-1])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _RunsResult(base.SampleResult):
    runs: int
    expected_runs: float
    runs_variance: float

    def _hypotheses(self) -> tuple[str, str]:
        return base.independent_hypotheses()

    def _symbols(self, bits: Bits) -> Paragraph:
        """The zeros and ones, with a space between runs."""
        text = "".join("01"[int(bit)] for bit in bits[:SHOWN])
        return Paragraph(
            text.replace("01", "0 1").replace("10", "1 0") + " …" * (len(bits) > SHOWN)
        )

    def _decision(self) -> Iterator[Block]:
        yield Formula(
            r"z = \frac{R - \mu_R}{\sigma_R}"
            rf" = \frac{{{self.runs} - {tex(self.expected_runs)}}}"
            rf"{{\sqrt{{{tex(self.runs_variance)}}}}} = {tex(self.statistic)}"
        )
        yield base.z_comparison(self)

    def _sequence_chart(self, marked: Bits, label: str, *extra: Layer) -> Chart:
        """The first values in order, with those that begin a run marked."""
        u = self.sample.values[: len(marked)]
        i = np.arange(1, len(u) + 1)
        return Chart(
            [Line(i, u, role="muted"), *extra, Points(i[marked], u[marked], label=label)],
            xlabel=_("Position"),
            ylabel=_("Value"),
            ylim=(-0.03, 1.25),
            description=_("The first values joined in order, with a dot where each run begins."),
        )

    def _remarks(self) -> Iterator[str]:
        yield from base.sorted_notes(self.sample)
        if self.n < 20:
            yield _("With fewer than 20 numbers the normal curve is only a rough guide.")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class UpDownResult(_RunsResult):
    def _textbook(self, sample: UniformSample) -> Floats:
        runs = _count_runs(_rises(sample.values))
        return normal_pvalue((runs - self.expected_runs) / math.sqrt(self.runs_variance))

    def _calibrated(self, sample: UniformSample) -> Floats:
        runs = _count_runs(_rises(sample.smooth.values))
        if sample.smooth is not sample:
            # Filling in breaks ties. It must not hide a generator that is stuck.
            chance = special.bdtrc(
                _ties(sample.values) - 1, self.n - 1, sample.smoothing.tie_chance
            )
            runs = np.where(chance < 1e-9, _count_runs(_rises(sample.values)), runs)
        return run_counts.up_down_pvalue(runs, self.n)

    def _why_calibrated(self) -> str:
        if self.sample.smooth is not self.sample and _ties(self.sample.values):
            return _("It lets each tie go up or down, as the dropped decimals might have.")
        return super()._why_calibrated()

    def _working(self) -> Iterator[Block]:
        n = self.n
        yield Paragraph(_("Write 1 where a value is greater than the one before, and 0 otherwise:"))
        yield self._symbols(_rises(self.sample.values[: SHOWN + 2]))
        yield Paragraph(_("The number of runs is R = {runs}.", runs=self.runs))
        yield Formula(
            rf"\mu_R = \frac{{2n - 1}}{{3}} = \frac{{{2 * n - 1}}}{{3}}"
            f" = {tex(self.expected_runs)},"
            rf" \qquad \sigma_R^2 = \frac{{16n - 29}}{{90}} = \frac{{{16 * n - 29}}}{{90}}"
            f" = {tex(self.runs_variance)}"
        )
        yield from self._decision()

    def _chart(self) -> Chart:
        rises = _rises(self.sample.values[:60])
        return self._sequence_chart(np.r_[True, rises[1:] != rises[:-1], False], _("A run begins"))

    def _remarks(self) -> Iterator[str]:
        yield from super()._remarks()
        if ties := int(_ties(self.sample.values)):
            yield ngettext(
                "{n} value is tied with the one before, and counts as down.",
                "{n} values are tied with the one before, and count as down.",
                ties,
            )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AboveBelowResult(_RunsResult):
    below: int
    above: int
    mean_offset: float

    def _textbook(self, sample: UniformSample) -> Floats:
        sides = sample.values >= 0.5
        above = floats(_count(sides))
        mean, variance = run_counts.above_below_moments(self.n - above, above)
        deviation = np.sqrt(np.where(variance > 0, variance, np.nan))
        return normal_pvalue((_count_runs(sides) - (mean - 1 + self.mean_offset)) / deviation)

    def _calibrated(self, sample: UniformSample) -> Floats:
        sides = sample.values >= 0.5
        runs, above = np.asarray(_count_runs(sides)), _count(sides)
        p = np.full(runs.shape, np.nan)
        for count in set(np.unique(above).tolist()) - {0, self.n}:
            rows = above == count
            p[rows] = run_counts.above_below_pvalue(runs[rows], self.n - count, count)
        return p

    def _why_calibrated(self) -> str:
        return _(
            "The calibrated p-value uses the exact distribution of the runs, whose mean is "
            "2n₀n₁/n + 1."
        )

    def _working(self) -> Iterator[Block]:
        n, product = self.n, 2 * self.below * self.above
        offset = "1" if self.mean_offset == 1 else r"\frac{1}{2}"
        yield Paragraph(_("Write 0 where a value is below 0.5, and 1 otherwise:"))
        yield self._symbols(self.sample.values[: SHOWN + 1] >= 0.5)
        yield Paragraph(
            _(
                "The counts are n₀ = {below} and n₁ = {above}, "
                "and the number of runs is R = {runs}.",
                below=self.below,
                above=self.above,
                runs=self.runs,
            )
        )
        yield Formula(
            rf"\mu_R = \frac{{2 n_0 n_1}}{{n}} + {offset} = \frac{{{product}}}{{{n}}} + {offset}"
            f" = {tex(self.expected_runs)}"
        )
        yield Formula(
            r"\sigma_R^2 = \frac{2 n_0 n_1 (2 n_0 n_1 - n)}{n^2 (n - 1)}"
            rf" = \frac{{{product} \cdot {product - n}}}{{{n}^2 \cdot {n - 1}}}"
            f" = {tex(self.runs_variance)}"
        )
        yield from self._decision()

    def _chart(self) -> Chart:
        sides = self.sample.values[:60] >= 0.5
        begins = np.r_[True, sides[1:] != sides[:-1]]
        return self._sequence_chart(begins, _("A run begins"), Rule(y=0.5, role="theory"))
