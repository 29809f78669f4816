"""Pictures of a generator at work."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from simlib.core.formatting import number
from simlib.core.language import _
from simlib.generators import Generator
from simlib.plots.style import BLUE, GREY, INK, ORANGE

__all__ = ["in_order", "machine", "pairs", "waveform"]

MOST_JOINED = 120
"""Beyond this many numbers, lines between them would only hide them."""


def machine(generator: Generator, ax: Axes, *, steps: int = 4) -> None:
    """Draw a chain of states, each with the uniform that comes out of it.

    Parameters
    ----------
    generator : Generator
        One whose state is a small integer. It does not move on.
    ax : matplotlib.axes.Axes
        Where to draw.
    steps : int, default 4
        How many states follow the first.

    Examples
    --------
    >>> from simlib import generators, plots
    >>> from simlib.plots import streams
    >>> fig, ax = plots.figure("Four steps.")
    >>> streams.machine(generators.LCG(a=5, c=3, m=16, seed=7), ax)
    """
    states = [generator.state, *generator.copy().states(steps)]
    uniforms = generator.copy().random(steps)
    for i, x in enumerate(states):
        _box(ax, i, 1, f"$x_{i} = {x}$", BLUE)
        if i:
            _box(ax, i, 0, f"$u_{i} = {number(uniforms[i - 1])}$", ORANGE)
            _arrow(ax, (i - 0.7, 1), (i - 0.3, 1))
            _arrow(ax, (i, 0.76), (i, 0.24))
            ax.text(i - 0.5, 1.07, "$T$", ha="center", va="bottom")
            ax.text(i + 0.05, 0.5, "$G$", va="center")
    ax.text(0, 0.7, _("seed"), ha="center", va="top", color=INK)
    ax.set(xlim=(-0.4, steps + 0.5), ylim=(-0.3, 1.35))
    ax.set_axis_off()


def in_order(u: ArrayLike, ax: Axes) -> None:
    """Each number against its position.

    Parameters
    ----------
    u : array_like
        Numbers in [0, 1], in the order in which they came.
    ax : matplotlib.axes.Axes
        Where to draw.

    Examples
    --------
    >>> from simlib import generators, plots
    >>> from simlib.plots import streams
    >>> fig, ax = plots.figure("Fifty numbers in order.")
    >>> streams.in_order(generators.named("minstd").random(50), ax)
    """
    values = np.asarray(u)
    style, size = ("o-", 3.5) if len(values) <= MOST_JOINED else (".", 3)
    ax.plot(np.arange(1, len(values) + 1), values, style, color=BLUE, lw=0.6, markersize=size)
    ax.set(xlabel=_("position $i$"), ylabel="$u_i$", ylim=(-0.04, 1.04))


def pairs(u: ArrayLike, ax: Axes) -> None:
    """Each number against the one before it.

    Parameters
    ----------
    u : array_like
        Numbers in [0, 1], in the order in which they came.
    ax : matplotlib.axes.Axes
        Where to draw.

    Examples
    --------
    >>> from simlib import generators, plots
    >>> from simlib.plots import streams
    >>> fig, ax = plots.figure("Successive pairs.")
    >>> streams.pairs(generators.named("minstd").random(500), ax)
    """
    values = np.asarray(u)
    size = 7 if len(np.unique(values)) <= MOST_JOINED else 2.5
    ax.plot(values[:-1], values[1:], ".", color=BLUE, markersize=size)
    ax.set(xlabel="$u_i$", ylabel="$u_{i+1}$", xlim=(-0.04, 1.04), ylim=(-0.04, 1.04))
    ax.set(xticks=[0, 0.5, 1], yticks=[0, 0.5, 1], box_aspect=1)


def waveform(chips: ArrayLike, ax: Axes) -> None:
    """Chips as the signal that carries them.

    Parameters
    ----------
    chips : array_like
        Zeros and ones.
    ax : matplotlib.axes.Axes
        Where to draw.

    Examples
    --------
    >>> from simlib import plots
    >>> from simlib.plots import streams
    >>> fig, ax = plots.figure("Seven chips.")
    >>> streams.waveform([1, 1, 1, 0, 1, 0, 0], ax)
    """
    levels = np.asarray(chips)
    ax.stairs(levels, color=BLUE, alpha=0.15, fill=True)
    ax.stairs(levels, color=BLUE, baseline=None, linewidth=1.4)
    ax.set(xlabel=_("time, in chips"), ylabel=_("chip"), yticks=[0, 1], ylim=(-0.15, 1.15))


def _box(ax: Axes, x: float, y: float, text: str, colour: str) -> None:
    frame = {"boxstyle": "round,pad=0.45", "facecolor": "white", "edgecolor": colour, "lw": 1.5}
    ax.text(x, y, text, ha="center", va="center", bbox=frame)


def _arrow(ax: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    ax.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": GREY, "lw": 1.3})
