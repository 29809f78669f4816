"""Measures that vanish only under independence: distance covariance and HSIC."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.checks import real
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.randtests.dependence.fast_distance_covariance import Scalars
from simlib.randtests.dependence.paired_samples import (
    as_pair,
    distances,
    double_centre,
    standardised,
)

SMALL = 250
"""Up to this many scalars, shuffling a matrix is quicker than the n log n method."""


@dataclass(frozen=True)
class Products:
    """The means of AᵢⱼBᵢⱼ, Aᵢⱼ² and Bᵢⱼ², for two doubly centred matrices."""

    xy: float
    xx: float
    yy: float

    @property
    def cosine(self) -> float:
        """xy on a scale from 0 to 1; it is 0 if either sample is constant."""
        return min(1.0, self.xy / math.sqrt(self.xx * self.yy)) if self.xx * self.yy > 0 else 0.0


class MatrixPair:
    """Two samples, each as an n × n matrix."""

    def __init__(self, a: Floats, b: Floats) -> None:
        self.a, self.b = double_centre(a), double_centre(b)
        self.cost = a.size
        """The work of one shuffle, in matrix entries."""

    def products(self) -> Products:
        a, b = self.a, self.b
        means = (float(np.vdot(p, q)) / a.size for p, q in ((a, b), (a, a), (b, b)))
        return Products(*(max(0.0, mean) for mean in means))

    def shuffled(self, rng: np.random.Generator) -> float:
        """``products().xy`` after pairing the observations at random."""
        order = rng.permutation(len(self.a))
        total = 0.0
        for start in range(0, len(order), 64):  # A few rows at a time stay in the cache.
            rows = slice(start, start + 64)
            total += float(np.vdot(self.a[rows], self.b[order[rows]].take(order, axis=1)))
        return total / self.a.size


class ScalarPair:
    """The same for the distances of two scalar samples, without the matrices."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self.x, self.y = Scalars(x), Scalars(y)
        self.cost = 100 * (len(x) + 1000)

    def products(self) -> Products:
        xy = self.x.covariance(self.y, self.y.ranks()[self.x.order])
        return Products(max(0.0, xy), self.x.variance(), self.y.variance())

    def shuffled(self, rng: np.random.Generator) -> float:
        return self.x.covariance(self.y, rng.permutation(self.x.n))


def distance_pair(x: Floats, y: Floats) -> tuple[MatrixPair | ScalarPair, float]:
    """The standardised samples, and the factor that turns their dCov into the samples' own."""
    (x, x_scale), (y, y_scale) = standardised(x), standardised(y)
    scale = math.sqrt(x_scale) * math.sqrt(y_scale)
    if x.shape[1] == y.shape[1] == 1 and len(x) > SMALL:
        return ScalarPair(x[:, 0], y[:, 0]), scale
    return MatrixPair(distances(x), distances(y)), scale


def distance_covariance(x: ArrayLike, y: ArrayLike) -> float:
    """The sample distance covariance (not squared), as R's ``energy::dcov``.

    Parameters
    ----------
    x, y : array_like
        n scalars, or n rows of coordinates. Two scalar samples take n log n time and have no
        limit; with vectors n is at most 5,000.

    Returns
    -------
    float
        dCov. Even independent samples give a value above 0, so judge it by a test.

    References
    ----------
    .. [1] G. J. Székely, M. L. Rizzo and N. K. Bakirov, *Measuring and testing dependence by
       correlation of distances*, Annals of Statistics 35, 2007.

    Examples
    --------
    >>> from simlib import randtests
    >>> round(randtests.distance_covariance([0, 1], [0, 1]), 4)
    0.5
    """
    pair, scale = distance_pair(*as_pair(x, y))
    return scale * math.sqrt(pair.products().xy)


def distance_correlation(x: ArrayLike, y: ArrayLike) -> float:
    """The sample distance correlation (not squared), as R's ``energy::dcor``.

    As n grows it tends to 0 only if x and y are independent.

    Parameters
    ----------
    x, y : array_like
        n scalars, or n rows of coordinates. Two scalar samples take n log n time and have no limit;
        with vectors n is at most 5,000.

    Returns
    -------
    float
        dCor, from 0 to 1. It is 0 if either sample is constant.

    References
    ----------
    .. [1] G. J. Székely, M. L. Rizzo and N. K. Bakirov, *Measuring and testing dependence by
       correlation of distances*, Annals of Statistics 35, 2007.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import randtests
    >>> x = np.linspace(-1, 1, 101)
    >>> round(randtests.distance_correlation(x, x**2), 3)  # The ordinary correlation is 0.
    0.492
    """
    pair, _scale = distance_pair(*as_pair(x, y))
    return math.sqrt(pair.products().cosine)


def gaussian_kernel(x: Floats, bandwidth: float | None) -> tuple[Floats, float]:
    """The matrix exp(−|xᵢ − xⱼ|² / 2σ²), and σ: by default the median of the nonzero distances."""
    if bandwidth is not None and real(bandwidth, "bandwidth") <= 0:
        raise InputError(_("bandwidth must be positive, not {value}.", value=bandwidth))
    x, scale = standardised(x)
    matrix = distances(x)
    if scale == 0:
        return matrix + 1, bandwidth or math.nan
    if bandwidth is None:
        bandwidth = scale * float(np.median(matrix[np.triu(matrix > 0)], overwrite_input=True))
    with np.errstate(over="ignore"):
        matrix *= min(scale / float(bandwidth), 1e300)
        matrix *= matrix
    matrix *= -0.5
    return np.exp(matrix, out=matrix), float(bandwidth)


def hsic(x: ArrayLike, y: ArrayLike, *, bandwidth: float | None = None) -> float:
    """The Hilbert–Schmidt independence criterion, trace(KHLH)/n², with Gaussian kernels.

    Parameters
    ----------
    x, y : array_like
        n scalars, or n rows of coordinates; n is at most 5,000.
    bandwidth : float, optional
        The σ of both kernels. By default each sample's is the median of its nonzero distances.

    Returns
    -------
    float
        HSIC. Even independent samples give a value above 0, so judge it by a test.

    References
    ----------
    .. [1] A. Gretton, O. Bousquet, A. Smola and B. Schölkopf, *Measuring statistical dependence
       with Hilbert–Schmidt norms*, Algorithmic Learning Theory, 2005.

    Examples
    --------
    >>> from simlib import randtests
    >>> round(randtests.hsic([0, 1], [0, 1]), 4)  # ((1 − exp(−1/2))/2)²
    0.0387
    """
    kernels = (gaussian_kernel(sample, bandwidth)[0] for sample in as_pair(x, y))
    return MatrixPair(*kernels).products().xy
