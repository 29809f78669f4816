import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from references import cases

from simlib import InputError, generators, theory
from simlib.generators import LCG
from simlib.plots import lattices


@pytest.mark.parametrize("case", cases("spectral"), ids=lambda case: case["a"])
def test_agrees_with_the_reference(case):
    a, m = case["a"], case["m"]
    for dim, nu_squared in case["nu_squared"].items():
        result = theory.spectral_test(a=a, m=m, dim=int(dim))
        assert result.nu_squared == nu_squared
        assert sum(h * a**j for j, h in enumerate(result.vector)) % m == 0
        assert 0 < result.merit <= 1


@given(st.integers(0, 400), st.integers(2, 300), st.integers(2, 5))
def test_agrees_with_a_search_of_all_short_vectors(a, m, dim):
    reach = math.isqrt(int(1.6 * m ** (2 / dim)))  # Hermite's constants here are below 1.6.
    vectors = np.array(list(product(range(-reach, reach + 1), repeat=dim)))
    dual = vectors[(vectors @ a ** np.arange(dim) % m == 0) & vectors.any(axis=1)]
    assert theory.spectral_test(a, m, dim=dim).nu_squared == (dual**2).sum(axis=1).min()


@pytest.mark.parametrize(
    ("a", "nu_squared"), [(0, 1), (1, 2), (2**512 - 1, 2), (2, 5)], ids=range(4)
)
def test_degenerate_multipliers_of_the_largest_modulus(a, nu_squared):
    assert theory.spectral_test(a, 2**512, dim=8).nu_squared == nu_squared


@pytest.mark.parametrize(
    ("gen", "dim"), [(LCG(a=65539, m=2**31, seed=1), 3), (LCG(a=137, c=187, m=256, seed=0), 2)]
)
def test_the_points_lie_on_the_planes_that_are_counted(gen, dim):
    result = theory.spectral_test(gen.a, gen.m, dim=dim, c=gen.c)
    points = np.lib.stride_tricks.sliding_window_view(gen.states(5000), dim)
    levels = {Fraction(int(total), gen.m) for total in points @ result.vector}
    assert {level % 1 for level in levels} == {result.offset}
    corners = np.array(list(product((0, 1), repeat=dim))) @ result.vector
    cutting = {k + result.offset for k in range(-99, 99)}
    cutting = {level for level in cutting if corners.min() < level < corners.max()}
    assert levels <= cutting  # A plane that only clips a corner may hold no point.
    assert len(cutting) == result.planes


def test_merit_compares_with_the_hexagonal_lattice():
    expected = math.sqrt(282475250 / (math.sqrt(4 / 3) * (2**31 - 1)))
    assert theory.spectral_test(16807, 2**31 - 1).merit == pytest.approx(expected)


@pytest.mark.parametrize(
    ("a", "c", "m", "seed", "modulus"),
    [
        (21, 0, 1024, 1, 256),  # a ≡ 5 (mod 8)
        (19, 0, 1024, 1, 512),
        (23, 0, 1024, 1, 512),
        (1023, 0, 1024, 1, 512),
        (25, 0, 1024, 1, 128),
        (65, 0, 1024, 1, 16),
        (21, 0, 1024, 4, 64),
        (21, 1, 1024, 4, 1024),
        (21, 2, 1024, 0, 512),
        (11, 0, 1000, 1, 100),
        (4, 0, 243, 1, 81),
        (3, 0, 251, 0, 1),
    ],
)
def test_which_modulus_is_tested(a, c, m, seed, modulus):
    table = theory.spectral_table(LCG(a=a, c=c, m=m, seed=seed))
    assert table.modulus == modulus
    assert table.results[1] == theory.spectral_test(a, m, dim=3, c=c, seed=seed)


def generated(a, c, m, seed, dim):
    """Every point that the generator ever gives, by a plain loop."""
    x = [(a * seed + c) % m]
    while len(x) < m + dim:
        x.append((a * x[-1] + c) % m)
    return np.lib.stride_tricks.sliding_window_view(x, dim)


def assert_true_of_the_points(a, c, m, seed, dim):
    result, points = (
        theory.spectral_test(a, m, dim=dim, c=c, seed=seed),
        generated(a, c, m, seed, dim),
    )
    reach = math.isqrt(result.nu_squared)
    vectors = np.array(list(product(range(-reach, reach + 1), repeat=dim)))
    fitting = ~((points - points[0]) @ vectors.T % m).any(axis=0) & vectors.any(axis=1)
    assert result.nu_squared == (vectors[fitting] ** 2).sum(axis=1).min()
    held = {Fraction(total, m) for total in set((points @ result.vector).tolist())}
    counted = {k + result.offset for k in result.levels}
    assert held <= counted
    corners = np.array(list(product((0, 1), repeat=dim))) @ result.vector
    assert all(corners.min() <= level < corners.max() for level in counted)
    assert result.planes == len(counted) and 0 < result.merit <= 1 + 1e-12


@pytest.mark.parametrize("m", [2, 8, 9, 12, 16])
def test_every_tiny_generator_against_its_own_points(m):
    for a, c, seed in product(range(m), range(m), range(4)):
        assert_true_of_the_points(a, c, m, seed, 2)


@pytest.mark.parametrize("m", [64, 100, 125, 243, 251, 360, 1000, 1024])
def test_small_generators_against_their_own_points(m):
    for a, c, seed in np.random.default_rng(m).integers(m, size=(40, 3)).tolist():
        assert_true_of_the_points(a, c * (seed % 3 == 0), m, seed, 2 + a % 3)


def test_a_multiplier_that_is_three_modulo_eight():
    points, table = generated(19, 0, 1024, 1, 2), theory.spectral_table(LCG(a=19, m=1024, seed=1))
    assert len(set(points @ theory.spectral_test(19, 256).vector)) == 43  # Not the 21 of m/4.
    assert len(set(points @ table.results[0].vector)) == table.results[0].planes == 19
    assert "two shifted copies" in str(table)
    assert "reaches only 256 of the lattice's 512" in str(table)


def test_notes_on_the_modulus():
    assert "m/2 = 1073741824" in str(theory.spectral_table(generators.named("randu", seed=1)))
    assert "at most 1/4 of it" in theory.spectral_test(21, 1024).to_markdown()
    assert "reaches only 524288" in str(theory.spectral_table(generators.named("randu", seed=1024)))
    assert "m − 1" in str(theory.spectral_table(LCG(a=5, c=3, m=16, seed=7, divisor="m-1")))
    for name in ("drand48", "minstd"):
        assert "Note" not in str(theory.spectral_table(generators.named(name)))


def test_a_generator_that_wastes_its_states_has_no_merit():
    for gen in (LCG(a=2**29 + 1, m=2**31, seed=1), LCG(a=16807, m=2**31 - 1, seed=0)):
        assert theory.spectral_table(gen).merit < 0.001
        assert "wastes states" in theory.spectral_table(gen).to_markdown()


def test_randu_seen_edge_on_is_fifteen_lines():
    result, ax = theory.spectral_test(65539, 2**31, dim=3), Figure().subplots()
    azimuth, elevation = lattices.edge_on(result.vector)
    u = generators.named("randu", seed=1).random(5000)
    lattices.triples(ax, u, azimuth=azimuth, elevation=elevation, planes=result)
    drawn = ax.lines[0].get_xydata()
    normal = np.array([-9 * math.sin(t := math.radians(azimuth)) - 6 * math.cos(t), 0.0])
    normal[1] = math.sqrt(118 - normal[0] ** 2)
    assert len(np.unique((drawn @ normal).round(6))) == 15


def test_every_pair_is_drawn_on_a_line():
    result, ax = theory.spectral_test(137, 256, c=187), Figure().subplots()
    lattices.pairs(ax, LCG(a=137, c=187, m=256, seed=0).random(257), planes=result)
    lines = {round(line[0] @ result.vector, 6) for line in ax.collections[0].get_segments()}
    assert {round(p @ result.vector, 6) for p in ax.lines[0].get_xydata()} <= lines
    assert len(lines) == 7 + 15


def test_bad_input():
    for dim in (1, 9, 10**12):
        with pytest.raises(InputError, match="dim"):
            theory.spectral_test(5, 16, dim=dim)
    with pytest.raises(InputError, match="at most 2"):
        theory.spectral_test(5, 2**513)
    with pytest.raises(InputError, match="linear congruential"):
        theory.spectral_table(generators.named("pcg64"))
