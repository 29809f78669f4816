"""Draw the charts that results describe."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from simlib.core.charts import Band, Bars, Chart, Grid, Layer, Line, Points, Rule
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.plots.figures import figure, png
from simlib.plots.style import HEIGHT, INK, PRINT_DPI, ROLE_COLOURS, WIDTH, course_style

MOST_LABELLED_CELLS = 100


def draw(chart: Chart | Explained, ax: Axes) -> Axes:
    """Draw a chart, or a result's first chart, on ``ax``.

    Parameters
    ----------
    chart : Chart or result
        What to draw: a chart, or a worked solution such as a test's result.
    ax : matplotlib.axes.Axes
        Where to draw.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes.

    Examples
    --------
    >>> from simlib import generators, plots, randtests
    >>> result = randtests.chi_square(generators.named("minstd").random(100), bins=4)
    >>> fig, ax = plots.figure("Counts in four classes.")
    >>> plots.draw(result, ax).get_ylabel()
    'Count'
    """
    if isinstance(chart, Explained):
        chart = _charts_of(chart)[0]
    if chart.xlog:
        ax.set_xscale("log")
    if chart.ylog:
        ax.set_yscale("log")
    for layer in chart.layers:
        _draw_layer(layer, ax)
    ax.autoscale_view()
    ax.set(xlabel=_plain(chart.xlabel), ylabel=_plain(chart.ylabel), title=_plain(chart.title))
    if chart.categories:
        _name_categories(ax, [_plain(name) for name in chart.categories])
    elif not chart.xlog and _counts_along_x(chart):
        ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if chart.xlim:
        ax.set_xlim(chart.xlim)
    if chart.ylim:
        ax.set_ylim(chart.ylim)
    if chart.square:
        ax.set_box_aspect(1)
    if any(layer.label for layer in chart.layers):
        _add_legend(ax, chart)
    return ax


def show(result: Explained | Chart) -> None:
    """Show a result's pictures, two to a figure.

    Parameters
    ----------
    result : result or Chart
        A worked solution that has pictures, or one chart.

    Examples
    --------
    >>> from simlib import generators, plots, randtests
    >>> plots.show(randtests.chi_square(generators.named("minstd").random(100)))
    """
    import matplotlib.pyplot as plt

    charts = [result] if isinstance(result, Chart) else _charts_of(result)
    for start in range(0, len(charts), 2):
        pair = charts[start : start + 2]
        description = " ".join(chart.description for chart in pair)
        with course_style():
            axes = figure(description, columns=len(pair), squeeze=False)[1]
            for chart, ax in zip(pair, axes.flat, strict=True):
                draw(chart, ax)
    if plt.get_backend().lower() != "agg":
        plt.show()


def chart_png(chart: Chart, *, dpi: float = PRINT_DPI) -> bytes:
    """A chart as a PNG, 7 inches wide. It needs no screen.

    Parameters
    ----------
    chart : Chart
        One of a result's ``charts()``.
    dpi : float, default 200
        Pixels to the inch.

    Returns
    -------
    bytes
        The content of a PNG file.

    Examples
    --------
    >>> from simlib import generators, plots, randtests
    >>> result = randtests.chi_square(generators.named("minstd").random(100))
    >>> plots.chart_png(result.charts()[0], dpi=50)[1:4]
    b'PNG'
    """
    with course_style():
        fig = Figure(figsize=(WIDTH, HEIGHT))
        draw(chart, fig.subplots())
        return png(fig, dpi)


def _charts_of(result: Explained) -> list[Chart]:
    charts = result.charts() if isinstance(result, Explained) else []
    if not charts:
        raise InputError(_("This has no picture. Pass the result of a test that applies."))
    return charts


def _plain(text: str) -> str:
    """Text that matplotlib will not take for a formula."""
    return text.replace("$", r"\$")


def _counts_along_x(chart: Chart) -> bool:
    xs = [np.asarray(layer.x) for layer in chart.layers if isinstance(layer, Bars | Points | Line)]
    return bool(xs) and all(x.dtype.kind in "iu" for x in xs)


def _name_categories(ax: Axes, names: list[str]) -> None:
    # The place in the grid, unlike the position, is the same before and after a layout.
    place = ax.get_subplotspec()
    width = (place.get_position(ax.figure) if place else ax.get_position()).width  # type: ignore[arg-type]
    room = 80 * width * ax.figure.bbox.width / (WIDTH * ax.figure.dpi)
    crowded = len(names) * (max(map(len, names)) + 1) > room
    every = 1 + len(names) // 25
    ax.set_xticks(
        range(0, len(names), every),
        names[::every],
        rotation=35 if crowded else 0,
        ha="right" if crowded else "center",
        rotation_mode="anchor",
    )


def _add_legend(ax: Axes, chart: Chart) -> None:
    """Put the legend where it hides nothing: in a strip above bars, else in the emptiest corner."""
    if chart.ylim or chart.ylog or not any(isinstance(layer, Bars) for layer in chart.layers):
        ax.legend()
        return
    entries = sum(bool(layer.label) for layer in chart.layers)
    in_a_row = len(ax.figure.axes) == 1 and entries <= 3
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + (high - low) * (0.14 if in_a_row else 0.04 + 0.11 * entries))
    ax.legend(loc="upper right", ncols=entries if in_a_row else 1, borderaxespad=0)


def _draw_layer(layer: Layer, ax: Axes) -> None:
    look: dict[str, Any] = {"color": ROLE_COLOURS[layer.role], "label": _plain(layer.label)}
    match layer:
        case Line(x, y, steps, dashed):
            style = "steps-post" if steps else "default"
            ax.plot(x, y, drawstyle=style, linestyle="--" if dashed else "-", **look)
        case Points(x, y):
            size = float(np.clip(75 / np.sqrt(np.size(x) or 1), 1.2, 5))
            ax.plot(x, y, "o", markersize=size, markeredgewidth=0, zorder=2.5, **look)
        case Bars():
            _draw_bars(layer, ax, look)
        case Band(x, low, high):
            ax.fill_between(x, low, high, alpha=0.2, linewidth=0, **look)
        case Rule(x, y):
            look |= {"linewidth": 1.2, "linestyle": "--" if layer.role == "limit" else "-"}
            if x is not None:
                ax.axvline(x, **look)
            if y is not None:
                ax.axhline(y, **look)
        case Grid():
            _draw_grid(layer, ax)


def _draw_bars(bars: Bars, ax: Axes, look: dict[str, Any]) -> None:
    """All the bars as one collection, which is many times faster than ``ax.bar``."""
    x, y = np.asarray(bars.x, float), np.asarray(bars.y, float)
    half = np.asarray(bars.width, float) / 2
    corners = [(x - half, 0 * y), (x - half, y), (x + half, y), (x + half, 0 * y)]
    shapes = PolyCollection(
        list(np.transpose(corners, (2, 0, 1))),
        facecolor=look["color"],
        label=look["label"],
        edgecolor="white",
        linewidth=0.5 if x.size <= 100 else 0,
        alpha=0.85,
    )
    shapes.sticky_edges.y[:] = [0]
    ax.add_collection(shapes)


def _draw_grid(grid: Grid, ax: Axes) -> None:
    """Shade the cells, and write the values in them when they are few enough to read."""
    values = np.asarray(grid.values)
    low, high = min(0, values.min()), values.max()
    image = ax.imshow(
        values,
        extent=grid.extent,
        origin="lower",
        aspect="auto",
        cmap="Blues",
        interpolation="nearest",
        vmin=low,
    )
    if values.size > MOST_LABELLED_CELLS:
        ax.figure.colorbar(image, ax=ax)
        return
    left, right, bottom, top = grid.extent
    for (i, j), value in np.ndenumerate(values):
        x = left + (right - left) * (j + 0.5) / values.shape[1]
        y = bottom + (top - bottom) * (i + 0.5) / values.shape[0]
        colour = "white" if value > low + 0.6 * (high - low) else INK
        ax.text(x, y, f"{value:.4g}", ha="center", va="center", color=colour, fontsize=8)
