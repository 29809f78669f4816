"""What the tests that compare observed and expected counts share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from simlib.core.blocks import Block, Formula, Table
from simlib.core.formatting import number, tex
from simlib.core.language import _
from simlib.core.samples import Floats, Ints
from simlib.randtests.classical import base
from simlib.randtests.classical.nulls import curves, pearson
from simlib.randtests.classical.sample import Sample

MAX_CELLS = 10**6
"""The most classes or cells that a test may have."""


def count_fields(observed: Ints, probabilities: Floats, alpha: float) -> dict[str, Any]:
    """The fields of a :class:`CountResult`."""
    statistic, df = float(pearson.statistic(observed, probabilities)), len(observed) - 1
    return {
        "statistic": statistic,
        "pvalue": float(curves.chi2_sf(statistic, df)),
        "df": df,
        "critical": curves.chi2_critical(alpha, df),
        "observed": observed,
        "expected": observed.sum() * probabilities,
    }


def uneven_notes(sample: Sample, bins: int, closed: str = "left") -> Iterator[str]:
    """The note on coarse values, if the classes hold visibly unequal shares of them."""
    if not sample.decimals:
        return
    even = 10 ** int(sample.decimals) % bins == 0 and closed == "left"
    if not even and sample.n * (bins * sample.step) ** 2 > bins / 2:
        yield base.coarse_note(sample)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CountResult(base.SampleResult):
    """A chi-square test. A subclass says how to count, and what each class is called."""

    flags_close_fit = True
    df: int
    observed: Ints
    expected: Floats

    @abstractmethod
    def _count(self, sample: Sample) -> Ints:
        """The observed counts of each row."""

    @abstractmethod
    def _class_name(self, i: int) -> str:
        """What the table calls class i."""

    @property
    def _probabilities(self) -> Floats:
        return self.expected / int(self.observed.sum())

    def _textbook(self, sample: Sample) -> Floats:
        return curves.chi2_sf(pearson.statistic(self._count(sample), self._probabilities), self.df)

    def _calibrated(self, sample: Sample) -> Floats:
        counts = self.observed if sample.smooth is self.sample else self._count(sample.smooth)
        return pearson.calibrated_pvalue(counts, self._probabilities)

    def _true_level(self) -> float:
        total, chances = int(self.observed.sum()), self._probabilities
        if self.expected.min() >= pearson.ENOUGH or np.ptp(chances) == 0:
            return self.alpha
        critical = curves.chi2_critical(self.alpha, self.df)
        return max(self.alpha, float(curves.skewed_sf(critical, *pearson.moments(total, chances))))

    def _why_calibrated(self) -> str:
        if self.expected.min() >= pearson.ENOUGH:
            return super()._why_calibrated()
        if np.ptp(self.expected) > 0 and self.df > 1:
            return _("It first joins the classes that expect fewer than 5 to their neighbours.")
        return _("The chi-square curve is a poor guide when expected counts are small.")

    def _counts_working(self, heading: str, *, probabilities: bool = False) -> Iterator[Block]:
        """The table of counts with its totals, the statistic and the decision."""
        k, total, chances = len(self.observed), int(self.observed.sum()), self._probabilities

        def row(i: int) -> list[object]:
            if i == k:
                return [_("Total"), *[1.0] * probabilities, total, float(total), self.statistic]
            o, e = int(self.observed[i]), float(self.expected[i])
            term = round((o - e) ** 2 / e, 12)
            return [self._class_name(i), *[float(chances[i])] * probabilities, o, e, term]

        columns = [_("Observed O"), _("Expected E"), "(O − E)²/E"]
        yield Table.lazy([heading, *[_("Probability")] * probabilities, *columns], k + 1, row)
        yield Formula(rf"\chi^2 = \sum \frac{{(O_j - E_j)^2}}{{E_j}} = {tex(self.statistic)}")
        yield base.comparison(self, r"\chi^2", rf"\chi^2_{{{self.alpha:g},\,{self.df}}}")

    def _small_count_notes(self, advice: str) -> Iterator[str]:
        small = int(np.count_nonzero(self.expected < pearson.ENOUGH - 1e-9))
        if small:
            warning = _(
                "The expected count is below 5 in {small} of the {k} classes (the smallest is "
                "{least}), so the chi-square curve is only a rough guide.",
                small=small,
                k=len(self.expected),
                least=number(self.expected.min()),
            )
            yield f"{warning} {advice}"
