"""Does a sample follow its distribution? Four tests and one verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core import formatting
from simlib.core.blocks import Block, Heading, Paragraph, Table
from simlib.core.charts import Chart
from simlib.core.checks import probability, real, whole
from simlib.core.errors import InputError
from simlib.core.language import N_, _
from simlib.core.results import VERDICT_NAMES
from simlib.core.samples import as_sample
from simlib.randtests.classical.protocol import ProtocolResult
from simlib.variates import fitting, laws, moment_tests, pictures, shape_tests
from simlib.variates.classroom import ClassroomRule, apply_rule
from simlib.variates.comparison import Comparison, compare
from simlib.variates.laws import Law

MIN_VALUES = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VariatesResult(ProtocolResult):
    """A protocol's result, with the rule of four in five in ``classroom``."""

    classroom: ClassroomRule
    _comparison: Comparison = field(repr=False)

    @property
    def dist(self) -> Law:
        """The frozen law that was tested, with any estimates in place."""
        return self._comparison.law

    @property
    def fitted(self) -> dict[str, float]:
        """The parameters that were estimated from the sample, by their SciPy names."""
        return {name: laws.parameters(self.dist)[name] for name in self._comparison.fitted}

    @property
    def resolution(self) -> float:
        """The step to which the values were taken to be rounded, or 0."""
        return self._comparison.resolution

    def charts(self) -> list[Chart]:
        """The histogram, the Q–Q plot and the distribution function."""
        views = pictures.density_chart, pictures.quantile_chart, pictures.distribution_chart
        return [view(self._comparison) for view in views]

    def conclusion(self) -> str:
        return f"{super().conclusion()} {self.classroom.conclusion()}"

    def _introduction(self) -> Iterator[Block]:
        law = laws.describe(self.dist)
        yield Paragraph(_("A sample of {n} values is compared with {law}.", n=self.n, law=law))

    def _table(self) -> Table:
        columns = [_("Test"), _("Statistic"), _("Textbook p-value"), _("Calibrated p-value")]
        rows = [
            [
                r.title,
                r.statistic,
                *map(formatting.pvalue, (r.pvalue, r.calibrated_pvalue, adjusted)),
                _(VERDICT_NAMES[verdict]),
            ]
            for r, adjusted, verdict in zip(
                self.results, self.adjusted_pvalues, self.verdicts, strict=True
            )
        ]
        return Table([*columns, _("After Holm's correction"), _("Verdict")], rows)

    def _remarks(self) -> Iterator[str]:
        if self.fitted:
            yield _(
                "Estimated from this sample: {names}. The verdict is on the family of "
                "distributions, not on these values.",
                names=", ".join(self.fitted),
            )
        if laws.is_circular(self.dist):
            low, high = self.dist.support()
            yield _(
                "The values are taken as angles, and moved by whole turns to lie between {low:.4f} "
                "and {high:.4f}. The mean and the variance are those of the angles so placed.",
                low=low,
                high=high,
            )
        if self.resolution:
            how = (
                _(
                    "The values are taken as cut down to multiples of {step:g}, and the "
                    "calibrated p-values allow for it."
                )
                if self._comparison.cut
                else _(
                    "The values are taken as rounded to multiples of {step:g}, and the calibrated "
                    "p-values allow for it."
                )
            )
            yield how.format(step=self.resolution)
        if self.passed and any(result.rejected for result in self.results):
            yield _(
                "A textbook p-value is below α. That is not enough to reject: the verdict uses "
                "calibrated p-values, and allows for having run several tests."
            )

    def _details(self) -> Iterator[Block]:
        yield from self.classroom.blocks()
        yield Heading(_("The sample against the distribution"), level=2)
        mean, variance, _kurtosis = self._comparison.moments
        x = self._comparison.x
        with np.errstate(all="ignore"):
            rows = [[_("Mean"), x.mean(), mean], [_("Variance"), x.var(ddof=1), variance]]
        yield Table([_("Moment"), _("Sample"), _("Theory")], rows)
        yield from self.charts()
        yield from super()._details()

    def _values(self) -> dict[str, Any]:
        return super()._values() | {
            "dist": laws.describe(self.dist),
            "fitted": self.fitted,
            "resolution": self.resolution,
            "classroom": self.classroom._values(),
        }


def validate_variates(
    x: ArrayLike,
    dist: Law | str,
    *,
    alpha: float = 0.05,
    fit: bool | str | Sequence[str] = False,
    bins: int | None = None,
    resolution: float | None = None,
) -> VariatesResult:
    """Test whether ``x`` follows ``dist``: its mean, variance, class counts and whole distribution.

    The calibrated p-values decide, with Holm's correction, so a correct sample is rejected with
    probability at most about alpha. The order of the values is not examined.

    Parameters
    ----------
    x : array_like
        At least 5 values.
    dist : frozen scipy.stats distribution or str
        Continuous or discrete. Its parameters must not come from ``x``: use ``fit`` for that.
    fit : bool or list of str
        The parameters to estimate from ``x``; ``True`` means the family's usual ones. The rest
        keep their values in ``dist``, which may now be a bare family such as ``"gamma"``.
    bins : int, optional
        Equally likely classes for chi-square. By default √n, and at most 100; a discrete law
        with few values gets a class for each.
    resolution : float, optional
        The step to which the values were rounded or cut, or 0 if they were not. By default a
        power of ten is recognised when the sample has ties.

    Examples
    --------
    >>> from simlib.variates import inverse_transform
    >>> x = inverse_transform("exponential(mean=2)", 1000, rng=1)
    >>> validate_variates(x, "exponential(mean=2)").passed
    True
    >>> validate_variates(x, "exponential(rate=2)").passed
    False
    >>> round(validate_variates(x, "exponential", fit=True).fitted["scale"])
    2
    """
    sample, alpha = as_sample(x, minimum=MIN_VALUES), probability(alpha)
    if bins is not None:
        bins = whole(bins, "bins", low=2, high=max(2, len(sample) // shape_tests.MIN_EXPECTED))
    if resolution is not None and (resolution := real(resolution, "resolution")) < 0:
        raise InputError(
            _("resolution must be 0 or a step such as 0.01, not {value}.", value=resolution)
        )
    with np.errstate(all="ignore"):
        c = compare(sample, *fitting.plan(dist, fit), resolution)
        results = [
            moment_tests.mean_test(c, alpha),
            moment_tests.variance_test(c, alpha),
            shape_tests.chi_square_test(c, alpha, bins),
            shape_tests.distance_test(c, alpha),
        ]
        classroom = apply_rule(c, {result.name: result for result in results}, alpha)
    if len(c.impossible):
        results.append(moment_tests.support_test(c, alpha))
    return VariatesResult(
        label=N_("Validation of random variates"),
        results=tuple(results),
        alpha=alpha,
        corrected=True,
        classroom=classroom,
        _comparison=c,
    )
