"""Each test of SmallCrush against a plain loop, and its law against enumeration."""

import itertools
import json
import math
import random
from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import stats

from simlib import InputError, generators, plots, randtests
from simlib.randtests.crush import exact_distributions
from simlib.randtests.crush.stream import Stream, digits

U = np.random.default_rng(8).random(400_000)
WALK = ["steps_up", "maximum", "time_positive", "returns", "sign_changes"]
TESTS = [
    randtests.birthday_spacings,
    randtests.collisions,
    randtests.gap_lengths,
    randtests.simple_poker,
    randtests.coupon_collector,
    randtests.maximum_of_t,
    partial(randtests.maximum_of_t, statistic="anderson_darling"),
    randtests.weight_distribution,
    randtests.matrix_rank,
    randtests.hamming_independence,
    *(partial(randtests.random_walk, statistic=name) for name in WALK),
]


def digit(u, base, drop=0):
    return int(u * 2**drop % 1 * base)


def bit_strings(count, length, bits, drop):
    numbers = iter(U.tolist())
    for _ in range(count):
        fields = [digit(next(numbers), 2**bits, drop) for _ in range(math.ceil(length / bits))]
        yield "".join(f"{field:0{bits}b}" for field in fields)[:length]


def assert_counts(result, values):
    classes = np.searchsorted(result.starts, list(values), side="right") - 1
    assert result.observed.tolist() == np.bincount(classes, minlength=result.df + 1).tolist()
    assert result.expected.min() >= 10
    assert result.pvalue == pytest.approx(stats.chisquare(result.observed, result.expected).pvalue)


def rank_of(rows):
    rank = 0
    while rows := [row for row in rows if row]:
        pivot, rank = rows.pop(), rank + 1
        rows = [row ^ pivot if row & pivot & -pivot else row for row in rows]
    return rank


def walk_statistics(bits):
    s = [0, *itertools.accumulate(1 if bit == "1" else -1 for bit in bits)]
    return {
        "steps_up": bits.count("1"),
        "maximum": max(s),
        "time_positive": sum(a + b > 0 for a, b in itertools.pairwise(s)),
        "returns": s[1:].count(0),
        "sign_changes": sum(a * b < 0 for a, b in zip(s, s[2:], strict=False)),
    }


def test_birthday_spacings_and_collisions():
    points = U[:60_000].reshape(-1, 3).tolist()
    cells = sorted(sum(digit(u, 3000, 4) * 3000**j for j, u in enumerate(p[::-1])) for p in points)
    spacings = [(b - a) % 3000**3 for a, b in itertools.pairwise([cells[-1], *cells])]
    result = randtests.birthday_spacings(U, n=20_000, divisions=3000, dim=3, drop=4)
    assert result.statistic == len(spacings) - len(set(spacings)) > 0
    result = randtests.collisions(U, n=20_000, divisions=64, dim=3)
    assert result.statistic == 20_000 - len({tuple(digit(u, 64) for u in p) for p in points})


@pytest.mark.parametrize(("n", "k"), [(23, 365), (100, 800), (50, 2**52)])
def test_mean_of_the_collisions(n, k):
    exact = n - k + k * (1 - Fraction(1, k)) ** n
    result = randtests.collisions(1, n=n, divisions=k, dim=1)
    assert result.expected == pytest.approx(float(exact), rel=1e-12, abs=0)


@pytest.mark.parametrize(("n", "low", "high"), [(9000, 0.2, 0.3), (100, 0.5, 0.5005 + 0.0005)])
def test_gaps_cross_blocks_and_leave_the_rest_of_the_stream(n, low, high):
    hits = [i for i, u in enumerate(U.tolist()) if low <= u * 8 % 1 < high][:n]
    stream = Stream(U)
    result = randtests.gap_lengths(stream, n=n, interval=(low, high), drop=3)
    assert_counts(result, np.diff([-1, *hits]) - 1)
    assert stream.take(1)[0] == U[hits[-1] + 1]


@pytest.mark.parametrize(("coupons", "longest"), [(2, 3), (5, 12), (10, 62), (32, 255)])
def test_coupons_and_the_rest_of_the_stream(coupons, longest):
    numbers, lengths = iter(U.tolist()), []
    for _ in range(2500):
        seen, length = set(), 0
        while len(seen) < coupons and (length := length + 1) < longest:
            seen.add(digit(next(numbers), coupons, 2))
        lengths.append(length)
    stream = Stream(U)
    result = randtests.coupon_collector(stream, n=2500, coupons=coupons, longest=longest, drop=2)
    assert_counts(result, lengths)
    assert stream.take(1)[0] == next(numbers)


def test_poker_and_weights():
    groups = U[:50_000].reshape(-1, 10).tolist()
    poker = randtests.simple_poker(U, n=5000, draws=10, values=7, drop=5)
    assert_counts(poker, (len({digit(u, 7, 5) for u in group}) for group in groups))
    weights = randtests.weight_distribution(U, n=5000, draws=10, interval=(0.1, 0.4), drop=5)
    assert_counts(weights, (sum(0.1 <= u * 32 % 1 < 0.4 for u in group) for group in groups))


def test_maximum_of_t():
    v = U[:12_000].reshape(-1, 4).max(axis=1) ** 4
    assert_counts(randtests.maximum_of_t(U, n=3000, t=4, bins=30), (v * 30).astype(int))
    result = randtests.maximum_of_t(U, n=3000, t=4, statistic="anderson_darling")
    known = {"loc": 0, "scale": 1}
    fit = stats.goodness_of_fit(stats.uniform, v, known_params=known, n_mc_samples=400, rng=1)
    assert result.statistic == pytest.approx(fit.statistic)
    assert result.upper_tail == pytest.approx(fit.pvalue, abs=0.08)


@pytest.mark.parametrize(("size", "bits"), [(5, 1), (13, 5), (64, 32), (64, 30), (6, 10)])
def test_matrix_rank(size, bits):
    rows = [int(row, 2) for row in bit_strings(200 * size, size, bits, 3)]
    ranks = [rank_of(rows[i : i + size]) for i in range(0, len(rows), size)]
    assert_counts(randtests.matrix_rank(U, n=200, size=size, bits=bits, drop=3), ranks)


@pytest.mark.parametrize(("length", "bits"), [(1, 1), (3, 8), (25, 7), (64, 32)])
def test_hamming_independence(length, bits):
    weights = [block.count("1") for block in bit_strings(6000, length, bits, 1)]
    pairs = Counter(zip(weights[::2], weights[1::2], strict=True))
    result = randtests.hamming_independence(U, n=3000, length=length, bits=bits, drop=1)
    assert {ij: count for ij, count in np.ndenumerate(result.observed) if count} == pairs
    assert result.expected.sum() == pytest.approx(3000)


@pytest.mark.parametrize(("steps", "bits"), [(4, 1), (20, 7), (70, 32), (30, 9)])
def test_random_walk(steps, bits):
    walks = [walk_statistics(string) for string in bit_strings(1000, steps, bits, 2)]
    for name in WALK:
        result = randtests.random_walk(U, n=1000, steps=steps, bits=bits, drop=2, statistic=name)
        assert_counts(result, (walk[name] for walk in walks))


@pytest.mark.parametrize("test", TESTS)
def test_dropping_bits_is_testing_the_numbers_without_them(test):
    u = np.random.default_rng(9).random(2 * 10**6)
    whole, dropped = (test(u, drop=drop).statistic for drop in (0, 5))
    assert whole != dropped == test(u * 32 % 1, drop=0).statistic


def test_a_class_starts_at_a_value_that_can_occur():
    result = randtests.random_walk(1, steps=10, statistic="time_positive")
    assert result.starts.tolist() == [0, 2, 4, 6, 8, 10]


@pytest.mark.parametrize("divisions", [2**16, 2**16 + 1, 2**17])
def test_cells_whose_numbers_differ_only_in_high_bits_do_not_collide(divisions):
    cells = [0, 2**31, 2**32 if divisions > 2**16 else 2**32 - 1, 0]
    u = (np.array([divmod(cell, divisions) for cell in cells]).ravel() + 0.5) / divisions
    assert randtests.collisions(u, n=4, divisions=divisions).statistic == 1


def assert_law(law, outcomes):
    counts = np.bincount(list(outcomes), minlength=len(law))
    assert law == pytest.approx(counts / counts.sum())


def test_laws_by_enumeration():
    walks = [walk_statistics("".join(bits)) for bits in itertools.product("01", repeat=10)]
    for name, law in exact_distributions.walk(10).items():
        assert_law(law, (walk[name] for walk in walks))
    assert_law(
        exact_distributions.rank(3),
        (rank_of(rows) for rows in itertools.product(range(8), repeat=3)),
    )
    draws = list(itertools.product(range(3), repeat=6))
    assert_law(exact_distributions.distinct_values(3, 6)[-1], (len(set(d)) for d in draws))
    lengths = (next((t for t in range(7) if len(set(d[:t])) == 3), 7) for d in draws)
    assert_law(exact_distributions.collection_length(3, 7), lengths)


def test_a_typed_decimal_lies_where_its_digits_say():
    assert digits(np.arange(100) / 100, 100, 0).tolist() == list(range(100))
    assert digits(np.array([1 - 2.0**-53]), 100, 0).tolist() == [99]


@pytest.mark.parametrize("test", TESTS)
def test_a_seed_a_generator_and_a_sample_agree_and_explain_themselves(test):
    before = U.copy()
    results = [test(8), test(generators.PCG64(seed=8)), test(U)]
    assert len({result.pvalue for result in results}) == 1
    assert np.array_equal(U, before)
    assert 1e-4 < results[0].pvalue < 1 - 1e-4
    assert "of 0 or of 1" in str(results[0])
    json.dumps(results[0].to_dict(), allow_nan=False)
    assert all(plots.chart_png(chart, dpi=20) for chart in results[0].charts())


@pytest.mark.parametrize("test", TESTS)
def test_a_short_sample_is_told_what_it_needs(test):
    with pytest.raises(InputError, match=r"needs (about )?\d+ numbers, and the sample has 100\b"):
        test(U[:100])


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("options", [{"n": 10**12}, {"n": 0}, {"drop": 53}, {"alpha": 5}])
def test_bad_options(test, options):
    with pytest.raises(InputError):
        test(1, **options)


@pytest.mark.parametrize("source", [None, "minstd", [0.5, 2.0], random.Random, 0.5])
def test_bad_sources(source):
    with pytest.raises(InputError):
        randtests.collisions(source)


def test_a_generator_that_leaves_the_unit_interval_is_refused():
    class Wild:
        def random(self, n):
            return np.full(n, np.nan)

    with pytest.raises(InputError, match="Wild"):
        randtests.simple_poker(Wild())


def test_a_gap_that_never_closes_is_a_rejection():
    result = randtests.gap_lengths(generators.LCG(a=1, c=0, m=10, seed=5))
    assert (result.rejected, result.pvalue) == (True, 0)
    assert "given up" in str(result)


def test_too_regular_fails_like_too_irregular():
    result = randtests.collisions(np.arange(100_000) / 100_000, divisions=2**24, dim=1)
    assert (result.statistic, result.pvalue, result.rejected) == (0, 1, True)


@pytest.mark.parametrize(
    "result",
    [
        lambda: randtests.birthday_spacings(1, divisions=100),
        lambda: randtests.collisions(1, divisions=100),
        lambda: randtests.simple_poker(1, n=15),
        lambda: randtests.hamming_independence(1, n=100),
    ],
)
def test_settings_without_a_known_law_do_not_apply(result):
    assert result().verdict == "inapplicable"


@pytest.mark.parametrize("test", [randtests.collisions, randtests.birthday_spacings])
def test_powers_in_the_working_are_typeset(test):
    working = str(test(1, n=100, divisions=4096, dim=2, drop=3))
    assert "k = 4096²" in working
    assert "2³ u mod 1" in working
