"""The panels of chapter 2."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from simlib import plots, theory
from simlib.core.blocks import Block, Note, Paragraph, Table
from simlib.core.charts import Bars, Chart, Points, Rule
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.course.controls import Button, Choice, Integer, Slider
from simlib.course.notebook import MY_GENERATOR
from simlib.course.panel import Panel
from simlib.generators import LCG
from simlib.plots import lattices, periods
from simlib.theory.designer import Design

__all__ = ["designer", "multipliers", "state_graph"]

ENOUGH_FOR_THE_COURSE = 10**9

_design = lru_cache(maxsize=16)(theory.design)


def state_graph() -> Panel:
    """Every cycle and tail of a small congruential generator."""

    def view(ax: Axes, a: int, c: int, m: int, seed: int) -> list[Block]:
        gen = LCG(a=a, c=c, m=m, seed=seed)
        graph = theory.state_graph(gen)
        periods.state_graph(ax, graph)
        found = theory.period(gen)
        summary = _(
            "From the seed {seed}, the tail has length {tail} and the period is {length}.",
            seed=seed,
            tail=found.tail,
            length=found.length,
        )
        return [Paragraph(summary, strong=True), graph.table(limit=8)]

    controls = {
        "a": Slider("a", 4, 0, 63),
        "c": Slider("c", 1, 0, 63),
        "m": Slider("m", 15, 2, 64),
        "seed": Slider(_("Seed"), 1, 0, 63),
    }
    presets = {
        _("Three cycles"): {"a": 5, "c": 1, "m": 9, "seed": 1},
        _("A full period"): {"a": 5, "c": 3, "m": 16, "seed": 7},
        _("Tails"): {"a": 2, "c": 1, "m": 28, "seed": 2},
        _("Everything drains to zero"): {"a": 2, "c": 0, "m": 32, "seed": 3},
        _("Multiplicative, modulo 64"): {"a": 11, "c": 0, "m": 64, "seed": 1},
    }
    description = _("The state graph: cycles are filled, tails hollow, and the seed has a ring.")
    return Panel(_("The state graph"), view, controls, description=description, presets=presets)


def multipliers() -> Panel:
    """The period that each multiplier gives, and the theorem's verdict on one of them."""

    def view(ax: Axes, a: int, c: int, m: int) -> list[Block]:
        lengths = [theory.period(LCG(a=b, c=c, m=m, seed=1)).length or 0 for b in range(m)]
        layers = [
            Bars(range(m), lengths),
            Points([a % m], [lengths[a % m]], label=_("the chosen a"), role="limit"),
            Rule(y=m, label=_("full period"), role="theory"),
        ]
        chart = Chart(
            layers,
            xlabel=_("Multiplier a"),
            ylabel=_("Period from seed 1"),
            ylim=(0, 1.35 * m),
            description=description,
        )
        plots.draw(chart, ax)
        theorem = theory.hull_dobell(a, c, m) if c % m else theory.maximal_period(a, m)
        return list(theorem.blocks())[1:]

    controls = {
        "a": Slider("a", 7, 0, 127),
        "c": Slider("c", 5, 0, 127),
        "m": Slider("m", 36, 2, 128),
    }
    presets = {
        _("A power of two"): {"a": 5, "c": 3, "m": 64},
        _("A power of ten"): {"a": 19, "c": 33, "m": 100},
        _("No repeated prime"): {"a": 11, "c": 1, "m": 30},
        _("Multiplicative, modulo 64"): {"a": 11, "c": 0, "m": 64},
        _("Multiplicative, modulo a prime"): {"a": 3, "c": 0, "m": 31},
    }
    description = _("The period from seed 1 for every multiplier below the modulus.")
    title = _("Which multipliers give a long period?")
    return Panel(title, view, controls, description=description, presets=presets, height=2.8)


def designer() -> Panel:
    """Propose generators, look at one, and save it for the later chapters."""

    def view(
        axes: Any, period: int, kind: str, number: int, rank: int, save: bool, replace: bool
    ) -> list[Block]:
        plan = _design(period, kind=kind, rng=number)
        rank = min(rank, len(plan.merits))
        plots.draw(theory.spectral_table(plan.choose(rank)), axes[0])
        lattices.pairs(axes[1], plan.choose(rank).random(min(plan.period + 1, 2000)))
        axes[0].set_title(_("Proposal {rank}", rank=rank))
        blocks: list[Block] = [b for b in plan.blocks() if isinstance(b, Paragraph | Table | Note)]
        if plan.period < ENOUGH_FOR_THE_COURSE:
            blocks.append(Note(_("Later chapters draw millions of numbers. Ask for 10^9 or more.")))
        if save or replace:
            _save(plan, rank, replace)
            done = _("Proposal {rank} is saved in {path}.", rank=rank, path=MY_GENERATOR)
            blocks.insert(0, Paragraph(done, strong=True))
        return blocks

    kinds = {
        _("power of two, mixed"): "mixed",
        _("power of two, c = 0"): "multiplicative",
        _("prime, c = 0"): "prime",
        _("exactly the period"): "exact",
    }
    controls = {
        "period": Integer(_("Minimum period"), 10**12, low=2),
        "kind": Choice(_("Modulus"), "mixed", kinds),
        "number": Integer(_("Your number"), 0, low=0),
        "rank": Slider(_("Proposal"), 1, 1, 5),
        "save": Button(_("Save as my generator")),
        "replace": Button(_("Replace my generator")),
    }
    description = _("The chosen proposal's merit in each dimension, and its first pairs.")
    title = _("Design your generator")
    return Panel(title, view, controls, description=description, columns=2, height=3.0)


def _save(plan: Design, rank: int, replace: bool) -> None:
    if Path(MY_GENERATOR).exists() and not replace:
        raise InputError(
            _(
                "You already have a generator in {path}. To replace it, press “Replace my "
                "generator”.",
                path=MY_GENERATOR,
            )
        )
    plan.save(MY_GENERATOR, rank=rank, overwrite=replace)
