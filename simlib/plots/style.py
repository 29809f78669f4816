"""The course's look. The colours are Okabe and Ito's, which colour-blind readers tell apart."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

import matplotlib as mpl
from cycler import cycler

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY, INK = "#CC79A7", "#56B4E9", "#8C8C8C", "#222222"

ROLE_COLOURS = {"data": BLUE, "theory": ORANGE, "limit": RED, "other": GREEN, "muted": GREY}

WIDTH, HEIGHT = 7.0, 3.2
"""Inches: a figure fills the text width of a handout."""
PRINT_DPI = 200

STYLE: dict[Any, Any] = {
    "figure.figsize": (WIDTH, HEIGHT),
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "text.color": INK,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK]),
    "axes.edgecolor": "#555555",
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # A fixed place spares matplotlib a search on every redraw.
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "xtick.color": "#555555",
    "ytick.color": "#555555",
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "grid.color": "#E4E4E4",
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "image.cmap": "cividis",
}


def use_style() -> None:
    """Give every later figure the course's look.

    Examples
    --------
    >>> from simlib import plots
    >>> with plots.course_style():  # Only so that this example changes nothing for good.
    ...     plots.use_style()
    """
    mpl.rcParams.update(STYLE)


def course_style() -> AbstractContextManager[None]:
    """The course's look inside a ``with`` block only.

    Returns
    -------
    context manager
        It puts matplotlib's settings back when the block ends.

    Examples
    --------
    >>> import matplotlib
    >>> from simlib import plots
    >>> with plots.course_style():
    ...     matplotlib.rcParams["axes.spines.top"]
    False
    """
    return mpl.rc_context(STYLE)
