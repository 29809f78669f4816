"""Repeating a test: its rate, its p-values, its workers and its second level."""

import json
import multiprocessing
import random
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy import stats

from simlib import InputError, generators, plots, randtests
from simlib.core.language import get_language, using_language
from simlib.plots.repetition import rate_map
from simlib.randtests import alternatives, power_curve, power_map, repeat

KSTEST = partial(stats.kstest, cdf="uniform")


def minstd():
    return generators.named("minstd")


def coin_pvalue(u):
    """An exact test with only five possible p-values."""
    heads = int(np.sum(u < 0.5))
    return [2 / 256, 18 / 256, 74 / 256, 186 / 256, 1.0][min(heads, 8 - heads)]


@pytest.mark.parametrize("key", randtests.CATALOGUE)
@pytest.mark.parametrize("calibrated", [False, True])
def test_a_catalogue_test_equals_a_plain_loop(key, calibrated):
    gen, function = minstd(), randtests.CATALOGUE[key].function
    results = [function(gen.random(300)) for _ in range(12)]
    expected = [r.calibrated_pvalue if calibrated else r.pvalue for r in results]
    for test in (key, function, lambda u: function(u)):
        found = repeat(test, minstd(), n=300, replications=12, calibrated=calibrated)
        assert found.pvalues == pytest.approx(expected)


def test_rate_interval_and_histogram_against_scipy():
    rng = np.random.default_rng(3)
    p = np.array([KSTEST(rng.random(40)).pvalue for _ in range(300)])
    for test in ("kolmogorov_smirnov", KSTEST, lambda u: KSTEST(u).pvalue):
        result = repeat(test, 3, n=40, replications=300, alpha=0.1)
        assert result.rate == np.mean(p < 0.1)
        exact = stats.binomtest(int(np.sum(p < 0.1)), 300).proportion_ci(0.9)
        assert result.interval(0.9) == pytest.approx(tuple(exact))
        assert result.histogram(10).tolist() == np.histogram(p, 10, (0, 1))[0].tolist()


def test_the_generator_is_advanced():
    gen = minstd()
    repeat("mean", gen, n=30, replications=7)
    assert gen.position == 210


def test_options_and_levels_reach_the_test():
    expected = randtests.chi_square(minstd().random(100), bins=4).pvalue
    assert repeat("chi_square", minstd(), bins=4).pvalues[0] == pytest.approx(expected)
    bound = repeat(partial(randtests.chi_square, bins=4, alpha=0.2), minstd())
    assert (bound.pvalues[0], bound.alpha) == (pytest.approx(expected), 0.2)
    assert repeat(lambda u: randtests.mean(u, alpha=0.3), 1, replications=2).alpha == 0.3
    with pytest.raises(InputError, match="itself uses"):
        repeat(lambda u: randtests.mean(u), 1, alpha=0.3)


def test_a_protocol_has_a_rate_and_no_pvalues():
    gen = minstd()
    expected = sum(randtests.validate(gen.random(100), alpha=0.1).rejected for _ in range(60))
    result = repeat(randtests.validate, minstd(), replications=60, alpha=0.1)
    assert result.rejections == expected > 0
    assert result.second_level.verdict == "inapplicable"
    assert not result.charts()


def test_a_test_of_smallcrush_keeps_its_two_tails():
    test = partial(randtests.simple_poker, n=200, draws=5, values=5)
    result = repeat(test, 1, n=1000, replications=200, alpha=0.2)
    assert result.rejections == np.sum((result.pvalues < 0.1) | (result.pvalues > 0.9))


def test_a_test_that_never_applies_has_no_rate():
    result = repeat(lambda u: np.nan, 1, replications=30)
    assert np.isnan(result.rate)
    assert "did not apply to 30" in str(result)
    json.dumps(result.to_dict(), allow_nan=False)


def test_workers_do_not_change_the_result():
    jobs = [
        lambda **pool: repeat("kolmogorov_smirnov", minstd(), replications=6000, **pool),
        lambda **pool: repeat(
            KSTEST,
            generators.Quadratic(a=2, b=3, c=1, m=2**40, seed=1),
            n=9,
            replications=60,
            **pool,
        ),
        lambda **pool: repeat("mean", lambda rng, n: rng.random(n) ** 2, n=999, rng=4, **pool),
    ]
    alone = [job().pvalues.tolist() for job in jobs]
    spawn = multiprocessing.get_context("spawn")
    for pool in (ThreadPoolExecutor(1), ThreadPoolExecutor(3), ProcessPoolExecutor(2, spawn)):
        with pool:
            assert [job(executor=pool).pvalues.tolist() for job in jobs] == alone


def test_a_new_process_speaks_the_callers_language():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for language in ("es", "en"):
            with using_language(language), pytest.raises(InputError, match="bins"):
                repeat("chi_square", 1, bins=0, executor=pool)
            assert pool.submit(get_language).result() == language


def test_a_closed_executor_is_named():
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(InputError, match="closed"):
        repeat("mean", 1, executor=pool)


def test_a_lambda_cannot_go_to_a_process():
    with ProcessPoolExecutor(1) as pool, pytest.raises(InputError, match="another process"):
        repeat(lambda u: 0.5, 1, executor=pool)


@pytest.mark.parametrize(
    "gen",
    [
        generators.LCG(a=5, c=3, m=2**15, seed=1),
        generators.Quadratic(a=2, b=3, c=1, m=2**15, seed=0),
    ],
)
def test_going_round_the_cycle_is_a_warning(gen):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not repeat("mean", gen.copy(), n=128, replications=256).notes
    with pytest.warns(UserWarning, match="after 32768 numbers"):
        result = repeat("mean", gen.copy(), n=128, replications=257)
    assert result.pvalues[256] == result.pvalues[0]
    assert "repeats itself" in result.notes[0]


def test_the_second_level_holds_its_level_on_discrete_pvalues():
    rng = np.random.default_rng(5)
    levels = [repeat(coin_pvalue, rng, n=8, replications=100).second_level for _ in range(300)]
    assert stats.binomtest(sum(level.rejected for level in levels), 300, 0.05).pvalue > 0.001
    assert np.mean([level.naive_pvalue < 0.05 for level in levels[:30]]) > 0.9


def test_the_second_level_is_a_test_of_homogeneity_with_power():
    level = repeat("mean", partial(alternatives.skewed, strength=0.15), rng=1).second_level
    table = stats.chi2_contingency([level.observed, level.reference])
    assert (level.statistic, level.df) == (pytest.approx(table.statistic), table.dof)
    assert level.rejected
    assert "Reference" in str(level)


def test_the_second_level_sees_fits_that_are_too_good():
    def stratified(rng, n):
        return (rng.permutation(n) + rng.random(n)) / n

    result = repeat("chi_square", stratified, replications=50, rng=1)
    assert result.rate == 0
    assert result.second_level.rejected


def test_the_right_rate_does_not_hide_a_second_level_rejection():
    def lopsided(rng, n):
        return np.minimum(rng.random(n), 0.5)

    result = repeat(lambda u: u[0], lopsided, n=1, rng=1)
    assert "consistent with α, but the second-level test rejects" in str(result)


def test_the_second_level_needs_uniforms_and_enough_of_them():
    normal = repeat(stats.shapiro, lambda rng, n: rng.normal(size=n), replications=30, rng=1)
    assert normal.second_level.verdict == "inapplicable"
    assert repeat("mean", 1, replications=5).second_level.verdict == "inapplicable"


@pytest.mark.parametrize(
    "call",
    [
        lambda: repeat("nothing", 1),
        lambda: repeat(3, 1),
        lambda: repeat("mean", [0.1, 0.2]),
        lambda: repeat("mean", None),
        lambda: repeat("mean", 1, n=10**12),
        lambda: repeat("mean", 1, n=10**6, replications=10**6),
        lambda: repeat("mean", 1, replications=0),
        lambda: repeat("mean", 1, alpha=5),
        lambda: repeat("mean", 1, bins=3),
        lambda: repeat("mean", 1, rng=2),
        lambda: repeat("mean", 1, executor=4),
        lambda: repeat("mean", 1, executor=ThreadPoolExecutor),
        lambda: repeat("mean", random.Random),
        lambda: repeat("mean", alternatives.skewed),
        lambda: repeat("mean", lambda rng, n: rng.random(3)),
        lambda: repeat(lambda u: True, 1),
        lambda: repeat(lambda u: 3.2, 1),
        lambda: repeat(lambda u: 0.5, 1, bins=3),
        lambda: repeat(lambda u: 0.5, 1, calibrated=True),
        lambda: power_curve("mean", 1),
        lambda: power_curve("mean", 1, sizes=[]),
        lambda: power_curve("mean", 1, sizes=[10], n=10),
        lambda: power_curve("mean", 1, strengths=[0.1]),
        lambda: power_curve("mean", alternatives.skewed, strengths=[2]),
        lambda: power_map(minstd()),
        lambda: power_map([minstd()], "mean"),
    ],
)
def test_bad_input(call):
    with pytest.raises(InputError):
        call()


def test_a_power_curve_agrees_with_the_normal_approximation():
    # U^1.2 has mean 1/2.2 and second moment 1/3.4.
    shift, deviation = 0.5 - 1 / 2.2, np.sqrt(1 / 3.4 - 1 / 2.2**2)
    sizes = np.array([50, 200, 800])
    limit = 1.96 / np.sqrt(12)
    power = sum(stats.norm.cdf((s * shift * np.sqrt(sizes) - limit) / deviation) for s in (1, -1))
    source = partial(alternatives.skewed, strength=0.2)
    curve = power_curve("mean", source, sizes=sizes, replications=3000, rng=1)
    assert curve.rates == pytest.approx(power, abs=0.03)
    assert plots.chart_png(curve.charts()[0], dpi=20)
    assert curve.to_dict()["x"] == [50, 200, 800]


def test_a_curve_keeps_the_order_given_and_is_drawn_from_left_to_right():
    curve = power_curve("mean", alternatives.skewed, strengths=[1, 0, 0.3], rng=1)
    line = curve.charts()[0].layers[1]
    assert curve.rates.argsort().tolist() == [1, 2, 0]
    assert (list(line.x), list(line.y)) == ([0, 0.3, 1], sorted(curve.rates))


def test_alternatives_have_the_faults_they_claim():
    rng = np.random.default_rng(1)
    assert stats.kstest(alternatives.skewed(rng, 5000, 1), np.sqrt).pvalue > 0.001
    assert stats.kstest(alternatives.narrow(rng, 5000, 1), stats.triang(0.5).cdf).pvalue > 0.001
    u = alternatives.correlated(rng, 100_000, 0.6)
    z = stats.norm.ppf(u)
    assert np.corrcoef(z[1:], z[:-1])[0, 1] == pytest.approx(0.3, abs=0.01)
    assert KSTEST(u[::2]).pvalue > 0.001


def test_a_map_gives_every_test_the_same_samples_and_draws_them():
    gen = minstd()
    sources = {"$mine$": gen, "skewed": partial(alternatives.skewed, strength=0.3)}
    found = power_map(sources, ["mean", randtests.mean, "runs_up_down"], replications=200, rng=1)
    assert gen.position == 0
    assert found.rates[:, 0].tolist() == found.rates[:, 1].tolist()
    assert found.rates[0, 2] == repeat("runs_up_down", gen, replications=200).rate
    ax = rate_map(found, plots.figure("A map.")[1])
    assert ax.images[0].get_array().tolist() == (100 * found.rates.T).tolist()
    assert json.loads(json.dumps(found.to_dict()))["sources"] == list(sources)
