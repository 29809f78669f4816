"""Counts in classes against their probabilities: the chi-square step that eight tests share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simlib.core import formatting
from simlib.core.blocks import Block, Formula, Table
from simlib.core.charts import Bars, Chart, Line
from simlib.core.language import _
from simlib.core.results import TestResult
from simlib.core.samples import Floats, Ints
from simlib.randtests.crush.two_tailed_results import CrushResult, Setup, inapplicable
from simlib.randtests.null_distributions import curves, pearson

MIN_EXPECTED = 10
"""Classes are pooled until each expects this many observations."""

MAX_BARS = 80


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ClassesResult(CrushResult):
    """A chi-square test. Class i pools the values from ``starts[i]`` up to the next start."""

    starts: Ints = field(repr=False)
    observed: Ints = field(repr=False)
    expected: Floats = field(repr=False)
    counted: str = field(repr=False)
    """What the classes are classes of, marked with ``N_``."""

    def _class_name(self, i: int) -> str:
        if i == len(self.starts) - 1:
            return f"≥ {self.starts[i]}"
        first, last = self.starts[i], self.starts[i + 1] - 1
        if first == last:
            return str(first)
        return f"≤ {last}" if i == 0 else f"{first}–{last}"

    def _calculation(self) -> Iterator[Block]:
        o, e = self.observed, self.expected
        yield Table.lazy(
            [_(self.counted), _("Observed"), _("Expected"), "(O − E)²/E"],
            len(o),
            lambda i: [self._class_name(i), o[i], e[i], (o[i] - e[i]) ** 2 / e[i]],
            decimals=2,
        )
        value = formatting.tex(self.statistic)
        yield Formula(rf"\chi^2 = \sum_i \frac{{(O_i - E_i)^2}}{{E_i}} = {value}")

    def _chart(self) -> Chart:
        cuts = np.arange(0, len(self.starts), -(-len(self.starts) // MAX_BARS))
        x = self.starts[cuts]
        if len(x) > 2:  # The first class pools a long tail: draw it beside the second.
            x[0] = 2 * x[1] - x[2]
        observed, expected = (np.add.reduceat(c, cuts) for c in (self.observed, self.expected))
        return Chart(
            [
                Bars(x, observed, 0.8 * np.diff(x).min(), label=_("observed")),
                Line(x, expected, role="theory", label=_("expected")),
            ],
            xlabel=_(self.counted),
            ylabel=_("count"),
            title=self.title,
            description=_("Bars for observed counts, a line for expected. Rare values are pooled."),
        )


def tally(batches: Iterable[NDArray[Any]], size: int) -> Ints:
    """How often each of 0 … size − 1 occurs in all the batches."""
    counts = np.zeros(size, dtype=np.int64)
    for batch in batches:
        found = np.bincount(batch)
        counts[: len(found)] += found
    return counts


def chi_square_fields(observed: Ints, expected: Floats, alpha: float) -> dict[str, Any]:
    """The statistic, its two tails and its two critical values."""
    from scipy.special import chdtr

    statistic, df = float(pearson.discrepancy(observed, expected)), len(expected) - 1
    upper = float(curves.chi2_sf(statistic, df))
    return {
        "statistic": statistic,
        "df": df,
        "pvalue": upper,
        "lower_tail": float(chdtr(df, statistic)),
        "upper_tail": upper,
        "critical": curves.chi2_limits(alpha, df),
    }


def too_few_classes(setup: Setup) -> TestResult:
    """The result when pooling leaves a single class."""
    reason = _("With these settings, fewer than two classes expect {least} observations. Raise n.")
    return inapplicable(setup, reason.format(least=MIN_EXPECTED))


def against_law(setup: Setup, counted: str, counts: Ints, law: Floats) -> TestResult:
    """The chi-square test of ``counts[x]`` against the probabilities ``law[x]``."""
    starts = pearson.pooled_from_first(setup["n"] * law, MIN_EXPECTED)
    if len(starts) < 2:
        return too_few_classes(setup)
    observed, expected = np.add.reduceat(counts, starts), np.add.reduceat(setup["n"] * law, starts)
    return ClassesResult(
        **setup,
        **chi_square_fields(observed, expected, setup["alpha"]),
        starts=starts,
        observed=observed,
        expected=expected,
        counted=counted,
    )
