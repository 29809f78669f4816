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
    """What all layers have: a role, and a label if the legend should list them."""

    _: KW_ONLY
    label: str = ""
    role: Role = "data"


@dataclass(frozen=True, eq=False)
class Line(Layer):
    """A curve; with ``steps``, each y holds until the next x."""

    x: ArrayLike
    y: ArrayLike
    steps: bool = False
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Points(Layer):
    """A scatter of points."""

    x: ArrayLike
    y: ArrayLike


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Bars centred on x."""

    x: ArrayLike
    y: ArrayLike
    width: ArrayLike = 0.8


@dataclass(frozen=True, eq=False)
class Band(Layer):
    """The area between two curves."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike


@dataclass(frozen=True, eq=False)
class Rule(Layer):
    """A vertical line at ``x`` or a horizontal one at ``y``."""

    x: float | None = None
    y: float | None = None


@dataclass(frozen=True, eq=False)
class Grid(Layer):
    """Shaded cells over (left, right, bottom, top); row 0 is at the bottom."""

    values: ArrayLike
    extent: tuple[float, float, float, float] = (0, 1, 0, 1)


@dataclass(frozen=True, eq=False)
class Chart:
    """Layers on labelled axes, with a description for readers who cannot see them."""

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
    """Names for x = 0, 1, 2, …"""
    square: bool = False
