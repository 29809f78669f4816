"""Every kind of generator is taken wherever one is, and gives its own numbers."""

import math
import random

import numpy as np
import pytest
from scipy import stats

from simlib import InputError, generators, montecarlo, randtests, theory, variates
from simlib.core.sources import as_source

X = np.linspace(0, 1, 40)


class OneAtATime:
    def __init__(self):
        self.inner = random.Random(1)

    def random(self):
        return self.inner.random()


def seeded_module():
    random.seed(1)
    return random


class Listed:
    """The numbers of a plain loop, behind the method that the library has always taken."""

    def __init__(self, one):
        self.one = one

    def random(self, n):
        return np.array([self.one() for _ in range(n)])


KINDS = {
    "Random": (lambda: random.Random(1), lambda: Listed(random.Random(1).random)),
    "module": (seeded_module, lambda: Listed(random.Random(1).random)),
    "own": (OneAtATime, lambda: Listed(random.Random(1).random)),
    "RandomState": (
        lambda: np.random.RandomState(1),
        lambda: Listed(np.random.RandomState(1).rand),
    ),
    "BitGenerator": (lambda: np.random.SFC64(1), lambda: np.random.Generator(np.random.SFC64(1))),
    "SeedSequence": (lambda: np.random.SeedSequence(1), lambda: np.random.default_rng(1)),
}

USES = {
    "shuffle": lambda rng: generators.fisher_yates(range(20), rng=rng),
    "design": lambda rng: theory.design(1000, count=1, candidates=2, rng=rng).merits,
    "collisions": lambda rng: randtests.collisions(rng, n=2000, divisions=256).statistic,
    "repeat": lambda rng: randtests.repeat("mean", rng, replications=5).pvalues,
    "sampler": lambda rng: (
        randtests.repeat("mean", lambda r, n: r.random(n), replications=5, rng=rng).pvalues
    ),
    "curve": lambda rng: (
        randtests.power_curve("mean", rng, sizes=[9, 9], replications=5).repetitions[1].pvalues
    ),
    "alternative": lambda rng: randtests.alternatives.narrow(rng, 9, 0.5),
    "permutations": lambda rng: randtests.hsic_test(X, X**2, permutations=29, rng=rng).shuffled,
    "variates": lambda rng: variates.box_muller(5, rng=rng),
    "integral": lambda rng: montecarlo.integrate(np.exp, n=100, rng=rng).value,
    "bootstrap": lambda rng: montecarlo.block_bootstrap(X, length=2, rng=rng).standard_error,
}


@pytest.mark.parametrize("use", USES)
def test_each_kind_gives_its_own_numbers(use):
    for kind, (make, reference) in KINDS.items():
        assert np.array_equal(USES[use](make()), USES[use](reference())), kind
    assert np.isfinite(USES[use](random.SystemRandom())).all()


@pytest.mark.parametrize("kind", KINDS)
def test_a_map_shows_each_test_the_same_numbers_and_moves_nothing(kind):
    make, reference = KINDS[kind]
    rng = make()
    first, second = randtests.power_map([rng], ["mean", "mean"], replications=5).repetitions[0]
    assert first.pvalues.tolist() == second.pvalues.tolist()
    assert as_source(rng).random(3).tolist() == reference().random(3).tolist()


def test_a_map_takes_generators_that_cannot_be_copied():
    found = randtests.power_map([random.SystemRandom(), np.random], ["mean"], replications=5)
    assert [row[0].applied for row in found.repetitions] == [5, 5]


class Gives:
    def __init__(self, rule):
        self.rule = rule

    def random(self, n):
        return self.rule(n)


UNFIT = [
    object(),
    np,
    math,
    random.Random,
    stats.norm(),
    stats.qmc.Halton(2),
    Gives(lambda n: 0.5),
    Gives(lambda n: None),
    Gives(lambda n: ["a"] * n),
    Gives(lambda n: np.arange(n) + 2),
    Gives(lambda n: np.full(n, np.nan)),
    Gives(lambda n: np.full(n + 1, 0.5)),
    Gives(lambda n: np.full(n // 2, 0.5)),
]


@pytest.mark.parametrize("use", USES)
def test_an_unfit_object_is_refused(use):
    for rng in UNFIT:
        with pytest.raises(InputError):
            USES[use](rng)
