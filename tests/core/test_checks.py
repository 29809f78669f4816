import numpy as np
import pytest

from simlib import InputError
from simlib.core.checks import one_of, probability, real, whole
from simlib.core.samples import as_sample, as_uniforms
from simlib.core.sources import as_numpy, as_source


def test_numpy_integers_become_python_ones():
    assert whole(np.uint64(2**63), "a") * 4 == 2**65


@pytest.mark.parametrize("code", np.typecodes["AllInteger"] + np.typecodes["Float"] + "O")
def test_every_numpy_number_becomes_a_python_one(code):
    array = np.array(5, dtype=code)
    for value in (array, array[()], np.ma.array(array)):
        found = whole(value, "n"), real(value, "x"), one_of(value, "digits", (3, 4, 5))
        assert found == (5, 5, 5)
        assert list(map(type, found)) == [int, float, int]


@pytest.mark.parametrize("check", [whole, real])
@pytest.mark.parametrize(
    "value",
    [
        np.True_,
        np.array(True),
        np.array([5]),
        np.str_("5"),
        np.complex64(5),
        np.timedelta64(5, "ns"),
        np.ma.masked,
        np.float32("nan"),
        np.float16("inf"),
        np.longdouble("inf"),
    ],
    ids=repr,
)
def test_other_numpy_values_are_not_numbers(check, value):
    with pytest.raises(InputError, match=r"^n must be"):
        check(value, "n")


@pytest.mark.parametrize("value", [np.float32(2**31 - 1), np.array(2049 * 2 + 1, dtype=np.float16)])
def test_a_short_float_that_has_lost_digits_is_refused(value):
    with pytest.raises(InputError, match="too large to be exact"):
        whole(value, "m")


def test_numpy_words_and_truth_values_are_options():
    assert one_of(np.array("left"), "closed", ("left", "right")) == "left"
    assert one_of(np.True_, "pool", (False, True)) is True


@pytest.mark.parametrize(
    "value", [True, 2.5, "3", None, 1e18, float("nan"), -1, -(10**5000)], ids=range(8)
)
def test_what_is_not_a_count_is_refused(value):
    with pytest.raises(InputError, match=r"^n "):
        whole(value, "n", low=0)


@pytest.mark.parametrize("alpha", [0, 1, 5, -0.05, float("nan"), "0.05", None])
def test_an_impossible_alpha_is_named(alpha):
    with pytest.raises(InputError, match="alpha"):
        probability(alpha)


def test_an_unknown_option_lists_the_known_ones():
    with pytest.raises(InputError, match="left, right"):
        one_of(["left"], "closed", ("left", "right"))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([], "empty"),
        ([0.5], "at least 2"),
        ([0.5, float("nan")], "Value 2 is NaN"),
        ([0.5, None], "Value 2 is NaN"),
        (np.ma.array([0.5, 0.2], mask=[0, 1]), "Value 2 is NaN"),
        ([0.5, 0.2, 1.5], r"Value 3 is 1\.5"),
        ([3899, 9710], "modulus"),
        ([[0.1, 0.2], [0.3, 0.4]], "table"),
        ([[0.1, 0.2], [0.3]], "list or an array"),
        ({0.1, 0.2}, "list or an array"),
        ([0.1 + 1j, 0.2], "real numbers"),
        (0.5, "list or an array"),
        ("0.1 0.2", "simlib.parse"),
        (np.random.default_rng(1), "generator"),
    ],
)
def test_a_bad_sample_is_told_its_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        as_uniforms(values, minimum=2)


def test_columns_and_iterators_are_samples():
    assert as_uniforms([[0.0], [1.0]]).tolist() == [0, 1]
    assert as_sample(x - 2 for x in range(2)).tolist() == [-2, -1]


def test_a_seed_is_numpys_and_a_generator_is_itself():
    ours = np.random.default_rng(5)
    assert as_source(ours) is as_numpy(ours) is ours
    assert as_source(5).random(3).tolist() == ours.random(3).tolist()


@pytest.mark.parametrize("rng", [-1, 0.5, "1", True])
def test_a_bad_rng_is_refused(rng):
    with pytest.raises(InputError, match="rng"):
        as_source(rng)
