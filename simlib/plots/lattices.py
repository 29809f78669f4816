"""A generator's consecutive pairs in the square and triples in the cube, with their planes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import ArrayLike

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats, as_uniforms
from simlib.plots.style import BLUE, GREY, ORANGE
from simlib.theory.spectral import SpectralResult

__all__ = ["edge_on", "pairs", "triples"]

MAX_POINTS = 50_000
MAX_PLANES = 100
"""More planes than this would only tint the picture, and are left out."""

_CORNERS = np.array(list(product((0.0, 1.0), repeat=3)))
_EDGES = np.array([(p, q) for p, q in combinations(_CORNERS, 2) if np.abs(p - q).sum() == 1])


def pairs(ax: Axes, u: ArrayLike, *, planes: SpectralResult | None = None) -> None:
    """Plot the pairs (uᵢ, uᵢ₊₁), with the lines of a spectral test in dimension 2 if given.

    The first 50,000 values are drawn, and the lines only if there are at most 100.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    u : array_like
        Numbers in [0, 1], in the order in which they came.
    planes : SpectralResult, optional
        The spectral test in dimension 2, whose lines are drawn.

    Examples
    --------
    >>> from simlib import generators, plots
    >>> from simlib.plots import lattices
    >>> fig, ax = plots.figure("Pairs on a lattice.")
    >>> lattices.pairs(ax, generators.LCG(a=21, c=1, m=256, seed=0).random(257))
    """
    points = _tuples(u, 2)
    if levels := _levels(planes, 2):
        assert planes is not None
        h = complex(*planes.vector)
        ends = [k * h / abs(h) ** 2 + np.array([-2j, 2j]) * h / abs(h) for k in levels]
        lines = [np.column_stack([z.real, z.imag]) for z in ends]
        ax.add_collection(LineCollection(lines, colors=ORANGE, linewidths=0.9, zorder=1))
    _dots(ax, points)
    ax.set(xlim=(0, 1), ylim=(0, 1), xlabel="$u_i$", ylabel="$u_{i+1}$", aspect="equal")


def triples(
    ax: Axes,
    u: ArrayLike,
    *,
    azimuth: float = 20,
    elevation: float = 20,
    planes: SpectralResult | None = None,
) -> None:
    """Draw the triples (uᵢ, uᵢ₊₁, uᵢ₊₂) in a cube, seen from afar, on an ordinary flat Axes.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    u : array_like
        Numbers in [0, 1], in the order in which they came.
    azimuth, elevation : float, default 20
        Where the cube is seen from, in degrees.
    planes : SpectralResult, optional
        The spectral test in dimension 3, whose planes are outlined.

    Examples
    --------
    >>> from simlib import generators, plots
    >>> from simlib.plots import lattices
    >>> fig, ax = plots.figure("RANDU's planes, seen edge on.")
    >>> lattices.triples(ax, generators.named("randu").random(2000), azimuth=58.2)
    """
    turn, tilt = math.radians(azimuth), math.radians(elevation)
    right = [-math.sin(turn), math.cos(turn), 0]
    up = [-math.sin(tilt) * math.cos(turn), -math.sin(tilt) * math.sin(turn), math.cos(tilt)]

    def seen(points: ArrayLike) -> Floats:
        return np.asarray((np.asarray(points) - 0.5) @ np.array([right, up]).T)

    ax.add_collection(LineCollection(list(seen(_EDGES)), colors=GREY, linewidths=0.8))
    if levels := _levels(planes, 3):
        assert planes is not None
        outlines = [seen(side) for k in levels for side in _section(planes.vector, k)]
        ax.add_collection(LineCollection(outlines, colors=ORANGE, linewidths=0.7, zorder=1))
    _dots(ax, seen(_tuples(u, 3)))
    for axis, name in enumerate(("$u_i$", "$u_{i+1}$", "$u_{i+2}$")):
        # Name each direction beside an edge on the outline: the lowest, or else the leftmost.
        middles = seen([(p + q) / 2 for p, q in _EDGES if p[axis] != q[axis]])
        x, y = middles[np.argmin(middles[:, 0] if axis == 2 else middles[:, 1])]
        ax.text(x - 0.13 * (axis == 2), y - 0.12 * (axis < 2), name, ha="center", va="center")
    ax.set(xlim=(-0.93, 0.8), ylim=(-0.88, 0.88), aspect="equal")
    ax.set_axis_off()


def edge_on(vector: Sequence[int], *, elevation: float = 20) -> tuple[float, float]:
    """An azimuth and an elevation from which planes perpendicular to ``vector`` are seen as lines.

    The azimuth is below 180°. The elevation is the one asked for or its opposite, unless the
    planes are too flat to allow it.

    Parameters
    ----------
    vector : sequence of int
        Three coordinates, such as a spectral test's ``vector``.
    elevation : float, default 20
        The elevation wanted, in degrees.

    Returns
    -------
    azimuth, elevation : float
        The view, in degrees, for `triples`.

    Examples
    --------
    >>> [round(angle, 1) for angle in edge_on((9, -6, 1))]
    [58.2, 20.0]
    """
    x, y, z = vector
    level = math.hypot(x, y)
    steepest = math.atan2(level, abs(z))
    tilt = max(-steepest, min(steepest, math.radians(elevation)))
    cosine = max(-1.0, min(1.0, -z * math.tan(tilt) / level)) if level else 0.0
    behind, azimuth = divmod(math.degrees(math.atan2(y, x) + math.acos(cosine)) % 360, 180)
    return azimuth, math.degrees(-tilt if behind else tilt)


def _tuples(u: ArrayLike, dim: int) -> Floats:
    values = as_uniforms(u, minimum=dim)[:MAX_POINTS]
    return np.lib.stride_tricks.sliding_window_view(values, dim)


def _dots(ax: Axes, points: Floats) -> None:
    size = min(4.5, max(1.3, 60 / math.sqrt(len(points))))
    ax.plot(*points.T, "o", color=BLUE, markersize=size, markeredgewidth=0, clip_on=False)


def _levels(planes: SpectralResult | None, dim: int) -> list[float]:
    """The values of h·u on the planes that cut the cube."""
    if planes is None:
        return []
    if planes.dim != dim:
        raise InputError(_("This picture needs a spectral test with dim={dim}.", dim=dim))
    if planes.planes > MAX_PLANES:
        return []
    return [k + float(planes.offset) for k in planes.levels]


def _section(vector: Sequence[int], level: float) -> list[Floats]:
    """The sides of the polygon in which the plane h·u = level cuts the cube."""
    cuts = []
    for p, q in _EDGES:
        at_p, at_q = p @ vector - level, q @ vector - level
        if at_p * at_q <= 0 and at_p != at_q:
            cuts.append(p + (q - p) * at_p / (at_p - at_q))
    on_one_face = [(p, q) for p, q in combinations(cuts, 2) if ((p == q) & (p % 1 == 0)).any()]
    return [np.array(side) for side in on_one_face]
