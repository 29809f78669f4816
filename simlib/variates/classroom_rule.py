"""The classroom rule: a generator of variates is valid if it meets four criteria in five."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from simlib.core import formatting
from simlib.core.blocks import Block, Heading, Note, Paragraph, Table
from simlib.core.document import Explained
from simlib.core.language import N_, _
from simlib.core.results import TestResult
from simlib.variates.comparison import Comparison

NEEDED = 4
TESTS = ("kolmogorov_smirnov", "chi_square", "t_mean")
TOLERANCES = {"mean": 0.05, "variance": 0.10}
_TITLES = {
    "kolmogorov_smirnov": N_("Kolmogorov–Smirnov test"),
    "chi_square": N_("Chi-square test"),
    "t_mean": N_("t test of the mean"),
    "mean": N_("Relative error of the mean"),
    "variance": N_("Relative error of the variance"),
}


@dataclass(frozen=True, eq=False, repr=False)
class ClassroomRule(Explained):
    """The rule of four in five. ``measured`` has each textbook p-value and relative error."""

    measured: Mapping[str, float]
    alpha: float

    @property
    def criteria(self) -> dict[str, bool | None]:
        """Whether each criterion is met; ``None`` where it has no meaning."""
        return {name: self._met(name, value) for name, value in self.measured.items()}

    @property
    def met(self) -> int:
        """How many criteria are met."""
        return sum(map(bool, self.criteria.values()))

    @property
    def passed(self) -> bool | None:
        """Whether four are met; ``None`` if fewer than four have a meaning."""
        return self.met >= NEEDED if self._defined >= NEEDED else None

    @property
    def _defined(self) -> int:
        return sum(met is not None for met in self.criteria.values())

    def _met(self, name: str, value: float) -> bool | None:
        if math.isnan(value):
            return None
        return value < TOLERANCES[name] if name in TOLERANCES else value >= self.alpha

    def conclusion(self) -> str:
        """The rule's verdict in one sentence."""
        if self.passed is None:
            return _("The classroom rule gives no verdict: fewer than four of its criteria apply.")
        message = (
            _("The classroom rule accepts the sample: it meets {met} of {total} criteria.")
            if self.passed
            else _("The classroom rule rejects the sample: it meets {met} of {total} criteria.")
        )
        return message.format(met=self.met, total=self._defined)

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("The classroom rule of four in five"), level=2)
        columns = [_("Criterion"), _("Found"), _("Required"), _("Met")]
        yield Table(columns, [self._row(name) for name in self.measured])
        yield Paragraph(self.conclusion())
        if self.criteria["mean"] is None and self.criteria["variance"] is not None:
            yield Note(
                _(
                    "The mean is 0, so its relative error is undefined and the other four "
                    "criteria must all be met."
                )
            )

    def _row(self, name: str) -> list[object]:
        value, met = self.measured[name], self.criteria[name]
        if name in TOLERANCES:
            found, required = (
                formatting.percent(value, 2),
                f"< {formatting.percent(TOLERANCES[name])}",
            )
        else:
            found, required = formatting.pvalue(value), f"p ≥ {self.alpha:g}"
        if met is None:
            return [_(_TITLES[name]), "—", required, _("does not apply")]
        return [_(_TITLES[name]), found, required, bool(met)]

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("passed", "met", "criteria")}


def apply_rule(c: Comparison, results: Mapping[str, TestResult], alpha: float) -> ClassroomRule:
    """The rule, from the textbook's p-values and the sample's moments."""
    mean, variance, _kurtosis = c.moments
    # SciPy's mean of a law centred on 0 can be off by a rounding error.
    no_mean = mean == 0 or abs(mean) < 1e-12 * math.sqrt(variance)
    errors = {
        "mean": math.nan if no_mean else abs(float(c.x.mean()) / mean - 1),
        "variance": abs(float(c.x.var(ddof=1)) / variance - 1) if variance else math.nan,
    }
    # Fitting has moved the law's moments to the sample's, and a table of classes has none.
    if c.fitted or c.edges is not None:
        errors = dict.fromkeys(errors, math.nan)
    return ClassroomRule({name: results[name].pvalue for name in TESTS} | errors, alpha)
