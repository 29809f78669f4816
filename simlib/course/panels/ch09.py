"""The panels of chapter 9."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes

from simlib import plots, randtests, theory
from simlib.core.blocks import Block, Note, Paragraph, Table
from simlib.core.charts import Chart, Points, Rule
from simlib.core.language import _
from simlib.course.controls import Choice, Integer, Slider
from simlib.course.panel import Panel
from simlib.generators import LCG
from simlib.plots import lattices
from simlib.randtests.dependence import shapes
from simlib.randtests.dependence.max_ks import MaxResult
from simlib.randtests.dependence.permutation_tests import DistanceCovarianceResult

__all__ = ["cube", "lines", "many_coordinates", "shuffles"]

TRIPLES = 4000
PRIME = 251
SHUFFLES = 499


def cube() -> Panel:
    """A congruential generator's triples, in a cube that turns."""

    def view(ax: Axes, turn: int, tilt: int, a: int, c: int, m: int, outline: bool) -> list[Block]:
        planes = theory.spectral_test(a, m, dim=3, c=c, seed=1)
        u = LCG(a=a, c=c, m=m, seed=1).random(TRIPLES + 2)
        lattices.triples(ax, u, azimuth=turn, elevation=tilt, planes=planes if outline else None)
        columns = [_("Vector h"), _("Planes"), _("Distance between planes")]
        blocks: list[Block] = [
            Table(columns, [[str(planes.vector), planes.planes, planes.distance]])
        ]
        if outline and planes.planes > lattices.MAX_PLANES:
            blocks.append(Note(_("The planes are too many to outline.")))
        elif outline:
            azimuth, elevation = lattices.edge_on(planes.vector, elevation=tilt)
            advice = _("To see the planes edge on, turn to {turn}° and tilt to {tilt}°.")
            blocks.append(Paragraph(advice.format(turn=round(azimuth), tilt=round(elevation))))
        return blocks

    controls = {
        "turn": Slider(_("Turn (degrees)"), 20, 0, 180),
        "tilt": Slider(_("Tilt (degrees)"), 20, -90, 90),
        "a": Integer("a", 65539, low=1),
        "c": Integer("c", 0, low=0),
        "m": Integer("m", 2**31, low=2),
        "outline": Choice(
            _("Show"), False, {_("points only"): False, _("points and planes"): True}
        ),
    }
    randu = {"a": 65539, "c": 0, "m": 2**31}
    presets = {
        _("RANDU, edge on"): {**randu, "turn": 58, "tilt": 20},
        "MINSTD": {"a": 16807, "c": 0, "m": 2**31 - 1},
        "drand48": {"a": 25214903917, "c": 11, "m": 2**48},
        _("A small generator"): {"a": 165, "c": 1, "m": 1024},
    }
    description = _("The first 4,000 triples of consecutive numbers from the seed 1, in a cube.")
    title = _("Turn the cube")
    return Panel(title, view, controls, description=description, presets=presets, height=4.2)


def lines() -> Panel:
    """The lattice of each primitive root of a small prime, beside the merits of them all."""
    multipliers = theory.primitive_roots(PRIME)
    merits = [theory.spectral_test(a, PRIME).merit for a in multipliers]

    def view(axes: Any, a: int) -> list[Block]:
        gen, result = LCG(a=a, m=PRIME, seed=1), theory.spectral_test(a, PRIME)
        lattices.pairs(axes[0], gen.random(PRIME), planes=result)
        layers = [
            Points(multipliers, merits, role="muted"),
            Rule(x=a, role="theory"),
            Points([a], [result.merit], role="limit"),
        ]
        chart = Chart(
            layers,
            xlabel=_("Multiplier a"),
            ylabel=_("Merit in dimension 2"),
            ylim=(0, 1.05),
            description=description,
        )
        plots.draw(chart, axes[1])
        columns = [_("Vector h"), _("Lines"), _("Distance between lines"), _("Merit")]
        row = [str(result.vector), result.planes, result.distance, result.merit]
        return [Table(columns, [row])]

    controls = {"a": Choice("a", 6, {str(a): a for a in multipliers}, slide=True)}
    description = _("The pairs of ax mod 251 on their widest lines, and every multiplier's merit.")
    title = _("The lattice of ax mod 251")
    return Panel(title, view, controls, description=description, columns=2, height=3.2)


def shuffles() -> Panel:
    """A shape under noise, and whether shuffling tells it from independence."""

    def view(axes: Any, shape: str, noise: float, n: int, seed: int) -> list[Block]:
        from scipy.stats import pearsonr

        x, y = shapes.shape(shape, n, noise=noise, rng=seed)
        distance = randtests.distance_covariance_test(x, y, permutations=SHUFFLES, rng=seed + 1)
        kernel = randtests.hsic_test(x, y, permutations=SHUFFLES, rng=seed + 1)
        assert isinstance(distance, DistanceCovarianceResult)
        sample = Chart([Points(x, y)], xlabel="x", ylabel="y", square=True, description=description)
        plots.draw(sample, axes[0])
        plots.draw(distance, axes[1])
        axes[1].set_xlabel("n · dCov²")
        linear = pearsonr(x, y)
        rows = [
            [_("Correlation r"), linear.statistic, linear.pvalue],
            [_("Distance correlation"), distance.correlation, distance.pvalue],
            ["n · HSIC", kernel.statistic, kernel.pvalue],
        ]
        return [Table([_("Measure"), _("Value"), _("p-value")], rows, decimals=3)]

    names = {
        _("Line"): "line",
        _("Parabola"): "parabola",
        _("Circle"): "circle",
        _("Cross"): "cross",
        _("Fine stripes"): "stripes",
        _("Independent"): "independent",
    }
    controls = {
        "shape": Choice(_("Shape"), "circle", names),
        "noise": Slider(_("Noise"), 0.05, 0.0, 1.0, 0.05),
        "n": Slider("n", 40, 20, 400, 20),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    description = _("A sample of pairs, and its distance covariance among those of 499 shuffles.")
    title = _("Which measure sees the shape?")
    return Panel(title, view, controls, description=description, columns=2, height=3.0)


def many_coordinates() -> Panel:
    """One bent coordinate among many good ones, and the critical value of the maximum."""

    def view(ax: Axes, dim: int, n: int, power: float, seed: int) -> list[Block]:
        points = shapes.one_bent_coordinate(n, dim, power=power, rng=seed)
        result = randtests.max_kolmogorov_smirnov(points)
        alone = randtests.max_kolmogorov_smirnov(points[:, 0]).critical
        assert isinstance(result, MaxResult) and isinstance(result.critical, float)
        assert isinstance(alone, float)
        layers = [
            Points(range(2, dim + 1), result.statistics[1:]),
            Points([1], result.statistics[:1], label=_("the bent coordinate"), role="other"),
            Rule(y=result.critical, label=_("critical value of the maximum"), role="limit"),
            Rule(y=alone, label=_("critical value of one test"), role="theory"),
        ]
        chart = Chart(
            layers,
            xlabel=_("Coordinate"),
            ylabel=_("Kolmogorov–Smirnov statistic D"),
            xlim=(0.8, 1.25 * dim),
            ylim=(0, 1.5 * max(result.statistic, result.critical)),
            xlog=True,
            description=description,
        )
        plots.draw(chart, ax)
        ax.xaxis.set_major_formatter("{x:g}")
        columns = [
            _("Good coordinates that fail one test alone"),
            _("Largest D"),
            _("Critical value of the maximum"),
            _("p-value"),
        ]
        alarms = sum(result.statistics[1:] > alone)
        return [Table(columns, [[alarms, result.statistic, result.critical, result.pvalue]])]

    dims = {str(d): d for d in (2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)}
    controls = {
        "dim": Choice(_("Dimension d"), 20, dims, slide=True),
        "n": Slider("n", 400, 50, 1000, 50),
        "power": Slider(_("Power of the first coordinate"), 1.2, 1.0, 2.0, 0.05),
        "seed": Integer(_("Seed"), 1, low=0),
    }
    description = _(
        "Each coordinate's statistic, with the critical values of one test and of the maximum."
    )
    return Panel(_("One bad coordinate among many"), view, controls, description=description)
