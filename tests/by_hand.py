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


def chi_square(observed, expected=None):
    """The statistic, its critical value at 5 % and its p-value; so too the tests below."""
    statistic, pvalue = stats.chisquare(observed, expected)
    return statistic, stats.chi2.isf(0.05, len(observed) - 1), pvalue


def z_test(value, mean, variance):
    z = (value - mean) / np.sqrt(variance)
    return z, stats.norm.isf(0.025), 2 * stats.norm.sf(abs(z))


def mean_test(u):
    return z_test(u.mean(axis=-1), 1 / 2, 1 / 12 / u.shape[-1])


def variance_test(u):
    """The textbook's, with two critical values."""
    law = stats.chi2(u.shape[-1] - 1)
    statistic = 12 * u.shape[-1] * u.var(axis=-1)
    return statistic, *law.interval(0.95), 2 * np.minimum(law.cdf(statistic), law.sf(statistic))


def runs_up_down(u):
    n, runs = u.shape[-1], 1 + np.diff(np.diff(u) > 0).sum(axis=-1)
    return z_test(runs, (2 * n - 1) / 3, (16 * n - 29) / 90)


def runs_above_below(u):
    n, above = u.shape[-1], (u >= 0.5).sum(axis=-1)
    runs, twice = 1 + np.diff(u >= 0.5).sum(axis=-1), 2 * above * (n - above)
    return z_test(runs, twice / n + 1 / 2, twice * (twice - n) / (n**2 * (n - 1)))


def serial(u, bins):
    return chi_square(np.histogram2d(u[::2], u[1::2], bins, [(0, 1), (0, 1)])[0].ravel())


def ljung_box(u, lags):
    n, r = len(u), autocorrelations(u, lags)
    q = n * (n + 2) * sum(r[k] ** 2 / (n - k) for k in range(1, lags + 1))
    return q, stats.chi2.isf(0.05, lags), stats.chi2.sf(q, lags)


def distances(u):
    """D, A² and W² of each row, against the uniform law."""
    u, n = np.sort(u), u.shape[-1]
    middles = (np.arange(n) + 0.5) / n
    a = -n - 2 * (middles * np.log(u * (1 - u[..., ::-1]))).sum(axis=-1)
    return np.abs(u - middles).max(axis=-1) + 0.5 / n, a, ((u - middles) ** 2).sum(-1) + 1 / 12 / n


def pooled(observed, expected, least=10):
    """Neighbours joined from the left until they expect enough: (starts, observed, expected)."""
    starts = [0]
    for end in range(1, len(expected) + 1):
        if sum(expected[starts[-1] : end]) >= least:
            starts.append(end)
    return starts[:-1], *(np.add.reduceat(side, starts[:-1]) for side in (observed, expected))


def distance_matrix(x):
    return np.abs(x[:, None] - x)


def centred_product(a, b):
    """n times the mean product of two doubly centred matrices: n·dCov² or n·HSIC."""
    centring = np.eye(len(a)) - 1 / len(a)
    return np.sum((centring @ a @ centring) * b) / len(a)


def star_discrepancy(points):
    """In the square, by trying every corner."""
    xs, ys = (np.append(side, 1) for side in points.T)
    shares = [
        within(points[:, 0], xs[:, None]) @ within(points[:, 1], ys[:, None]).T.astype(float)
        for within in (np.less, np.less_equal)
    ]
    return np.abs(np.array(shares) / len(points) - np.outer(xs, ys)).max()
