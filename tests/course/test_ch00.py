import by_hand
import pytest
from figures import (
    assert_outcomes,
    assert_printed,
    assert_stream,
    shown,
    table,
)

from simlib.course import check
from simlib.course.panels import ch00

pytestmark = pytest.mark.usefixtures("unpainted")


@pytest.mark.parametrize(
    ("number", "answer", "advice"),
    [
        ("0.1", [2, 13, 4], "seed is not an output"),
        ("0.1", [13, 68, 343], "remainder"),
        ("0.1", [13, 68, 23], "remainder"),
        ("0.1", [0.8125, 0.25, 0.4375], "uniforms"),
        ("0.2", lambda x: 13 * x + 7 % 64, "From x = 5"),
        ("0.2", lambda x: 13 * x + 7 % 64, "parentheses"),
    ],
)
def test_usual_slips_are_recognised(number, answer, advice):
    assert advice in check(number, answer).comment


def test_another_rule_is_not_blamed_on_parentheses():
    assert check("0.2", lambda x: (5 * x + 3) % 16).comment.endswith("the rule goes to 7.")


def test_the_panel_shows_no_more_pairs_than_there_are_states():
    panel = ch00.first_generator()
    panel.set(n=1000)
    pairs = panel.live.figure.axes[1].lines[0].get_xydata() * 256
    assert {tuple(pair) for pair in pairs} == {(x, (29 * x + 7) % 256) for x in range(256)}


def test_the_panel_draws_and_tests_the_numbers_of_its_generator():
    panel, x = ch00.first_generator(), by_hand.states(by_hand.lcg(69069, 5, 2**32), 77, 400)
    u = x / 2**32
    assert_stream(shown(panel, a=69069, c=5, m=2**32, seed=77, n=400), u)
    assert_printed([panel.blocks[0].text], x[:6])
    expected = {
        "mean": by_hand.mean_test(u),
        "variance": by_hand.variance_test(u),
        "Chi-square": by_hand.chi_square(by_hand.counts(u, 20)),
        "Runs": by_hand.runs_up_down(u),
    }
    assert_outcomes(table(panel), expected)
