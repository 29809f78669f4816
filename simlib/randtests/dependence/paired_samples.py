"""Samples of scalars or of vectors, checked, and the limits of the methods that use them."""

from __future__ import annotations

import numpy as np

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats, as_sample

MAX_QUADRATIC = 5000
"""The most observations for a method that stores an n × n matrix (200 MB at this size)."""

MAX_COORDINATES = 1000


def as_points(values: object) -> Floats:
    """One row for each observation. A flat sample becomes one column."""
    try:
        table = np.asanyarray(values)
    except ValueError as error:
        raise InputError(
            _("The rows have different lengths. Give every observation the same coordinates.")
        ) from error
    if table.ndim == 2:
        return as_sample(table.ravel()).reshape(table.shape)
    return as_sample(values)[:, None]


def as_pair(x: object, y: object) -> tuple[Floats, Floats]:
    """Two samples with the same number of rows, each moved so that distances keep their digits."""
    first, second = as_points(_near_zero(x)), as_points(_near_zero(y))
    if len(first) != len(second):
        raise InputError(
            _(
                "x has {x} observations and y has {y}. They must come in pairs, one pair to a row.",
                x=len(first),
                y=len(second),
            )
        )
    if len(first) < 2:
        raise InputError(_("At least two observations are needed, one to a row."))
    return first, second


def _near_zero(values: object) -> object:
    """Subtract the least of whole numbers too large for a float, such as 64-bit states."""
    if isinstance(values, np.ndarray):
        if values.dtype.kind not in "iuO" or np.ma.is_masked(values) or values.size == 0:
            return values
        if values.dtype.kind != "O" and max(-int(values.min()), int(values.max())) < 2**53:
            return values
    elif not isinstance(values, list | tuple):
        return values
    try:
        exact = np.array(values, dtype=object)
    except ValueError:
        return values
    if exact.size == 0 or not all(isinstance(v, int | np.integer) for v in exact.flat):
        return values
    exact = np.asarray(np.frompyfunc(int, 1, 1)(exact))
    return exact - exact.min(axis=0) if max(map(abs, exact.flat)) >= 2**53 else values


def standardised(x: Floats) -> tuple[Floats, float]:
    """``x`` centred and shrunk into [−1, 1], where no square overflows; and the scale."""
    centred = x - (x.min(axis=0) / 2 + x.max(axis=0) / 2)
    scale = float(np.abs(centred).max())
    return centred / (scale or 1.0), scale


def distances(x: Floats) -> Floats:
    """The n × n matrix of Euclidean distances."""
    from scipy.spatial.distance import cdist

    if len(x) > MAX_QUADRATIC or x.shape[1] > MAX_COORDINATES:
        raise InputError(
            _(
                "This method compares every pair of observations, so it takes at most {limit} of "
                "them, with {width} coordinates; here are {n}, with {d}. Use a part of the sample. "
                "The distance correlation of two scalars has no such limit.",
                limit=MAX_QUADRATIC,
                width=MAX_COORDINATES,
                n=len(x),
                d=x.shape[1],
            )
        )
    return np.asarray(cdist(x, x))


def double_centre(matrix: Floats) -> Floats:
    """Make every row and column of a symmetric matrix sum to zero, in place."""
    means = matrix.mean(axis=0)
    matrix -= means
    matrix -= (means - means.mean())[:, None]
    return matrix
