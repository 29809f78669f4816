"""The figures that the chapters call typical and that no cell shows, by theory or by repetition.

A notebook shows one seed. Where its prose says what happens in the long run, the figure is here.
"""

import numpy as np
import pytest
from scipy import signal, special, stats

import simlib
from simlib import generators, montecarlo, randtests, theory
from simlib.course import faults
from simlib.randtests.dependence import shapes


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def power(test, samples, **options):
    return np.mean(randtests.CATALOGUE[test].pvalues(samples, **options) < 0.05)


def rate(quoted, repetitions):
    """A quoted probability, give or take its rounding and three standard errors."""
    return pytest.approx(quoted, abs=0.005 + 3 * np.sqrt(quoted * (1 - quoted) / repetitions))


def test_03_the_staircase_seldom_leaves_the_band_at_50_and_usually_at_500(rng):
    few, many = (power("kolmogorov_smirnov", rng.random((2000, n)) ** 1.2) for n in (50, 500))
    assert few < 0.25
    assert many == rate(0.9, 2000)


def test_03_chi_square_sees_the_fine_pattern_only_with_classes_that_fit_it(rng):
    samples = faults.uneven("Skips every other class", 0.3, (2000, 200), rng)
    assert power("chi_square", samples, bins=10) > 0.8
    assert power("chi_square", samples, bins=7) == pytest.approx(
        power("anderson_darling", samples), abs=0.04
    )


def test_03_the_large_sample_variance_test_rejects_580_good_samples_in_10000(rng):
    z = (rng.random((100_000, 40)).var(axis=1, ddof=1) - 1 / 12) * np.sqrt(180 * 40)
    assert 10_000 * np.mean(abs(z) > 1.96) == pytest.approx(580, abs=25)


@pytest.mark.parametrize(("k", "quoted"), [(3, 0.078), (10, 0.064)])
def test_04_overlapping_pairs_err_less_on_a_finer_grid(k, quoted):
    # Good's limit: a chi-square with (k − 1)² degrees of freedom, plus twice one with k − 1.
    room = stats.chi2.isf(0.05, k**2 - 1)
    level = stats.chi2(k - 1).expect(lambda x: stats.chi2.sf(room - 2 * x, (k - 1) ** 2))
    assert level == pytest.approx(quoted, abs=0.001)


def test_04_how_often_each_test_sees_a_memory_of_three_tenths(rng):
    samples = faults.with_memory(rng.random((300, 1000)), 0.3).T
    assert power("ljung_box", samples) > 0.95
    assert power("runs_up_down", samples) == rate(0.6, 1000)
    assert power("autocorrelation", samples) == rate(1 / 3, 1000)


def test_04_the_textbook_autocorrelation_test_often_misses_both_faulty_sequences(rng):
    fives = generators.LCG(a=5, m=2**31 - 1, seed=123456789).random(10**6).reshape(1000, -1)
    wanderers = np.cumsum(rng.uniform(-0.3, 0.3, (1000, 1000)), axis=1) % 1
    assert power("autocorrelation", fives) < 0.5
    assert power("autocorrelation", wanderers) == rate(2 / 3, 1000)


def test_04_the_four_steps_let_77_lines_through_nearly_three_times_in_four():
    lines = generators.LCG(a=77, m=2**31 - 1, seed=123456789)
    samples = lines.random(400 * 10_000).reshape(400, -1)
    assert np.mean([simlib.validate(u).passed for u in samples]) == rate(0.73, 400)
    assert power("runs_above_below", samples) < 0.5


@pytest.mark.parametrize(("d", "wins"), [(8, True), (16, False)])
def test_05_the_rule_of_gauss_holds_out_longer_than_the_midpoint_rule(d, wins):
    nodes, weights = np.polynomial.legendre.leggauss(round(65_536 ** (1 / d)))
    error = abs((weights @ np.cos(np.pi * nodes / 2) * np.pi / 4) ** d - 1)
    assert (error < np.sqrt(((np.pi**2 / 8) ** d - 1) / 65_536)) == wins


def test_06_beyond_the_wall_a_typical_run_reports_a_small_error(rng):
    k = rng.geometric(0.95, (1000, 1000))
    errors = stats.sem(k / 2**k / stats.geom.pmf(k, 0.95), axis=1)
    assert 0.2 < np.median(errors) < 0.3


def test_06_ten_terms_and_the_formula_for_the_tail_are_worth_a_thousand_draws():
    miss = abs(np.sum(np.arange(1, 11) ** -1.1) + 10**-0.1 / 0.1 - special.zeta(1.1))
    k = np.arange(1, 10**5)
    beyond = 10**2 * 1e5**-0.1  # Far out every value is 10, so their squares add this much.
    square = np.sum(k**-2.2 / (k**-0.1 - (k + 1) ** -0.1)) + beyond
    assert round(miss, 2) == 0.04
    assert (square - special.zeta(1.1) ** 2) / miss**2 == pytest.approx(1000, rel=0.25)


def test_06_the_formula_for_the_tail_beats_the_law_that_follows_it():
    # Under P(K ≥ k) = 101/k, a value is (1 + 1/K)/101.
    k = np.arange(101, 10**6)
    error = np.sqrt(np.cov(1 / k, aweights=101 / k / (k + 1), ddof=0) / 10_000) / 101
    miss = abs(np.sum(1 / np.arange(1, 10_001) ** 2) + 1 / 10_000 - np.pi**2 / 6)
    assert miss < error < 1e-6


def test_08_one_step_of_the_critical_count_of_runs_halves_the_rate():
    # André's recurrence gives the law of the number of runs among n values.
    law = {1: 1.0}
    for n in range(3, 51):
        law = {
            r: (r * law.get(r, 0) + 2 * law.get(r - 1, 0) + (n - r) * law.get(r - 2, 0)) / n
            for r in range(1, n)
        }
    rates = [sum(p for r, p in law.items() if abs(r - 33) >= far) for far in (6, 7)]
    assert np.round(rates, 3).tolist() == [0.059, 0.025]


def test_08_chi_square_on_nearly_empty_cells_counts_the_collisions(rng):
    n, k = 5000, 10**6
    counts = np.bincount(rng.integers(k, size=n), minlength=k)
    sharing = np.sum(special.comb(counts, 2))
    assert stats.chisquare(counts).statistic == pytest.approx(k - n + 2 * k * sharing / n)
    assert sharing == pytest.approx(n - np.count_nonzero(counts), abs=1)


def test_09_randu_has_a_merit_of_two_thirds_on_the_lattice_of_half_its_modulus():
    randu = generators.named("randu")
    x = randu.copy().states(1000).astype(np.int64)
    assert np.gcd.reduce(np.diff(x)) == 2
    h2 = np.arange(1, 2**16)  # Hermite's bound leaves no room for a longer shortest vector.
    h1 = (-65539 * h2 + 2**29) % 2**30 - 2**29
    merit = np.hypot(h1, h2).min() / np.sqrt(np.sqrt(4 / 3) * 2**30)
    assert round(merit, 2) == 0.66
    assert theory.spectral_table(randu).results[0].merit == pytest.approx(merit)


def test_09_fine_stripes_usually_escape_both_tests():
    samples = [shapes.shape("stripes", 400, noise=0.05, rng=seed) for seed in range(20)]
    for test in randtests.distance_covariance_test, randtests.hsic_test:
        assert sum(test(x, y, permutations=39, rng=99).rejected for x, y in samples) < 10


def test_10_random_points_usually_have_fifty_times_the_discrepancy_of_van_der_corput():
    assert 4096 * stats.kstwo.median(4096) == pytest.approx(50, abs=5)


@pytest.mark.parametrize(("n", "quoted"), [(256, 0.076), (1024, 38 / 1024)])
def test_10_the_average_discrepancy_of_random_points_in_the_square(n, quoted, rng):
    found = [montecarlo.star_discrepancy(rng.random((n, 2))) for _ in range(60)]
    assert np.mean(found) == pytest.approx(quoted, abs=3 * stats.sem(found))


def test_10_on_a_smooth_function_the_grid_beats_the_halton_points():
    grid = np.exp((np.arange(16) + 0.5) / 16).mean() ** 2
    halton = np.exp(stats.qmc.Halton(2, scramble=False).random(256).sum(axis=1)).mean()
    assert abs(grid - (np.e - 1) ** 2) < abs(halton - (np.e - 1) ** 2) / 20


def test_10_scrambled_sobol_points_are_worth_300000_times_as_many_random_ones():
    # Owen's variance of a scrambled net of 2¹⁰ points. Halving the cells of an axis for the
    # (j + 1)th time reveals the part detail[j] of the variance of eˣ. Whatever the net balances
    # drops out, the first level beyond that counts twice, and the rest count as for random points.
    means = [np.diff(np.exp(np.linspace(0, 1, 2**j + 1))) * 2**j for j in range(17)]
    detail, level = np.diff([np.var(m) for m in means]), np.add.outer(range(16), range(16))
    alone = 2 * (np.e - 1) ** 2 * detail[10:].sum()
    together = np.sum(np.outer(detail, detail) * (2 * (level == 9) + (level > 9)))
    gain = (((np.e**2 - 1) / 2) ** 2 - (np.e - 1) ** 4) / (alone + together)
    assert (round(gain, -5), round(np.sqrt(gain) / 50) * 50) == (300_000, 550)


def test_11_the_ordinary_test_relates_35_unrelated_pairs_in_100(rng):
    noise = 0.6 * rng.normal(size=(2, 2000, 1050))
    x, y = signal.lfilter([1], [1, -0.8], noise)[..., 50:]
    assert np.mean(stats.pearsonr(x, y, axis=1).pvalue < 0.05) == rate(0.35, 2000)


@pytest.mark.parametrize(("n", "runs", "quoted"), [(50_000, 300, 0.93), (5000, 1500, 0.89)])
def test_11_in_a_queue_batch_means_fall_short_and_mostly_miss_low(n, runs, quoted, rng):
    def interval():
        total = np.cumsum(rng.exponential(1, n + 1000) - rng.exponential(1.25, n + 1000))
        waits = total - np.minimum.accumulate(np.minimum(total, 0))
        return montecarlo.batch_means(waits[1000:]).interval()

    low, high = np.transpose([interval() for _ in range(runs)])
    assert np.mean((low < 4) & (high > 4)) == rate(quoted, runs)
    assert np.sum(high < 4) > np.sum(low > 4)
