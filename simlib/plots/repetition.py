"""The map of generators against tests."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from simlib.core.language import _
from simlib.plots.style import INK
from simlib.randtests.repetition.power import PowerMap


def rate_map(result: PowerMap, ax: Axes) -> Axes:
    """Shade each test's rejection rate on each source, and write it as a percentage.

    Parameters
    ----------
    result : PowerMap
        What ``randtests.power_map`` returned.
    ax : matplotlib.axes.Axes
        Where to draw.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes.

    Examples
    --------
    >>> from simlib import plots, randtests
    >>> from simlib.plots.repetition import rate_map
    >>> result = randtests.power_map({"PCG64": 1}, ["mean"], n=30, replications=20)
    >>> fig, ax = plots.figure("How often each test rejects.")
    >>> len(rate_map(result, ax).images)
    1
    """
    percent = 100 * result.rates.T
    ax.imshow(percent, cmap="Blues", vmin=0, vmax=110, aspect="auto", interpolation="nearest")
    for (row, column), value in np.ndenumerate(percent):
        text = "—" if np.isnan(value) else f"{value:.0f}"
        colour = "white" if value > 60 else INK
        ax.text(column, row, text, ha="center", va="center", color=colour, fontsize=9)
    ax.set_xticks(range(len(result.sources)), result.sources, parse_math=False)
    ax.set_yticks(range(len(result.tests)), result.tests, parse_math=False)
    ax.tick_params(length=0)
    ax.grid(False)
    ax.set(xlabel=_("source"), ylabel=_("test"), title=_("Samples rejected (%)"))
    return ax
