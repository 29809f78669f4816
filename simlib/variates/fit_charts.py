"""Three views of a sample against its law."""

from __future__ import annotations

import math

import numpy as np

from simlib.core.charts import Bars, Chart, Layer, Line, Points
from simlib.core.language import _
from simlib.core.samples import Floats, Ints
from simlib.variates import laws
from simlib.variates.comparison import Comparison

MAX_POINTS = 400
MAX_BARS = 60


def charts(c: Comparison) -> list[Chart]:
    """The views that there are. Of a table of classes there is only the histogram."""
    if c.edges is not None:
        return [density_chart(c)]
    return [density_chart(c), quantile_chart(c), distribution_chart(c)]


def density_chart(c: Comparison) -> Chart:
    """The histogram under the density. Values beyond the picture still count in the heights."""
    edges = _edges(c)
    centres, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    shares = np.histogram(c.exact, edges)[0] / c.n
    theory: Layer
    if c.discrete:
        p = np.diff(laws.below_edges(c.law, edges))
        bars = Bars(centres, shares, 0.8 * widths, label=_("Sample"))
        theory = Points(centres, p, role="theory", label=_("Theory"))
    else:
        inset = widths[0] / 8  # A density can be infinite at the very end of its range.
        x = np.linspace(edges[0] + inset, edges[-1] - inset, MAX_POINTS)
        bars = Bars(centres, shares / widths, widths, label=_("Sample"))
        theory = Line(x, laws.density(c.law, x), role="theory", label=_("Theory"))
    return Chart(
        [bars, theory],
        xlabel="x",
        ylabel=_("Probability") if c.discrete else _("Density"),
        title=_("Histogram"),
        description=_("The histogram of the sample against {law}.", law=laws.describe(c.law)),
    )


def distribution_chart(c: Comparison) -> Chart:
    """The empirical distribution function beside the law's."""
    low, high = _window(c)
    jumps = c.x[_ranks(c.n)]
    x = np.union1d(np.linspace(low, high, MAX_POINTS), jumps[(low <= jumps) & (jumps <= high)])
    return Chart(
        [
            Line(x, np.searchsorted(c.x, x, side="right") / c.n, steps=True, label=_("Sample")),
            Line(
                x,
                laws.cdf(c.law, x),
                steps=c.discrete,
                dashed=True,
                role="theory",
                label=_("Theory"),
            ),
        ],
        xlabel="x",
        ylabel="P(X ≤ x)",
        title=_("Distribution function"),
        description=_("The share of the sample up to each x, against the theoretical share."),
    )


def quantile_chart(c: Comparison) -> Chart:
    """The i-th smallest value against F⁻¹((i - ½)/n)."""
    ranks = _ranks(c.n)
    expected = laws.quantiles(c.law, (ranks + 0.5) / c.n)
    ends = expected[[0, -1]]
    return Chart(
        [Points(expected, c.x[ranks]), Line(ends, ends, dashed=True, role="theory", label="y = x")],
        xlabel=_("Theoretical quantile"),
        ylabel=_("Sample quantile"),
        title=_("Q–Q plot"),
        description=_(
            "The sorted values against the theoretical quantiles; a good fit follows the diagonal."
        ),
    )


def _ranks(n: int) -> Ints:
    """Evenly spread positions in the sorted sample, and all of those near its two ends."""
    ends = np.arange(min(n, 40))
    return np.unique(
        np.concatenate([ends, np.linspace(0, n - 1, MAX_POINTS).astype(int), n - 1 - ends])
    )


def _window(c: Comparison) -> tuple[float, float]:
    """A range that shows the bulk of both the sample and the law, without their far tails."""
    levels = np.array([0.001, 0.25, 0.75, 0.999])
    both = np.array([np.quantile(c.x, levels), laws.quantiles(c.law, levels)])
    reach = 6 * (both[:, 2] - both[:, 1]) + (10 if c.discrete else 0)
    low = float(np.maximum(both[:, 0], both[:, 1] - reach).min())
    high = float(np.minimum(both[:, 3], both[:, 2] + reach).max())
    return (low, high) if low < high else (low - 1, high + 1)


def _edges(c: Comparison) -> Floats:
    """Edges of bars, each of which holds the same number of possible values."""
    if c.edges is not None:  # An open class has no height.
        finite = c.edges[np.isfinite(c.edges)]
        return finite if len(finite) > 1 else np.array([c.x[0] - 1, c.x[-1] + 1])
    low, high = _window(c)
    bars = min(max(round(math.sqrt(c.n)), 5), MAX_BARS)
    if c.discrete and (table := laws.atoms(c.law)) and len(table[0]) > 1:
        step, origin, bars = float(np.diff(table[0]).min()), table[0][0], MAX_BARS
    elif c.discrete:
        step, origin = 1.0, laws.quantiles(c.law, np.array([0.5]))[0]
    elif c.rounding and not c.rounding.grid.digits and c.rounding.grid.step > (high - low) / 1e9:
        step = c.rounding.grid.step
        origin = c.rounding.cells(c.x[:1])[0][0] + step / 2
    else:
        return np.linspace(low, high, bars + 1)
    first, last = round((low - origin) / step), round((high - origin) / step)
    each = math.ceil((last - first + 1) / bars)
    count = math.ceil((last - first + 1) / each)
    return np.asarray(origin + step * (first - 0.5 + float(each) * np.arange(count + 1)))
