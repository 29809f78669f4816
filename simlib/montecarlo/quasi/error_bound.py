"""The Koksma–Hlawka inequality: error ≤ variation of the function × discrepancy of the points."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.checks import real, whole
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.formatting import number, tex
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.formulas import doubts_in, read_limit
from simlib.formulas.parser import parse
from simlib.formulas.tree import variables_of
from simlib.montecarlo.estimation.functions import Function, FunctionLike, as_function
from simlib.montecarlo.quasi.discrepancy import worst_box

CELLS = {1: 2**16, 2: 2**9}
"""On each axis of the grid that measures a variation."""
SETTLED = 0.01
"""A variation is believed if doubling the grid adds less than this part of it."""


@dataclass(frozen=True)
class ErrorBound(Explained):
    """What :func:`koksma_hlawka` finds.

    Attributes
    ----------
    n : int
        The number of points.
    estimate, exact : float
        The mean of g over the points, and its integral.
    discrepancy : float
        The star discrepancy of the points.
    variation : float
        The variation of g, which may be infinite.
    notes : tuple of str
        How any doubtful part of a typed formula was read.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> found = montecarlo.koksma_hlawka("x", [0.25, 0.75])
    >>> found.discrepancy, round(found.variation, 6)
    (0.25, 1.0)
    """

    n: int
    estimate: float
    exact: float
    discrepancy: float
    variation: float
    notes: tuple[str, ...] = ()

    @property
    def error(self) -> float:
        """How far the mean over the points is from the integral."""
        return abs(self.estimate - self.exact)

    @property
    def bound(self) -> float:
        """What the inequality guarantees."""
        return self.variation * self.discrepancy

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("Koksma–Hlawka bound"))
        yield Table(
            ["n", _("Mean of g"), _("Integral"), _("Real error"), _("Bound")],
            [[self.n, self.estimate, self.exact, self.error, self.bound]],
            decimals=6,
        )
        yield Formula(
            rf"V(g) \cdot D_n^* = {tex(self.variation)} \cdot {tex(self.discrepancy, 6)}"
            f" = {tex(self.bound, 6)}"
        )
        noise = 1e-12 * (abs(self.exact) + self.bound)
        if math.isinf(self.variation):
            yield Note(
                _(
                    "The variation of g keeps growing as the grid is refined, or g is unbounded. "
                    "The inequality then promises nothing, though the error may still be small."
                )
            )
        elif self.error > self.bound + noise:
            yield Note(
                _(
                    "The error exceeds the bound, which the theorem forbids. Either the integral "
                    "is wrong, or g has detail too fine for the grid that measures its variation."
                )
            )
        elif self.error > noise:
            ratio = number(self.bound / self.error, 1)
            yield Paragraph(_("The bound is {ratio} times the real error.", ratio=ratio))
        yield from map(Note, self.notes)

    def _values(self) -> dict[str, Any]:
        return {**vars(self), "error": self.error, "bound": self.bound}


def koksma_hlawka(
    g: FunctionLike, points: ArrayLike, *, exact: float | str | None = None
) -> ErrorBound:
    """Average ``g`` over points of the unit interval or square: the real error and its bound.

    Parameters
    ----------
    g : function, text or number
        A function of x, or of x and y, as for :func:`integrate`.
    points : array_like
        Numbers in [0, 1], or pairs of them.
    exact : number or text, optional
        The integral. By default it is found by quadrature.

    Returns
    -------
    ErrorBound
        The error, and the variation times the discrepancy, which it cannot exceed.

    References
    ----------
    .. [1] H. Niederreiter, *Random Number Generation and Quasi-Monte Carlo Methods*, SIAM, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> found = montecarlo.koksma_hlawka("x^2", [0, 0.5, 0.25, 0.75], exact="1/3")
    >>> round(found.error, 4), round(found.bound, 4)
    (0.1146, 0.25)
    """
    box = worst_box(points)
    n, dim = box.points.shape
    f = _function(g, dim)
    values = f.values(box.points.T)
    if not (finite := np.isfinite(values)).all():
        raise InputError(
            _(
                "g has no finite value at the point ({point}), so it has no mean over these "
                "points. Change g or the points: unscrambled sequences begin at 0.",
                point=", ".join(f"{x:g}" for x in box.points[finite.argmin()]),
            )
        )
    estimate = float(values.mean())
    integral = _quadrature(f, dim) if exact is None else real(read_limit(exact, "exact"), "exact")
    notes = tuple(str(d) for text in (g, exact) if isinstance(text, str) for d in doubts_in(text))
    return ErrorBound(n, estimate, integral, box.discrepancy, variation(g, dim=dim), notes)


def variation(g: FunctionLike, *, dim: int = 1) -> float:
    """The total variation of ``g`` on [0, 1], or Hardy and Krause's on the unit square.

    It is summed on a fine grid, so it can miss narrower detail. It is ``inf`` if g is infinite on
    the grid, or if the sum is still growing as the grid is refined.

    Parameters
    ----------
    g : function, text or number
        A function of x, or of x and y, as for :func:`integrate`.
    dim : int, default 1
        1 for the interval, or 2 for the square.

    Returns
    -------
    float
        The variation.

    References
    ----------
    .. [1] H. Niederreiter, *Random Number Generation and Quasi-Monte Carlo Methods*, SIAM, 1992.

    Examples
    --------
    >>> from simlib import montecarlo
    >>> round(montecarlo.variation("sin(2*pi*x)"), 6), round(montecarlo.variation("x*y", dim=2), 6)
    (4.0, 3.0)
    >>> montecarlo.variation(lambda x, y: x + y < 1, dim=2)
    inf
    """
    dim = whole(dim, "dim", low=1, high=2)
    values = _on_grid(_function(g, dim), dim)
    if np.isinf(values).any():
        return math.inf
    with np.errstate(over="ignore", invalid="ignore"):
        fine, coarse = _grid_sum(values), _grid_sum(values[(slice(None, None, 2),) * dim])
    if fine <= 1e-10 * np.abs(values).max():  # A constant, but for rounding.
        return 0.0
    return fine if fine - coarse <= SETTLED * fine and math.isfinite(fine) else math.inf


def _function(g: FunctionLike, dim: int) -> Function:
    """g on the unit interval or square, where there are no limits for an error to point to."""
    used = variables_of(parse(g)) if isinstance(g, str) else set()
    letters = {name for name in used if len(name) == 1}
    if len(letters) > dim or (dim == 2 and letters - {"x", "y"}):
        raise InputError(
            _(
                "The formula uses {used}. On the interval, write it in x alone. On the square, "
                "write it in x and y, and give dim=2 or points with two coordinates.",
                used=", ".join(sorted(used)),
            )
        )
    return as_function(g, dim)


def _finite(f: Function, x: Floats) -> Floats:
    y = f.values(x)
    if not (finite := np.isfinite(y)).all():
        raise InputError(
            _(
                "g has no finite value at {point}. Choose a function that is defined everywhere "
                "between 0 and 1.",
                point=f.point(x[:, finite.argmin()]),
            )
        )
    return y


def _on_grid(f: Function, dim: int) -> Floats:
    axis = np.linspace(0, 1, CELLS[dim] + 1)
    x = np.array(np.meshgrid(*[axis] * dim, indexing="ij")).reshape(dim, -1)
    y = np.array(f.values(x))
    if (undefined := np.isnan(y)).any():  # Such as sin(x)/x at 0: look just beside the point.
        beside = x[:, undefined]
        toward = np.where(beside < 1, 1, -1) * np.arange(1, dim + 1)[:, None]
        near, nearer = (_finite(f, beside + gap * toward) for gap in (1e-7, 1e-9))
        size = np.abs(y[~undefined]).max(initial=0)
        y[undefined] = np.where(np.abs(near - nearer) <= SETTLED * size, nearer, np.inf)
    return y.reshape((len(axis),) * dim)


def _grid_sum(values: Floats) -> float:
    """In a square: the mixed differences, and the variation along the top and right edges."""
    if values.ndim == 1:
        return float(np.abs(np.diff(values)).sum())
    mixed = float(np.abs(np.diff(np.diff(values, axis=0), axis=1)).sum())
    return mixed + _grid_sum(values[-1]) + _grid_sum(values[:, -1])


def _quadrature(f: Function, dim: int) -> float:
    from scipy.integrate import cubature

    found = cubature(
        lambda x: _finite(f, x.T),
        [0] * dim,
        [1] * dim,
        rtol=1e-10,
        atol=1e-12,
        max_subdivisions=200,
    )
    if found.status != "converged":
        raise InputError(
            _(
                "The integral of g could not be found precisely enough. Choose a smoother g or, "
                "in code, give the integral with exact=."
            )
        )
    return float(found.estimate)
