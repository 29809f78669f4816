"""The shortest vector of a lattice, exactly: LLL reduction, then a complete search.

All arithmetic is on integers. In place of the Gram–Schmidt vectors bᵢ* and coefficients μᵢⱼ we
keep the integers dᵢ₊₁ = dᵢ·|bᵢ*|² and λᵢⱼ = dⱼ₊₁·μᵢⱼ.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from operator import mul

Vector = tuple[int, ...]


def dot(u: Sequence[int], v: Sequence[int]) -> int:
    """The scalar product."""
    return int(sum(map(mul, u, v)))


def shortest_dual_vectors(a: int, m: int) -> Iterator[Vector]:
    """For t = 2, 3, …, the shortest h ≠ 0 with h₁ + h₂a + … + hₜaᵗ⁻¹ ≡ 0 (mod m).

    >>> vectors = shortest_dual_vectors(65539, 2**31)
    >>> next(vectors), next(vectors)
    ((32765, -32767), (9, -6, 1))
    """
    lattice, power = _Lattice(m), 1
    while True:
        power = power * a % m
        lattice.add_dimension(-power)
        yield lattice.shortest()


class _Lattice:
    """A reduced basis that grows by one dimension at a time."""

    def __init__(self, m: int) -> None:
        self.basis = [[m]]
        self.d = [1, m * m]
        self.lam: list[list[int]] = [[]]

    def add_dimension(self, first: int) -> None:
        """Add the vector (first, 0, …, 0, 1) and reduce the basis again."""
        d, k = self.d, len(self.basis)
        self.basis = [*([*b, 0] for b in self.basis), [first, *[0] * (k - 1), 1]]
        row: list[int] = []
        self.lam.append(row)
        for j in range(k):
            u = dot(self.basis[k], self.basis[j])
            for i in range(j):
                u = (d[i + 1] * u - row[i] * self.lam[j][i]) // d[i]
            row.append(u)
        d.append(d[-1])  # The new vector stands at height 1 over the others.
        while k < len(self.basis):
            for j in reversed(range(k)):
                self._shorten(k, j)
            if 4 * (d[k + 1] * d[k - 1] + self.lam[k][k - 1] ** 2) < 3 * d[k] ** 2:
                self._swap(k)
                k = max(k - 1, 1)
            else:
                k += 1

    def _shorten(self, k: int, j: int) -> None:
        """Subtract from vector k the nearest whole multiple of vector j."""
        lam, d = self.lam, self.d[j + 1]
        if q := (2 * lam[k][j] + d) // (2 * d):
            self.basis[k] = [x - q * y for x, y in zip(self.basis[k], self.basis[j], strict=True)]
            for i, value in enumerate([*lam[j], d]):
                lam[k][i] -= q * value

    def _swap(self, k: int) -> None:
        """Exchange vectors k − 1 and k."""
        basis, lam, d = self.basis, self.lam, self.d
        basis[k - 1], basis[k] = basis[k], basis[k - 1]
        shared = lam[k][k - 1]
        lam[k - 1], lam[k] = lam[k][:-1], [*lam[k - 1], shared]
        new = (d[k - 1] * d[k + 1] + shared**2) // d[k]
        for row in lam[k + 1 :]:
            old = row[k]
            row[k] = (d[k + 1] * row[k - 1] - shared * old) // d[k]
            row[k - 1] = (new * old + shared * row[k]) // d[k + 1]
        d[k] = new

    def shortest(self) -> Vector:
        """The shortest vector. Of several, one with the fewest planes, that is, least Σ|hᵢ|."""
        columns = list(zip(*self.basis, strict=True))
        vectors = [tuple(dot(x, column) for column in columns) for x in self._combinations()]
        upright = [max(h, tuple(-x for x in h)) for h in vectors if any(h)]
        return min(upright, key=lambda h: (dot(h, h), sum(map(abs, h)), [-abs(x) for x in h], h))

    def _combinations(self) -> Iterator[list[int]]:
        """The coordinates of every vector no longer than the basis's shortest, up to sign."""
        d, lam, t = self.d, self.lam, len(self.basis)
        scale = math.prod(d) ** 2
        weights = [scale // (d[i] * d[i + 1]) for i in range(t)]

        def search(later: list[int], room: int) -> Iterator[list[int]]:
            if (i := t - 1 - len(later)) < 0:
                yield later
                return
            centre = sum(x * lam[j][i] for j, x in enumerate(later, start=i + 1))
            reach = math.isqrt(room // weights[i])
            lowest = -((reach + centre) // d[i + 1]) if any(later) else 0
            for x in range(lowest, (reach - centre) // d[i + 1] + 1):
                yield from search([x, *later], room - weights[i] * (x * d[i + 1] + centre) ** 2)

        return search([], scale * min(dot(b, b) for b in self.basis))
