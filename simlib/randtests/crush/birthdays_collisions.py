"""Points thrown into very many cells: the birthday spacings test and the collision test."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simlib.core.checks import probability, whole
from simlib.core.errors import InputError
from simlib.core.language import N_, _
from simlib.core.results import TestResult
from simlib.core.samples import Ints
from simlib.randtests.crush.stream import Numbers, as_stream, checked_drop, digits
from simlib.randtests.crush.two_tailed_results import Setup, against_poisson, inapplicable

MAX_POINTS = 10**7
MAX_CELL_BITS = 62


def birthday_spacings(
    gen: Numbers,
    *,
    n: int = 10_000,
    divisions: int = 2**18,
    dim: int = 2,
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """Marsaglia's test of whether the distances between points repeat, as they do on a lattice.

    Each point falls in one of k = divisions^dim cells, its "birthday". The birthdays are sorted,
    and the spacings between neighbours that repeat an earlier spacing are counted. The count is
    close to Poisson with mean n³/(4k).

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 10,000
        How many points, at most 10⁷.
    divisions : int, default 2**18
        The parts into which each axis is cut.
    dim : int, default 2
        How many successive numbers make a point.
    drop : int, default 0
        Leading bits to drop from each number.
    alpha : float, default 0.05
        The level of significance, shared between the two tails.

    Returns
    -------
    TestResult
        Its ``.statistic`` is the count, and ``.expected`` its mean. A ``.pvalue`` near 0 or near 1
        rejects.

    References
    ----------
    .. [1] P. L'Ecuyer and R. Simard, *TestU01: a C library for empirical testing of random number
       generators*, ACM Transactions on Mathematical Software 33, 2007.
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> result = randtests.birthday_spacings(generators.named("minstd", seed=1))
    >>> round(result.expected, 2), result.statistic > 30, result.verdict
    (3.64, True, 'reject')
    """
    n, divisions, dim, drop = _checked(n, divisions, dim, drop)
    k = divisions**dim
    setup = Setup(
        name="birthday_spacings",
        label=N_("Birthday spacings"),
        about=N_(
            "{n} points of dimension {dim} fall in a grid of k numbered cells, with {divisions} "
            "divisions on each axis. The cell numbers are sorted, and Y counts the spacings "
            "between neighbours that repeat an earlier spacing."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"divisions": divisions, "dim": dim, "drop": drop},
    )
    mean = n**3 / (4 * k)
    # The true mean is lower by about mean²/n, which must be small beside the deviation √mean.
    if mean**1.5 > n / 10:
        reason = _(
            "The cells are too few for so many points, and the Poisson law does not hold. "
            "Lower n, or raise divisions."
        )
        return inapplicable(setup, reason)
    birthdays = _cell_numbers(gen, n, divisions, dim, drop)
    birthdays.sort()
    spacings = np.empty_like(birthdays)
    np.subtract(birthdays[1:], birthdays[:-1], out=spacings[1:])
    spacings[0] = birthdays[0] + k - birthdays[-1]  # The year is a circle.
    return against_poisson(setup, _repeats(spacings), mean, r"\frac{n^3}{4k}")


def collisions(
    gen: Numbers,
    *,
    n: int = 100_000,
    divisions: int = 2**12,
    dim: int = 2,
    drop: int = 0,
    alpha: float = 0.05,
) -> TestResult:
    """The test of how often a point falls in a cell that is already taken.

    With many more cells than points, the count is close to Poisson. For k = divisions^dim cells its
    mean is near n²/(2k).

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, a seed for PCG64, or a sample in [0, 1], which is read from its start.
    n : int, default 100,000
        How many points, at most 10⁷.
    divisions : int, default 2**12
        The parts into which each axis is cut.
    dim : int, default 2
        How many successive numbers make a point.
    drop : int, default 0
        Leading bits to drop from each number.
    alpha : float, default 0.05
        The level of significance, shared between the two tails.

    Returns
    -------
    TestResult
        Its ``.statistic`` is the count, and ``.expected`` its mean. A ``.pvalue`` near 0 or near 1
        rejects.

    References
    ----------
    .. [1] P. L'Ecuyer and R. Simard, *TestU01: a C library for empirical testing of random number
       generators*, ACM Transactions on Mathematical Software 33, 2007.
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> result = randtests.collisions(generators.named("randu", seed=1), divisions=2**8, dim=3)
    >>> round(result.expected), result.verdict
    (297, 'reject')
    """
    n, divisions, dim, drop = _checked(n, divisions, dim, drop)
    k = divisions**dim
    setup = Setup(
        name="collisions",
        label=N_("Collisions"),
        about=N_(
            "{n} points of dimension {dim} fall in a grid of k cells, with {divisions} divisions "
            "on each axis. Y counts the points that fall in a cell already taken."
        ),
        n=n,
        alpha=probability(alpha),
        settings={"divisions": divisions, "dim": dim, "drop": drop},
    )
    if k < 8 * n:
        reason = _(
            "The collision test needs at least eight cells for each point. "
            "Lower n, or raise divisions."
        )
        return inapplicable(setup, reason)
    cells = _cell_numbers(gen, n, divisions, dim, drop)
    count = _repeats(cells.astype(np.uint32) if k <= 2**32 else cells)  # Short words sort faster.
    return against_poisson(setup, count, _mean_collisions(n, k), r"n - k + k(1 - 1/k)^n")


def _mean_collisions(n: int, k: int) -> float:
    """n − k + k(1 − 1/k)^n by the binomial theorem, since its large terms cancel."""
    return math.fsum((-1) ** j * math.comb(n, j) / k ** (j - 1) for j in range(2, 16))


def _checked(n: int, divisions: int, dim: int, drop: int) -> tuple[int, int, int, int]:
    divisions = whole(divisions, "divisions", low=2, high=2**52)
    dim = whole(dim, "dim", low=1, high=MAX_CELL_BITS)
    if divisions**dim > 2**MAX_CELL_BITS:
        message = _("There can be at most 2^{bits} cells. Lower divisions or dim.")
        raise InputError(message.format(bits=MAX_CELL_BITS))
    return whole(n, "n", low=2, high=MAX_POINTS), divisions, dim, checked_drop(drop, divisions)


def _cell_numbers(gen: Numbers, n: int, divisions: int, dim: int, drop: int) -> Ints:
    """The cell of each point: its coordinates read as the digits of one number."""
    cells, start = np.zeros(n, dtype=np.int64), 0
    for points in as_stream(gen).groups(n, dim):
        part = cells[start : start + len(points)]
        for coordinate in digits(points, divisions, drop).T:
            part *= divisions
            part += coordinate
        start += len(points)
    return cells


def _repeats(values: NDArray[Any]) -> int:
    """How many values equal an earlier one. It sorts them in place."""
    values.sort()
    return int(np.count_nonzero(values[1:] == values[:-1]))
