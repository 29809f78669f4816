"""Figures that carry a text description, and their PNG images."""

from __future__ import annotations

import io
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from simlib.plots.style import HEIGHT, WIDTH, course_style


class DescribedFigure(Figure):
    """A figure whose text form, which a notebook stores beside the image, is its description."""

    description = ""

    def __repr__(self) -> str:
        return f"<Figure: {self.description}>"


def figure(
    description: str,
    *,
    columns: int = 1,
    rows: int = 1,
    height: float = HEIGHT,
    width: float = WIDTH,
    **options: Any,
) -> tuple[Figure, Any]:
    """``plt.subplots`` in the course's style, with a sentence that says what the figure shows.

    The description is the figure's caption in handouts, and what a screen reader gets.

    Parameters
    ----------
    description : str
        What the figure shows, in a sentence.
    columns, rows : int, default 1
        How many axes there are across and down.
    height, width : float, default 3.2 and 7
        The size in inches. The default width is that of a handout's text.
    **options
        Passed on to ``Figure.subplots``, such as ``sharey=True``.

    Returns
    -------
    fig : matplotlib.figure.Figure
        The figure.
    ax : matplotlib.axes.Axes or array of them
        Its axes.

    Examples
    --------
    >>> from simlib import plots
    >>> fig, (left, right) = plots.figure("Two histograms.", columns=2)
    >>> fig
    <Figure: Two histograms.>
    """
    import matplotlib.pyplot as plt

    with course_style():
        fig = plt.figure(figsize=(width, height), FigureClass=DescribedFigure)
        axes = fig.subplots(rows, columns, **options)
    assert isinstance(fig, DescribedFigure)
    fig.description = " ".join(description.split())
    return fig, axes


def png(fig: Figure, dpi: float) -> bytes:
    """The figure as a PNG, compressed lightly because panels need it at once."""
    canvas: Any = fig.canvas if isinstance(fig.canvas, FigureCanvasAgg) else FigureCanvasAgg(fig)
    if fig.dpi != dpi:
        fig.set_dpi(dpi)
    canvas.draw()
    buffer = io.BytesIO()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.save(buffer, "png", compress_level=1)
    return buffer.getvalue()
