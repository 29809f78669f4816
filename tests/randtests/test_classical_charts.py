"""What the chart of each classical test draws, against SciPy or a plain loop."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from simlib import randtests

N = 200
U = np.random.default_rng(1).random(N) ** 1.2
LONG = np.random.default_rng(2).random(6000) ** 1.2


def chart(result):
    (only,) = result.charts()
    return only


@pytest.mark.parametrize(
    ("test", "law", "value"),
    [
        (randtests.mean, stats.norm(0.5, (12 * N) ** -0.5), sum(U) / N),
        (randtests.variance, stats.chi2(N - 1, scale=1 / (12 * (N - 1))), stats.tvar(U)),
    ],
)
def test_a_moment_stands_between_its_limits_under_its_curve(test, law, value):
    curve, left, right, lower, upper, mark = chart(test(U, alpha=0.1)).layers
    low, high = law.ppf([0.05, 0.95])
    assert curve.y == approx(law.pdf(curve.x))
    assert law.cdf(max(curve.x)) - law.cdf(min(curve.x)) > 0.99
    assert [*lower.x, *upper.x, *mark.x] == approx([low, low, high, high, value, value])
    assert [left.x[0], left.x[-1]] == approx([min(curve.x), low])
    assert [right.x[0], right.x[-1]] == approx([high, max(curve.x)])
    for tail in (left, right):
        assert tail.high == approx(law.pdf(tail.x))
        assert not np.any(tail.low)
    assert mark.y == approx([0, max(curve.y)])


@pytest.mark.parametrize("bins", [8, 150])
def test_chi_square_draws_the_histogram_and_its_level(bins):
    drawn = chart(randtests.chi_square(U, bins=bins))
    (counts, level), (heights, edges) = drawn.layers, np.histogram(U, bins, (0, 1))
    assert list(counts.y) == list(heights)
    assert counts.x == approx([(a + b) / 2 for a, b in pairwise(edges)])
    assert (level.x, level.y) == (None, approx(N / bins))
    assert drawn.ylim[0] == 0 and drawn.ylim[1] > max(heights)
    assert bins > 100 or 0.5 / bins < counts.width <= 1 / bins


@pytest.mark.parametrize("u", [U, LONG], ids=len)
@pytest.mark.parametrize("key", ["kolmogorov_smirnov", "anderson_darling", "cramer_von_mises"])
def test_the_staircase_is_the_empirical_distribution_function(key, u):
    diagonal, stairs, *_marks = chart(getattr(randtests, key)(u)).layers
    assert list(diagonal.x) == list(diagonal.y) == [0, 1]
    assert stairs.steps and len(stairs.x) == min(len(u), 1000) + 2
    assert stairs.y == approx(stats.ecdf(u).cdf.evaluate(stairs.x))
    assert np.diff(stairs.y).max() < 1.2 / min(len(u), 1000)


@pytest.mark.parametrize("u", [U, 1 - U], ids=["above", "below"])
def test_kolmogorov_smirnov_marks_the_largest_gap_and_the_band(u):
    *_functions, band, mark = chart(randtests.kolmogorov_smirnov(u, alpha=0.1)).layers
    truth, critical = stats.kstest(u, "uniform"), stats.kstwo.isf(0.1, N)
    x = truth.statistic_location
    assert [*mark.x, *mark.y] == approx([x, x, x, x + truth.statistic_sign * truth.statistic])
    assert [*band.x, *band.low, *band.high] == approx(
        [0, 1, -critical, 1 - critical, critical, 1 + critical]
    )


def test_the_runs_tests_mark_where_each_run_begins():
    u = [0.1, 0.4, 0.8, 0.3, 0.2, 0.5, 0.7, 0.9, 0.6, 0.45]
    for test, begins in [
        (randtests.runs_up_down, [1, 3, 5, 8]),
        (randtests.runs_above_below, [1, 3, 4, 6, 10]),
    ]:
        path, *rules, dots = chart(test(u)).layers
        assert (list(path.x), list(path.y)) == (list(range(1, 11)), u)
        assert (list(dots.x), list(dots.y)) == (begins, [u[i - 1] for i in begins])
        assert list(chart(test(U)).layers[0].y) == list(U[:60])
    assert [rule.y for rule in rules] == [0.5]


@pytest.mark.parametrize(("dim", "overlapping"), [(2, False), (2, True), (3, False)])
def test_serial_draws_the_first_two_values_of_each_tuple(dim, overlapping):
    def pairs(u):
        return [(u[i], u[i + 1]) for i in range(0, len(u) - dim + 1, 1 if overlapping else dim)]

    options = {"bins": 4, "dim": dim, "overlapping": overlapping}
    *rules, dots = chart(randtests.serial(U, **options)).layers
    assert list(zip(dots.x, dots.y, strict=True)) == pairs(U)
    assert [r.x for r in rules if r.x] == [r.y for r in rules if r.y] == [0.25, 0.5, 0.75]
    u = np.tile(LONG, 2)
    first, second = np.transpose(pairs(u))
    (shaded,) = chart(randtests.serial(u, **options)).layers
    assert np.array_equal(shaded.values, np.histogram2d(second, first, 4, [(0, 1)] * 2)[0])


def test_poker_draws_each_hand_and_what_it_expects():
    different = Counter(len(set(f"{u:.12f}"[2:5])) for u in U)
    drawn = chart(randtests.poker(U, digits=3))
    bars, dots = drawn.layers
    assert list(drawn.categories) == ["All different", "One pair", "Three of a kind"]
    assert list(bars.x) == list(dots.x) == [0, 1, 2]
    assert (list(bars.y), dots.y) == ([different[k] for k in (3, 2, 1)], approx([144, 54, 2]))
    pooled = chart(randtests.poker(U, digits=3, pool=True))
    assert list(pooled.categories) == ["All different", "One pair or better"]
    assert list(pooled.layers[0].y) == [different[3], N - different[3]]
    assert pooled.layers[1].y == approx([144, 56])


def test_gaps_draws_each_length_and_what_it_expects():
    visits = [i for i, u in enumerate(U) if 0.2 <= u < 0.6]
    lengths = Counter(min(b - a - 1, 2) for a, b in pairwise(visits))
    drawn = chart(randtests.gaps(U, interval=(0.2, 0.6), longest=2))
    bars, dots = drawn.layers
    assert list(drawn.categories) == ["0", "1", "≥ 2"]
    assert list(bars.y) == [lengths[j] for j in range(3)]
    assert dots.y == approx((len(visits) - 1) * np.array([0.4, 0.24, 0.36]))


def test_autocorrelation_draws_the_factors_of_each_product():
    (dots,) = chart(randtests.autocorrelation(U, lag=5, start=3)).layers
    assert list(zip(dots.x, dots.y, strict=True)) == [(U[i], U[i + 5]) for i in range(2, N - 5, 5)]


def test_ljung_box_draws_the_correlogram_between_its_limits():
    drawn, x = chart(randtests.ljung_box(U, lags=4, alpha=0.1)), U - U.mean()
    bars, upper, lower = drawn.layers
    limit = stats.norm.isf(0.05) / N**0.5
    assert list(bars.x) == [1, 2, 3, 4]
    assert bars.y == approx(np.correlate(x, x, "full")[N : N + 4] / (x @ x))
    assert (lower.y, upper.y) == approx((-limit, limit))
    assert drawn.ylim[0] < min(*bars.y, -limit) and drawn.ylim[1] > max(*bars.y, limit)
