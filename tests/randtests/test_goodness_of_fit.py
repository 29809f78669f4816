"""The shared chi-square and Kolmogorov–Smirnov tests, on laws other than the uniform."""

import numpy as np
import pytest
from scipy import stats

from simlib.core.blocks import Table
from simlib.randtests.goodness_of_fit.chi_square import PearsonResult, pearson_fields
from simlib.randtests.goodness_of_fit.kolmogorov_smirnov import (
    DistanceResult,
    Staircase,
    distance_fields,
)

COUNTS, CHANCES = np.array([35, 40, 13, 6, 4, 2]), np.array([0.33, 0.37, 0.2, 0.07, 0.02, 0.01])


class Counted(PearsonResult):
    def _hypotheses(self):
        return "it fits", "it does not"

    def _class_name(self, i):
        return f"from {self.starts[i]}"


class Distant(DistanceResult):
    _hypotheses = Counted._hypotheses


def counted(**options):
    test = pearson_fields(COUNTS, CHANCES, 0.05, **options)
    return Counted(name="", label="Counts", n=100, alpha=0.05, **test)


def distant(staircase):
    test = distance_fields(staircase, 0.05)
    return Distant(name="", label="Distance", n=staircase.n, alpha=0.05, **test)


def rows(result):
    return list(next(block for block in result.blocks() if isinstance(block, Table)).rows)


@pytest.mark.parametrize("fitted", [0, 1, 2])
def test_chi_square_agrees_with_scipy_pooled_or_not(fitted):
    for pool, observed, expected in [
        (False, COUNTS, 100 * CHANCES),
        (True, [35, 40, 13, 12], [33, 37, 20, 10]),
    ]:
        result, truth = (
            counted(pool=pool, fitted=fitted),
            stats.chisquare(observed, expected, fitted),
        )
        assert (result.statistic, result.pvalue) == pytest.approx(tuple(truth))
        assert result.critical == pytest.approx(stats.chi2.isf(0.05, len(observed) - 1 - fitted))
        assert ("k - 1 - p" in result.to_markdown()) == bool(fitted)
    assert rows(result)[3] == ["from 3", 12, pytest.approx(10), 0.4]


def test_chi_square_does_not_apply_without_a_degree_of_freedom():
    assert counted(pool=True, fitted=3).verdict == "inapplicable"


def test_the_distance_from_a_continuous_law_agrees_with_scipy():
    x, law = np.sort(np.random.default_rng(1).normal(5, 2, 20)), stats.norm(4, 2)
    result, truth = distant(Staircase.continuous(x, law.cdf)), stats.kstest(x, law.cdf)
    assert (result.statistic, result.pvalue) == pytest.approx((truth.statistic, truth.pvalue))
    assert result.d_plus == pytest.approx(stats.kstest(x, law.cdf, alternative="greater").statistic)
    f = law.cdf(x[2])
    assert rows(result)[2] == pytest.approx([3, x[2], f, 0.15, 0.1, 0.15 - f, f - 0.1])
    theory, _sample, _band, mark = result.charts()[0].layers
    assert theory.y == pytest.approx(law.cdf(theory.x))
    assert (mark.x[0], np.ptp(mark.y)) == pytest.approx((truth.statistic_location, truth.statistic))


def test_the_distance_from_a_law_with_steps_looks_on_both_sides_of_each_step():
    die, faces = stats.randint(1, 7), np.array([1.0, 4, 6])
    result = distant(Staircase.with_steps(faces, np.array([2, 5, 3]), die.cdf, die.pmf(faces)))
    assert (result.n, result.d_plus, result.d_minus) == pytest.approx((10, 1 / 30, 0.3))
    assert rows(result)[1] == pytest.approx(["4", 5, 0.7, 4 / 6, 1 / 30, 0.3])
    _theory, sample, _band, mark = result.charts()[0].layers
    assert list(sample.y) == [0, 0.2, 0.7, 1, 1]
    assert [*mark.x, *mark.y] == pytest.approx([4, 4, 0.5, 0.2])


def test_a_table_too_long_to_show_is_followed_by_the_rows_that_give_d():
    x = np.sort(np.random.default_rng(1).random(200))
    blocks = distant(Staircase.continuous(x)).blocks()
    shown = [block for block in blocks if isinstance(block, Table)][1].rows
    sides = [stats.kstest(x, "uniform", alternative=side) for side in ("greater", "less")]
    assert {row[1] for row in shown} == {side.statistic_location for side in sides}
    assert np.max(shown, axis=0)[-2:] == pytest.approx([side.statistic for side in sides])
