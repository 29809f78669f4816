"""Known samples, written in many layouts, come back; damaged ones never come back changed."""

import contextlib
import io
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simlib import InputError, load, parse

LAWS = {
    "uniform": lambda rng, n: rng.random(n),
    "exponential": lambda rng, n: rng.exponential(2, n),
    "normal": lambda rng, n: rng.normal(0, 3, n),
}
TITLES = ["", "Práctica 3\n\n", "Semilla: 41\na = 21\nalfa = 0.05\n", "Numbers from U(0, 1)\n"]
FOOTERS = ["", "\n", "\nMedia: 0.51\n", "\n\nObservaciones:\n"]
DAMAGE = ["0.4O12", "O.25", "NaN", "#N/A", "0..25", "0.25.1", "...", "0.25x", "#¡VALOR!"]


@st.composite
def samples(draw, laws=tuple(LAWS)):
    """The numbers as they are typed."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    x = LAWS[draw(st.sampled_from(laws))](rng, draw(st.integers(14, 90)))
    style = draw(st.sampled_from([".2f", ".4f", ".5f", ".3E", ".17g"]))
    return [format(value, style) for value in x]


@st.composite
def layouts(draw):
    """A function from typed numbers to a whole text."""
    comma = draw(st.booleans())
    between = draw(
        st.sampled_from([" ", "   ", "\t", ";", "; ", ", ", " | "] + [","] * (not comma))
    )
    width = draw(st.sampled_from([1, 1, 2, 3, 5, 10, 1000]))
    prefixes = ["", "{i}" + between, "r{i} = ", "{i}) "] if width == 1 else [""]
    prefix = draw(st.sampled_from(prefixes))
    title, footer = draw(st.sampled_from(TITLES)), draw(st.sampled_from(FOOTERS))
    end = draw(st.sampled_from(["\n", "\r\n", " \n", "\n\n", between + "\n"]))

    def write(typed):
        typed = [text.replace(".", ",") if comma and text not in DAMAGE else text for text in typed]
        rows = [between.join(typed[k : k + width]) for k in range(0, len(typed), width)]
        return title + end.join(prefix.format(i=i) + row for i, row in enumerate(rows, 1)) + footer

    return write


@settings(max_examples=300)
@given(
    samples(), layouts(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
)
def test_a_sample_comes_back_from_any_layout(typed, write, encoding):
    sample = load(io.BytesIO(write(typed).encode(encoding)))
    assert sample.values.tolist() == list(map(float, typed))


@settings(max_examples=300)
@given(samples(), layouts(), st.sampled_from(DAMAGE), st.sampled_from([0, 1, 7, -2, -1]))
def test_a_damaged_value_is_never_skipped(typed, write, damage, position):
    typed[position] = damage
    with pytest.raises(InputError, match=r"Line \d+ "):
        print(parse(write(typed)))


@given(st.integers(0, 2**32), st.sampled_from([0.6, 3, 40]), st.integers(3, 10))
def test_a_grid_of_counts_loses_no_column(seed, mean, width):
    counts = np.random.default_rng(seed).poisson(mean, (8, width))
    text = "\n".join(";".join(map(str, row)) for row in counts)
    assert parse(text).values.tolist() == counts.ravel().tolist()


@given(samples(), st.integers(2, 6), st.sampled_from([" ", "\t", ";"]))
def test_a_grid_filled_downwards_comes_back_by_columns(typed, height, between):
    text = "\n".join(between.join(typed[i::height]) for i in range(height))
    assert parse(text, order="columns").values.tolist() == list(map(float, typed))


@given(
    samples(), st.sampled_from([str, json.dumps, lambda x: json.dumps({"m": 7, "u": x}, indent=1)])
)
def test_a_list_comes_back_from_a_program(typed, write):
    x = list(map(float, typed))
    assert parse(write(x)).values.tolist() == x


@given(samples(), st.sampled_from([repr, str]))
def test_numpy_prints_come_back(typed, write):
    x = np.array(typed, dtype=float)
    with np.printoptions(floatmode="unique"):
        assert parse(write(x)).values.tolist() == x.tolist()


PIECES = [*'0159.,;-e \t\n\n[](){}":=#|%', "0.5", "0,25", "12", "r1", "Media", "NaN", "[1] ", "..."]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=30), st.sampled_from([None, 1, "all"]))
def test_any_text_gives_finite_numbers_or_a_message(pieces, column):
    with contextlib.suppress(InputError):
        sample = parse("".join(pieces), column=column)
        assert len(sample) and np.isfinite(sample.values).all() and str(sample)


@pytest.mark.parametrize("between", ["\n", " ", ",", ", ", ";"])
def test_a_long_text_is_the_same_across_its_chunks(between):
    u = np.random.default_rng(1).random(30_000).tolist()
    assert parse(between.join(map(str, u))).values.tolist() == u


def test_damage_deep_in_a_long_table_is_given_its_line():
    u = np.random.default_rng(1).random(30_000)
    lines = [f"{i};{x:.6f}" for i, x in enumerate(u, 1)]
    lines[25_000] += "?"
    with pytest.raises(InputError, match="Line 25001 "):
        parse("\n".join(lines))


def test_a_few_values_after_the_only_blank_line_are_read_with_a_note():
    text = "0.64 0.27 0.04 0.02 0.81 0.91 0.61 0.73 0.54 0.94\n\n0.82 0.00"  # Mean and variance?
    sample = parse(text)
    assert sample.values.tolist() == list(map(float, text.split()))
    assert "blank or skipped lines, after line 1" in " ".join(sample.notes)
