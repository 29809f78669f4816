"""The state graph of a small generator: each cycle a ring, with its tails growing outwards."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PathCollection
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.plots.style import BLUE, GREY, INK, ORANGE
from simlib.theory.state_graphs import StateGraph

__all__ = ["state_graph"]

MAX_DRAWN, MAX_LABELLED = 2048, 150
_RADIUS = 0.31  # Of a state's disc, where neighbouring states are about 1 apart.

Places = dict[Any, complex]


def state_graph(ax: Axes, graph: StateGraph, *, mark: bool = True, shape: float = 2.0) -> None:
    """Draw every state of a small generator, with an arrow to the next.

    States on a cycle are filled and those on a tail are hollow.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    graph : StateGraph
        What ``theory.state_graph`` returned, with at most 2,048 states.
    mark : bool, default True
        Whether the generator's own state has a heavy ring.
    shape : float, default 2
        The width of the room over its height.

    Examples
    --------
    >>> from simlib import generators, plots, theory
    >>> from simlib.plots import periods
    >>> fig, ax = plots.figure("One cycle through sixteen states.")
    >>> periods.state_graph(ax, theory.state_graph(generators.LCG(a=5, c=3, m=16, seed=7)))
    """
    if len(graph.successors) > MAX_DRAWN:
        message = _("At most {limit} states can be drawn. Take a smaller modulus.")
        raise InputError(message.format(limit=MAX_DRAWN))
    feeders = defaultdict(list)
    for state, following in graph.successors.items():
        if graph.tails[state]:
            feeders[following].append(state)
    rings = [_ring(cycle, feeders, graph.tails) for cycle in graph.cycles]
    places = _pack(rings, shape)
    _draw_arrows(ax, graph, places)
    _draw_states(ax, graph, places, mark)
    z = np.array(list(places.values()))
    ax.set_xlim(z.real.min() - 0.7, z.real.max() + 0.7)
    ax.set_ylim(z.imag.min() - 0.7, z.imag.max() + 0.9)
    ax.set_aspect("equal", anchor="N")
    ax.set_axis_off()


def _ring(
    cycle: Sequence[Any], feeders: Mapping[Any, list[Any]], tails: Mapping[Any, int]
) -> Places:
    """One cycle round the origin, clockwise. Each state has a wedge for all that leads to it."""
    members = list(cycle)
    for state in members:  # The list grows as it is read, from the cycle outwards.
        members += feeders[state]
    leaves: dict[Any, int] = {}
    for state in reversed(members):
        leaves[state] = sum(leaves[feeder] for feeder in feeders[state]) or 1
    wedge = 2 * math.pi / sum(leaves[state] for state in cycle)
    if len(cycle) == 1:
        wedge *= 0.8  # Leave the top free for the loop.
    start: dict[Any, float] = {}
    first = -leaves[cycle[0]] * wedge / 2 + (0.5, 1, -0.5)[min(len(cycle), 3) - 1] * math.pi
    for group, owner in [(cycle, None), *((feeders[state], state) for state in members)]:
        angle = first if owner is None else start[owner]
        for state in group:
            start[state], angle = angle, angle + leaves[state] * wedge
    radii = [0.0 if len(cycle) == 1 else 0.55 / math.sin(math.pi / len(cycle))]
    narrowest: dict[int, int] = {}
    for state in members[len(cycle) :]:
        narrowest[tails[state]] = min(narrowest.get(tails[state], len(members)), leaves[state])
    for count in narrowest.values():
        radii.append(max(radii[-1] + 1.1, 0.72 / (count * wedge)))
    angles = {state: start[state] + leaves[state] * wedge / 2 for state in members}
    return {state: radii[tails[state]] * np.exp(-1j * angles[state]) for state in members}


def _pack(rings: list[Places], shape: float) -> Places:
    """Set the rings in rows, like words on a page, with the width that lets them be largest."""
    boxes = []
    for ring in rings:
        z = np.array(list(ring.values()))
        corner = complex(z.real.min(), z.imag.min())
        size = complex(z.real.max(), z.imag.max()) - corner
        boxes.append((corner + size / 2, size + 1.25 + 1.35j))

    def arrange(width: float) -> tuple[float, list[complex]]:
        rows: list[list[complex]] = [[]]
        used = 0.0
        for _centre, size in boxes:
            if rows[-1] and used + size.real > width:
                rows.append([])
                used = 0.0
            rows[-1].append(size)
            used += size.real
        centres, top, widest = [], 0.0, 0.0
        for row in rows:
            height, left = max(s.imag for s in row), -sum(s.real for s in row) / 2
            for size in row:
                centres.append(complex(left + size.real / 2, top - height / 2))
                left += size.real
            top, widest = top - height, max(widest, 2 * left)
        return max(widest, -top * shape), centres

    total = sum(size.real for _centre, size in boxes) + 1
    centres = min(map(arrange, np.geomspace(total, 1, 40)), key=lambda plan: plan[0])[1]
    return {
        state: z - middle + centre
        for ring, (middle, _size), centre in zip(rings, boxes, centres, strict=True)
        for state, z in ring.items()
    }


def _xy(z: Any) -> Any:
    return np.stack([np.real(z), np.imag(z)], axis=-1)


def _draw_arrows(ax: Axes, graph: StateGraph, places: Places) -> None:
    shafts, heads = [], []
    for state, following in graph.successors.items():
        here, there = places[state], places[following]
        if state == following:
            path = here + 0.47j + 0.24 * np.exp(1j * np.linspace(3.9, -0.75, 20))
        else:
            way = (there - here) / abs(there - here)
            aside = 0.13j * way if graph.successors[following] == state else 0
            path = np.array([here + _RADIUS * way, there - 1.1 * _RADIUS * way]) + aside
        back = (path[-3:][0] - path[-1]) / abs(path[-3:][0] - path[-1])
        shafts.append(_xy(path))
        heads.append(_xy(path[-1] + back * np.array([0.15 + 0.08j, 0, 0.15 - 0.08j])))
    width = 1.0 if len(places) <= MAX_LABELLED else 0.4
    arrows = LineCollection([*shafts, *heads], colors="#555555", linewidths=width, snap=False)
    ax.add_collection(arrows)


def _draw_states(ax: Axes, graph: StateGraph, places: Places, mark: bool) -> None:
    cyclic = [graph.tails[state] == 0 for state in places]
    marked = [mark and state == graph.state for state in places]
    thin = 0.9 if len(places) <= MAX_LABELLED else 0.4
    ax.add_collection(
        EllipseCollection(
            2 * _RADIUS,
            2 * _RADIUS,
            0,
            units="xy",
            offsets=_xy(list(places.values())),
            offset_transform=ax.transData,
            facecolors=[BLUE if on else "white" for on in cyclic],
            edgecolors=[
                ORANGE if m else BLUE if c else GREY for m, c in zip(marked, cyclic, strict=True)
            ],
            linewidths=[2.6 if m else thin for m in marked],
            zorder=3,
        )
    )
    if len(places) <= MAX_LABELLED:
        # Outlines in data units keep the labels inside their discs at any size of figure.
        labels = [
            _label(state).transformed(Affine2D().translate(z.real, z.imag))
            for state, z in places.items()
        ]
        colours = ["white" if on else INK for on in cyclic]
        ax.add_collection(PathCollection(labels, facecolors=colours, linewidths=0, zorder=4))


@lru_cache(maxsize=1024)
def _label(state: Any) -> Path:
    outline = TextPath((0, 0), str(state).strip("()").replace(" ", ""), size=1)
    points = np.asarray(outline.vertices)[np.asarray(outline.codes) != Path.CLOSEPOLY]
    left, right = points[:, 0].min(), points[:, 0].max()
    scale = min(0.38, 1.6 * _RADIUS / (right - left))
    return outline.transformed(Affine2D().translate(-(left + right) / 2, -0.365).scale(scale))
