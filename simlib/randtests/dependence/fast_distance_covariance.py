"""The distance covariance of two scalar samples in n log n time and linear memory.

With aᵢⱼ = |xᵢ − xⱼ|, bᵢⱼ = |yᵢ − yⱼ| and a dot for a sum,

    dCov² = Σ aᵢⱼbᵢⱼ / n²  −  2 Σ aᵢ.bᵢ. / n³  +  a..b.. / n⁴.

Once a sample is sorted its absolute values have known signs, so the row sums are running totals.
Only the first term needs both orders at once.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simlib.core.samples import Floats


class Scalars:
    """A sample in increasing order, with each value's total distance to the others."""

    def __init__(self, values: Floats) -> None:
        self.n = n = len(values)
        self.order = np.argsort(values)
        self.x = x = values[self.order] - values.mean()
        totals = np.cumsum(x)
        self.row_sums = (2 * np.arange(1, n + 1) - n) * x + totals[-1] - 2 * totals

    def ranks(self) -> NDArray[Any]:
        """The place of each original value in the sorted sample. Ties fall in any order."""
        ranks = np.empty(self.n, dtype=np.intp)
        ranks[self.order] = np.arange(self.n)
        return ranks

    def variance(self) -> float:
        """dVar², for which Σ aᵢⱼ² has a closed form."""
        squares = 2 * self.n * (self.x @ self.x) - 2 * self.x.sum() ** 2
        return self._combine(float(squares), self.row_sums)

    def covariance(self, other: Scalars, partner: NDArray[Any]) -> float:
        """dCov² when our i-th smallest value is paired with the other's ``partner[i]``-th."""
        x, y, row_sums = self.x, other.x[partner], other.row_sums[partner]
        # Σ aᵢⱼbᵢⱼ = 2 Σ xᵢ (Σ_{j<i} bᵢⱼ − Σ_{j>i} bᵢⱼ), and |t| = 2·max(t, 0) − t.
        signed = x @ (np.arange(1, self.n + 1) * y - np.cumsum(y))
        earlier = 2 * _weighted_rises(x, other.x, partner) - signed
        return self._combine(4 * earlier - 2 * (x @ row_sums), row_sums)

    def _combine(self, products: float, other_sums: Floats) -> float:
        n, a, b = self.n, self.row_sums, other_sums
        return float(products / n**2 - 2 * (a @ b) / n**3 + a.sum() * b.sum() / n**4)


def _weighted_rises(x: Floats, sorted_y: Floats, ranks: NDArray[Any]) -> float:
    """Σ xᵢ (yᵢ − yⱼ) over the pairs with j < i and yⱼ < yᵢ, where yᵢ = sorted_y[ranks[i]].

    Split the sample into its lower and upper half by y, keeping the order of each. A running
    total settles all pairs with one member in each half. Then do the same inside every half.
    """
    n = len(x)
    size = 1 << (n - 1).bit_length()
    weight, y = np.zeros(size), np.pad(sorted_y, (0, size - n))
    weight[ranks] = x
    ranks = np.concatenate([ranks, np.arange(n, size)])  # The padding has no weight.
    total = 0.0
    while (half := size // 2) > 0:
        groups = -(-n // size)
        ranks = ranks[: groups * size]
        is_upper = (ranks & half) > 0
        places = np.flatnonzero(is_upper)
        lower = ranks[np.flatnonzero(~is_upper)].reshape(groups, half)
        upper = ranks[places].reshape(groups, half)
        before = (places - np.arange(places.size)).reshape(groups, half)
        start = half * np.arange(groups)[:, None]
        running = np.concatenate([[0.0], np.cumsum(y[lower])])
        rises = (before - start) * y[upper] - (running[before] - running[start])
        total += float(np.vdot(weight[upper], rises))
        ranks, size = np.hstack([lower, upper]).ravel(), half
    return total
