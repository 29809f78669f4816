"""One figure that is redrawn in place, which is what makes a panel answer at once.

Making axes and their ticks, and solving the layout, cost more than drawing. So between pictures
only the data is wiped, and a layout is solved again only when the labels need other margins.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

from simlib.plots.figures import png
from simlib.plots.still_axes import keep_still
from simlib.plots.style import WIDTH, course_style

T = TypeVar("T")

SCREEN_DPI = 125


class LiveFigure:
    """A figure with fixed axes; ``options`` are those of ``Figure.subplots``."""

    def __init__(self, rows: int, columns: int, height: float, **options: Any) -> None:
        self._shape, self._height, self._options = (rows, columns), height, options
        with course_style():
            self._build()

    def redraw(self, paint: Callable[[Any], T]) -> T:
        """Wipe the axes, call ``paint(axes)`` and return what it returns."""
        with course_style():
            if self.figure.axes == self._flat and all(map(_can_be_wiped, self._flat)):
                for ax in self._flat:
                    _wipe(ax)
                for artist in [*self.figure.legends]:
                    artist.remove()
            else:
                self._build()
            answer = paint(self._axes)
            self._arrange()
        return answer

    def png(self, dpi: float = SCREEN_DPI) -> bytes:
        """The current picture."""
        with course_style():
            picture = png(self.figure, dpi)
        if dpi != SCREEN_DPI:  # The canvas would keep these pixels, which no redraw can reuse.
            FigureCanvasAgg(self.figure)
            for text in self.figure.findobj(Text):
                text._renderer = None  # type: ignore[attr-defined]
        return picture

    def _build(self) -> None:
        self.figure = Figure(figsize=(WIDTH, self._height), dpi=SCREEN_DPI)
        self.figure.set_layout_engine("none")
        FigureCanvasAgg(self.figure)
        self._axes = self.figure.subplots(*self._shape, **self._options)
        self._flat: list[Axes] = list(np.ravel(self._axes))
        for ax in self._flat:
            keep_still(ax)
        self._layouts: dict[Hashable, list[Any]] = {}

    def _arrange(self) -> None:
        axes = self.figure.axes
        needs = (len(self.figure.legends), *map(_margins_needed, axes))
        if needs not in self._layouts:
            ConstrainedLayoutEngine(w_pad=0.08, h_pad=0.05).execute(self.figure)
            self._layouts[needs] = [ax.get_position(original=True).frozen() for ax in axes]
        for ax, position in zip(axes, self._layouts[needs], strict=True):
            ax.set_position(position)
            ax.set_in_layout(True)


def _can_be_wiped(ax: Axes) -> bool:
    """False for axes in a state that only starting afresh undoes."""
    unusual = ax.name != "rectilinear" or ax.child_axes
    return not unusual and ax.xaxis.units is None and ax.yaxis.units is None


def _wipe(ax: Axes) -> None:
    for group in (ax.lines, ax.collections, ax.patches, ax.texts, ax.images, ax.artists):
        for artist in list(group):
            artist.remove()
    if legend := ax.get_legend():
        legend.remove()
    ax.containers.clear()
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(axis.get_major_locator(), FixedLocator):
            axis.reset_ticks()  # Named ticks may have been turned or restyled.
    ax.set(xscale="linear", yscale="linear", xlim=(0, 1), ylim=(0, 1), aspect="auto")
    ax.set(xlabel="", ylabel="", title="", box_aspect=None, prop_cycle=None, autoscale_on=True)
    ax.set_axis_on()
    ax.relim()


def _margins_needed(ax: Axes) -> Hashable:
    """What decides the room that the labels of ``ax`` take."""
    widths = []
    for axis in (ax.xaxis, ax.yaxis):
        formatter = axis.get_major_formatter()
        labels = formatter.format_ticks(list(axis.get_majorticklocs()))
        labels += axis.get_minor_formatter().format_ticks(list(axis.get_minorticklocs()))
        widths.append((max(map(len, labels), default=0), bool(formatter.get_offset())))
    texts = (ax.get_title("left"), ax.get_xlabel(), ax.get_ylabel())
    lines = [len(text.splitlines()) for text in texts]
    return *widths, *lines, ax.axison, ax.get_aspect(), ax.get_box_aspect()
