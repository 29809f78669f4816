"""A look at the integrand itself, for faults that no sample can show."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from simlib.core.language import N_
from simlib.montecarlo.estimation.integral_as_mean import Integral
from simlib.montecarlo.estimation.reliability.divergence import PoleSearch, search
from simlib.montecarlo.estimation.reliability.finite_differences import quietly, scattered
from simlib.montecarlo.estimation.reliability.remarks import Remark
from simlib.montecarlo.estimation.reliability.zero_error import Jumps
from simlib.montecarlo.estimation.sampling_loop import Plain
from simlib.montecarlo.estimation.substitutions import Axis, place

_MISSING = N_(
    "The density is 0 at {point}, where the function is not. That part of the "
    "integral is left out, however many points are drawn. Choose a density that "
    "covers the whole range."
)
_WILD_CONTROL = N_(
    "The control grows so fast somewhere that its variance is infinite, and so is that of the "
    "estimate. Choose a control that stays bounded."
)
_BRIEF_SEARCH = N_(
    "The function is slow, so it was searched only briefly for points at which it is infinite. "
    "With 10000 points, or 100000 in several variables, it is searched in full."
)


class IntegralChecks(Jumps):
    """The checks of an integral: its poles and its density, besides its jumps."""

    search: PoleSearch

    def __init__(self, integral: Integral, method: Plain, value: float, error: float) -> None:
        self.integral = integral
        found = search(integral.g, integral.axes, method.n, method.extremes.farthest)
        super().__init__(found, method, value, error)

    def faults(self) -> Iterator[Remark]:
        control = self.integral.control
        yield from self._missing_support()
        if self.search.remark:
            yield self.search.remark
        elif control and search(control, self.integral.axes, self.method.n).remark:
            yield Remark(_WILD_CONTROL)
        elif self.search.slow:
            yield Remark(_BRIEF_SEARCH, doubt=False)

    def _missing_support(self) -> Iterator[Remark]:
        """Look for a point that the density never draws, and where g is not 0."""
        g, axes = self.integral.g, self.integral.axes
        for j, axis in enumerate(axes):
            if not (unreached := axis.unreached()).size:
                continue
            box = [Axis(other.low, other.high) for other in axes]
            x = place(box, scattered(len(axes), len(unreached)))
            x[j] = unreached
            size = np.nan_to_num(np.abs(quietly(g.values, x)))
            if size.any():
                yield Remark(_MISSING, {"point": g.point(x[:, size.argmax()])})
                return
