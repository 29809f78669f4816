import numpy as np
import pytest
from scipy import stats

from simlib import validate_variates


def zeros(n, *others):
    return np.r_[np.zeros(n - len(others)), others]


@pytest.mark.parametrize(("n", "p"), [(20, 0.01), (1001, 0.001), (5000, 0.001), (100_000, 1e-4)])
def test_the_exact_chance_of_a_false_alarm_is_within_alpha(n, p):
    law = stats.binom(n, p)
    counts = np.arange(law.ppf(1 - 1e-7) + 1, dtype=int)
    rejected = np.array(
        [validate_variates(zeros(n, *[1] * k), f"bernoulli({p})").rejected for k in counts]
    )
    assert law.pmf(counts[rejected]).sum() <= 0.05
    assert rejected[np.minimum(law.cdf(counts), law.sf(counts - 1)) < 0.001].all()


@pytest.mark.parametrize(
    ("x", "law", "fit"),
    [
        (zeros(1001), "bernoulli(0.001)", False),
        (zeros(1001, 1), "bernoulli(0.001)", False),
        (zeros(1001) + 1, "bernoulli(0.999)", False),
        (zeros(2000) + 1, "geometric(0.9995)", False),
        (zeros(2000), stats.nbinom(1e-5, 1e-3), False),
        (zeros(1001), "poisson", True),
        (zeros(100) + 1, "geometric", True),
        (np.arange(100) % 2, "bernoulli(0.5)", False),
    ],
)
def test_a_probable_sample_passes_without_suspicion(x, law, fit):
    result = validate_variates(x, law, fit=fit)
    assert result.passed
    assert "suspiciously" not in str(result)


def test_a_prize_that_did_not_come_is_no_fault():
    rng = np.random.default_rng(1)
    lottery = stats.rv_discrete(values=([0, 1, 2, 10**6], [0.4, 0.3, 0.2999, 0.0001]))
    assert validate_variates(rng.choice(3, 3000, p=[0.4, 0.3, 0.3]), lottery).passed
    rare = stats.Mixture([stats.Normal(), stats.Normal(mu=1e4, sigma=1.0)], weights=[0.9999, 1e-4])
    assert validate_variates(rng.normal(size=3000), rare).passed


@pytest.mark.parametrize(
    ("x", "law", "fit"),
    [
        (zeros(10_000), "bernoulli(0.001)", False),
        (zeros(1000, 50), "poisson(0.001)", False),
        ([*stats.poisson(3).ppf(np.arange(0.5, 200) / 200), 1000], "poisson(3)", False),
        ([*stats.expon.ppf(np.arange(0.5, 200) / 200), 1000], "exponential(mean=1)", False),
        (zeros(1000, 5), "poisson", True),
        (zeros(100) + 3, "poisson", True),
        (zeros(20, 1), "bernoulli(0)", False),
    ],
)
def test_an_improbable_sample_fails(x, law, fit):
    assert validate_variates(x, law, fit=fit).rejected
