"""Error bars for dependent output, from batches and from blocks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.charts import Bars, Chart, Points, Rule
from simlib.core.checks import brief, probability, real, whole
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.formatting import number, tex
from simlib.core.language import _
from simlib.core.progress import progress_bar
from simlib.core.samples import Floats, as_sample
from simlib.core.sources import RngLike, as_numpy
from simlib.montecarlo.dependent.autocorrelations import (
    MIN_VALUES,
    autocorrelation_time,
    length_for,
    warnings_about,
)

MAX_WORK = 10**9
"""Resampling handles at most this many values, over all its resamples."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BlockEstimate(Explained):
    """An estimate from dependent output, with a standard error that allows for the dependence.

    :func:`batch_means` and :func:`block_bootstrap` return one.

    Attributes
    ----------
    method : str
        ``"batch_means"`` or ``"block_bootstrap"``.
    value, standard_error : float
        The estimate and its standard error.
    df : int
        The degrees of freedom of the t interval.
    n, length : int
        How many values were used, and how many make a batch or block.
    tau : float
        The estimated autocorrelation time of the series.
    replicates : ndarray
        The batch means, or the statistic of each resample.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> estimate = montecarlo.batch_means(montecarlo.ar1(90_000, 0.8, rng=1))
    >>> round(estimate.standard_error, 2), estimate.reliable
    (0.01, True)
    """

    method: Literal["batch_means", "block_bootstrap"]
    value: float
    standard_error: float
    df: int
    n: int
    length: int
    tau: float
    replicates: Floats = field(repr=False)

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """The confidence interval: the value ± Student's t times the standard error.

        Parameters
        ----------
        confidence : float, default 0.95
            The share of such intervals that should contain the true value.

        Returns
        -------
        tuple of float
            The lower end and the upper.
        """
        margin = self._t(probability(confidence, "confidence")) * self.standard_error
        return self.value - margin, self.value + margin

    def pvalue(self, value: float) -> float:
        """The two-sided p-value of the hypothesis that the true quantity is ``value``.

        Parameters
        ----------
        value : float
            The value that the hypothesis states.

        Returns
        -------
        float
            The p-value, by Student's t.
        """
        from scipy.special import stdtr

        distance = abs(self.value - real(value, "value"))
        if self.standard_error == 0:
            return float(distance == 0)
        return float(2 * stdtr(self.df, -distance / self.standard_error))

    @property
    def notes(self) -> tuple[str, ...]:
        """The reasons to distrust the interval."""
        notes = warnings_about(self.n, self.length, self.tau)
        if np.ptp(self.replicates) <= 1e-14 * abs(self.value):
            notes.append(_("Every block gives the same result, so the error cannot be measured."))
        return tuple(notes)

    @property
    def reliable(self) -> bool:
        """Whether the blocks and the run look long enough for the interval to be trusted."""
        return not self.notes

    def blocks(self) -> Iterator[Block]:
        yield from self._batches() if self.method == "batch_means" else self._resamples()
        value, t, error = tex(self.value), tex(self._t(0.95)), tex(self.standard_error)
        quantile = rf"t_{{0.025,{self.df}}}"
        yield Formula(rf"\hat\theta \pm {quantile}\,\mathrm{{SE}} = {value} \pm {t} \times {error}")
        low, high = map(number, self.interval())
        conclusion = _("The estimate is {value}, and its 95 % interval is [{low}, {high}].")
        yield Paragraph(
            conclusion.format(value=number(self.value), low=low, high=high), strong=True
        )
        yield from map(Note, self.notes)

    def _t(self, confidence: float) -> float:
        from scipy.special import stdtrit

        return float(-stdtrit(self.df, (1 - confidence) / 2))

    def _batches(self) -> Iterator[Block]:
        means, b, k = self.replicates, self.length, len(self.replicates)
        yield Heading(_("Batch means"))
        yield Paragraph(_("The last {n} values make {k} batches of {b}.", n=self.n, k=k, b=b))
        yield Table.lazy([_("Batch"), _("Mean")], k, lambda j: (j + 1, means[j]), limit=12)
        spread, error = tex(_deviation(means)), tex(self.standard_error)
        yield Formula(
            r"\mathrm{SE} = \frac{s_B}{\sqrt{k}} = " rf"\frac{{{spread}}}{{\sqrt{{{k}}}}} = {error}"
        )
        shown = np.arange(0, k, math.ceil(k / 1000))
        yield Chart(
            [Points(shown + 1, means[shown]), Rule(y=self.value, role="theory", label=_("Mean"))],
            xlabel=_("Batch"),
            ylabel=_("Mean of the batch"),
            description=_("The mean of each batch, scattered about the mean of them all."),
        )

    def _resamples(self) -> Iterator[Block]:
        yield Heading(_("Block bootstrap"))
        yield Paragraph(
            _(
                "Each of {count} resamples is built from blocks of {b} consecutive values. Their "
                "results have standard deviation s*, which is scaled up because they all reuse "
                "the same {n} values.",
                count=len(self.replicates),
                b=self.length,
                n=self.n,
            )
        )
        spread, error = tex(_deviation(self.replicates)), tex(self.standard_error)
        factor = rf"\sqrt{{\frac{{{self.n}}}{{{self.n - self.length}}}}}"
        yield Formula(
            rf"\mathrm{{SE}} = s^* \sqrt{{\frac{{n}}{{n - b}}}} = {spread} {factor} = {error}"
        )
        yield histogram(self.replicates, self.value, _("The statistic of each resample."))

    def _values(self) -> dict[str, Any]:
        names = "method", "value", "standard_error", "df", "n", "length", "tau", "reliable", "notes"
        return {name: getattr(self, name) for name in names} | {"interval": self.interval()}


def batch_means(x: ArrayLike, *, batches: int | None = None) -> BlockEstimate:
    """The mean of a series, with an error bar from the means of consecutive batches.

    Parameters
    ----------
    x : array_like
        At least 10 values, in order, after any warm-up.
    batches : int, optional
        By default, as many as :func:`block_length` allows. Values left over are dropped from the
        start. ``batches=len(x)`` gives the ordinary interval, which ignores dependence.

    Returns
    -------
    BlockEstimate
        The mean, its standard error, and whether they can be trusted.

    References
    ----------
    .. [1] B. Schmeiser, *Batch size effects in the analysis of simulation output*, Operations
       Research 30, 1982.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> estimate = montecarlo.batch_means([1, 2, 3, 5, 6, 7, 3, 4, 5, 7, 8, 9], batches=4)
    >>> estimate.replicates, estimate.value, round(estimate.standard_error, 4)
    (array([2., 6., 4., 8.]), 5.0, 1.291)
    """
    series = as_sample(x, minimum=MIN_VALUES)
    n, tau = len(series), autocorrelation_time(series)
    k = n // length_for(n, tau) if batches is None else whole(batches, "batches", low=2, high=n)
    means = series[n % k :].reshape(k, -1).mean(axis=1)
    return BlockEstimate(
        method="batch_means",
        value=float(means.mean()),
        standard_error=_deviation(means) / math.sqrt(k),
        df=k - 1,
        n=n - n % k,
        length=n // k,
        tau=tau,
        replicates=means,
    )


def block_bootstrap(
    x: ArrayLike,
    *,
    statistic: Callable[[Floats], Any] = np.mean,
    length: int | None = None,
    resamples: int = 999,
    rng: RngLike = None,
) -> BlockEstimate:
    """A statistic of a series, with an error bar from resampling blocks of consecutive values.

    Parameters
    ----------
    x : array_like
        At least 10 values, in order, after any warm-up.
    statistic : function, default ``np.mean``
        From a series to one number: a mean, a median or a standard deviation, say. It must be
        roughly normal in long runs, which a maximum is not.
    length : int, optional
        Of a block; :func:`block_length` by default. Blocks wrap round the end of the series.
        ``length=1`` is the ordinary bootstrap, which ignores dependence.
    resamples : int, default 999
        How many series are put together from blocks.
    rng : seed or generator, optional
        The source of the random numbers. Without one, every call gives another result.

    Returns
    -------
    BlockEstimate
        The statistic, its standard error, and whether they can be trusted.

    References
    ----------
    .. [1] D. N. Politis and J. P. Romano, *A circular block-resampling procedure for stationary
       data*, in Exploring the Limits of Bootstrap, Wiley, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> estimate = montecarlo.block_bootstrap(montecarlo.ar1(10_000, 0.8, rng=1), rng=2)
    >>> round(estimate.standard_error, 2), estimate.reliable
    (0.03, True)
    """
    series = as_sample(x, minimum=MIN_VALUES)
    n, tau = len(series), autocorrelation_time(series)
    b = length_for(n, tau) if length is None else whole(length, "length", low=1, high=n // 2)
    work = math.ceil(n / b) if statistic is np.mean else n
    resamples = whole(resamples, "resamples", low=20, high=min(10**5, max(20, MAX_WORK // work)))
    value = measure(statistic, series)
    replicates = _resample(series, statistic, b, resamples, as_numpy(rng))
    return BlockEstimate(
        method="block_bootstrap",
        value=value,
        standard_error=_deviation(replicates) * math.sqrt(n / (n - b)),
        # Overlapping blocks are worth half as much again as the n/b that do not overlap.
        df=min(n - 1, int(1.5 * (n / b - 1))),
        n=n,
        length=b,
        tau=tau,
        replicates=replicates,
    )


def _deviation(x: Floats) -> float:
    """The standard deviation, in any units: the squares neither overflow nor vanish."""
    unit = float(np.abs(x).max()) or 1.0
    return unit * float((x / unit).std(ddof=1))


def _resample(
    x: Floats, statistic: Callable[[Floats], Any], b: int, count: int, rng: np.random.Generator
) -> Floats:
    n, k = len(x), math.ceil(len(x) / b)
    circle = np.concatenate([x, x[:b]])
    windows = np.lib.stride_tricks.sliding_window_view(circle, b)
    totals = np.concatenate([[0], np.cumsum(circle - x.mean())])
    lengths = np.diff(np.minimum(b * np.arange(k + 1), n))
    rows, results = max(1, 2**18 // (k if statistic is np.mean else n)), list[float]()
    with progress_bar(count, _("Resampling")) as advance:
        while len(results) < count:
            starts = rng.integers(n, size=(min(rows, count - len(results)), k))
            if statistic is np.mean:  # The sum of a block is a difference of running totals.
                results.extend(x.mean() + (totals[starts + lengths] - totals[starts]).sum(1) / n)
            else:
                results.extend(measure(statistic, windows[row].ravel()[:n]) for row in starts)
            advance(len(starts))
    return np.array(results)


def measure(statistic: Callable[..., Any], *series: Floats) -> float:
    """A user's statistic, checked to be one finite number. It gets copies, which it may sort."""
    if not callable(statistic):
        message = _("{name} must be a function, not {value}.")
        raise InputError(message.format(name="statistic", value=brief(statistic)))
    return real(statistic(*(values.copy() for values in series)), "statistic(…)")


def histogram(replicates: Floats, observed: float, description: str) -> Chart:
    """The resampled statistics, and a line at that of the data."""
    spread = max(float(np.ptp(replicates)), 1e-9 * float(np.abs(replicates).max())) or 1.0
    counts, edges = np.histogram(replicates, replicates.min() + spread * np.linspace(0, 1.001, 31))
    return Chart(
        [
            Bars((edges[:-1] + edges[1:]) / 2, counts, np.diff(edges)),
            Rule(x=observed, role="limit", label=_("Observed value")),
        ],
        xlabel=_("Statistic"),
        ylabel=_("Count"),
        description=description,
    )
