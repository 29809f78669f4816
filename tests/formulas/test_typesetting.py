"""A formula is shown with the brackets that its meaning needs."""

from itertools import product

import calculator
import pytest

from simlib.formulas import read_formula

LETTERS = {"x": 1.7, "y": 0.6, "z": 2.0}
SHAPES = [
    "(x {} y) {} z",
    "x {} (y {} z)",
    "-(x {} y) {} z",
    "(-x) {1} z {0} y",
    "x {} (-(y {} z))",
    "sqrt(x {} y) {} z",
    "x {} 2.5e-1 {} z",
]


@pytest.mark.parametrize("shape", SHAPES)
def test_what_is_shown_has_the_value_of_what_was_typed(shape):
    for signs in product(["+", "-", "*", "/", "**"], repeat=2):
        text = shape.format(*signs)
        expected = eval(text, {"sqrt": lambda x: x**0.5}, LETTERS)  # noqa: S307
        assert calculator.value(read_formula(text).tex, **LETTERS) == pytest.approx(expected), text
