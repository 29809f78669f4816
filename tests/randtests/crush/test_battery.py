"""SmallCrush against the output of TestU01."""

import json
from functools import cache

import numpy as np
import pytest
from references import cases

from simlib import InputError, generators, randtests
from simlib.randtests.crush import battery

CASES = cases("smallcrush")
NAMES = ["minstd", "randu", "drand48", "wichmann_hill", "mrg32k3a"]


@cache
def setup(name):
    options = dict(CASES[NAMES.index(name)]["generator"])
    family = {
        "lcg": generators.LCG,
        "wichmann_hill": generators.WichmannHill,
        "mrg32k3a": generators.MRG32k3a,
    }[options.pop("kind")]
    return randtests.small_crush(family(**options))


@pytest.mark.parametrize(("name", "failures"), list(zip(NAMES, [3, 14, 4, 1, 0], strict=True)))
def test_counts_pvalues_and_failures_are_those_of_testu01(name, failures):
    case, found = CASES[NAMES.index(name)], setup(name)
    assert found.results[0].statistic == case["birthday_collisions"]
    assert found.results[1].statistic == case["collisions"]
    for result, (statistic, p) in zip(found.results, case["pvalues"].items(), strict=True):
        assert result.pvalue == pytest.approx(p, abs=2e-5 if statistic == "MaxOft AD" else 1e-8)
        assert result.rejected == (min(p, 1 - p) < 1e-10)
    assert len(found.failures) == failures
    assert found.passed == (failures == 0)


@pytest.mark.parametrize("name", ["mt19937", "pcg64"])
def test_modern_generators_pass(name):
    result = randtests.small_crush(generators.named(name))
    assert result.passed
    assert battery.TOO_FEW < result.n < battery.ENOUGH


def test_the_report_names_failures_and_suspects():
    result = setup("drand48")
    assert "Rejected, by 4 of the 15 statistics." in str(result)
    assert "1 − 5.1e-06" in str(result)
    assert "Gap lengths" in result.notes[0]
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert data["failures"][0] == "birthday_spacings"
    assert [r["pvalue"] for r in data["results"]] == [r.pvalue for r in result.results]
    assert all("H₀" in r.to_markdown() for r in result.results)


class Constant:
    def __init__(self, value):
        self.value = value

    def random(self, n):
        return np.full(n, self.value)


@pytest.mark.parametrize("value", [0.0, 0.3, 1.0])
def test_a_constant_generator_fails_everything(value):
    result = randtests.small_crush(Constant(value))
    assert len(result.failures) == 15
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_short_sample_is_told_how_many_numbers_it_needs():
    with pytest.raises(InputError, match=r"227 million.*has 1000\b"):
        randtests.small_crush(np.random.default_rng(1).random(1000))


def test_a_source_that_dries_up_is_not_reused():
    class Finite:
        left = 100_000

        def random(self, n):
            n = min(n, self.left)
            self.left -= n
            return np.full(n, 0.5)

    with pytest.raises(InputError, match=r"227 million.*has 100000\b"):
        randtests.small_crush(Finite())
