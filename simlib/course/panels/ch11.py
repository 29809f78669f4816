"""The panels of chapter 11."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from simlib import montecarlo, plots
from simlib.core.blocks import Block, Table
from simlib.core.charts import Bars, Chart, Line
from simlib.core.formatting import percent
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.course.controls import Choice, Integer, Slider
from simlib.course.panel import Panel

__all__ = ["chain", "coverage", "memory"]

_LAGS = np.arange(41)


def memory() -> Panel:
    """An AR(1) series, its correlogram and its effective size."""
    description = _("The start of an AR(1) series, and the autocorrelations of all of it.")

    def view(axes: Any, phi: float, n: int, seed: int) -> list[Block]:
        x = montecarlo.ar1(n, phi, rng=seed)
        theory = Line(_LAGS, phi**_LAGS, role="theory", label=_("Theory"))
        _trace_and_correlogram(axes, x, description, theory)
        tau = (1 + phi) / (1 - phi)
        rows = [
            [
                _("Estimated"),
                montecarlo.autocorrelation_time(x),
                round(montecarlo.effective_sample_size(x)),
            ],
            [_("Theory"), tau, round(n / tau)],
        ]
        return [Table([_("Value"), "τ", _("Effective sample size")], rows, decimals=2)]

    controls = {
        "phi": Slider("φ", 0.8, -0.9, 0.98, 0.02),
        "n": Choice("n", 3000, {str(n): n for n in (300, 1000, 3000, 10_000, 100_000)}, slide=True),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    return Panel(_("The memory of a series"), view, controls, description=description, columns=2)


def chain() -> Panel:
    """A Metropolis chain for the standard normal, with an adjustable step."""
    description = _("The first steps of a Metropolis chain, and its autocorrelations.")

    def view(axes: Any, step: float, seed: int) -> list[Block]:
        x = montecarlo.metropolis(lambda x: -x * x / 2, 10_000, step=step, rng=seed)
        _trace_and_correlogram(axes, x, description)
        moves, size = float(np.mean(np.diff(x) != 0)), montecarlo.effective_sample_size(x)
        columns = [_("Steps"), _("Moves accepted"), _("Effective sample size")]
        return [Table(columns, [[len(x), percent(moves), round(size)]])]

    steps = {f"{step:g}": step for step in (0.1, 0.2, 0.5, 1, 2, 4, 8, 20, 50)}
    controls = {
        "step": Choice(_("Largest step"), 1, steps, slide=True),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    return Panel(_("Tuning a chain"), view, controls, description=description, columns=2)


def coverage() -> Panel:
    """The batch-means intervals of a hundred independent runs."""
    description = _("A hundred 95 % intervals for a mean of 0; a cross marks each that misses it.")
    n, runs = 2000, 100

    def view(ax: Axes, phi: float, length: int, seed: int) -> list[Block]:
        rng = np.random.default_rng(seed)
        series = (montecarlo.ar1(n, phi, rng=rng) for _run in range(runs))
        low, high = np.transpose(
            [montecarlo.batch_means(x, batches=n // length).interval() for x in series]
        )
        run, misses = np.arange(1, runs + 1), (low > 0) | (high < 0)
        ax.axhline(0, color=plots.ORANGE)
        ax.vlines(run, low, high, colors=np.where(misses, plots.RED, plots.BLUE).tolist())
        ax.plot(run[misses], (low + high)[misses] / 2, "x", color=plots.INK)
        ax.set(xlabel=_("Run"), ylabel=_("95 % interval"))
        columns = [_("Batches"), _("Intervals that miss"), _("Average width")]
        return [Table(columns, [[n // length, int(misses.sum()), np.mean(high - low)]], decimals=3)]

    lengths = {str(b): b for b in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)}
    controls = {
        "phi": Slider("φ", 0.8, 0.0, 0.98, 0.02),
        "length": Choice(_("Batch length"), 5, lengths, slide=True),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    return Panel(_("Choosing the batch length"), view, controls, description=description)


def _trace_and_correlogram(axes: Any, x: Floats, description: str, *theory: Line) -> None:
    trace = Line(np.arange(1, 301), x[:300])
    plots.draw(
        Chart([trace], xlabel="t", ylabel="x", ylim=(-4, 4), description=description), axes[0]
    )
    axes[0].lines[0].set(linewidth=0.9)
    bars = Bars(_LAGS, montecarlo.autocorrelation(x, lags=len(_LAGS) - 1))
    labels: dict[str, Any] = {"xlabel": _("Lag"), "ylabel": _("Autocorrelation")}
    plots.draw(Chart([bars, *theory], ylim=(-1, 1.05), description=description, **labels), axes[1])
