"""The classical tests against textbooks, R, SciPy and plain enumeration."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from references import cases
from scipy import stats

from simlib import randtests
from simlib.randtests.null_distributions import distances, pearson

WORKED = [case for case in cases("textbook") if "test" in case]
IN_R = {
    "kolmogorov_smirnov": (randtests.kolmogorov_smirnov, {}),
    "chi_square_8_bins": (randtests.chi_square, {"bins": 8}),
    "anderson_darling": (randtests.anderson_darling, {}),
    "cramer_von_mises": (randtests.cramer_von_mises, {}),
    "runs_above_below": (randtests.runs_above_below, {"mean_offset": 1}),
    "ljung_box_5_lags": (randtests.ljung_box, {"lags": 5}),
}


@pytest.mark.parametrize("case", WORKED, ids=lambda case: f"{case['test']}-{case['book'][:5]}")
def test_worked_examples(case):
    result = randtests.CATALOGUE[case["test"]].function(case["sample"], **case["options"])
    for name, expected in case["expected"].items():
        found = getattr(result, name.replace("counts_first_value_fastest", "observed"))
        # The book's limits for the mean use the table's 1.96 for 1.959964.
        tolerance = 2e-6 if (case["test"], name) == ("mean", "limits") else 1e-10
        assert found == pytest.approx(expected, abs=tolerance), name


@pytest.mark.parametrize("case", cases("statistics"), ids=lambda case: case["name"])
@pytest.mark.parametrize("name", IN_R)
def test_agrees_with_r(case, name):
    function, options = IN_R[name]
    result, expected = function(case["sample"], **options), case["expected"][name]
    assert result.statistic == pytest.approx(expected["statistic"], abs=1e-10)
    assert result.pvalue == pytest.approx(expected["pvalue"], rel=1e-6)


@pytest.mark.parametrize("n", [2, 5, 10, 30, 100, 141, 1000])
def test_many_kolmogorov_smirnov_pvalues_agree_with_scipy(n):
    d = np.random.default_rng(n).random(120) * min(1, 4 / math.sqrt(n))
    assert distances.ks_sf(d, n) == pytest.approx(stats.kstwo.sf(d, n), rel=2e-5)


def test_the_far_tail_of_a_large_sample_agrees_with_scipy():
    d = np.array([1.0, 1.6, 2.5, 4.0]) / math.sqrt(20_000)
    assert distances.ks_sf(d, 20_000) == pytest.approx(stats.kstwo.sf(d, 20_000), rel=0.01)


def test_cramer_von_mises_agrees_with_scipy_row_by_row():
    samples = np.random.default_rng(3).random((150, 40))
    expected = [stats.cramervonmises(u, "uniform").pvalue for u in samples]
    found = randtests.CATALOGUE["cramer_von_mises"].pvalues(samples)
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("sf", [distances.ad_sf, distances.cvm_sf])
@pytest.mark.parametrize("n", [5, 30, 10**6])
def test_tails_fall_all_the_way_to_zero(sf, n):
    p = sf(np.geomspace(0.05, 300, 90), n)
    assert np.all(np.diff(p) <= 0)
    assert p[-1] < 1e-100


def test_runs_up_and_down_over_every_order_of_seven_values():
    orders = (np.array(list(itertools.permutations(range(7)))) + 0.5) / 7.1
    runs = np.array([len(list(itertools.groupby(np.diff(u) > 0))) for u in orders])
    distance = np.abs(runs - runs.mean())
    expected = (distance[None, :] >= distance[:, None] - 1e-9).mean(axis=1)
    found = randtests.CATALOGUE["runs_up_down"].pvalues(orders, calibrated=True)
    assert found == pytest.approx(expected)


def test_runs_above_and_below_over_every_arrangement():
    sides = np.array([s for s in itertools.product([0, 1], repeat=11) if sum(s) == 4])
    runs = np.array([len(list(itertools.groupby(s))) for s in sides])
    distance = np.abs(runs - runs.mean())
    expected = (distance[None, :] >= distance[:, None] - 1e-9).mean(axis=1)
    entry = randtests.CATALOGUE["runs_above_below"]
    assert entry.pvalues(0.2 + 0.6 * sides, calibrated=True) == pytest.approx(expected)
    result = entry.function(0.2 + 0.6 * sides[0], mean_offset=1)
    assert (result.expected_runs, result.runs_variance) == pytest.approx((runs.mean(), runs.var()))


def test_pearson_statistic_has_the_multinomial_tail_and_moments():
    p, n = np.array([0.5, 0.3, 0.2]), 30
    tables = np.array([(a, b, n - a - b) for a in range(n + 1) for b in range(n + 1 - a)])
    chance, x = stats.multinomial.pmf(tables, n, p), stats.chisquare(tables, n * p, axis=1)[0]
    expected = [chance[x >= value - 1e-7].sum() for value in x]
    assert pearson.calibrated_pvalue(tables, p) == pytest.approx(expected)
    assert pearson.moments(n, p) == pytest.approx(
        [chance @ x, *(chance @ (x - 2) ** j for j in (2, 3))]
    )


@pytest.mark.parametrize(
    ("digits", "chances"),
    [
        (3, [0.72, 0.27, 0.01]),
        (4, [0.504, 0.432, 0.027, 0.036, 0.001]),
        (5, [0.3024, 0.504, 0.108, 0.072, 0.009, 0.0045, 0.0001]),
    ],
)
def test_every_typed_decimal_is_the_hand_that_its_digits_spell(digits, chances):
    texts = [f"{i:0{digits}d}" for i in range(10**digits)]
    shapes = Counter(tuple(sorted(Counter(text).values(), reverse=True)) for text in texts)
    result = randtests.poker([float(f"0.{text}") for text in texts], digits=digits)
    assert list(result.observed) == [shapes[shape] for shape in sorted(shapes)]
    assert result.expected / 10**digits == pytest.approx(chances)


@pytest.mark.parametrize("overlapping", [False, True])
def test_serial_counts_triples_like_a_plain_loop(overlapping):
    u = np.random.default_rng(5).random(200)
    starts = range(0, 198, 1 if overlapping else 3)
    cells = Counter(sum(int(3 * u[i + j]) * 3**j for j in range(3)) for i in starts)
    result = randtests.serial(u, bins=3, dim=3, overlapping=overlapping)
    assert (list(result.observed), result.df) == ([cells[i] for i in range(27)], 26)


@pytest.mark.parametrize("longest", [1, 4])
def test_gaps_are_those_of_a_plain_loop_with_values_on_both_ends_of_the_interval(longest):
    tenths = np.random.default_rng(6).integers(11, size=300)
    for low, high in set(itertools.combinations(range(11), 2)) - {(0, 10)}:
        hits = [i for i, k in enumerate(tenths) if low <= k < high or k == high == 10]
        gaps = Counter(min(b - a - 1, longest) for a, b in itertools.pairwise(hits))
        result = randtests.gaps(tenths / 10, interval=(low * 0.1, high * 0.1), longest=longest)
        assert list(result.observed) == [gaps[j] for j in range(longest + 1)], (low, high)


def test_holm_by_hand():
    adjusted = randtests.holm([0.03, np.nan, 0.01, 0.6, 0.035])
    assert adjusted == pytest.approx([0.09, np.nan, 0.04, 0.6, 0.09], nan_ok=True)
