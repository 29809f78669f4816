"""The data in the charts that results describe. The classroom tests' are with those tests."""

import by_hand
import numpy as np
import pytest
from figures import assert_close, assert_convergence, level
from matplotlib.figure import Figure
from scipy import stats

from simlib import generators, montecarlo, plots, randtests, theory, validate_variates, variates
from simlib.randtests import alternatives


def layers(result, place=0):
    return result.charts()[place].layers


def assert_layer(layer, x, y):
    assert_close([layer.x, layer.y], [x, y])


def counts_under(bars, values):
    """How many values lie under each bar. The bars must touch."""
    x, half = np.asarray(bars.x), np.broadcast_to(bars.width, len(bars.x)) / 2
    assert_close((x + half)[:-1], (x - half)[1:])
    return np.histogram(values, [x[0] - half[0] - 1e-9, *(x + half)[:-1], x[-1] + half[-1] + 1e-9])[
        0
    ]


@pytest.mark.parametrize("n", [200, 5000])
def test_the_three_views_of_a_continuous_sample(n):
    law, x = stats.gamma(3), np.sort(np.random.default_rng(1).gamma(3.3, size=n))
    result = validate_variates(np.random.default_rng(2).permutation(x), law)
    (bars, density), (points, diagonal), (steps, curve) = (layers(result, i) for i in range(3))
    counts = counts_under(bars, x)
    assert counts.sum() > 0.98 * n
    assert_close(bars.y * bars.width, counts / n)
    assert_close(density.y, law.pdf(density.x))
    ranks = np.searchsorted(x, points.y)
    assert {0, 1, n - 2, n - 1} <= set(ranks) and len(ranks) >= 200
    assert_layer(points, law.ppf((ranks + 0.5) / n), x[ranks])
    assert_layer(diagonal, *[law.ppf([0.5 / n, 1 - 0.5 / n])] * 2)
    assert_close(steps.y, stats.ecdf(x).cdf.evaluate(steps.x))
    assert_layer(curve, steps.x, law.cdf(steps.x))
    assert steps.steps and not curve.steps


def test_a_discrete_sample_has_a_bar_and_a_probability_for_each_value():
    law, x = stats.poisson(4), np.random.default_rng(1).poisson(4.4, 300)
    result = validate_variates(x, law)
    (bars, points), (steps, curve) = layers(result), layers(result, 2)
    k = np.arange(len(bars.x))
    assert len(k) > 10
    assert_layer(bars, k, [np.mean(x == value) for value in k])
    assert_layer(points, k, law.pmf(k))
    assert_close([steps.y, curve.y], [stats.ecdf(x).cdf.evaluate(steps.x), law.cdf(curve.x)])
    assert curve.steps


def test_each_bar_of_a_rounded_sample_holds_as_many_possible_values():
    x = np.random.default_rng(1).normal(size=900).round(1)
    bars, _curve = layers(validate_variates(x, stats.norm()))
    assert len(set(counts_under(bars, np.arange(-100, 100) / 10))) == 1
    assert_close(bars.y * bars.width, counts_under(bars, x) / 900)


def test_candidates_lie_under_the_roof_and_those_kept_under_the_density():
    f, g = stats.beta(2, 3), stats.expon()
    kept, discarded, density, roof = layers(variates.rejection(f, g, 3, 100, rng=1))
    v, u = by_hand.uniforms(1, (len(roof.x), 2)).T
    y, height = np.sort(g.ppf(v)), (3 * u * (1 - v))[np.argsort(v)]
    under = height <= f.pdf(y)
    assert under.sum() == 100
    assert_layer(kept, y[under], height[under])
    assert_layer(discarded, y[~under], height[~under])
    assert_layer(density, y, f.pdf(y))
    assert_layer(roof, y, 3 * np.exp(-y))


def test_an_estimate_converges_inside_its_band_beside_the_exact_value():
    estimate, y = (
        montecarlo.integrate("x^2", 0, 3, n=500, rng=1),
        27 * by_hand.uniforms(1, 500) ** 2,
    )
    usual, narrow = Figure().subplots(2)
    assert_convergence(plots.draw(estimate, usual), y)
    assert_convergence(plots.draw(estimate.convergence(exact=9, confidence=0.8), narrow), y, 0.8)
    assert level(narrow.lines[1]) == 9


def test_the_band_of_scrambled_points_has_the_degrees_of_freedom_of_the_scramblings():
    estimate = montecarlo.integrate("x^2", 0, 1, n=1024, method="sobol", scramblings=4, rng=1)
    wide, narrow = (estimate.convergence(confidence=c).layers[0] for c in (0.95, 0.5))
    ratio = stats.t.isf(0.025, 3) / stats.t.isf(0.25, 3)
    assert_close(wide.high - wide.low, ratio * (narrow.high - narrow.low))
    assert wide.x[-1] == 1024 and wide.low[-1] < 1 / 3 < wide.high[-1] < wide.low[-1] + 0.01


def test_batch_means_scatter_about_their_mean():
    x = by_hand.uniforms(1, 203)
    points, mean = layers(montecarlo.batch_means(x, batches=10))
    assert_layer(points, range(1, 11), x[3:].reshape(10, 20).mean(axis=1))
    assert_close(mean.y, x[3:].mean())


@pytest.mark.parametrize("method", [montecarlo.block_bootstrap, montecarlo.block_permutation])
def test_a_histogram_counts_the_statistic_of_every_resample(method):
    def statistic(*series):
        seen.append(series[-1][:50].mean())
        return seen[-1]

    seen, (x, y) = [], by_hand.uniforms(1, (2, 200))
    series = [y] if method is montecarlo.block_bootstrap else [x, y]
    bars, observed = layers(method(*series, statistic=statistic, length=7, rng=1))
    assert bars.y.tolist() == counts_under(bars, seen[1:]).tolist()
    assert sum(bars.y) == 999
    assert_close(observed.x, y[:50].mean())


@pytest.mark.parametrize(
    ("u", "gap"), [([0.1, 0.9, 0.2, 0.3], (0.3, 0.75)), ([0.9, 0.1, 0.8, 0.95], (0.8, 0.25))]
)
def test_the_worst_interval_is_the_largest_gap_between_staircase_and_diagonal(u, gap):
    steps, diagonal, largest = layers(montecarlo.worst_box(u))
    assert_layer(steps, [0, *sorted(u), 1], [0, 0.25, 0.5, 0.75, 1, 1])
    assert steps.steps
    assert_layer(diagonal, [0, 1], [0, 1])
    assert_layer(largest, [gap[0]] * 2, gap)


def test_the_worst_box_is_shaded_and_outlined():
    shade, points, outline = layers(montecarlo.worst_box([[0.1, 0.4], [0.2, 0.3], [0.9, 0.6]]))
    assert_close([shade.x, shade.low, shade.high], [[0, 0.2], [0, 0], [0.4, 0.4]])
    assert_layer(points, [0.1, 0.2, 0.9], [0.4, 0.3, 0.6])
    assert_layer(outline, [0, 0.2, 0.2], [0.4, 0.4, 0])


def test_a_bar_for_the_merit_of_each_dimension():
    (bars,) = layers(theory.spectral_table(generators.named("minstd")))
    assert_layer(bars, range(2, 9), by_hand.merits(16807, 2**31 - 1))


def test_a_bar_for_the_agreements_of_the_chips_at_each_shift():
    (bars,) = layers(generators.golomb([1, 1, 1, 0, 0, 0]))
    assert_layer(bars, range(6), [6, 2, -2, -6, -2, 2])


def test_repeated_pvalues_are_counted_in_twenty_classes_and_then_against_good_ones():
    result = randtests.repeat(lambda u: u[0] ** 2, 1, n=2, replications=400)
    p = by_hand.uniforms(1, (400, 2))[:, 0] ** 2
    bars, uniform = layers(result)
    assert_layer(bars, np.arange(0.025, 1, 0.05), by_hand.counts(p, 20))
    assert uniform.y == 20

    skewed = randtests.repeat(lambda u: u[0], lambda rng, n: rng.random(n) ** 2, n=2, rng=1)
    second, p = skewed.second_level, by_hand.uniforms(1, (1000, 2))[:, 0] ** 2
    observed, reference = layers(second)
    assert_layer(observed, np.arange(0.8, 10), np.histogram(p, [0, *second.edges + 1e-7])[0])
    assert_layer(reference, np.arange(1.2, 11), 200 - observed.y)  # Together they fill tenths.
    assert_close(second.pvalue, stats.chi2_contingency([observed.y, reference.y]).pvalue, atol=0)


def test_a_power_curve_runs_from_left_to_right_inside_exact_intervals():
    strengths, options = np.array([1, 0, 0.4]), {"n": 20, "replications": 50, "alpha": 0.1}
    curve = randtests.power_curve(
        "mean", alternatives.skewed, strengths=strengths, rng=1, **options
    )
    u = by_hand.uniforms(1, (3, 50, 20)) ** (1 + strengths[:, None, None])
    rejected = np.sum(by_hand.mean_test(u)[-1] < 0.1, axis=1)[[1, 2, 0]]
    band, line, points, alpha = layers(curve)
    for layer in (line, points):
        assert_layer(layer, [0, 0.4, 1], rejected / 50)
    ends = np.transpose([stats.binomtest(k, 50).proportion_ci() for k in rejected])
    assert_close([band.x, band.low, band.high], [[0, 0.4, 1], *ends])
    assert alpha.y == 0.1


def test_the_shuffles_of_a_test_of_independence_are_counted_beside_the_sample():
    (x, y), rng = by_hand.uniforms(1, (2, 15)), np.random.default_rng(2)
    bars, sample = layers(randtests.distance_covariance_test(x, x + y, permutations=99, rng=2))
    orders = [np.arange(15), *(rng.permutation(15) for _ in range(99))]
    a, b = by_hand.distance_matrix(x), by_hand.distance_matrix(x + y)
    found = [by_hand.centred_product(a, b[order][:, order]) for order in orders]
    assert_close(sample.x, found[0])
    assert bars.y.tolist() == counts_under(bars, found[1:]).tolist()
    assert sum(bars.y) == 99


def test_each_coordinate_is_a_point_under_the_limit_of_the_maximum():
    u = by_hand.uniforms(1, (30, 6))
    points, limit = layers(randtests.max_kolmogorov_smirnov(u, alpha=0.1))
    order = np.argsort(points.x)
    assert_close([points.x[order], points.y[order]], [range(1, 7), by_hand.distances(u.T)[0]])
    assert_close(limit.y, stats.kstwo.ppf(0.9 ** (1 / 6), 30), rtol=1e-5)


def test_a_count_of_coincidences_stands_on_its_poisson_law():
    u = by_hand.uniforms(1, 2000)
    bars, observed = layers(randtests.collisions(u, n=1000, divisions=200))
    mean = 1000 - 40_000 * (1 - (1 - 1 / 40_000) ** 1000)
    assert_close(bars.y, stats.poisson.pmf(bars.x, mean))
    assert sum(bars.y) > 0.999
    assert observed.x == 1000 - len(np.unique((200 * u).astype(int).reshape(-1, 2), axis=0))


def test_pooled_classes_have_their_counts_and_the_first_stands_beside_the_second():
    u = by_hand.uniforms(1, (300, 30))
    bars, line = layers(
        randtests.weight_distribution(u.ravel(), n=300, draws=30, interval=(0, 0.5))
    )
    counts = np.bincount((u < 0.5).sum(axis=1), minlength=31)
    starts, observed, expected = by_hand.pooled(counts, 300 * stats.binom.pmf(range(31), 30, 0.5))
    x = [starts[1] - 1, *starts[1:]]
    assert_layer(bars, x, observed)
    assert_layer(line, x, expected)


def test_many_classes_are_drawn_in_groups():
    u = by_hand.uniforms(1, (2000, 2))
    bars, line = layers(randtests.maximum_of_t(u.ravel(), n=2000, t=2, bins=100))
    assert_layer(bars, range(0, 100, 2), by_hand.counts(u.max(axis=1) ** 2, 50))
    assert_close(line.y, [40] * 50)


def test_the_first_weight_of_a_pair_runs_across_and_the_second_up():
    u = by_hand.uniforms(1, 2000)
    (grid,) = layers(randtests.hamming_independence(u, n=1000, length=6, bits=6))
    first, second = np.bitwise_count((64 * u).astype(int)).reshape(-1, 2).T
    edges = np.arange(0.5, 6)  # No pair with a weight of 0 or 6 expects ten cases.
    assert_close(grid.values, np.histogram2d(second, first, edges)[0])
    assert_close(grid.extent, [0.5, 5.5, 0.5, 5.5])
