"""The panels of chapter 10."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.stats import qmc

from simlib import montecarlo, plots
from simlib.core.blocks import Block, Heading, Table
from simlib.core.charts import Chart, Line
from simlib.core.formatting import number
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.course.controls import Choice, Slider, Text
from simlib.course.panel import Panel

__all__ = ["dimensions", "error_bound", "worst_box"]


def worst_box() -> Panel:
    """The worst box of random points, beside that of as many quasi-random ones."""

    def view(axes: Any, kind: str, n: int, seed: int) -> list[Block]:
        rows = []
        for ax, name, title in zip(axes, ["random", kind], [_("Random"), kind], strict=True):
            box = montecarlo.worst_box(_points(name, n, dim=2, seed=seed))
            plots.draw(box, ax).set_title(title)
            rows.append([title, box.inside, number(n * box.volume, 1), box.discrepancy])
        return [Table([_("Points"), _("In the worst box"), _("Fair share"), "D*"], rows)]

    controls = {
        "kind": Choice(_("Compare with"), "Halton", {"Halton": "Halton", "Sobol": "Sobol"}),
        "n": Choice(_("Points"), 64, {str(2**k): 2**k for k in range(2, 12)}, slide=True),
        "seed": Slider(_("Seed of the random points"), 1, 1, 50),
    }
    description = _("Random and quasi-random points, each with its worst box shaded.")
    return Panel(_("The worst box"), view, controls, description=description, columns=2)


def error_bound() -> Panel:
    """Koksma's bound and the real error, for a function of the reader's."""

    def view(ax: Axes, g: str, kind: str) -> list[Block]:
        points = _points(kind, 4096, dim=1, seed=1)
        last = montecarlo.koksma_hlawka(g, points)
        sizes = [2**k for k in range(1, 13)]
        found = [montecarlo.koksma_hlawka(g, points[:n], exact=last.exact) for n in sizes]
        floor = 1e-9  # A logarithmic axis has no place for an error of zero.
        bounds = np.maximum([result.bound for result in found], floor)
        errors = np.maximum([result.error for result in found], floor)
        layers = [
            Line(sizes, bounds, dashed=True, role="limit", label=_("bound")),
            Line(sizes, errors, label=_("real error")),
        ]
        labels = {"xlabel": "n", "ylabel": _("error"), "description": description}
        chart: dict[str, Any] = {"xlog": True, "ylog": True, **labels}
        plots.draw(Chart(layers, **chart), ax)
        return [block for block in last.blocks() if not isinstance(block, Heading)]

    kinds = {"van der Corput": "Halton", _("Random"): "random"}
    controls = {"g": Text("g(x)", "sqrt(x)"), "kind": Choice(_("Points"), "Halton", kinds)}
    presets = {
        _("A steady climb"): {"g": "sqrt(x)"},
        _("Many waves"): {"g": "sin(50*x)"},
        _("A narrow peak"): {"g": "exp(-10000*(x-0.3)^2)"},
    }
    description = _("The real error and its bound as the number of points grows.")
    return Panel(
        _("The error and its bound"),
        view,
        controls,
        description=description,
        presets=presets,
        height=2.7,
    )


def dimensions() -> Panel:
    """What scrambled Sobol points gain on random ones, as the dimension grows."""
    functions = {
        "gentle": lambda x: np.exp(np.mean(x, axis=0)),
        "wavy": lambda x: np.cos(3 * np.sum(x, axis=0)),
    }

    def view(ax: Axes, shape: str, dim: int) -> list[Block]:
        sizes, g = [2**8, 2**11, 2**14], functions[shape]

        def errors(method: str) -> list[float]:
            return [
                montecarlo.integrate(
                    g, [0] * dim, [1] * dim, n=n, method=method, rng=1
                ).standard_error
                for n in sizes
            ]

        plain, sobol = errors("plain"), errors("sobol")
        ax.loglog(sizes, plain, "s--", color=plots.ORANGE, label=_("Random"))
        ax.loglog(sizes, sobol, "o-", color=plots.BLUE, label=_("Scrambled Sobol"))
        ax.set(xlabel=_("evaluations of g"), ylabel=_("standard error"), ylim=(5e-7, 0.1))
        ax.legend(loc="lower left")
        columns = ["n", _("SE, random"), _("SE, Sobol"), _("Ratio")]
        rows = zip(sizes, plain, sobol, strict=True)
        return [Table(columns, [[n, f"{p:.1e}", f"{s:.1e}", f"{p / s:.1f}"] for n, p, s in rows])]

    shapes = {_("gentle: exp(mean)"): "gentle", _("wavy: cos(3 · sum)"): "wavy"}
    controls = {
        "shape": Choice(_("Function"), "wavy", shapes),
        "dim": Slider(_("Dimension"), 2, 2, 20),
    }
    description = _("The standard errors of random and of scrambled Sobol points, against n.")
    return Panel(_("More dimensions"), view, controls, description=description, height=2.7)


def _points(kind: str, n: int, *, dim: int, seed: int) -> Floats:
    if kind == "random":
        return np.random.default_rng(seed).random((n, dim))
    return np.asarray(getattr(qmc, kind)(dim, scramble=False).random(n))
