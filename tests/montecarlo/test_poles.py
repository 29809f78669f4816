"""Poles that a smooth term hides. Each verdict follows from the order of the pole, by hand."""

import math
import pickle
from functools import partial
from math import inf, pi

import numpy as np
import pytest
from scipy import stats

from simlib.formulas.tree import evaluate
from simlib.montecarlo import integrate, series
from simlib.montecarlo.estimation.functions import Coded, as_function
from simlib.montecarlo.estimation.reliability import singular_points

DIVERGES, NO_VARIANCE = "of |g| diverges", "variance is infinite"


def typed(text, dim=1):
    return text


def coded(text, dim=1):
    """The same arithmetic as a Python function, of which only the values can be seen."""
    g = as_function(text, dim)
    return lambda *x: evaluate(g.tree, dict(zip(g.names, map(np.asarray, x), strict=True)))


both_forms = pytest.mark.parametrize("form", [typed, coded])


def notes(g, a, b, **options):
    estimate = integrate(g, a, b, **{"n": 2000, "rng": 1, **options})
    return "" if estimate.reliable else " ".join(estimate.notes)


@both_forms
@pytest.mark.parametrize(
    ("g", "a", "b", "fault", "where"),
    [
        ("x^3/(x-1)", 0, 20, DIVERGES, "x = 1 "),
        ("x^2 + 1/(x-5)", 0, 100, DIVERGES, "x = 5 "),
        ("x^2 + 1e-9/(x-pi)", 0, 100, DIVERGES, "x = 3.14159"),
        ("e^x + 1/(x^2-2)", 0, 20, DIVERGES, "x = 1.41421"),
        ("x^9 + tan(x)", 0, 4, DIVERGES, "x = 1.5708"),
        ("1000x + 1/ln(x)", 0.5, 30, DIVERGES, "x = 1 "),
        ("x^3 + 1/(x^2-0.2x+0.01)", 0, 100, DIVERGES, "x = 0.1"),
        ("x^3 + 1/sqrt(1-cos(x))", 1, 10, DIVERGES, "x = 6.2831"),
        ("x^5 + 1e-12/x", 100, 0, DIVERGES, "x = 0 "),
        ("x^2 + 1/(x-5)", 0, 1e9, DIVERGES, "x = 5 "),
        ("1000 + sin(1/x)/x", 0, 1, DIVERGES, "x = 0 "),
        ("100sin(900x) + 0.01/(x-1.234)", 0, 10, DIVERGES, "x = 1.234"),
        ("x^3 + 1/(x-5) + 1/sqrt(abs(x-3))", 0, 50, DIVERGES, "x = 5 "),
        ("e^(-x)/(x-30)", 0, inf, DIVERGES, "x = 30 "),
        ("1000/x^2 + 1e-6/x", 1, inf, DIVERGES, "x → ∞"),
        ("e^x + 1e-9", -inf, 0, DIVERGES, "x → −∞"),
        ("1/(x ln(x))", 2, inf, DIVERGES, "x → ∞"),
        ("sin(x)/x", 0, inf, DIVERGES, "x → ∞"),
        ("x^2 + 1/sqrt(abs(x-5))", 0, 100, NO_VARIANCE, "x = 5."),
        ("x^2 + 1/sqrt(10000-x^2)", 0, 100, NO_VARIANCE, "x = 100."),
        ("(1-cos(x))/x^2.6", 0, 1, NO_VARIANCE, "x = 0."),
        ("1/(x ln(x)^2)", 2, inf, NO_VARIANCE, "x → ∞"),
        ("x^2 + y^2 + 1/(x-y)", [0, 0], 100, DIVERGES, "y = "),
        ("x^2 + 1/(x^2+y^2)", [-30, -20], 100, DIVERGES, "x = 0, y = 0"),
        ("e^x + 0.001/((x-pi)^2+(y-e)^2)", [0, 0], 5, DIVERGES, "x = 3.14159, y = 2.71828"),
        ("100x + 1/((x-3)^2+(y-4)^2-0.01)", [0, 0], 30, DIVERGES, "y = "),
        ("100x + (x<0.05)/(y-0.5)", [0, 0], 1, DIVERGES, "y = 0.5"),
        ("100x + 1/(x^2+y^4)", [-1, -1], 2, DIVERGES, "x = 0"),
        ("1/(1+x^2+y^2)", [-inf, -inf], inf, DIVERGES, "∞, y → "),
        ("1000x1 + 1/(x3-x7)", [0] * 10, 1, DIVERGES, "x3 = "),
        ("100x + 1/(1-x y)", [0, 0], 1, NO_VARIANCE, "x = 1, y = 1"),
        ("100x + 1/(x^2+y^2+z^2)", [-1] * 3, 2, NO_VARIANCE, "z = 0"),
    ],
)
def test_the_note_says_where_the_pole_is_and_what_it_does(form, g, a, b, fault, where):
    said = notes(form(g, np.size(a)), a, b)
    assert fault in said
    assert where in said


@pytest.mark.parametrize(
    ("g", "a", "b"),
    [
        ("x^2 + 1e-30/(x-5)", 0, 100),
        ("e^(-x) (x^2 + 1e-30/(x-5))", 0, 10),
        ("(1-cos(x))/x^2 + 1e-12/x", 0, 1),
        ("1/x^2 + 1e-30/x", 1, inf),
    ],
)
def test_a_formula_shows_a_pole_too_faint_for_its_values(g, a, b):
    assert DIVERGES in notes(g, a, b)


@both_forms
@pytest.mark.parametrize(
    ("g", "a", "b"),
    [
        ("sin(x)/x", -3, 10),
        ("ln(abs(x-0.3))", 0, 1),
        ("x^-0.25", 0, 1),
        ("(1-cos(x))/x^2", -1, 2),
        ("(1-cos(x))/x^2.25", 0, 1),
        ("(e^x-1-x)/x^2", 0, 1),
        ("(cos(x)-1+x^2/2)/x^4 + x", -1, 2),
        ("1/(e^x-1) - 1/x", 0, 1),
        ("1/ln(x) - 1/(x-1)", 0.1, 3),
        ("sin(x)/(x-pi) + 1", 0, 5),
        ("(x^2-2)/(x-sqrt(2))", 0, 3),
        ("cos(x) tan(x)", 0, 10),
        ("floor(x)", 0, 100),
        ("x/abs(x)", -1, 2),
        ("x sin(1/x)", -1, 3),
        ("x^2 + 1/((x-5)^2+0.01)", 0, 100),
        ("x^2 + min(1/x, 1000)", 0, 100),
        ("x^3/(e^x-1)", 0, inf),
        ("cos(x)/(1+x^2)", -inf, inf),
        ("sin(x)^2/x^2", 0, inf),
        ("pi/2 - atan(x) - 1/x", 1, inf),
        ("(e^x-e^y)/(x-y)", [0, 0], 1),
        ("100x + (x^2+y^2)^-0.4", [-1, -1], 2),
        ("100x + 1/sqrt(x^2+y^2+z^2)", [-1] * 3, 2),
        ("1/(1+x^2+y^2)^2", [-inf, -inf], inf),
    ],
)
def test_removable_and_harmless_ones_stay_reliable(form, g, a, b):
    assert not notes(form(g, np.size(a)), a, b)


@pytest.mark.parametrize(
    "options",
    [{"method": name} for name in ("antithetic", "control", "stratified", "halton", "sobol")]
    + [{"bounds": (-1e5, 1e5)}, {"density": stats.norm(50, 40)}],
)
def test_every_method_and_seed_finds_the_pole(options):
    for seed in range(3):
        assert DIVERGES in notes("x^2 + 1/(x-5)", 0, 100, rng=seed, **options)
    assert DIVERGES in notes(lambda x: math.pow(x, 3) / (x - 1), 0, 20, **options)


@both_forms
@pytest.mark.parametrize(
    ("g", "a", "b", "density", "fault"),
    [
        ("x^-0.8 e^(-x)", 0, 1, stats.beta(0.2, 1), ""),
        ("1/sqrt(1-x^2)", -1, 1, stats.arcsine(-1, 2), ""),
        ("e^(-(x-1000)^2)", -inf, inf, stats.norm(1000, 1), ""),
        ("1 + x", 0, 1, stats.beta(2, 1), NO_VARIANCE),
        ("e^(-x)", 0, inf, stats.expon(scale=0.5), NO_VARIANCE),
        ("e^(-x^2)", -inf, inf, stats.dweibull(2.5, 0.3, 2), NO_VARIANCE),
        ("x e^(-x)/(x-17)", 0, inf, stats.expon(scale=2), DIVERGES),
    ],
)
def test_under_a_density_the_weighted_function_counts(form, g, a, b, density, fault):
    said = notes(form(g), a, b, density=density)
    assert fault in said
    assert bool(said) == bool(fault)


def test_a_control_with_no_variance_spoils_the_estimate():
    assert "control grows" in notes("x^2", 0, 1, control="x + 0.01/sqrt(x)", control_integral=0.52)


@both_forms
@pytest.mark.parametrize(
    ("g", "options", "words"),
    [
        ("1000/k^2 + 1e-6/k", {}, "absolute values diverges"),
        ("1e6*0.999^k + 1e-3/k", {}, "absolute values diverges"),
        ("1000/k^2 + mod(k, 2)/k", {}, "absolute values diverges"),
        ("1000/k^2 + 1/(k ln(k+1))", {}, "absolute values diverges"),
        ("1000/k^2 + 1e-3/k^1.4", {}, "too light"),
        ("1/2^k + 1e-9/k^2", {"dist": stats.geom(0.5)}, "too light"),
        ("1/k^2 + 1e-9/(k-123457)^2", {}, "no finite value at k = 123457"),
        ("k^2 + 1/(k-5000)", {"stop": 10**9}, "no finite value at k = 5000"),
        ("1/k^2 + 1/(k-50000.5)^2", {}, "k = 5000"),
        ("1/k - ln(1+1/k)", {}, ""),
        ("sin(k)/k^2", {}, ""),
    ],
)
def test_series_hide_no_pole_and_no_tail(form, g, options, words):
    estimate = series(form(g), start=1, n=1000, rng=1, **options)
    assert estimate.reliable == (not words)
    assert words in " ".join(estimate.notes)


def test_a_term_that_takes_only_integers_is_followed_as_far_as_is_quick():
    assert not series(lambda k: 1e6 * math.pow(0.999, k) + 1 / k, start=1, n=100, rng=1).reliable
    assert series(lambda k: 2**k / math.factorial(k), stats.poisson(3), n=1000, rng=1).reliable
    assert not series(lambda j, k: 1 / (j + k) ** 2, start=[1, 1], n=100, rng=1).reliable


def test_the_search_waits_until_it_is_asked_for_and_draws_nothing():
    calls, rng = [], np.random.default_rng(1)
    estimate = integrate(lambda x: calls.append(np.size(x)) or np.exp(x), n=1000, rng=rng)
    assert sum(calls) < 1020
    assert estimate.reliable
    assert rng.random() == np.random.default_rng(1).random(1001)[-1]


class Shifted:
    def __call__(self, x):
        return x**2 + 1 / (x - self.pole)


def test_a_late_verdict_is_on_the_function_that_was_sampled():
    runs, box, g = [], {}, Shifted()
    for pole in (5, -5):
        box["pole"] = g.pole = pole
        forms = [
            lambda x: x**2 + 1 / (x - pole),  # noqa: B023
            partial(lambda box, x: x**2 + 1 / (x - box["pole"]), box),
            g,
        ]
        runs += [integrate(form, 0, 100, n=1000, rng=1) for form in forms]
    assert [run.reliable for run in runs] == [False] * 3 + [True] * 3


def test_a_function_may_fail_where_no_point_is_drawn():
    def guarded(x):
        if x > 1e7:
            raise RuntimeError("out of range")
        return math.exp(-x)

    assert not notes(guarded, 0, inf)


def test_the_verdict_survives_pickling():
    estimate = pickle.loads(pickle.dumps(integrate("x^2 + 1/(x-5)", 0, 100, n=1000, rng=1)))
    assert DIVERGES in estimate.notes[0]


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="SciPy is too old")
def test_scipys_newer_distributions_serve_as_densities_and_laws():
    def run(density):
        return integrate("e^(-x^2)", -inf, inf, n=1000, rng=1, density=density)

    assert run(stats.Normal()).value == run(stats.norm()).value
    mixed = run(stats.Mixture([stats.Normal(mu=-1), stats.Normal(mu=1)]))
    assert abs(mixed.value - math.sqrt(pi)) < 4 * mixed.standard_error
    assert mixed.reliable
    squares = series("k^2", stats.Binomial(n=5, p=0.6), n=5000, rng=1)
    assert abs(squares.value - 55) < 4 * squares.standard_error


def test_a_slow_function_gets_a_short_search_that_still_finds_its_pole(monkeypatch):
    monkeypatch.setattr(singular_points, "is_slow", lambda f, point: True)
    assert DIVERGES in notes(lambda x: math.pow(x, 2) + 1 / (x - 5), 0, 100, n=100)
    assert NO_VARIANCE in notes(lambda x: x**2 + 1 / math.sqrt(x), 0, 100, n=100)
    evaluated, at = [], Coded._at
    monkeypatch.setattr(Coded, "_at", lambda g, x: evaluated.append(x) or at(g, x))
    estimate = integrate(math.sin, 0, 3, n=100, rng=1)
    assert estimate.reliable
    assert "only briefly" in estimate.notes[0]
    assert len(evaluated) < 1000


def test_no_clock_is_read_once_the_sample_costs_as_much_as_the_search(monkeypatch):
    monkeypatch.setattr(singular_points, "is_slow", lambda f, point: pytest.fail("timed"))
    assert DIVERGES in notes(lambda x: x**2 + 1 / math.log(x), 0.5, 100, n=10_000)
