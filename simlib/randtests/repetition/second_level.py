"""A test of the p-values themselves, which stays right when they are discrete or approximate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from simlib.core import formatting
from simlib.core.blocks import Block, Formula, Paragraph, Table
from simlib.core.charts import Bars, Chart
from simlib.core.language import N_, _
from simlib.core.results import Inapplicable, TestResult
from simlib.core.samples import Floats, Ints
from simlib.randtests.classical import kolmogorov_smirnov
from simlib.randtests.null_distributions import curves, pearson

NAME, LABEL = "second_level", N_("Second-level test")
CLASSES = 10
LEAST = 10
"""Each class holds at least about this many p-values of each set."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SecondLevel(TestResult):
    """A chi-square test of whether two sets of p-values have the same distribution.

    Attributes
    ----------
    observed, reference : array of int
        The p-values of each set in each class. Class i ends at ``edges[i]``, which it includes.
    naive_pvalue : float
        From Kolmogorov–Smirnov against the uniform law, which is wrong for discrete p-values.
    """

    edges: Floats
    observed: Ints
    reference: Ints
    pvalues: Floats = field(repr=False)

    @property
    def naive_pvalue(self) -> float:
        return kolmogorov_smirnov(self.pvalues).pvalue

    def _hypotheses(self) -> tuple[str, str]:
        return (
            _("the p-values are distributed like those of a good generator"),
            _("the p-values are not distributed like those of a good generator"),
        )

    def _working(self) -> Iterator[Block]:
        yield Paragraph(
            _(
                "The test is repeated as often on NumPy's PCG64, for reference. The two sets of "
                "p-values are counted in common classes, and under H₀ each set expects its share "
                "of every class."
            )
        )
        rows = zip(map(formatting.pvalue, self.edges), self.observed, self.reference, strict=True)
        yield Table([_("p-values up to"), _("Observed"), _("Reference")], list(rows))
        value = formatting.tex(self.statistic)
        yield Formula(rf"\chi^2 = \sum \frac{{(O - E)^2}}{{E}} = {value}")

    def _chart(self) -> Chart:
        x = np.arange(1, len(self.edges) + 1)
        return Chart(
            [
                Bars(x - 0.2, self.observed, 0.4, label=_("observed")),
                Bars(x + 0.2, self.reference, 0.4, label=_("reference"), role="theory"),
            ],
            xlabel=_("class of p-values"),
            ylabel=_("count"),
            title=self.title,
            description=_("The p-values in each class, beside those of a good generator."),
        )

    def _remarks(self) -> Iterator[str]:
        if not self.rejected and self.naive_pvalue < self.alpha / 10:
            yield _(
                "Kolmogorov–Smirnov finds that these p-values are not uniform (p-value: {p}), "
                "yet they resemble a good generator's. The likely cause is in the first test: "
                "its statistic is discrete, or its p-value is an approximation.",
                p=formatting.pvalue(self.naive_pvalue),
            )


def compare(pvalues: Floats, reference: Floats, alpha: float) -> TestResult:
    """Pearson's test of homogeneity, on classes that never split a tie."""
    sets = [p[~np.isnan(p)] for p in (pvalues, reference)]
    n, smaller = len(sets[0]), min(map(len, sets))
    if smaller < 2 * LEAST:
        reason = _("A second-level test needs at least {needed} p-values.", needed=2 * LEAST)
        return does_not_apply(n, alpha, reason)
    # Equal statistics may give p-values that differ in their last digits.
    sets = [p.astype(np.float32).astype(np.float64) for p in sets]
    edges = _edges(np.concatenate(sets), min(CLASSES, smaller // LEAST))
    if len(edges) < 2:
        return does_not_apply(n, alpha, _("Nearly all the p-values are equal."))
    counts = np.array([np.bincount(np.searchsorted(edges, p), minlength=len(edges)) for p in sets])
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    statistic, df = float(pearson.discrepancy(counts, expected).sum()), len(edges) - 1
    return SecondLevel(
        name=NAME,
        label=LABEL,
        n=n,
        alpha=alpha,
        statistic=statistic,
        pvalue=float(curves.chi2_sf(statistic, df)),
        df=df,
        critical=curves.chi2_critical(alpha, df),
        edges=edges,
        observed=counts[0],
        reference=counts[1],
        pvalues=sets[0],
    )


def _edges(pooled: Floats, classes: int) -> Floats:
    """The upper ends of classes that hold about equal shares, and at least half a share."""
    values, counts = np.unique(pooled, return_counts=True)
    below, share = np.cumsum(counts), len(pooled) / classes
    edges, taken = [], 0
    for j in range(1, classes):
        i = np.argmin(np.abs(below - j * share))
        if min(below[i] - taken, len(pooled) - below[i]) >= share / 2:
            edges.append(values[i])
            taken = below[i]
    return np.array([*edges, 1.0])


def does_not_apply(n: int, alpha: float, reason: str) -> Inapplicable:
    """The second-level result when there is none."""
    return Inapplicable(name=NAME, label=LABEL, n=n, alpha=alpha, reason=reason)
