"""An error of zero, or of nearly zero, is believed only of a method that is exact."""

import math
from math import inf, pi

import numpy as np
import pytest
from scipy import stats

from simlib.montecarlo import integrate, series


@pytest.mark.parametrize(
    ("g", "options", "where"),
    [
        ("x^2 < 0.5", {"method": "stratified", "n": 200}, "x = 0.707107"),
        (lambda x: x**2 < 0.5, {"method": "stratified", "n": 200}, "x = 0.707107"),
        ("x < 0.2501", {"method": "sobol", "n": 256}, "x = 0.2501"),
        ("x < 0.2501", {"method": "halton", "n": 256}, "x = 0.2501"),
        ("x < 0.50001", {"method": "antithetic"}, "x = 0."),
        ("x + (x > 0.99999)", {"method": "control"}, "x = 0.99999"),
        ("1 - x/100000", {"bounds": 1}, "x = "),
        ("x < 0.99999", {}, "x = 0.99999"),
        ("1 + (abs(x - 0.3) < 1e-7)", {}, "x = 0.3"),
        ("1 + e^(-1e12 (x - 0.3)^2)", {}, "x = 0.3"),
        ("e^(-x)", {"b": 9, "density": stats.expon()}, "x = 9,"),
        ("1 + (x^2 + y^2 < 1e-8)", {"a": [-1, -1]}, "y = "),
        ("1 + (0.3 < x < 0.301) (0.6 < y < 0.601)", {"a": [0, 0]}, "y = "),
    ],
)
def test_an_error_of_zero_is_doubted_if_the_function_changes(g, options, where):
    estimate = integrate(g, **{"n": 100, "rng": 0, **options})
    assert estimate.standard_error < 1e-12
    assert not estimate.reliable
    assert "not constant" in estimate.notes[0]
    assert where in estimate.notes[0]


@pytest.mark.parametrize(
    ("g", "options", "truth"),
    [
        ("2x + 1", {"method": "antithetic"}, 2),
        (np.sin, {"a": -1, "method": "antithetic"}, 0),
        ("x + y", {"a": [0, 0], "method": "antithetic"}, 1),
        ("2x + 1", {"method": "control"}, 2),
        (lambda x: 1, {"bounds": 1}, 1),
        ("sin(x)^2 + cos(x)^2", {"method": "sobol"}, 1),
        ("x < 2", {"method": "stratified"}, 1),
        ("1/x^2", {"a": 1, "b": inf}, 1),
        ("x^2 e^(-x)", {"b": inf, "density": stats.gamma(3)}, 2),
    ],
)
def test_an_exact_method_raises_no_alarm(g, options, truth):
    estimate = integrate(g, n=100, rng=0, **options)
    assert estimate.value == pytest.approx(truth, abs=1e-12)
    assert estimate.reliable


@pytest.mark.parametrize(
    ("g", "options", "truth"),
    [
        ("x + (x < 0.2512)", {"method": "stratified"}, 0.7512),
        ("x/10 + tanh(1e5 (x - 0.2507))", {"method": "stratified"}, 0.5486),
        ("y/100 + (x < 0.301)", {"a": [0, 0], "method": "stratified"}, 0.306),
        ("x + (x < 0.2512)", {"method": "sobol"}, 0.7512),
        ("x^2/100 + (x < 0.501)", {"method": "antithetic"}, 0.501 + 1 / 300),
        ("x/100 + (x > 0.999)", {}, 0.006),
        ("x/100 + (x^2 + y^2 < 0.001)", {"a": [-1, -1]}, 0.001 * pi),
    ],
)
def test_runs_that_miss_a_jump_are_not_called_reliable(g, options, truth):
    runs = [integrate(g, n=1000, rng=seed, **options) for seed in range(25)]
    wrong = [run for run in runs if abs(run.value - truth) > 4 * run.standard_error]
    assert len(wrong) >= 3
    assert not any(run.reliable for run in wrong)


@pytest.mark.parametrize(
    ("g", "options"),
    [
        ("x + (x < 0.3)", {"n": 100}),
        ("floor(7x)", {"n": 1000, "method": "stratified"}),
        ("x^2 < 0.5", {"n": 20_000, "method": "stratified"}),
        ("x^2 + y^2 < 1", {"a": [-1, -1], "n": 1000, "method": "stratified"}),
    ],
)
def test_jumps_that_the_sample_measures_are_trusted(g, options):
    assert all(integrate(g, rng=seed, **options).reliable for seed in range(20))


@pytest.mark.parametrize(
    "g",
    [
        "1 + (k == 5000)",
        lambda k: 1 + (k == 5000),
        "1 + 9 (4000 < k < 4200)",
        lambda k: math.gcd(k, 4999),
    ],
)
def test_a_sum_whose_draws_all_agree_need_not_be_exact(g):
    runs = [series(g, start=1, stop=10**4, n=40, rng=seed) for seed in range(6)]
    flat = [run for run in runs if run.standard_error == 0]
    assert flat
    assert not any(run.reliable for run in flat)


def test_a_sum_that_misses_a_step_is_doubted():
    g = "1 + sin(k)/1e6 + (500000 < k < 501000)"
    estimate = series(g, start=1, stop=10**6, n=100, rng=1)
    assert abs(estimate.value - 1_000_999) > 100 * estimate.standard_error > 0
    assert not estimate.reliable


@pytest.mark.parametrize("scale", ["1e-200", "1e200"])
def test_jumps_are_judged_alike_at_any_scale(scale):
    def verdicts(g):
        return [integrate(g, n=1000, rng=seed, strata=100).reliable for seed in range(8)]

    assert verdicts(f"{scale} (x + (x < 0.2512))") == verdicts("x + (x < 0.2512)")
    assert set(verdicts("x + (x < 0.2512)")) == {True, False}
