"""The course's quantities from their definitions, for tests to compare with. No simlib here."""

from itertools import groupby, product

import numpy as np
from scipy import stats
from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

# γᵈ for Hermite's constant γ in dimension d.
HERMITE = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}


def uniforms(seed, shape):
    return np.random.default_rng(seed).random(shape)


def states(step, seed, n):
    """The n states that follow the seed."""
    found = [seed]
    for _ in range(n):
        found.append(step(found[-1]))
    return np.array(found[1:])


def lcg(a, c, m):
    return lambda x: (a * x + c) % m


def middle_square(digits=4):
    return lambda x: x * x // 10 ** (digits // 2) % 10**digits


def tail_and_period(step, x):
    seen = {}
    while x not in seen:
        seen[x], x = len(seen), step(x)
    return seen[x], len(seen) - seen[x]


def shortest_vector(a, m, dim):
    """The shortest h with h₁ + h₂a + h₃a² + … ≡ 0, among the small sums of an LLL basis."""
    rows = [[-pow(a, i, m), *(int(i == j) for j in range(1, dim))] for i in range(1, dim)]
    basis = DomainMatrix.from_list([[m] + [0] * (dim - 1), *rows], ZZ).lll().to_list()
    sums = np.array(list(product((-1, 0, 1), repeat=dim))) @ np.array(basis, dtype=np.int64)
    sums = sums[sums.any(axis=1)]
    return sums[np.linalg.norm(sums, axis=1).argmin()]


def merit(a, m, dim):
    length = np.linalg.norm(shortest_vector(a, m, dim))
    return length / (HERMITE[dim] ** 0.5 * m) ** (1 / dim)


def merits(a, m):
    return [merit(a, m, dim) for dim in HERMITE]


def mirrored(i, base):
    """The digits of i, reflected in the point."""
    return (i % base + mirrored(i // base, base)) / base if i else 0.0


def counts(u, bins):
    """In equal classes [a, b) of the unit interval."""
    return np.bincount((np.asarray(u) * bins).astype(int), minlength=bins)


def run_lengths(symbols):
    return [len(list(run)) for _symbol, run in groupby(symbols)]


def autocorrelations(x, lags):
    """From lag 0 on."""
    d = x - np.mean(x)
    return np.array([d[k:] @ d[: len(d) - k] for k in range(lags + 1)]) / (d @ d)


def mean_and_error(y):
    return np.mean(y), stats.sem(y)


def interval(y, confidence=0.95):
    return stats.t.interval(confidence, len(y) - 1, *mean_and_error(y))
