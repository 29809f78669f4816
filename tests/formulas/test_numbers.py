"""Typed numbers mean the same wherever they are typed."""

import contextlib
import math
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simlib import InputError, generators, variates
from simlib.commands import console
from simlib.course import answers, controls
from simlib.formulas import read_fraction, read_integer, read_limit, read_number

WHOLE_READERS = {
    "integer": read_integer,
    "option": console.integer,
    "control": controls.Integer("m", 1).read,
    "fraction": read_fraction,
    "answer": answers.plain,
    "generator": lambda text: generators.parse(f"lcg a=5 c=1 m=2^130 seed={text}").state,
}
REAL_READERS = {
    "number": read_number,
    "limit": read_limit,
    "option": console.number,
    "control": controls.Number("x", 1).read,
    "answer": lambda text: float(answers.plain(text)),
    "law": lambda text: variates.read_distribution(f"normal(mean={text}; sd=1)").kwds["loc"],
}


@pytest.mark.parametrize("reader", WHOLE_READERS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("9007199254740993", 9007199254740993),
        (" 2^31 − 1", 2147483647),
        ("2³¹−1", 2147483647),
        ("2**128", 340282366920938463463374607431768211456),
        ("(2^64 - 1)/3", 6148914691236517205),
        ("10^8+1", 100000001),
        ("3×2^4", 48),
        ("2^1e1", 1024),
        ("2e1^2", 400),
        ("1e23", 10**23),
        ("2.5E3", 2500),
        ("1_000_000", 1000000),
        ("0216", 216),
        ("0xFF", 255),
        ("0b101", 5),
    ],
)
def test_whole_numbers_are_exact_everywhere(reader, text, value):
    assert WHOLE_READERS[reader](text) == value


@pytest.mark.parametrize("reader", REAL_READERS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,05", 0.05),
        ("0,125", 0.125),
        ("−2,5e-1", -0.25),
        ("1/8", 0.125),
        ("1,5/2", 0.75),
        ("12 345,5", 12345.5),
        ("1\N{NO-BREAK SPACE}000", 1000),
        ("pi/2", math.pi / 2),
        ("sqrt(6,25)", 2.5),
        ("max(1,2)", 2),
        ("2^-3", 0.125),
        ("2^3 100^2", 80000),
        ("１２", 12),
    ],
)
def test_other_numbers_are_the_same_everywhere(reader, text, value):
    assert REAL_READERS[reader](text) == value


def test_a_decimal_is_the_fraction_that_its_digits_say():
    assert read_fraction("0.15") == Fraction(15, 100)
    assert read_fraction("0,1 + 0,2") == Fraction(3, 10)
    assert read_fraction("1e-400") == Fraction(1, 10**400)
    assert read_fraction("pi") == Fraction(math.pi)


def test_the_largest_whole_number():
    assert read_integer("2^4096") == read_integer(str(2**4096)) == 2**4096


@pytest.mark.parametrize(
    "text", ["2^4097", "9^9999", "9^(9^9)", "1e999999999", "2^4096*2", "9^(9^(9^9))", "0.5^(9^9)"]
)
def test_what_is_too_large_is_refused_without_computing_it(text):
    with pytest.raises(InputError, match=r"^m is too large"):
        read_integer(text, "m")


@pytest.mark.parametrize(
    "text", ["", "1 2", "2.5", "1/3", "1/0", "pi", "9^9^9", "2^", "2x", "len('')", "9" * 5000, None]
)
def test_other_text_is_not_a_whole_number(text):
    with pytest.raises(InputError, match=r"^m must be a whole number"):
        read_integer(text, "m")


@pytest.mark.parametrize("text", ["", "nan", "inf", "1/0", "0/0", "five", "1e999", "log(8,2)"])
def test_other_text_is_not_a_number(text):
    with pytest.raises(InputError, match=r"^x must be"):
        read_number(text, "x")


def test_limits_may_be_infinite():
    typed = ["-inf", "∞", "+Infinito", "−oo", math.inf, 2]
    expected = [-math.inf, math.inf, math.inf, -math.inf, math.inf, 2]
    assert list(map(read_limit, typed)) == expected


@pytest.mark.parametrize("limit", ["x", "1/0", "nan", "9^9^9", math.nan, None, True])
def test_bad_limits_are_refused(limit):
    with pytest.raises(InputError, match=r"^a must be"):
        read_limit(limit, "a")


@pytest.mark.parametrize(
    ("read", "text", "advice"),
    [
        (read_integer, "1.000", "mean 1000?"),
        (read_integer, "2*10,000", "mean 2*10000?"),
        (read_integer, "1,000,000", "Write 1000000."),
        (read_integer, "2^3^2", "Write 2^(3^2) or (2^3)^2."),
        (read_number, "1.234,5", "Write 1234.5."),
        (read_number, "2^3/2", "Write (2^3)/2 or 2^(3/2)."),
        (read_number, "1 1/2", "Write (1 + 1/2)."),
        (read_limit, "-1,500", "Write -1500 or -1.500."),
        (read_limit, "1.000.000", "Write 1000000."),
        (read_limit, "2^1/2", "Write 2^(1/2) or 2/2."),
        (read_limit, "1/2pi", "Write 1/(2*pi) or 1/2*pi."),
        (read_limit, "√2", "Write sqrt(2)."),
        (generators.parse, "shift-register seed=0110", "seed=0b0110 if these are bits"),
        (generators.parse, "minstd seed=4,5", "seeds=4,5"),
        (generators.parse, "lcg a=5,0 m=16 seed=1", "without commas"),
        (variates.read_distribution, "gamma(2 100)", "Name its parameters"),
        (variates.read_distribution, "normal(10, 3^2)", "var="),
    ],
)
def test_a_doubtful_number_is_refused_with_its_own_spellings(read, text, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        read(text)


def test_the_parameters_of_a_law_may_have_brackets():
    for text in ("normal(1, sqrt(4))", "normal mean=max(0, 1) sd=sqrt(4)", "normal(mu=1, var=2^2)"):
        assert variates.read_distribution(text).stats() == (1, 4)


def test_an_option_is_not_the_constant_e():
    assert answers.plain(["e", "(E)", "(0,5)"]) == ["e", "e", Fraction(1, 2)]


@given(st.lists(st.sampled_from([*"019e.,_ ()^*/+-!x", "000", "0x", "pi", "²", "max", "inf"])))
def test_any_text_gives_a_number_or_a_message(pieces):
    for read in (read_integer, read_fraction, read_number, read_limit):
        with contextlib.suppress(InputError):
            value = read("".join(pieces))
            assert value == value
