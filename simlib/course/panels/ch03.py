"""The panels of chapter 3."""

from __future__ import annotations

from typing import Any

import numpy as np

from simlib import generators, plots, randtests
from simlib.core import formatting
from simlib.core.blocks import Block, Note, Table
from simlib.core.charts import Bars, Chart, Rule
from simlib.core.language import N_, _
from simlib.core.results import VERDICT_NAMES, TestResult
from simlib.course import faults, my_generator
from simlib.course.controls import Choice, Integer, Slider, Text
from simlib.course.panel import Panel

__all__ = ["classes", "staircase", "who_sees_what"]

SHORT_NAMES = {
    "mean": N_("Mean"),
    "variance": N_("Variance"),
    "chi_square": "χ²",
    "kolmogorov_smirnov": "K–S",
    "anderson_darling": "A–D",
    "cramer_von_mises": "C–vM",
}
SAMPLES = 500


def outcomes(*results: TestResult) -> Table:
    """One row for each result, with the textbook's verdict."""
    rows = [
        [
            result.title,
            result.statistic,
            result.critical_text(),
            formatting.pvalue(result.pvalue),
            _(VERDICT_NAMES[result.verdict]),
        ]
        for result in results
    ]
    return Table([_("Test"), _("Statistic"), _("Critical value"), _("p-value"), _("Verdict")], rows)


def classes() -> Panel:
    """The chi-square test on a generator's first numbers."""

    def view(ax: Any, generator: str, n: int, bins: int) -> list[Block]:
        result = randtests.chi_square(generators.parse(generator).random(n), bins=bins)
        plots.draw(result, ax)
        return [outcomes(result), *map(Note, result.notes)]

    small = "lcg a=141 c=3 m=1024 seed=1"
    controls = {
        "generator": Text(_("Generator"), small),
        "n": Slider(_("How many"), 128, 64, 2048, 64),
        "bins": Slider(_("Classes"), 16, 2, 64),
    }
    presets = {
        _("A period of 1024"): {"generator": small},
        _("Your generator"): {"generator": my_generator().spec},
        _("Middle square"): {"generator": generators.MiddleSquare(seed=5735).spec},
    }
    description = _("The count in each class, and a level line at the expected count.")
    return Panel(
        _("The chi-square test"),
        view,
        controls,
        description=description,
        presets=presets,
        height=2.8,
    )


def staircase() -> Panel:
    """The three tests of the empirical distribution, on uniforms raised to a power."""

    def view(ax: Any, exponent: float, n: int, seed: int) -> list[Block]:
        u = np.random.default_rng(seed).random(n) ** exponent
        result = randtests.kolmogorov_smirnov(u)
        plots.draw(result, ax)
        return [outcomes(result, randtests.anderson_darling(u), randtests.cramer_von_mises(u))]

    sizes = {str(n): n for n in (10, 20, 50, 100, 200, 500, 1000, 2000, 5000)}
    controls = {
        "exponent": Slider(_("Exponent"), 1.2, 0.5, 2.0, 0.05),
        "n": Choice(_("How many"), 50, sizes, slide=True),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    description = _("The sample's staircase, the diagonal, and the band in which it should stay.")
    return Panel(_("The staircase and its band"), view, controls, description=description)


def who_sees_what() -> Panel:
    """How often each test notices each kind of fault."""
    description = _("The shape of the faulty numbers, and how often each test rejects them.")

    def view(axes: Any, fault: str, share: float, n: int) -> list[Block]:
        rng = np.random.default_rng(3)
        shape = randtests.chi_square(faults.uneven(fault, share, (100_000,), rng), bins=50)
        bars = Bars((np.arange(50) + 0.5) / 50, _density(shape), 1 / 50)
        labels: dict[str, Any] = {"xlabel": _("Value"), "ylabel": _("Density")}
        plots.draw(
            Chart([bars, Rule(y=1, role="theory")], description=description, **labels), axes[0]
        )

        samples = faults.uneven(fault, share, (SAMPLES, n), rng)
        rates = [_rejected(key, samples) for key in SHORT_NAMES]
        names = [_(name) for name in SHORT_NAMES.values()]
        layers = [Bars(range(len(names)), 100 * np.array(rates)), Rule(y=5, role="limit")]
        labels = {"xlabel": _("Test"), "ylabel": _("Samples rejected (%)"), "ylim": (0, 100)}
        plots.draw(Chart(layers, description=description, **labels), axes[1])
        axes[1].set_xticks(range(len(names)), names)
        cells = [formatting.percent(rate, 0) for rate in rates]
        return [Table([_("Test"), *names], [[_("Rejected"), *cells]])]

    controls = {
        "fault": Choice(_("Fault"), "Crowds the centre", {_(name): name for name in faults.UNEVEN}),
        "share": Slider(_("Share of faulty values"), 0.2, 0.0, 0.6, 0.02),
        "n": Slider(_("How many"), 200, 50, 1000, 50),
    }
    return Panel(
        _("Which test sees what"),
        view,
        controls,
        description=description,
        columns=2,
        height=2.8,
        width_ratios=[2, 3],
    )


def _density(counts: Any) -> Any:
    return counts.observed / counts.expected


def _rejected(key: str, samples: Any) -> float:
    options = {"bins": 10} if key == "chi_square" else {}
    return float(
        np.mean(randtests.CATALOGUE[key].pvalues(samples, calibrated=True, **options) < 0.05)
    )
