"""A picture as plain data, so that numerical code can describe one without drawing it.

``simlib.plots.draw`` puts a chart on an Axes. Keep layers small: thin or bin a large sample.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

Role = Literal["data", "theory", "limit", "other", "muted"]
"""What a layer stands for, which fixes its colour throughout the course."""


@dataclass(frozen=True, eq=False)
class Layer:
    """What all layers have.

    Attributes
    ----------
    label : str, optional
        Its entry in the legend.
    role : {"data", "theory", "limit", "other", "muted"}
        What it stands for, which fixes its colour.
    """

    _: KW_ONLY
    label: str = ""
    role: Role = "data"


@dataclass(frozen=True, eq=False)
class Line(Layer):
    """A curve.

    Attributes
    ----------
    x, y : array_like
        The coordinates.
    steps : bool
        Whether each y holds until the next x.
    dashed : bool
        Whether it is drawn in dashes.
    """

    x: ArrayLike
    y: ArrayLike
    steps: bool = False
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Points(Layer):
    """A scatter of points.

    Attributes
    ----------
    x, y : array_like
        The coordinates.
    """

    x: ArrayLike
    y: ArrayLike


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Vertical bars.

    Attributes
    ----------
    x, y, width : array_like
        Their centres, heights and widths.
    """

    x: ArrayLike
    y: ArrayLike
    width: ArrayLike = 0.8


@dataclass(frozen=True, eq=False)
class Band(Layer):
    """The area between two curves.

    Attributes
    ----------
    x, low, high : array_like
        The positions, and the two curves at each.
    """

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike


@dataclass(frozen=True, eq=False)
class Rule(Layer):
    """A straight line across the chart.

    Attributes
    ----------
    x, y : float or None
        Give x for a vertical line, or y for a horizontal one.
    """

    x: float | None = None
    y: float | None = None


@dataclass(frozen=True, eq=False)
class Grid(Layer):
    """Shaded cells.

    Attributes
    ----------
    values : array_like
        A table, whose row 0 is at the bottom.
    extent : tuple of float
        Its left, right, bottom and top.
    """

    values: ArrayLike
    extent: tuple[float, float, float, float] = (0, 1, 0, 1)


@dataclass(frozen=True, eq=False)
class Chart:
    """Layers on labelled axes.

    Attributes
    ----------
    layers : sequence of Layer
        What is drawn.
    xlabel, ylabel, title : str
        The words round it.
    description : str
        What it shows, for readers who cannot see it.
    xlim, ylim : pair of floats, optional
        The ends of each axis.
    xlog, ylog : bool
        Whether each axis is logarithmic.
    categories : sequence of str
        Names for x = 0, 1, 2, …
    square : bool
        Whether it is as tall as it is wide.
    """

    layers: Sequence[Layer]
    _: KW_ONLY
    xlabel: str
    ylabel: str
    description: str
    title: str = ""
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None
    xlog: bool = False
    ylog: bool = False
    categories: Sequence[str] = ()
    square: bool = False
