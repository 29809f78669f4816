"""The panels of chapter 8."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from simlib import generators, plots, randtests
from simlib.core import formatting
from simlib.core.blocks import Block, Heading, Note, Table
from simlib.core.charts import Chart, Line, Points, Role, Rule
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.results import VERDICT_NAMES, TestResult
from simlib.course.controls import Choice, Integer, Slider, Toggle
from simlib.course.panel import Panel
from simlib.randtests import alternatives
from simlib.randtests.repetition.rejection_rate import rate_text

__all__ = ["many_samples", "power", "strong_tests"]

STRENGTHS = [0, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1]


def _tests() -> dict[str, str]:
    return {entry.title: key for key, entry in randtests.CATALOGUE.items()}


def _faults() -> dict[str, Any]:
    return {
        _("skewed"): alternatives.skewed,
        _("narrow"): alternatives.narrow,
        _("correlated"): alternatives.correlated,
    }


def _sizes(*sizes: int) -> dict[str, int]:
    return {str(size): size for size in sizes}


def many_samples() -> Panel:
    """The p-values of one test on a thousand samples, good or faulty."""

    def view(
        ax: Axes, test: str, n: int, fault: Any, strength: float, calibrated: bool, seed: int
    ) -> list[Block]:
        source = partial(fault, strength=strength)
        result = randtests.repeat(
            test, source, n=n, calibrated=calibrated, rng=seed, progress=False
        )
        if not result.applied:
            raise InputError(_("This test does not apply to samples so small. Raise n."))
        plots.draw(result, ax)
        return [block for block in result.blocks() if not isinstance(block, Heading | Chart)]

    controls = {
        "test": Choice(_("Test"), "kolmogorov_smirnov", _tests()),
        "n": Choice(_("Sample size"), 100, _sizes(20, 30, 50, 100, 200, 500, 1000), slide=True),
        "fault": Choice(_("Fault"), alternatives.skewed, _faults()),
        "strength": Slider(_("Strength"), 0.0, 0.0, 1.0, 0.05),
        "calibrated": Toggle(_("Calibrated p-values")),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    description = _("A histogram of the p-values of a thousand samples.")
    return Panel(_("A thousand samples"), view, controls, description=description, height=2.8)


def power() -> Panel:
    """Two tests against a fault that grows."""
    description = _("The rejection rates of two tests as a fault grows stronger.")

    def view(ax: Axes, first: str, second: str, fault: Any, n: int) -> list[Block]:
        settings: dict[str, Any] = {"n": n, "replications": 300, "rng": 1, "progress": False}
        layers: list[Any] = [Rule(y=0.05, role="limit", label="α = 0.05")]
        rows = []
        roles: dict[Role, str] = {"data": first, "theory": second}
        for role, test in roles.items():
            rates = randtests.power_curve(test, fault, strengths=STRENGTHS, **settings).rates
            title = randtests.CATALOGUE[test].title
            layers.append(Line(STRENGTHS, rates, dashed=role == "theory", role=role, label=title))
            layers.append(Points(STRENGTHS, rates, role=role))
            rows.append([title, *(rate_text(rate, 0) for rate in rates)])
        labels: dict[str, Any] = {"xlabel": _("strength"), "ylabel": _("rejection rate")}
        plots.draw(Chart(layers, ylim=(-0.03, 1.03), description=description, **labels), ax)
        return [Table([_("Strength"), *(f"{x:g}" for x in STRENGTHS)], rows)]

    controls = {
        "first": Choice(_("One test"), "kolmogorov_smirnov", _tests()),
        "second": Choice(_("Another"), "chi_square", _tests()),
        "fault": Choice(_("Fault"), alternatives.skewed, _faults()),
        "n": Choice(_("Sample size"), 100, _sizes(30, 50, 100, 200, 500), slide=True),
    }
    return Panel(_("Which test sees it first?"), view, controls, description=description)


def strong_tests() -> Panel:
    """Each test of SmallCrush at a small size, on the leading bits or on later ones."""
    tests: dict[str, Callable[..., TestResult]] = {
        _("Birthday spacings"): randtests.birthday_spacings,
        _("Collisions"): randtests.collisions,
        _("Gap lengths"): randtests.gap_lengths,
        _("Simple poker"): randtests.simple_poker,
        _("Coupon collector"): randtests.coupon_collector,
        _("Maximum of t: chi-square"): randtests.maximum_of_t,
        _("Weight distribution"): randtests.weight_distribution,
        _("Matrix rank"): randtests.matrix_rank,
        _("Hamming independence"): randtests.hamming_independence,
        _("Random walk: steps up"): partial(randtests.random_walk, bits=10),
    }

    def view(
        ax: Axes, name: str, test: Callable[..., TestResult], drop: int, seed: int
    ) -> list[Block]:
        result = test(generators.named(name, seed=seed), drop=drop, alpha=0.002)
        columns = [_("Statistic"), _("p-value"), _("Verdict")]
        row = [result.statistic, formatting.pvalue(result.pvalue), _(VERDICT_NAMES[result.verdict])]
        blocks: list[Block] = [Table(columns, [row], decimals=2)]
        if result.charts():
            plots.draw(result, ax)
        else:
            ax.set_axis_off()
            blocks.append(Note(_("The numbers stay out of the interval: a gap never closes.")))
        return blocks

    titles = {entry.title: name for name, entry in generators.CATALOGUE.items()}
    controls = {
        "name": Choice(_("Generator"), "randu", titles),
        "test": Choice(_("Test"), randtests.simple_poker, tests),
        "drop": Slider(_("Bits dropped"), 0, 0, 30),
        "seed": Integer(_("Seed"), 12345, low=1),
    }
    description = _("What one test of SmallCrush counts, beside what chance would give.")
    return Panel(_("SmallCrush in miniature"), view, controls, description=description)
