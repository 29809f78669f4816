"""Values on a grid are not held against a sample, and faults on a grid still are."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.false_alarms.grids import FAULTS, GRIDS, POWER_GRIDS, cut, k
from simlib import generators, randtests, screen
from simlib.randtests import CATALOGUE
from simlib.randtests.classical.uniform_sample import UniformSample

U = np.random.default_rng(1).random(30_000)
MORE = {
    "k/16, with 1 but not 0": lambda u: (k(u, 16) + 1) / 16,
    "rounded to eighths": lambda u: np.rint(8 * u) / 8,
    "k/10, without 0": lambda u: (k(u, 9) + 1) / 10,
    "k/100, with 0 and 1": lambda u: k(u, 101) / 100,
    "k/255, k ≡ 3 mod 4": lambda u: (4 * k(u, 64) + 3) / 255,
    "k/128, k ≡ 1 or 3 mod 8": lambda u: (8 * k(u, 16) + 1 + 2 * (k(u, 32) % 2)) / 128,
    "k/127, to 2 decimals": lambda u: (k(u, 128) / 127).round(2),
    "k/1024, odd k, cut to 3": lambda u: cut((2 * k(u, 512) + 1) / 1024, 3),
    "k/1021, to 3 decimals": lambda u: ((k(u, 1020) + 1) / 1021).round(3),
    "k/500, odd k, to 2 decimals": lambda u: ((2 * k(u, 250) + 1) / 500).round(2),
    "k/400, to 3 decimals": lambda u: (k(u, 400) / 400).round(3),
    "(k + ½)/1009, to 3 decimals": lambda u: ((k(u, 1009) + 0.5) / 1009).round(3),
    "k/1500, to 3 decimals": lambda u: (k(u, 1500) / 1500).round(3),
    "k/6007, to 4 decimals": lambda u: (k(u, 6007) / 6007).round(4),
    "k/256, to 3 decimals in a float32": lambda u: np.float32((k(u, 256) / 256).round(3)).tolist(),
    "k/1023, to six digits": lambda u: [float(f"{x:g}") for x in k(u, 1024) / 1023],
}


def notes(result):
    return " ".join(result.notes)


@pytest.mark.parametrize("name", GRIDS | MORE)
def test_a_long_sample_on_a_grid_passes_and_a_biased_one_does_not(name):
    grid = (GRIDS | MORE)[name]
    assert screen(grid(U), alpha=0.001).passed
    assert screen(grid(U**1.08), alpha=0.001).rejected


@pytest.mark.parametrize("name", ["k/8", "k/31, without 0", "k/999, rounded to 5", "k/1023"])
@pytest.mark.parametrize("n", [30, 500])
def test_every_calibrated_pvalue_keeps_its_level_on_a_grid(name, n):
    samples = GRIDS[name](np.random.default_rng(n).random((300, n)))
    rows = UniformSample(samples)  # One search for the grids serves all the tests.
    for key, entry in CATALOGUE.items():
        p = entry.function(samples[0])._calibrated(rows)
        assert np.count_nonzero(p < 0.05) <= stats.binom.isf(1e-4, len(p), 0.05), key


@pytest.mark.parametrize(
    ("name", "points"),
    [("k/8", 8), ("k/15, with 0 and 1", 16), ("k/31, without 0", 30), ("k/1023", 1024)],
)
def test_each_value_goes_back_into_the_cell_that_it_came_from(name, points):
    filled = UniformSample(GRIDS[name](U)).smooth.values
    assert np.array_equal(k(filled, points), k(U, points))


def test_continuous_values_and_plain_decimals_have_no_grid():
    u = np.random.default_rng(2).random((200, 100))
    for samples in (u, u.astype(np.float32).astype(float), u.round(2), cut(u, 3), u.round(4)):
        assert not UniformSample(samples).grids


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_on_a_grid_still_fails(fault):
    for name in POWER_GRIDS:
        assert screen(GRIDS[name](FAULTS[fault](U[:4000]))).rejected, name


@pytest.mark.parametrize("values", [[0.5], [0, 1], [0.25, 0.75], [0.25, 0.5, 0.75]])
def test_three_values_are_no_grid(values):
    assert screen(np.random.default_rng(3).choice(values, 500)).rejected


@pytest.mark.parametrize(
    ("a", "c", "m", "n"), [(5, 3, 16, 30), (3, 0, 31, 45), (21, 13, 100, 150), (37, 1, 1024, 1100)]
)
def test_a_generator_that_has_used_up_its_period_fails(a, c, m, n):
    u = generators.LCG(a=a, c=c, m=m, seed=1).random(n)
    result, period = screen(u), len(set(u))
    assert result.rejected
    assert f"at a distance of {period}," in notes(result)
    assert "at a distance" not in notes(screen(u[:period]))


def test_the_textbook_is_unchanged_and_the_grid_gets_its_note():
    u = GRIDS["k/15, with 0 and 1"](U[:2000])
    result, truth = randtests.kolmogorov_smirnov(u), stats.kstest(u, "uniform")
    assert (result.statistic, result.pvalue) == pytest.approx((truth.statistic, truth.pvalue))
    assert result.rejected and result.calibrated_pvalue > 0.001
    assert randtests.kolmogorov_smirnov(list(u)).calibrated_pvalue == result.calibrated_pvalue
    for noted in (result, randtests.chi_square(u), screen(u)):
        assert "multiples of 1/15," in notes(noted)
    assert "grid" not in notes(randtests.chi_square(k(U, 16) / 16, bins=8))


def test_a_batch_finds_the_grid_of_each_row():
    samples = [U[:300], *(grid(U[:300]) for grid in GRIDS.values()), np.resize(U[:200], 300)]
    for key in ("serial", "poker", "runs_up_down", "anderson_darling"):
        alone = [CATALOGUE[key].function(u).calibrated_pvalue for u in samples]
        assert CATALOGUE[key].pvalues(samples, calibrated=True) == pytest.approx(alone, nan_ok=True)


def significant(u, digits):
    return np.array([float(f"{x:.{digits}g}") for x in u])


@pytest.mark.parametrize("digits", [1, 2, 3, 4, 5])
def test_significant_digits_are_not_held_against_a_sample(digits):
    short = significant(U, digits)
    assert screen(short).passed
    assert screen(significant(U[:1000] ** 1.3, digits)).rejected
    # Rounding moves a value half a step, rounding again a twentieth, and filling up to one.
    assert np.abs(UniformSample(short).smooth.values - U).max() <= 1.55 * 10.0**-digits


def test_a_grid_is_found_behind_significant_digits_also_among_other_rows():
    rows = np.array([significant(k(U[:500], 64) / 63, 4), U[:500], U[:500].round(3)])
    assert {row: grid.denominator for row, grid in UniformSample(rows).grids.items()} == {(0,): 63}
    alone = [randtests.poker(row).calibrated_pvalue for row in rows]
    assert CATALOGUE["poker"].batch(rows)[1] == pytest.approx(alone)


@pytest.mark.parametrize("points", [2, 3])
def test_a_few_independent_values_are_not_said_to_repeat_a_period(points):
    assert not UniformSample(k(U, points).reshape(100, -1) / points).cycle.any()
    assert UniformSample(np.arange(100) % points / points).cycle == points


def test_four_values_that_recur_do_not_prove_a_grid_that_only_comes_near_them():
    notes = " ".join(screen(generators.LCG(a=17, c=43, m=100, seed=7).random(30)).notes)
    assert "multiples of 1/100," in notes


def test_screen_explains_a_statistic_that_seems_to_contradict_its_pvalue():
    notes = " ".join(screen(generators.LCG(a=21, c=3, m=100, seed=7).random(130)).notes)
    assert "That alone fails the serial test" in notes
    assert "makes A² infinite" in notes
