import numpy as np
import pytest
from scipy import stats

from simlib import InputError, validate_variates, variates
from simlib.variates import laws

NEW_DISCRETE = pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="needs SciPy 1.16")
NORMAL = stats.Normal()
GAMMA = stats.make_distribution(stats.gamma)
MIXTURE = stats.Mixture([NORMAL, stats.Normal(mu=4.0, sigma=0.5)], weights=[0.3, 0.7])
U = np.random.default_rng(1).random(300)


@pytest.mark.parametrize(
    ("new", "old", "name"),
    [
        (NORMAL, stats.norm(), "norm(loc=0, scale=1)"),
        (stats.Normal, stats.norm(), "norm(loc=0, scale=1)"),
        (2 * stats.Normal(mu=1, sigma=3) + 5, stats.norm(7, 6), "norm(loc=7, scale=6)"),
        (stats.Uniform(a=2, b=5), stats.uniform(2, 3), "uniform(loc=2, scale=3)"),
        ((GAMMA(a=2.5) + 1) / 2, stats.gamma(2.5, 0.5, 0.5), "gamma(a=2.5, loc=0.5, scale=0.5)"),
        (-2 * NORMAL, stats.norm(0, 2), "-2*Normal()"),
        (stats.truncate(NORMAL, -1, 2), stats.truncnorm(-1, 2), "truncate(Normal(), lb=-1, ub=2)"),
        (stats.exp(NORMAL), stats.lognorm(1), "exp(Normal())"),
        (stats.abs(NORMAL), stats.halfnorm(), "abs(Normal())"),
    ],
)
def test_a_newer_law_draws_and_is_tested_as_the_classic_one(new, old, name):
    x = variates.inverse_transform(new, 300, rng=np.random.default_rng(1))
    assert x == pytest.approx(old.ppf(U))
    result = validate_variates(x, new)
    assert result.to_dict()["dist"] == name
    assert result["kolmogorov_smirnov"].pvalue == pytest.approx(stats.kstest(x, old.cdf).pvalue)
    assert result["variance"].expected == pytest.approx(old.var())
    assert (result.passed, validate_variates(x + old.std() / 2, new).passed) == (True, False)


def test_a_mixture_is_named_tested_and_drawn_by_rejection():
    name = "mixture(0.3: Normal(), 0.7: Normal(mu=4, sigma=0.5))"
    x = variates.rejection(MIXTURE, 3 * NORMAL + 3, 5, 300, rng=1).values
    result = validate_variates(x, MIXTURE)
    assert (result.passed, result["t_mean"].expected) == (True, pytest.approx(2.8))
    assert name in str(result)
    assert validate_variates(stats.norm(2.8, 1.96).ppf(U), MIXTURE).rejected
    with pytest.raises(InputError, match="cannot be fitted"):
        validate_variates(x, MIXTURE, fit=True)


@pytest.mark.parametrize("family", [GAMMA, GAMMA(a=1.0)])
def test_a_family_from_make_distribution_is_fitted(family):
    x = stats.gamma(3, scale=2).ppf(U)
    a, _, scale = stats.gamma.fit(x, floc=0)
    fitted = validate_variates(x, family, fit=True).fitted
    assert fitted == pytest.approx({"a": a, "scale": scale}, rel=1e-4)


@NEW_DISCRETE
def test_newer_discrete_laws_have_steps():
    class Coins(stats.Binomial):
        pass

    poisson = stats.make_distribution(stats.poisson)(mu=3)
    binomial = stats.binom(10, 0.3)
    for new, old in [
        (stats.Binomial(n=10, p=0.3), binomial),
        (Coins(n=10, p=0.3), binomial),
        (poisson, stats.poisson(3)),
    ]:
        assert laws.as_law(new).cdf(1.5) == pytest.approx(old.cdf(1))
        x = variates.inverse_transform(new, 300, rng=np.random.default_rng(1))
        assert x.tolist() == old.ppf(U).tolist()
        assert (validate_variates(x, new).passed, validate_variates(x + 1, new).passed) == (1, 0)


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        (stats.Normal(mu=[0, 1]), "single number"),
        (stats.Normal(sigma=-1), "out of range"),
        (GAMMA, "needs a value for a"),
        (stats.Mixture, "frozen"),
    ],
)
def test_bad_newer_laws_name_the_cause(law, cause):
    with pytest.raises(InputError, match=cause):
        variates.inverse_transform(law, 5)
