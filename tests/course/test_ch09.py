"""What chapter 9 draws and says about its panels, and the slips that its exercises recognise."""

import by_hand
import numpy as np
import pytest
from figures import (
    assert_close,
    assert_line,
    figures_of,
    heights,
    level,
    rows,
    shown,
    table,
    upright,
)
from scipy import stats
from sympy import is_primitive_root

from simlib import generators, theory
from simlib.course import check
from simlib.course.panels import ch09

pytestmark = pytest.mark.usefixtures("unpainted")


def dots(panel):
    return panel.live.figure.axes[0].lines[0].get_xydata()


def bands(points):
    """Into how many parallel bands the points fall, in the direction that parts them best."""
    angles = np.radians(np.arange(0, 180, 0.25))
    shadows = np.sort(points @ np.array([np.cos(angles), np.sin(angles)]), axis=0)
    return 1 + (np.diff(shadows, axis=0) > 0.06).sum(axis=0).max()


@pytest.fixture(scope="module")
def figures():
    titles = ["shapes", "margins", "lines", "cubes", "merits", "distances", "gumbel"]
    return dict(zip(titles, figures_of(9), strict=True))


def test_only_the_line_is_correlated_and_all_margins_are_flat(figures):
    r = [np.corrcoef(ax.lines[0].get_data())[0, 1] for ax in figures["shapes"]]
    assert r == pytest.approx([np.sqrt(4 / 5), 0, 0, 0], abs=0.05)
    for ax in figures["margins"][3:]:
        assert stats.chisquare(heights(ax)).pvalue > 0.01


def test_the_drawn_lines_and_planes_are_as_many_as_the_text_says(figures):
    assert [len(ax.collections[0].get_segments()) for ax in figures["lines"]] == [3, 6]
    randu, minstd = (bands(ax.lines[0].get_xydata()) for ax in figures["cubes"])
    assert randu == 15
    assert minstd < 5


def test_distances_concentrate_and_maxima_lie_just_left_of_gumbel(figures):
    x, density = figures["distances"][0].lines[2].get_data()
    assert density[np.abs(x - 1) < 0.1].sum() / density.sum() > 0.97
    (ax,) = figures["gumbel"]
    mean = np.average([bar.get_center()[0] for bar in ax.patches], weights=heights(ax))
    assert 0 < stats.gumbel_r.mean() - mean < 0.25
    g, curve = ax.lines[0].get_data()
    np.testing.assert_allclose(curve, stats.gumbel_r.pdf(g))


def test_the_planes_show_from_one_angle_and_only_for_randu():
    panel = ch09.cube()
    assert bands(dots(panel)) < 5
    panel.examples.value = "RANDU, edge on"
    assert bands(dots(panel)) == 15
    panel.examples.value = "MINSTD"
    assert bands(dots(panel)) < 5


@pytest.mark.parametrize("a", [65539, 165, 173, 181, 205, 333])
def test_the_advised_angles_look_along_the_planes(a):
    panel = ch09.cube()
    h = np.array(theory.spectral_test(a, 1024, dim=3).vector)
    panel.set(a=a, c=1, m=1024, outline=True)
    words = panel.blocks[1].text.replace("°", " ").split()
    turn, tilt = (int(word) for word in words if word.lstrip("-").isdigit())
    assert 0 <= turn <= 180
    turn, tilt = np.radians([turn, tilt])
    sight = [np.cos(tilt) * np.cos(turn), np.cos(tilt) * np.sin(turn), np.sin(tilt)]
    assert abs(h @ sight) / np.linalg.norm(h) < np.radians(1)


def test_the_lattice_panel_draws_every_pair_and_a_large_multiplier_is_no_better():
    panel = ch09.lines()
    assert len(panel.inputs["a"].options) == 100
    assert rows(panel, a=78)[0][-1] == pytest.approx(0.96, abs=0.005)
    assert rows(panel, a=248)[0][:2] == ["(3, 1)", 3]
    assert rows(panel)[0][-1] == pytest.approx(0.19, abs=0.005)
    drawn = {tuple(pair) for pair in np.rint(251 * dots(panel)).astype(int).tolist()}
    assert drawn == {(x, 248 * x % 251) for x in range(1, 251)}


@pytest.mark.parametrize(
    ("name", "dim", "merit"), [("randu", 3, 0.01), ("630360016", 3, 0.43), ("minstd", 2, 0.34)]
)
def test_the_quoted_weakest_dimensions(name, dim, merit):
    worst = min(theory.spectral_table(generators.named(name)).results, key=lambda r: r.merit)
    assert (worst.dim, round(worst.merit, 2)) == (dim, merit)


@pytest.mark.parametrize(
    ("settings", "rejected"),
    [
        ({}, [False, False, False]),
        ({"n": 100}, [False, True, True]),
        ({"shape": "line"}, [True, True, True]),
        ({"shape": "stripes", "n": 400}, [False, False, False]),
        ({"shape": "stripes", "n": 400, "noise": 0.0}, [False, False, False]),
    ],
)
def test_which_measure_sees_which_shape(settings, rejected):
    panel = ch09.shuffles()
    table = rows(panel, **settings)
    assert [row[2] < 0.05 for row in table] == rejected
    assert table[0][1] == pytest.approx(np.corrcoef(dots(panel).T)[0, 1])


def test_the_limit_grows_slowly_and_more_data_find_the_fault_again():
    panel = ch09.many_coordinates()
    _, _, limit, p = rows(panel)[0]
    assert (round(limit, 3), p < 0.05) == (0.091, True)
    alarms, _, limit, p = rows(panel, dim=2000)[0]
    assert (alarms, round(limit, 3), p < 0.05) == (108, 0.118, False)
    assert np.sum(dots(panel)[:, 1] > stats.kstwo.isf(0.05, 400)) == alarms
    _, largest, _, p = rows(panel, n=1000)[0]
    bent = panel.live.figure.axes[0].lines[1].get_ydata()[0]
    assert (bent, p < 0.05) == (largest, True)


def test_the_cube_shows_the_triples_of_the_chosen_generator_from_the_chosen_side():
    panel, (a, c, m) = ch09.cube(), (173, 5, 4096)
    (ax,) = shown(panel, a=a, c=c, m=m, turn=90, tilt=0)
    u = by_hand.states(by_hand.lcg(a, c, m), 1, 4002) / m
    assert_line(ax.lines[0], 0.5 - u[:-2], u[2:] - 0.5)
    assert len(ax.collections) == 1 < len(shown(panel, outline=True)[0].collections)
    ((vector, planes, distance),), h = table(panel), by_hand.shortest_vector(a, m, 3)
    assert vector in [str(tuple(side.tolist())) for side in (h, -h)]
    assert planes == np.abs(h).sum() - (h @ [u[0], u[1], u[2]] % 1 == 0)
    assert_close(distance, 1 / np.linalg.norm(h))


def test_the_lattice_panel_draws_the_lines_and_every_merit():
    panel, roots = ch09.lines(), [a for a in range(1, 251) if is_primitive_root(a, 251)]
    (lattice, merits), h = shown(panel, a=78), by_hand.shortest_vector(78, 251, 2)
    ((vector, lines, distance, merit),) = table(panel)
    assert vector in [str(tuple(side.tolist())) for side in (h, -h)]
    levels = np.round(np.array(lattice.collections[0].get_segments()) @ h, 9)
    assert set(levels.ravel()) >= set(np.round(dots(panel) @ h, 9))
    assert lines == len(levels) == len(set(levels.ravel())) == np.abs(h).sum() - 1
    assert_close([distance, merit], [1 / np.linalg.norm(h), by_hand.merit(78, 251, 2)])
    assert_line(merits.lines[0], roots, [by_hand.merit(a, 251, 2) for a in roots])
    assert upright(merits.lines[1]) == 78
    assert_line(merits.lines[2], [78], [merit])


def test_the_three_measures_of_a_shape_and_the_shuffles_of_one():
    def similarities(distances):
        return np.exp(-((distances / np.median(distances[distances > 0])) ** 2) / 2)

    panel, n, rng = ch09.shuffles(), 20, np.random.default_rng(7)
    sample, shuffles = shown(panel, shape="parabola", noise=0.4, n=n, seed=7)
    s = rng.uniform(-1, 1, (2, n))[0]
    x, y = [s, 2 * s**2 - 1] + 0.4 * rng.standard_normal((2, n))
    assert_line(sample.lines[0], x, y)
    a, b = by_hand.distance_matrix(x), by_hand.distance_matrix(y)
    rng = np.random.default_rng(8)
    orders = [rng.permutation(n) for _ in range(499)]

    def permutation_test(a, b):
        found = np.array([by_hand.centred_product(a, b[order][:, order]) for order in orders])
        statistic = by_hand.centred_product(a, b)
        return found, statistic, (1 + np.sum(found >= statistic)) / 500

    found, statistic, p = permutation_test(a, b)
    assert_close(upright(shuffles.lines[0]), statistic)
    assert heights(shuffles) == np.histogram(found, 60, (0, max(statistic, *found)))[0].tolist()
    scale = np.sqrt(by_hand.centred_product(a, a) * by_hand.centred_product(b, b))
    kernel = permutation_test(similarities(a), similarities(b))[1:]
    expected = [stats.pearsonr(x, y), (np.sqrt(statistic / scale), p), kernel]
    assert_close([row[1:] for row in table(panel)], [tuple(pair) for pair in expected])


def test_each_coordinate_has_its_statistic_under_the_two_limits():
    panel, u = ch09.many_coordinates(), by_hand.uniforms(7, (50, 100))
    (ax,) = shown(panel, dim=50, n=100, power=1.6, seed=7)
    u[0] **= 1.6
    d, law = by_hand.distances(u)[0], stats.kstwo(100)
    limit, alone = law.ppf(0.95 ** (1 / 50)), law.ppf(0.95)
    assert_line(ax.lines[0], range(2, 51), d[1:])
    assert_line(ax.lines[1], [1], d[:1])
    assert_close([level(line) for line in ax.lines[2:]], [limit, alone], rtol=1e-5)
    expected = [np.sum(d[1:] > alone), d.max(), limit, 1 - law.cdf(d.max()) ** 50]
    assert_close(table(panel), [expected], rtol=1e-4)


@pytest.mark.parametrize(
    ("number", "answer", "remark"),
    [
        ("9.1", [0, 1 / 8, 1 / 8], "assumes independence"),
        ("9.2", [50, 7], "shorter"),
        ("9.2", [3.61, 4], "square"),
        ("9.2", [13, 6], "corner"),
        ("9.3", [1, -10, 25], "reversed"),
        ("9.3", [0, 0, 0], "zeros"),
        ("9.3", [65541, -1, 0], "65541 planes"),
        ("9.4", 5 / 199, "sample itself"),
        ("9.4", 6 / 199, "sample itself"),
        ("9.4", 4 / 200, "ties"),
        ("9.5", lambda v: 1 - v, "correlation"),
        ("9.5", lambda v: (2 * v - 1) ** 2, "not uniform"),
        ("9.5", lambda v: np.random.default_rng(1).random(len(v)), "fresh randomness"),
        ("9.6", lambda n, d, alpha: stats.kstwo.isf(alpha / d, n), "Bonferroni"),
        ("9.6", lambda n, d, alpha: stats.kstwo.isf(alpha, n), "alone"),
    ],
)
def test_slips_are_named(number, answer, remark):
    feedback = check(number, answer)
    assert feedback.status == "wrong"
    assert remark in feedback.comment


@pytest.mark.parametrize(
    ("number", "answer"),
    [("9.1", [0, 0.25, 0.13]), ("9.3", (-25, 10, -1)), ("9.5", lambda v: 50 * v % 1)],
)
def test_other_right_answers(number, answer):
    assert check(number, answer).status == "right"
