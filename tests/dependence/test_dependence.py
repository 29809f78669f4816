import json
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from references import cases
from scipy import stats

from simlib import InputError, randtests
from simlib.generators import LCG

TESTS = [randtests.distance_covariance_test, randtests.hsic_test]


def distances(x):
    x = np.asarray(x, dtype=float).reshape(len(x), -1)
    return np.linalg.norm(x[:, None] - x, axis=-1)


def dcov_squared(x, y):
    """Székely's three sums, which need no centring."""
    a, b = distances(x), distances(y)
    return (a * b).mean() + a.mean() * b.mean() - 2 * (a.mean(axis=0) * b.mean(axis=0)).mean()


def dcor(x, y):
    return np.sqrt(dcov_squared(x, y) / np.sqrt(dcov_squared(x, x) * dcov_squared(y, y)))


@pytest.mark.parametrize("case", cases("statistics"), ids=lambda case: case["name"])
def test_agrees_with_r(case):
    u, expected = case["sample"], case["expected"]["distance_correlation_lag_1"]["statistic"]
    assert randtests.distance_correlation(u[:-1], u[1:]) == pytest.approx(expected, rel=1e-10)


@given(st.integers(10, 530), st.sampled_from([2, 3, 10, 10**9]), st.integers(0, 99))
def test_integers_and_ties(n, values, seed):
    x, y = np.random.default_rng(seed).integers(values, size=(2, n))
    found = randtests.distance_covariance(x, y - x) ** 2
    assert found == pytest.approx(dcov_squared(x, y - x), rel=1e-8, abs=1e-12)


@pytest.mark.parametrize("n", [251, 256, 257, 512])
def test_the_fast_method_at_the_ends_of_its_blocks(n):
    x, y = np.random.default_rng(n).normal(size=(2, n))
    assert randtests.distance_correlation(x, x * y) == pytest.approx(dcor(x, x * y), rel=1e-10)


def test_vectors():
    points = np.random.default_rng(1).random((60, 5))
    x, y = points[:, :3], points[:, 2:4]
    assert randtests.distance_correlation(x, y) == pytest.approx(dcor(x, y))
    assert randtests.distance_correlation(x, y[:, 0]) == pytest.approx(dcor(x, y[:, 0]))


@pytest.mark.parametrize("n", [40, 400])
def test_shifts_scales_and_types_do_not_matter(n):
    x, y = np.random.default_rng(2).integers(100, size=(2, n))
    huge = [2**80 + int(v) for v in x]
    forms = [x.astype(np.int8), x + 2**62, x.astype(np.uint64) + 2**63, huge, x + 1e12]
    for form in [*forms, x * 1e200, x * 1e-200, list(x + 2**62)]:
        assert randtests.distance_correlation(form, y) == pytest.approx(dcor(x, y))
    assert randtests.distance_correlation(x, 3 - 2 * x) == pytest.approx(1)
    assert randtests.distance_correlation(x, np.full(n, 0.1)) == 0


def test_a_large_sample_reaches_the_population_value():
    x = np.linspace(0, 1, 200_000)  # dVar² of a uniform variable is 2/45.
    assert randtests.distance_covariance(x, x) ** 2 == pytest.approx(2 / 45, rel=1e-4)


@pytest.mark.parametrize("bandwidth", [None, 0.3])
def test_hsic_is_the_trace(bandwidth):
    x, y = np.random.default_rng(3).random((2, 30, 2))

    def kernel(d):
        return np.exp(-(d**2) / (2 * (bandwidth or np.median(d[d > 0])) ** 2))

    h = np.eye(30) - 1 / 30
    expected = np.trace(kernel(distances(x)) @ h @ kernel(distances(y)) @ h) / 30**2
    assert randtests.hsic(x, y, bandwidth=bandwidth) == pytest.approx(expected)
    assert randtests.hsic(x, np.zeros(30)) == 0


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("n", [80, 300])
def test_a_parabola_is_found_and_the_pvalue_is_not_zero(test, n):
    x = np.random.default_rng(4).uniform(-1, 1, n)
    result = test(x, x**2, permutations=99, rng=LCG(a=16807, m=2**31 - 1, seed=1))
    assert (result.pvalue, result.verdict) == (0.01, "reject")
    assert json.loads(json.dumps(result.to_dict()))["as_large"] == 0
    assert result.charts()[0].layers[0].y.sum() == 99


def test_shuffles_of_tied_data_approach_the_exact_pvalue():
    x, y = [0.1, 0.1, 0.1, 0.7, 0.7, 0.7], [0.3, 0.3, 0.9, 0.3, 0.9, 0.9]
    for other in (x, y):
        values = np.array([dcov_squared(x, order) for order in permutations(other)])
        exact = np.mean(values >= values[0] - 1e-12)
        result = randtests.distance_covariance_test(x, other, permutations=3000, rng=1)
        assert result.pvalue == pytest.approx(exact, abs=0.02)
        assert result.statistic == pytest.approx(6 * values[0])


@pytest.mark.parametrize("test", TESTS)
def test_false_alarms_of_the_permutation_tests(test):
    rng = np.random.default_rng(5)
    rejections = sum(
        test(*rng.random((2, 20)), permutations=40, rng=rng).rejected for _ in range(600)
    )
    assert stats.binomtest(rejections, 600, 2 / 41).pvalue > 0.001


def test_the_maximum_agrees_with_scipy():
    points = np.random.default_rng(6).random((50, 7))
    each = [stats.kstest(column, "uniform") for column in points.T]
    result = randtests.max_kolmogorov_smirnov(points)
    assert result.statistics == pytest.approx([r.statistic for r in each])
    assert result.pvalue == pytest.approx(1 - (1 - min(r.pvalue for r in each)) ** 7)
    assert stats.kstwo.cdf(result.critical, 50) ** 7 == pytest.approx(0.95)
    flat = randtests.max_kolmogorov_smirnov([*points.ravel(), 0.5], dim=7)
    assert flat.statistic == result.statistic
    assert "left out" in str(flat)


def test_false_alarms_of_the_maximum():
    samples = np.random.default_rng(7).random((600, 30, 20))
    rejections = sum(randtests.max_kolmogorov_smirnov(points).rejected for points in samples)
    assert stats.binomtest(rejections, 600, 0.05).pvalue > 0.001


def test_the_gumbel_limit_approaches_the_exact_pvalue():
    result = randtests.max_kolmogorov_smirnov(np.random.default_rng(8).random((10_000, 100)))
    assert result.gumbel_pvalue == pytest.approx(result.pvalue, abs=0.01)


def test_coarse_data_get_a_note():
    result = randtests.max_kolmogorov_smirnov(np.arange(300) % 10 / 10, dim=3)
    assert any("Ties inflate" in note for note in result.notes)


@pytest.mark.parametrize("bandwidth", [1e-300, 1e-6, 1e8, 1e300])
def test_a_blind_bandwidth_is_never_a_pass(bandwidth):
    x = np.linspace(0, 1, 50)
    assert randtests.hsic_test(x, x, bandwidth=bandwidth, rng=1).verdict == "inapplicable"


@pytest.mark.parametrize("bandwidth", [None, 0.7])
def test_each_test_reports_the_measures_of_its_own_samples(bandwidth):
    rng = np.random.default_rng(5)
    x, y = rng.random(30), 4 * rng.random((30, 2))
    result = randtests.hsic_test(x, y, bandwidth=bandwidth, permutations=99, rng=1)
    a, b = (bandwidth or np.median(d[d > 0]) for d in (distances(x), distances(y)))
    assert result.bandwidths == pytest.approx((a, b))
    assert f"σ_x = {a:.4f}, σ_y = {b:.4f}" in str(result)
    k, m = np.exp(-((distances(x) / a) ** 2) / 2), np.exp(-((distances(y) / b) ** 2) / 2)
    h = np.eye(30) - 1 / 30
    assert result.statistic == pytest.approx(np.trace(k @ h @ m @ h) / 30)
    result = randtests.distance_covariance_test(x, y, permutations=99, rng=1)
    xy, xx, yy = dcov_squared(x, y), dcov_squared(x, x), dcov_squared(y, y)
    assert result.statistic == pytest.approx(30 * xy)
    assert result.correlation == pytest.approx((xy**2 / (xx * yy)) ** 0.25)


def test_inapplicable_samples():
    assert randtests.max_kolmogorov_smirnov([0.1, 0.2], dim=10**12).needed == 2 * 10**12
    for test in TESTS:
        assert test([1, 2, 3], [1, 2, 3]).needed == 5
        assert test(range(9), [1] * 9).verdict == "inapplicable"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: randtests.distance_correlation([1, 2, 3], [1, 2]), "in pairs"),
        (lambda: randtests.distance_correlation([1, np.nan], [1, 2]), "NaN"),
        (lambda: randtests.distance_correlation([[1, 2], [3]], [1, 2]), "different lengths"),
        (lambda: randtests.distance_correlation([], []), "empty"),
        (lambda: randtests.distance_correlation([1], [1]), "At least two"),
        (lambda: randtests.distance_correlation(np.ones((5001, 2)), np.ones(5001)), "5000"),
        (lambda: randtests.hsic(np.arange(10**5), np.arange(10**5)), "5000"),
        (lambda: randtests.hsic([1, 2], [1, 2], bandwidth=0), "positive"),
        (lambda: randtests.hsic_test(range(9), range(9), permutations=19), "never fall"),
        (lambda: randtests.hsic_test(range(900), range(900), permutations=10**6), "allows at most"),
        (lambda: randtests.max_kolmogorov_smirnov([[0.5, 1.5]]), "outside"),
        (lambda: randtests.max_kolmogorov_smirnov(np.zeros((4, 2)), dim=3), "Leave dim out"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
