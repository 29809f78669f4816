import numpy as np
import pytest
from scipy import stats

from benchmarks.false_alarms.variates import ROUNDED_AND_FITTED, ROUNDED_OR_RARE, rates
from simlib import InputError, validate_variates
from simlib.variates.step_finding import find_steps

NORMAL, EXPONENTIAL = stats.norm(70, 12), stats.expon()


def sample(law, n=2000):
    return law.rvs(n, random_state=np.random.default_rng(4))


def on_grid(x, step, how=np.rint):
    return step * how(x / step)


@pytest.mark.parametrize("n", [100, 5000])
@pytest.mark.parametrize(
    ("step", "offset", "decimals"),
    [
        (5, 0, 0),
        (2, 0, 0),
        (0.25, 0, 2),
        (0.25, 0, 1),
        (0.01, 0, 2),
        (5, 2.5, 1),
        (1 / 60, 0, 16),
        (1 / 60, 0, 4),
        (1 / 3, 0, 1),
        (2.54, 0, 2),
        (np.pi, 0, 16),
    ],
)
def test_the_step_is_found_however_it_was_written(step, offset, decimals, n):
    x = (offset + on_grid(sample(stats.norm(0, 6 * step), n), step)).round(decimals)
    grid = find_steps(x)
    assert (grid.step, grid.offset) == pytest.approx((step, offset))


def test_the_noise_of_arithmetic_hides_no_step():
    gaps = on_grid(sample(EXPONENTIAL), 1 / 60)
    clock = 1e5 + np.cumsum(gaps)
    for x in (np.diff(clock), np.diff(clock.round(4)), gaps.astype("f4").astype(float)):
        assert find_steps(x).step == pytest.approx(1 / 60)


def test_no_step_is_imagined():
    rng = np.random.default_rng(1)
    assert find_steps(rng.normal(size=30)) is None
    assert {find_steps(rng.normal(70, 12, 100).round(2)).step for _ in range(100)} == {0.01}


@pytest.mark.parametrize(
    ("law", "step", "how", "mode", "words"),
    [
        (NORMAL, 5, np.rint, "nearest", "rounded to multiples of 5"),
        (NORMAL, 5, np.floor, "down", "cut down to multiples of 5"),
        (NORMAL, 5, lambda k: np.floor(k) + 0.5, "nearest", "2.5 plus multiples of 5"),
        (stats.expon(scale=0.1), 1 / 60, np.ceil, "up", "raised to multiples of 1/60"),
        (stats.norm(0, 3), 1, np.trunc, "toward_zero", "cut toward zero"),
    ],
)
def test_the_solution_says_how_the_values_were_rounded(law, step, how, mode, words):
    result = validate_variates(on_grid(sample(law), step, how).round(2), law)
    assert (result.passed, result.resolution, result.rounding) == (True, pytest.approx(step), mode)
    assert words in result.notes[0]


def test_significant_digits_are_allowed_for():
    result = validate_variates([float(f"{x:.2g}") for x in sample(EXPONENTIAL, 10_000)], "expon")
    assert result["kolmogorov_smirnov"].rejected
    assert result.passed
    assert "2 significant digits" in result.notes[0]


def test_a_small_sample_admits_that_it_does_not_show_the_mode():
    assert "does not show" in validate_variates([55, 60, 70, 70, 80, 85], NORMAL).notes[0]


def test_a_stated_mode_uncovers_a_shift_of_half_a_step():
    x = on_grid(sample(NORMAL) + 2.5, 5)
    assert "shifted by half a step" in validate_variates(x, NORMAL).notes[0]
    assert validate_variates(x, NORMAL, rounding="nearest").rejected
    assert validate_variates(x, NORMAL, rounding="raised").passed


def test_a_stated_step_may_be_short_of_digits_but_is_told_when_wrong():
    x = on_grid(sample(EXPONENTIAL), 1 / 60).round(2)
    assert validate_variates(x, "expon", resolution=0.0167).resolution == pytest.approx(1 / 60)
    assert "do not lie in steps of 0.3" in validate_variates(x, "expon", resolution=0.3).notes[1]


@pytest.mark.parametrize(
    ("law", "step", "how"),
    [
        (NORMAL, 10, np.rint),
        (stats.uniform(2, 10), 1, np.rint),
        (stats.expon(scale=2), 1, np.ceil),
        (stats.lognorm(1), 0.25, np.floor),
    ],
)
def test_fitting_recovers_the_law_behind_coarse_values(law, step, how):
    result = validate_variates(on_grid(sample(law, 20_000), step, how), law.dist, fit=True)
    assert result.passed
    assert result.dist.ppf([0.1, 0.9]) == pytest.approx(law.ppf([0.1, 0.9]), rel=0.03)


@pytest.mark.parametrize(
    ("x", "law", "fit"),
    [
        (on_grid(sample(NORMAL) + 5, 5), NORMAL, False),
        (on_grid(sample(NORMAL, 20_000) + 1, 5), NORMAL, False),
        (on_grid(sample(stats.norm(70, 13.5)), 5), NORMAL, False),
        (on_grid(sample(stats.laplace(70, 12)), 5), "normal", True),
        (on_grid(sample(stats.gamma(2)), 0.5), "exponential", True),
        (sample(stats.poisson(3)), "normal", True),
        (sample(stats.randint(1, 7)), "normal", True),
        (on_grid(sample(NORMAL), 100), NORMAL, False),
        ([*on_grid(sample(EXPONENTIAL), 0.5, np.floor), -0.5], "expon", False),
    ],
)
def test_rounding_excuses_no_wrong_law(x, law, fit):
    assert validate_variates(x, law, fit=fit).rejected


def test_values_that_hide_the_shape_get_no_verdict():
    three = on_grid(sample(NORMAL), 50)
    assert validate_variates(three, NORMAL).verdict == "inapplicable"
    zeros = validate_variates(np.zeros(100), "normal(0, 0.01)", resolution=1)
    assert "hide the shape" in zeros.conclusion()
    assert validate_variates(np.ones(100), "normal(0, 0.01)", resolution=1).rejected
    quarters = on_grid(sample(stats.uniform()), 0.25, np.floor)
    assert validate_variates(quarters, "uniform").verdict == "inapplicable"
    assert validate_variates(quarters, "uniform", resolution=0.25).passed


def test_rounded_samples_raise_few_false_alarms():
    cases = [case for case in ROUNDED_OR_RARE + ROUNDED_AND_FITTED if case.remark]
    found = [rates(case, 10, seed, n)[0] for seed, case in enumerate(cases) for n in (20, 200)]
    assert np.mean(found) <= 0.06


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"rounding": "sideways"}, "nearest"), ({"rounding": "up", "resolution": 0}, "cannot go")],
)
def test_bad_rounding_names_the_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        validate_variates(sample(NORMAL), NORMAL, **options)
