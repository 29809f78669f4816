"""The star discrepancy: how far a set of points is from filling every corner box fairly."""

from __future__ import annotations

from collections.abc import Iterator, Set, ValuesView
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Heading, Paragraph
from simlib.core.charts import Band, Chart, Line, Points
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.formatting import number, tex
from simlib.core.language import _
from simlib.core.samples import Floats, as_sample

MAX_PAIRS = 2**16
"""In two dimensions the work grows as n², so this is the most points that are taken."""
MAX_LISTED = 10**6
"""The most points that are taken from an iterator, which may have no end."""
DRAWN = 2048


@dataclass(frozen=True, eq=False)
class WorstBox(Explained):
    """The box, from the origin to ``corner``, whose share of the points is furthest from fair.

    :func:`worst_box` returns one.

    Attributes
    ----------
    corner : tuple of float
        The far corner of the box.
    inside : int
        The points in the box: with those on its far edges if it is overfull, else without.
    points : ndarray
        All the points, one in each row.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> box = montecarlo.worst_box([0.1, 0.2, 0.25, 0.9])
    >>> box.corner, box.inside, box.discrepancy
    ((0.25,), 3, 0.5)
    """

    corner: tuple[float, ...]
    inside: int
    points: Floats = field(repr=False)

    @property
    def volume(self) -> float:
        """Its length or area."""
        return float(np.prod(self.corner))

    @property
    def discrepancy(self) -> float:
        """The star discrepancy of the points."""
        return abs(self.inside / len(self.points) - self.volume)

    def blocks(self) -> Iterator[Block]:
        n = len(self.points)
        overfull = self.inside > n * self.volume
        box = " × ".join(f"[0, {number(t)}{']' if overfull else ')'}" for t in self.corner)
        yield Heading(_("Star discrepancy"))
        yield Paragraph(
            _(
                "The worst box is {box}. It holds {inside} of the {n} points, and its fair share "
                "is {fair}.",
                box=box,
                inside=self.inside,
                n=n,
                fair=number(n * self.volume, 2),
            )
        )
        yield Formula(
            rf"D_n^* = \left| \frac{{{self.inside}}}{{{n}}} - {tex(self.volume)} \right|"
            f" = {tex(self.discrepancy)}"
        )
        yield self._on_a_line() if len(self.corner) == 1 else self._in_a_square()

    def _on_a_line(self) -> Chart:
        u, (t,) = np.sort(self.points[:, 0]), self.corner
        kept = np.unique(np.linspace(0, len(u) - 1, DRAWN).astype(int))
        x, y = np.r_[0, u[kept], 1], np.r_[0, (kept + 1) / len(u), 1]
        layers = [
            Line(x, y, steps=True, label=_("share of the points")),
            Line([0, 1], [0, 1], dashed=True, role="theory", label=_("fair share")),
            Line([t, t], [t, self.inside / len(u)], role="limit", label=_("largest gap")),
        ]
        description = _("The share of the points below t, beside the diagonal.")
        return Chart(layers, xlabel="t", ylabel=_("share below t"), description=description)

    def _in_a_square(self) -> Chart:
        (s, t), shown = self.corner, self.points[:DRAWN]
        return Chart(
            [
                Band([0, s], [0, 0], [t, t], role="theory"),
                Points(shown[:, 0], shown[:, 1]),
                Line([0, s, s], [t, t, 0], role="limit"),
            ],
            xlabel="x",
            ylabel="y",
            xlim=(0, 1),
            ylim=(0, 1),
            square=True,
            description=_("The points in the unit square, with the worst box shaded."),
        )

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("discrepancy", "corner", "inside", "volume")}


def star_discrepancy(points: ArrayLike) -> float:
    """The largest gap between the volume of a box [0, t) and the share of the points in it.

    It is exact, for a list of numbers or of pairs. For numbers it equals the Kolmogorov–Smirnov
    statistic. SciPy's ``qmc.discrepancy(method="L2-star")`` is another quantity: the root mean
    square of the gaps.

    Parameters
    ----------
    points : array_like
        Numbers in [0, 1], or pairs of them.

    Returns
    -------
    float
        The gap, between 0 and 1.

    References
    ----------
    .. [1] H. Niederreiter, *Random Number Generation and Quasi-Monte Carlo Methods*, SIAM, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> montecarlo.star_discrepancy([0.125, 0.375, 0.625, 0.875])
    0.125
    >>> montecarlo.star_discrepancy([(0.5, 0.5)])
    0.75
    """
    return worst_box(points).discrepancy


def worst_box(points: ArrayLike) -> WorstBox:
    """The box at which :func:`star_discrepancy` is reached, as a worked solution.

    Parameters
    ----------
    points : array_like
        Numbers in [0, 1], or pairs of them.

    Returns
    -------
    WorstBox
        The box, its count of points and its picture.

    References
    ----------
    .. [1] H. Niederreiter, *Random Number Generation and Quasi-Monte Carlo Methods*, SIAM, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> box = montecarlo.worst_box([(0.25, 0.5), (0.75, 0.25)])
    >>> box.corner, box.inside, box.discrepancy
    ((0.75, 0.5), 2, 0.625)
    """
    p = as_points(points)
    reachable = p[(p < 1).all(axis=1)]  # No box [0, t) holds a point with a coordinate of 1.
    if p.shape[1] == 1:
        _gap, t, inside = _worst_of(np.append(np.sort(reachable[:, 0]), 1), 1, 1, _shares(len(p)))
        return WorstBox((t[1],), inside, p)
    _gap, corner, inside = max(_strips(reachable, len(p)))
    return WorstBox(corner, inside, p)


_Candidate = tuple[float, tuple[float, float], int]


def _shares(n: int) -> Floats:
    return np.arange(n + 1) / n


def _strips(points: Floats, n: int) -> Iterator[_Candidate]:
    """Sweep from left to right, keeping the heights of the points passed so far in order."""
    x, y = points[np.argsort(points[:, 0])].T
    edges, shares, heights = [0.0, *x.tolist(), 1.0], _shares(n), np.ones(len(x) + 1)
    for passed in range(len(x) + 1):
        if edges[passed] < edges[passed + 1]:
            yield _worst_of(heights[: passed + 1], edges[passed], edges[passed + 1], shares)
        if passed < len(x):
            place = int(np.searchsorted(heights[:passed], y[passed]))
            heights[place + 1 : passed + 1] = heights[place:passed]
            heights[place] = y[passed]


def _worst_of(heights: Floats, narrow: float, wide: float, shares: Floats) -> _Candidate:
    """The worst box with a width from ``narrow`` to ``wide``, over sorted heights that end in 1.

    The emptiest box is as wide as can be and stops just under a point. The fullest is as narrow
    as can be and just takes a point in.
    """
    lack = wide * heights - shares[: len(heights)]
    j = int(lack.argmax())
    emptiest = float(lack[j]), (wide, float(heights[j])), j
    if len(heights) == 1:
        return emptiest
    excess = shares[1 : len(heights)] - narrow * heights[:-1]
    j = int(excess.argmax())
    return max(emptiest, (float(excess[j]), (narrow, float(heights[j])), j + 1))


def as_points(points: Any) -> Floats:
    """A checked copy, with one row for each point and one or two columns."""
    if isinstance(points, Iterator | Set | ValuesView):  # NumPy sees no rows in zip(x, y).
        points = list(islice(points, MAX_LISTED + 1))
        if len(points) > MAX_LISTED:
            raise InputError(_("Give more than {limit} points as an array.", limit=MAX_LISTED))
    try:
        shape = np.shape(points)
    except ValueError as error:
        raise InputError(_("Every point must have the same number of coordinates.")) from error
    if len(shape) > 2 or (len(shape) == 2 and shape[1] > 2):
        raise InputError(
            _(
                "The exact star discrepancy is computed in one or two dimensions, with one row "
                "for each point, and these points have shape {shape}. In more dimensions, "
                "scipy.stats.qmc.discrepancy gives other measures of evenness.",
                shape=shape,
            )
        )
    dim = shape[1] if len(shape) == 2 else 1
    if dim == 2 and shape[0] > MAX_PAIRS:
        raise InputError(
            _("In two dimensions the limit is {limit} points. Take fewer.", limit=MAX_PAIRS)
        )
    p = as_sample(np.ma.ravel(points) if len(shape) == 2 else points).reshape(-1, dim)
    if (outside := ((p < 0) | (p > 1)).any(axis=1)).any():
        raise InputError(
            _(
                "Point {position} has a coordinate outside [0, 1]. Rescale the points first.",
                position=int(outside.argmax()) + 1,
            )
        )
    return p.copy()
