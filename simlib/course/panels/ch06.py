"""Panels of chapter 6: the reader's own series, the tail of the law, and a count of subsets."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from simlib import plots
from simlib.core.blocks import Block, Note, Table
from simlib.core.charts import Bars, Chart, Points
from simlib.core.formatting import number
from simlib.core.language import _
from simlib.course.controls import Slider, Text
from simlib.course.panel import Panel
from simlib.course.panels.estimates import size_control, source, source_controls, summary
from simlib.montecarlo import series
from simlib.montecarlo.estimation.subset_counts import loads_error, loads_within
from simlib.montecarlo.estimation.sum_as_mean import Sum
from simlib.plots.estimates import intervals

__all__ = ["count_the_loads", "tail_of_the_law", "your_series"]

TERMS_SHOWN = 20
RUNS = 40
CRATES = 50


def your_series() -> Panel:
    """Type a term, its range and a law."""

    def view(
        axes: Sequence[Axes], g: str, start: str, stop: str, law: str, n: int, seed: int, mine: bool
    ) -> list[Block]:
        dist, rng = law.strip() or None, source(seed, mine)
        estimate = series(g, dist, start=start, stop=stop, n=n, rng=rng, progress=False)
        plots.draw(_shares(Sum(g, dist, start, stop)), axes[0])
        plots.draw(estimate.convergence(), axes[1])
        return summary({g: estimate}, "g(k)")

    def example(g: str, start: int, law: str, stop: str = "inf") -> dict[str, str]:
        return {"g": g, "start": str(start), "stop": stop, "law": law}

    controls = {
        "g": Text("g(k)", "5^k/k!"),
        "start": Text(_("From"), "0"),
        "stop": Text(_("To"), "inf"),
        "law": Text(_("Law (may be blank)"), "poisson(7)"),
    }
    return Panel(
        _("Your own series"),
        view,
        {**controls, "n": size_control(10_000), **source_controls()},
        description=_("The terms beside their probabilities, and the estimate as n grows."),
        presets={
            _("A finite sum"): example("k^2", 1, "", stop="20"),
            _("Inverse squares"): example("1/k^2", 1, ""),
            _("Alternating signs"): example("(-1)^k/k!", 0, "poisson(1)"),
            _("A law that starts too late"): example("1/k!", 0, "geom(0.5)"),
            _("A tail that is too light"): example("1/k^2", 1, "geom(0.5)"),
            _("No finite answer"): example("1/k", 1, ""),
        },
        columns=2,
    )


def tail_of_the_law() -> Panel:
    """Forty estimates of Σ k/2^k = 2 under a geometric law."""

    def view(ax: Axes, q: float, n: int) -> list[Block]:
        from scipy import stats

        law = stats.geom(q)
        runs = [series("k/2^k", law, start=1, n=n, rng=seed) for seed in range(RUNS)]
        covered = intervals(runs, 2, ax)
        error = float(np.median([run.standard_error for run in runs]))
        columns = [_("Runs"), _("Contain 2"), _("Median standard error"), _("Called reliable")]
        return [Table(columns, [[RUNS, covered, error, sum(run.reliable for run in runs)]])]

    return Panel(
        _("The tail of the law"),
        view,
        {"q": Slider("q", 0.1, 0.05, 0.95, 0.05), "n": size_control(1000, most=10_000)},
        description=_("Forty 95 % intervals for the same series, beside its exact value."),
    )


def count_the_loads() -> Panel:
    """Count the subsets of 1, …, 50 whose total is within a limit, with a biased coin."""

    def view(ax: Axes, limit: int, q: float, n: int, seed: int, mine: bool) -> list[Block]:
        weights, coins = np.arange(1, CRATES + 1), [{0: 1 - q, 1: q}] * CRATES
        estimate = series(
            lambda x: weights @ x <= limit, coins, start=0, stop=1, n=n, rng=source(seed, mine)
        )
        exact = loads_within(limit, CRATES)
        plots.draw(estimate.convergence(exact=exact), ax)
        ax.set(ylim=(-0.1 * exact, 2.5 * exact), ylabel=_("estimated number of loads"))
        cells = {
            _("Exact count"): f"{exact:.3e}",
            _("Estimate"): f"{estimate.value:.3e}",
            _("Reported SE"): f"{estimate.standard_error:.1e}",
            _("True SE"): f"{loads_error(limit, CRATES, q, n):.1e}",
            _("Reliable"): number(estimate.reliable),
        }
        return [Table(list(cells), [list(cells.values())]), *map(Note, estimate.notes)]

    controls = {
        "limit": Slider(_("Limit (kg)"), 300, 100, 700, 50),
        "q": Slider(_("q, for each crate"), 0.5, 0.05, 0.7, 0.05),
        "n": size_control(30_000),
    }
    return Panel(
        _("Count the loads"),
        view,
        {**controls, **source_controls()},
        description=_("The estimated count as the sample grows, beside the exact count."),
    )


def _shares(problem: Sum) -> Chart:
    """The size of the first terms, scaled to the same total as their probabilities."""
    start, stop = problem.limits[0]
    first = start if np.isfinite(start) else min(stop - TERMS_SHOWN + 1, -TERMS_SHOWN // 2)
    k = np.arange(first, min(stop + 1, first + TERMS_SHOWN))[None]
    with np.errstate(all="ignore"):
        p, size = np.exp(problem.logs(k)), np.abs(problem.g.values(k))
        shares = np.nan_to_num(size / size.sum() * (p.sum() or 1))
    index = k[0].astype(np.int64)
    return Chart(
        [
            Bars(index, shares, label=_("|g(k)|, scaled")),
            Points(index, p, label="p(k)", role="theory"),
        ],
        xlabel="k",
        ylabel=_("probability"),
        description=_("The first terms beside their probabilities."),
    )
