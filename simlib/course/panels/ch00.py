"""The panel of chapter 0."""

from __future__ import annotations

from typing import Any

from simlib import plots
from simlib.core.blocks import Block, Paragraph
from simlib.core.charts import Chart, Points
from simlib.core.language import _
from simlib.course.controls import Integer, Slider
from simlib.course.panel import Panel
from simlib.generators import LCG
from simlib.randtests import validate

__all__ = ["first_generator"]


def first_generator() -> Panel:
    """A congruential generator's numbers, their pairs, and the four classroom tests."""
    description = _("The numbers in order, and each number plotted against the one before it.")

    def view(axes: Any, a: int, c: int, m: int, seed: int, n: int) -> list[Block]:
        generator = LCG(a=a, c=c, m=m, seed=seed)
        first_states = ", ".join(map(str, generator.copy().states(6)))
        u = generator.random(n)
        common: dict[str, Any] = {"description": description, "ylim": (-0.02, 1.02)}
        in_order = Points(range(1, n + 1), u)
        plots.draw(Chart([in_order], xlabel=_("Position"), ylabel=_("Number"), **common), axes[0])
        labels: dict[str, Any] = {"xlabel": _("A number"), "ylabel": _("The next number")}
        pairs = Chart([Points(u[:-1], u[1:])], xlim=(-0.02, 1.02), **labels, **common)
        plots.draw(pairs, axes[1])
        opening = Paragraph(_("The states begin {states}, …", states=first_states))
        return [opening, *list(validate(u).summary().blocks())[1:]]

    controls = {
        "a": Integer(_("Multiplier a"), 29),
        "c": Integer(_("Increment c"), 7),
        "m": Integer(_("Modulus m"), 256),
        "seed": Integer(_("Seed"), 1),
        "n": Slider(_("How many"), 100, 30, 1000, 10),
    }
    presets: dict[str, dict[str, Any]] = {
        _("A small generator"): {"a": 29, "c": 7, "m": 256, "seed": 1},
        _("Just counting"): {"a": 1, "c": 1, "m": 100, "seed": 0},
        "MINSTD": {"a": 16807, "c": 0, "m": "2^31-1", "seed": 12345},
    }
    return Panel(
        _("Your first generator"),
        view,
        controls,
        description=description,
        presets=presets,
        columns=2,
        height=2.8,
        width_ratios=[3, 2],
    )
