"""Panels of chapter 5: the reader's own integral, a density for it, and a race of methods."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from simlib import plots
from simlib.core.blocks import Block, Note, Table
from simlib.core.charts import Chart, Line, Rule
from simlib.core.language import _
from simlib.course.controls import Control, Text
from simlib.course.panel import Panel
from simlib.course.panels.estimates import (
    size_control,
    source,
    source_controls,
    summary,
    value_and_error,
)
from simlib.montecarlo import Estimate, integrate
from simlib.montecarlo.estimation.integral_as_mean import Integral

__all__ = ["choose_a_density", "race_of_methods", "your_integral"]


def your_integral() -> Panel:
    """Type an integrand and its limits."""

    def view(
        axes: Sequence[Axes], g: str, a: str, b: str, n: int, seed: int, mine: bool
    ) -> list[Block]:
        estimate = integrate(g, a, b, n=n, rng=source(seed, mine), progress=False)
        plots.draw(_averaged(Integral(g, a, b, None), estimate), axes[0])
        plots.draw(estimate.convergence(), axes[1])
        return summary({g: estimate}, "g(x)")

    return Panel(
        _("Your own integral"),
        view,
        {
            **_integral("sin(x)", "0", "pi"),
            "n": size_control(1000, most=10**6),
            **source_controls(),
        },
        description=_("The function that is averaged, and the estimate as the sample grows."),
        presets={
            _("A quarter of a circle"): {"g": "sqrt(1 - x^2)", "a": "0", "b": "1"},
            _("A half-line"): {"g": "x e^(-x)", "a": "0", "b": "inf"},
            _("The whole line"): {"g": "e^(-x^2)", "a": "-inf", "b": "inf"},
            _("Fast oscillation"): {"g": "sin(50x)^2", "a": "0", "b": "pi"},
            _("A narrow peak"): {"g": "e^(-x^2)", "a": "-1000", "b": "1000"},
            _("No finite answer"): {"g": "1/x", "a": "1", "b": "inf"},
        },
        columns=2,
    )


def choose_a_density() -> Panel:
    """Type a density, and compare importance sampling with the plain method."""

    def view(
        axes: Sequence[Axes], g: str, a: str, b: str, density: str, n: int, seed: int, mine: bool
    ) -> list[Block]:
        plain, weighted = (
            integrate(g, a, b, n=n, rng=source(seed, mine), density=law, progress=False)
            for law in (None, density)
        )
        plots.draw(_averaged(Integral(g, a, b, density), weighted), axes[0])
        plots.draw(weighted.convergence(), axes[1])
        return summary({_("plain"): plain, _("importance"): weighted}, _("Method"))

    half_line = {"g": "x^2 e^(-x)", "a": "0", "b": "inf"}
    controls = {**_integral(**half_line), "density": Text(_("Density"), "expon(scale=1)")}
    return Panel(
        _("Choose a density"),
        view,
        {**controls, "n": size_control(10_000), **source_controls()},
        description=_("The ratio g/f that is averaged, and the estimate as the sample grows."),
        presets={
            _("A wider exponential"): {**half_line, "density": "expon(scale=3)"},
            _("The perfect density"): {**half_line, "density": "gamma(a=3, scale=1)"},
            _("A tail that is too light"): {**half_line, "density": "expon(scale=0.4)"},
            _("Part of the range left out"): {**half_line, "density": "uniform(loc=0, scale=5)"},
        },
        columns=2,
    )


def race_of_methods() -> Panel:
    """Four methods on one integral, with the same number of evaluations."""

    def view(ax: Axes, g: str, a: str, b: str, n: int, seed: int, mine: bool) -> list[Block]:
        names = {
            "plain": _("plain"),
            "antithetic": _("antithetic"),
            "control": _("control, with U"),
            "stratified": _("10 strata"),
        }
        runs = [
            integrate(g, a, b, n=n, rng=source(seed, mine), method=method, strata=strata)
            for method, strata in zip(names, (None, None, None, 10), strict=True)
        ]
        margins = [run.interval()[1] - run.value for run in runs]
        ax.errorbar([run.value for run in runs], range(4), xerr=margins, fmt="o", capsize=4)
        ax.set_yticks(range(4), list(names.values()))
        ax.set(xlabel=_("estimate and 95 % interval"), ylim=(3.6, -0.6))
        rows = [
            [name, *value_and_error(run), _gain(runs[0], run)]
            for name, run in zip(names.values(), runs, strict=True)
        ]
        columns = [_("Method"), _("Estimate"), _("Standard error"), _("Gain")]
        doubts = [run.notes for run in runs if not run.reliable]
        return [Table(columns, rows), *map(Note, doubts[0] if doubts else runs[0].notes)]

    return Panel(
        _("A race of methods"),
        view,
        {**_integral("e^x", "0", "1"), "n": size_control(10_000), **source_controls()},
        description=_("The 95 % interval that each method gives for the same effort."),
        presets={
            _("A symmetric arch"): {"g": "sin(x)", "a": "0", "b": "pi"},
            _("A straight line"): {"g": "2x + 1", "a": "0", "b": "1"},
            _("Fast oscillation"): {"g": "sin(50x)^2", "a": "0", "b": "pi"},
        },
        height=2.4,
    )


def _integral(g: str, a: str, b: str) -> dict[str, Control]:
    return {"g": Text("g(x)", g), "a": Text(_("From"), a), "b": Text(_("To"), b)}


def _averaged(integral: Integral, estimate: Estimate) -> Chart:
    """h over the unit interval, and the estimate of its mean height."""
    u = (np.arange(1000) + 0.5) / 1000
    with np.errstate(all="ignore"):
        h = integral.weighted(integral.g.values, u[None])
    flat = np.ptp(h) < 1e-9 * abs(estimate.value)  # Don't magnify rounding errors.
    return Chart(
        [Line(u, h, label="h(u)", role="other"), Rule(y=estimate.value, label=_("estimate"))],
        xlabel="u",
        ylabel=_("the value averaged, h(u)"),
        ylim=(min(0, 2 * estimate.value), max(0, 2 * estimate.value)) if flat else None,
        description=_("The function that is averaged, and its estimated mean."),
    )


def _gain(plain: Estimate, other: Estimate) -> str:
    """How many plain points one point of the other method is worth."""
    if other.standard_error <= 1e-9 * plain.standard_error:
        return _("exact")
    return f"{(plain.standard_error / other.standard_error) ** 2:.1f}"
