"""The places in a box at which an integrand may have a pole or a jump."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from simlib.core.samples import Floats
from simlib.montecarlo.estimation.functions import Coded, Function
from simlib.montecarlo.estimation.reliability.finite_differences import (
    Field,
    in_a_box,
    is_slow,
    on_a_line,
    quietly,
    roughest,
    scattered,
)
from simlib.montecarlo.estimation.reliability.formula_parts import jump_markers, pole_markers, steps
from simlib.montecarlo.estimation.substitutions import Axis, place

MAX_CLOUD_DIM = 6
"""In more variables a pole at a single point is found only at the origin or at two corners."""
_CLOUD = 2048


class SingularPoints:
    """A function on the part of a box in which points are drawn.

    ``extreme`` is the u that gave a sample's most extreme value, round which it is searched too.
    """

    def __init__(
        self,
        g: Function,
        axes: Sequence[Axis],
        extreme: Floats | None = None,
        *,
        may_hurry: bool = False,
    ) -> None:
        self.may_hurry = may_hurry
        self.g, self.axes, self.dim = g, axes, len(axes)
        self.limits = np.array([axis.reached() for axis in axes]).T
        self._box = [Axis(low, high) for low, high in self.limits.T]
        self.bases = self._inside(0.1 + 0.8 * scattered(self.dim, min(self.dim, 2))).T
        """Ordinary points, through which lines are searched."""
        self.extreme = [] if extreme is None else [self._inside(extreme[:, None])[:, 0]]
        length = self.limits[1] - self.limits[0]
        self.scale = np.where(np.isfinite(length), length, 1.0)
        self.markers = pole_markers(g) if g.tex else [g]

    @cached_property
    def slow(self) -> bool:
        """Whether g is so dear that only the ends, a coarse grid and the extreme are searched."""
        g, point = self.g, self.bases[0]
        quietly(g.values, point[:, None])  # That shows whether it takes arrays.
        one_by_one = isinstance(g, Coded) and not g.on_arrays
        return self.may_hurry and one_by_one and is_slow(g.values, point)

    @cached_property
    def breaks(self) -> list[Floats]:
        """For each variable, the values at which g may jump."""
        lines = self.on_lines + [
            found for f in jump_markers(self.g) for found in self._along_lines(f.values)
        ]
        return [
            np.unique([x for axis, _, values in lines if axis == j for x in values])
            for j in range(self.dim)
        ]

    @cached_property
    def jump_points(self) -> list[Floats]:
        """Points at which g may jump, on the edge of a region that no line need cross."""
        if not self.g.tex:
            return self.in_clouds[0][1]
        return [x for f in jump_markers(self.g) for x in self._clouds(f.values)]

    @cached_property
    def in_clouds(self) -> list[tuple[Function, list[Floats]]]:
        """Each marker of a possible pole, with the points to which it leads."""
        # A comparison may switch a pole off at the very point that its marker leads to.
        markers = self.markers + [self.g] * bool(self.markers and steps(self.g))
        return [(f, list(self._clouds(f.values))) for f in markers]

    def _clouds(self, f: Field) -> Iterator[Floats]:
        """Spikes of f that a line would miss: near its roughest point, and its most extreme."""
        if not 1 < self.dim <= MAX_CLOUD_DIM or self.slow:
            return
        x, width = self._cloud
        y = quietly(f, x)
        extreme = np.nan_to_num(np.abs(y - np.median(y))).argmax()
        rough = np.abs(x - roughest(f, x, width / 32, self.limits)[0][:, None]).sum(axis=0)
        starts = [(x[:, i], width[:, i]) for i in {int(rough.argmin()), int(extreme)}]
        for start, size in starts + [(x, np.median(width, axis=1) / 2) for x in self.extreme]:
            if (point := in_a_box(f, start, size, self.limits)) is not None:
                yield point

    @cached_property
    def _cloud(self) -> tuple[Floats, Floats]:
        """Points all over the box, and a few times the distance between neighbours."""
        u = scattered(self.dim, _CLOUD)
        x = place(self._box, u)
        stretch = [
            np.broadcast_to(box.place(row)[1], _CLOUD)
            for box, row in zip(self._box, u, strict=True)
        ]
        spacing = 2 / _CLOUD ** (1 / self.dim)
        return x, spacing * np.minimum(stretch, self.scale[:, None] + 4 * np.abs(x))

    def _inside(self, u: Floats) -> Floats:
        """The points that go with u, or others if those fall outside the limits."""
        x, (low, high) = place(self.axes, u), self.limits[:, :, None]
        return np.where((low < x) & (x < high), x, place(self._box, u))

    def _along_lines(self, f: Field) -> list[tuple[int, Floats, Floats]]:
        """Each line's variable and base, and the values of that variable at the spikes of f."""
        quick = isinstance(self.g, Coded) and self.g.on_arrays
        windows = 4 if self.slow else max((512 if quick else 128) // self.dim**2, 4)
        bases = [*self.extreme, *self.bases][: 2 if 1 < self.dim <= MAX_CLOUD_DIM else 1]
        return [
            (j, base, on_a_line(f, base, j, self.limits[:, j], windows))
            for base in bases
            for j in range(self.dim)
        ]

    @cached_property
    def on_lines(self) -> list[tuple[int, Floats, Floats]]:
        """Where lines cross a possible pole."""
        fields: list[Field] = [f.values for f in self.markers]
        if np.ndim(self.log_weight(self.bases.T)):  # A density may be 0 inside its range.
            fields.append(lambda x: np.asarray(self.log_weight(x)))
        return [found for f in fields for found in self._along_lines(f)]

    def log_weight(self, x: Floats) -> Floats | float:
        """−ln of the density with which x is drawn, to within a bounded amount."""
        return sum(axis.log_weight(row) for axis, row in zip(self.axes, x, strict=True))
