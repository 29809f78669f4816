"""Samples with a known structure, on which to try the tests of this package."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from simlib.core.checks import one_of, real, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_numpy

MAX_VALUES = 10**7

_SHAPES: dict[str, Callable[[Floats, Floats], tuple[Floats, Floats]]] = {
    "line": lambda s, t: (s, s),
    "parabola": lambda s, t: (s, 2 * s**2 - 1),
    "circle": lambda s, t: (np.cos(np.pi * s), np.sin(np.pi * s)),
    "cross": lambda s, t: (s, s * np.sign(t)),
    "stripes": lambda s, t: (s, (16 * s) % 2 - 1),
    "independent": lambda s, t: (s, t),
}
SHAPES = tuple(_SHAPES)


def shape(name: str, n: int, *, noise: float = 0.0, rng: RngLike = None) -> tuple[Floats, Floats]:
    """Pairs on a known shape in [−1, 1]², blurred by normal noise.

    Parameters
    ----------
    name : str
        "line", "parabola", "circle", "cross", "stripes" or "independent".
    n : int
        How many pairs.
    noise : float, default 0
        The standard deviation of the blur, in each coordinate.
    rng : int or generator, optional
        A seed, or a generator of simlib, NumPy or Python's ``random``. By default the result
        differs each time.

    Returns
    -------
    x, y : ndarray
        The two coordinates.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib.randtests.dependence import shapes
    >>> x, y = shapes.shape("circle", 5, rng=1)
    >>> np.hypot(x, y).round(9).tolist()
    [1.0, 1.0, 1.0, 1.0, 1.0]
    """
    draw, n = _SHAPES[one_of(name, "name", SHAPES)], whole(n, "n", low=1, high=MAX_VALUES)
    if (noise := real(noise, "noise")) < 0:
        raise InputError(_("noise must be 0 or more, not {value}.", value=noise))
    source = as_numpy(rng)
    x, y = draw(*source.uniform(-1, 1, (2, n)))
    blur = noise * source.standard_normal((2, n))
    return x + blur[0], y + blur[1]


def one_bent_coordinate(n: int, dim: int, *, power: float, rng: RngLike = None) -> Floats:
    """Uniform points whose first coordinate is raised to a power.

    Parameters
    ----------
    n : int
        How many points.
    dim : int
        Their dimension. With the same ``rng`` and ``n``, a larger one only adds coordinates.
    power : float
        The power; 1 bends nothing.
    rng : int or generator, optional
        A seed, or a generator of simlib, NumPy or Python's ``random``. By default the result
        differs each time.

    Returns
    -------
    ndarray
        One row for each point.

    Examples
    --------
    >>> from simlib.randtests.dependence import shapes
    >>> shapes.one_bent_coordinate(100, 3, power=2, rng=1).shape
    (100, 3)
    """
    n = whole(n, "n", low=1, high=MAX_VALUES)
    dim = whole(dim, "dim", low=1, high=MAX_VALUES // n)
    if (power := real(power, "power")) <= 0:
        raise InputError(_("power must be positive, not {value}.", value=power))
    coordinates = as_numpy(rng).random((dim, n))
    coordinates[0] **= power
    return coordinates.T
