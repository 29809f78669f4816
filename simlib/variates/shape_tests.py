"""Tests of the whole distribution: chi-square and Kolmogorov–Smirnov."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import ClassVar, Literal

import numpy as np

from simlib.core.blocks import Block, Formula, Paragraph, Table
from simlib.core.formatting import number, tex
from simlib.core.language import N_, _
from simlib.core.results import Inapplicable, TestResult
from simlib.core.samples import Floats, Ints
from simlib.variates import calibration, laws
from simlib.variates.comparison import Comparison, distance

MIN_EXPECTED = 5
MAX_DEFAULT_CLASSES = 100


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ShapeResult(TestResult):
    flags_close_fit: ClassVar[bool] = True
    comparison: Comparison = field(repr=False)

    def _hypotheses(self) -> tuple[str, str]:
        c = self.comparison
        if c.fitted:
            return (
                _("the values follow some {family} distribution", family=c.law.dist.name),
                _("the values follow no {family} distribution", family=c.law.dist.name),
            )
        law = laws.describe(c.law)
        return _("the values follow {law}", law=law), _("the values do not follow {law}", law=law)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ChiSquareResult(ShapeResult):
    """Adds the counts ``observed`` and ``expected`` in each class."""

    observed: Ints
    expected: Floats
    cuts: Floats = field(repr=False)

    def _working(self) -> Iterator[Block]:
        k, fitted = len(self.expected), len(self.comparison.fitted)
        terms = (self.observed - self.expected) ** 2 / self.expected
        rows = zip(self._classes(), self.observed, self.expected, terms, strict=True)
        yield Table([_("Class"), "O", "E", "(O − E)²/E"], list(rows), limit=16)
        yield Formula(rf"\chi^2 = \sum_j \frac{{(O_j - E_j)^2}}{{E_j}} = {tex(self.statistic)}")
        yield Formula(rf"\nu = k - 1 - p = {k} - 1 - {fitted} = {self.df}")

    def _classes(self) -> list[str]:
        c = self.comparison
        low, high = c.law.support()
        if not c.discrete:
            edges = [number(float(e)) for e in (low, *laws.quantiles(c.law, self.cuts), high)]
            return [f"[{a}, {b})".replace("[-∞", "(-∞") for a, b in pairwise(edges)]
        tops = [f"{cut:.15g}" for cut in self.cuts]
        whole = not hasattr(c.law.dist, "xk")
        middle = [
            f"{b:.15g}" if whole and b - a == 1 else f"({a:.15g}, {b:.15g}]"
            for a, b in pairwise(self.cuts)
        ]
        return [tops[0] if self.cuts[0] == low else f"≤ {tops[0]}", *middle, f"> {tops[-1]}"]

    def _calibrate(self) -> float:
        from scipy.special import chdtrc

        c = self.comparison
        counts = self.observed if c.discrete else _counts(c.exact_u, self.cuts, "left")
        return float(chdtrc(len(counts) - 1, _chi_square(counts, self.expected)))

    def _why_calibrated(self) -> str:
        if self.comparison.resolution:
            return _("Rounded values crowd into some classes and leave others empty.")
        return _(
            "k − 1 − p degrees of freedom are right for parameters fitted to the counts. These "
            "were fitted to the values, so the calibrated p-value takes the safe k − 1."
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DistanceResult(ShapeResult):
    """Adds ``d_plus`` and ``d_minus``, the largest gaps above and below the law's F."""

    d_plus: float
    d_minus: float

    def _working(self) -> Iterable[Block]:
        gaps = f"{tex(self.d_plus)}, {tex(self.d_minus)}"
        return [
            Paragraph(
                _("D⁺ and D⁻ are the most that the sample's Fₙ rises above F and falls below it.")
            ),
            Formula(rf"D = \max(D^+, D^-) = \max({gaps}) = {tex(self.statistic)}"),
        ]

    def _calibrate(self) -> float:
        c, d, table = self.comparison, self.statistic, self.pvalue
        if c.resolution:
            d = float(distance(c.exact_u))
            table = _table_pvalue(d, c.n)
        # The table's p-value is never too small, and can go lower than a simulation's.
        if c.discrete:
            return min(
                table,
                calibration.discrete_distance_pvalue(d, c.n, c.law, bool(c.fitted), self.alpha),
            )
        if c.fitted:
            return min(
                table, calibration.fitted_distance_pvalue(d, c.n, c.law, c.fitted, self.alpha)
            )
        return table

    def _why_calibrated(self) -> str:
        c = self.comparison
        if c.resolution:
            return _("Rounding puts steps in Fₙ, and they add to D.")
        if c.fitted:
            return _(
                "Fitting pulls F towards the sample, so D comes out smaller than the table expects."
            )
        return _(
            "The table is for continuous distributions. On a discrete one D comes out smaller."
        )


def chi_square_test(c: Comparison, alpha: float, bins: int | None) -> TestResult:
    """Chi-square, on classes taken from the law and never from the sample."""
    from scipy.special import chdtrc, chdtri

    name, label = "chi_square", N_("Chi-square test")
    k = bins or max(2, min(round(math.sqrt(c.n)), c.n // MIN_EXPECTED, MAX_DEFAULT_CLASSES))
    if c.discrete:
        cuts = _discrete_cuts(c, k, bins is None)
        observed, below = _counts(c.x, cuts, "right"), laws.cdf(c.law, cuts)
    else:
        cuts = below = np.arange(1, k) / k
        # A typed value on an edge belongs to the class above, whatever F's last digit says.
        observed = _counts(c.u + 1e-12, cuts, "left")
    expected = c.n * np.diff([0, *below, 1])
    df = len(expected) - 1 - len(c.fitted)
    if df < 1 or expected.min() < MIN_EXPECTED - 1e-9:
        reason = _(
            "This test needs at least {needed} classes that each expect 5 values. Use a larger "
            "sample, if the distribution has that many values.",
            needed=len(c.fitted) + 2,
        )
        return Inapplicable(name=name, label=label, n=c.n, alpha=alpha, reason=reason)
    statistic = _chi_square(observed, expected)
    return ChiSquareResult(
        name=name,
        label=label,
        n=c.n,
        alpha=alpha,
        statistic=statistic,
        pvalue=float(chdtrc(df, statistic)),
        df=df,
        critical=float(chdtri(df, alpha)),
        observed=observed,
        expected=expected,
        cuts=cuts,
        comparison=c,
    )


def distance_test(c: Comparison, alpha: float) -> TestResult:
    """Kolmogorov–Smirnov. Just below a value of a discrete law, F lacks that value's jump."""
    steps = np.arange(c.n + 1) / c.n
    just_below = c.u - laws.density(c.law, c.x) if c.discrete else c.u
    d_plus, d_minus = float(np.max(steps[1:] - c.u)), float(np.max(just_below - steps[:-1]))
    d = max(d_plus, d_minus)
    return DistanceResult(
        name="kolmogorov_smirnov",
        label=N_("Kolmogorov–Smirnov test"),
        n=c.n,
        alpha=alpha,
        statistic=d,
        pvalue=_table_pvalue(d, c.n),
        critical=critical_distance(c.n, alpha),
        d_plus=d_plus,
        d_minus=d_minus,
        comparison=c,
    )


@lru_cache(maxsize=64)
def critical_distance(n: int, alpha: float) -> float:
    """The D that a correct continuous sample exceeds with probability alpha."""
    from scipy import stats

    if n > 10_000:
        return float(stats.kstwobign.isf(alpha) / math.sqrt(n) - 1 / (6 * n))
    return float(stats.kstwo.isf(alpha, n))


def _table_pvalue(d: float, n: int) -> float:
    from scipy import stats

    if n > 10_000:  # The limit law with its first correction: the exact one grows slow.
        return float(stats.kstwobign.sf(math.sqrt(n) * (d + 1 / (6 * n))))
    return float(stats.kstwo.sf(d, n))


def _discrete_cuts(c: Comparison, k: int, each_value: bool) -> Floats:
    """The top value of every class but the last, pooled until each class expects enough."""
    table = laws.atoms(c.law)
    if each_value and table and np.sum(c.n * table[1] >= 1) <= MAX_DEFAULT_CLASSES:
        candidates = table[0]
    else:
        candidates = np.unique(laws.quantiles(c.law, np.arange(1, k) / k))
    cuts, used = [], 0.0
    for value, below in zip(candidates, c.n * laws.cdf(c.law, candidates), strict=True):
        if min(below - used, c.n - below) >= MIN_EXPECTED - 1e-9:
            cuts.append(value)
            used = below
    return np.array(cuts, dtype=float)


def _counts(ordered: Floats, cuts: Floats, closed: Literal["left", "right"]) -> Ints:
    return np.diff([0, *np.searchsorted(ordered, cuts, side=closed), len(ordered)])


def _chi_square(observed: Ints, expected: Floats) -> float:
    return float(np.sum((observed - expected) ** 2 / expected))
