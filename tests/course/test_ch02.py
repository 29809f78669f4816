"""What chapter 2 draws and says about its panels, and how the reader's generator is saved."""

import by_hand
import numpy as np
import pytest
from figures import (
    assert_close,
    assert_line,
    assert_printed,
    assert_state_graph,
    bars,
    figures_of,
    heights,
    level,
    rows,
    shown,
    table,
)

from simlib import InputError, course, theory
from simlib.course import check
from simlib.course.panels import ch02
from simlib.generators import LCG, MRG

pytestmark = pytest.mark.usefixtures("unpainted")


def walked_period(a, c, m, x):
    return by_hand.tail_and_period(by_hand.lcg(a, c, m), x)[1]


@pytest.fixture(scope="module")
def figures():
    titles = ["tails", "nine", "conditions", "bits", "roots", "recursive", "streams", "pairs"]
    return dict(zip(titles, figures_of(2), strict=True))


def test_the_low_bits_repeat_in_drand48_alone(figures):
    def repeats(ax):
        bits = ax.images[0].get_array()
        return [np.array_equal(bits[j], np.roll(bits[j], 2 ** (j + 1))) for j in range(5)]

    assert [repeats(ax) for ax in figures["bits"]] == [[True] * 5, [False] * 5]


def test_the_recurrences_modulo_five_have_the_periods_in_the_text():
    def lengths(a2):
        graph = theory.state_graph(MRG(coefficients=(1, a2), m=5, seeds=(0, 1)))
        return sorted(map(len, graph.cycles))

    # z² − z + 1 divides z⁶ − 1, and z² + 4z + 2 is Conway's polynomial for the field of 25.
    assert (lengths(4), lengths(3)) == ([1, 6, 6, 6, 6], [1, 24])


def test_two_of_the_second_streams_are_functions_of_the_first(figures):
    (u, doubled), (_, mirrored), (_, far) = (ax.lines[0].get_data() for ax in figures["streams"])
    np.testing.assert_allclose(doubled, 2 * u % 1, atol=1e-12)
    np.testing.assert_allclose(mirrored, 1 - u, atol=1e-12)
    assert abs(np.corrcoef(u, far)[0, 1]) < 0.1


def test_the_three_full_generators_draw_all_their_pairs(figures):
    for ax, a in zip(figures["pairs"], [1, 129, 165], strict=True):
        drawn = sorted(np.rint(1024 * ax.lines[0].get_xydata()).tolist())
        assert drawn == [[x, (a * x + 1) % 1024] for x in range(1024)]


@pytest.mark.parametrize(("a", "tails"), [(2, False), (3, True), (5, True), (7, False)])
def test_tails_grow_when_the_multiplier_shares_a_factor(a, tails):
    panel = ch02.state_graph()
    panel.set(a=a)
    cycles = panel.blocks[1].rows
    assert sum(row[1] for row in cycles) == 15
    assert (sum(row[0] for row in cycles) < 15) == tails
    assert f"period is {walked_period(a, 1, 15, 1)}." in panel.blocks[0].text


@pytest.mark.parametrize(
    ("c", "m", "full"), [(5, 36, [1, 13, 25]), (5, 64, list(range(1, 64, 4))), (1, 30, [1])]
)
def test_the_bars_that_reach_the_full_period(c, m, full):
    panel = ch02.multipliers()
    panel.set(c=c, m=m)
    periods = heights(panel.live.figure.axes[0])
    assert periods == [walked_period(a, c, m, 1) for a in range(m)]
    assert [a for a in range(m) if periods[a] == m] == full


def test_the_graph_and_its_table_are_those_of_the_chosen_generator():
    panel, step = ch02.state_graph(), by_hand.lcg(2, 3, 28)
    (ax,) = shown(panel, a=2, c=3, m=28, seed=6)
    assert_state_graph(ax, {x: step(x) for x in range(28)}, marked=6)
    assert_printed([panel.blocks[0].text], [6, *by_hand.tail_and_period(step, 6)])
    ends = [by_hand.states(step, x, 28)[-1] for x in range(28)]
    for period, seeds, text in table(panel):
        cycle = [int(x) for x in text.split("→")]
        assert by_hand.states(step, cycle[0], period).tolist() == cycle[1:]
        assert seeds == np.isin(ends, cycle).sum()


@pytest.mark.parametrize(
    ("a", "c", "m", "holds"),
    [(19, 33, 100, "yes no no"), (121, 33, 100, "yes yes yes"), (7, 0, 64, "yes no")],
)
def test_the_chosen_multiplier_is_marked_and_judged(a, c, m, holds):
    panel = ch02.multipliers()
    (ax,) = shown(panel, a=a, c=c, m=m)
    assert_close(bars(ax)[0], range(m))
    assert_line(ax.lines[0], [a % m], [walked_period(a, c, m, 1)])
    assert level(ax.lines[1]) == m
    assert [row[-1].split()[-1] for row in table(panel)] == holds.split()


@pytest.fixture
def designer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return ch02.designer()


def listed(panel, rank):
    _, a, c, m, seed, _ = next(b for b in panel.blocks if hasattr(b, "rows")).rows[rank - 1]
    return LCG(a=a, c=c, m=m, seed=seed)


def test_the_designer_draws_the_chosen_proposal(designer):
    merits, pairs = shown(designer, period=10**6, kind="prime", rank=3)
    rank, a, c, m, seed, lowest = table(designer)[2]
    assert (rank, c, m, merits.get_title("left")) == (3, 0, 1_000_003, "Proposal 3")
    assert_close(bars(merits), [range(2, 9), by_hand.merits(a, m)])
    assert_close(lowest, min(heights(merits)))
    u = by_hand.states(by_hand.lcg(a, c, m), seed, 2000) / m
    assert_line(pairs.lines[0], u[:-1], u[1:])
    assert rows(designer, number=1)[2][1] != a


def test_only_the_button_saves(designer, tmp_path):
    designer.set(number=2024, rank=2)
    assert not list(tmp_path.iterdir())
    designer.inputs["save"].click()
    saved = listed(designer, 2).spec
    assert course.my_generator().spec == saved
    designer.set(rank=1)
    assert course.my_generator().spec == saved


def test_a_saved_generator_is_replaced_only_when_asked(designer):
    designer.inputs["save"].click()
    first = course.my_generator().spec
    designer.set(rank=2)
    designer.inputs["save"].click()
    assert isinstance(designer.problem, InputError)
    assert course.my_generator().spec == first
    designer.inputs["replace"].click()
    assert course.my_generator().spec == listed(designer, 2).spec != first


def test_a_short_period_gets_a_warning(designer):
    designer.set(period=1000)
    assert "10^9" in designer.table.value


@pytest.mark.parametrize(
    ("number", "answer", "remark"),
    [
        ("2.1", [5, 2], "tail first"),
        ("2.1", [3, 5], "on the cycle"),
        ("2.2", [31, 7], "4 divides"),
        ("2.2", [61, 9], "common factor"),
        ("2.3", [16, 16, 16], "odd seed"),
        ("2.4", [2, 5, 6, 7, 8, 11], "q = 2"),
        ("2.7", LCG(a=5, c=3, m=16, seed=7), "only 16"),
        ("2.7", LCG(a=1, c=1, m=2**32, seed=0), "merit"),
    ],
)
def test_slips_are_named(number, answer, remark):
    feedback = check(number, answer)
    assert feedback.status == "wrong"
    assert remark in feedback.comment
