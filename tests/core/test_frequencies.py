import json
import math

import numpy as np
import pytest

from simlib import Frequencies, InputError, validate


def test_a_table_of_values_stands_for_its_sample():
    table = Frequencies(np.array([1.0, 3.0, 2.0]), values=[5, 0, 1])
    assert np.asarray(table).tolist() == [0, 0, 0, 1, 1, 5]
    assert (table.n, len(table), np.mean(table)) == (6, 6, 7 / 6)


def test_a_table_of_classes_shows_its_rows_and_holds_no_values():
    table = Frequencies([19, 20, 14], edges=[0, 2, 4, math.inf])
    assert [line.split() for line in str(table).splitlines()[-2:]] == [
        ["4", "–", "∞", "14"],
        ["Total", "53"],
    ]
    assert json.loads(json.dumps(table.to_dict(), allow_nan=False))["counts"] == [19, 20, 14]
    with pytest.raises(InputError, match="does not hold the values"):
        np.asarray(table)


def test_a_test_that_needs_the_order_refuses_a_table():
    with pytest.raises(InputError, match=r"frequency table.*validate_variates"):
        validate(Frequencies([30, 30], values=[0.25, 0.75]))


@pytest.mark.parametrize(
    ("counts", "options", "cause"),
    [
        ([1, 2], {}, "values=.* or edges="),
        ([1, 2], {"values": [0, 1], "edges": [0, 1, 2]}, "not both"),
        ([1, -2], {"values": [0, 1]}, "at least 0"),
        ([0.25, 0.75], {"values": [0, 1]}, "whole number"),
        ([0, 0], {"values": [0, 1]}, "at least 1"),
        ([10**9], {"values": [0]}, "at most"),
        ({0: 1, 1: 2}, {"values": [0, 1]}, "list of numbers"),
        ([1, 2], {"values": [0, 0]}, "1 of them different"),
        ([1, 2], {"values": [0, 1, 2]}, "2 counts and 3 values"),
        ([1, 2], {"values": [0, math.nan]}, "must be a number"),
        ([1, 2], {"edges": [0, 1]}, "3 limits"),
        ([1, 2], {"edges": [0, 2, 1]}, "increasing"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(counts, options, cause):
    with pytest.raises(InputError, match=cause):
        Frequencies(counts, **options)
