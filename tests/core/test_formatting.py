"""What is printed for a number is true of it, at every size."""

from decimal import Decimal

import calculator
import numpy as np
import pytest

from simlib.core import formatting

SIZES = (np.array([[1], [1.2345678], [5.4321], [9.87654]]) * 10.0 ** np.arange(-9, 15)).ravel()


@pytest.mark.parametrize("decimals", [0, 2, 4, 6])
def test_a_number_is_right_to_its_last_digit_and_is_never_shown_as_zero(decimals):
    for x in [*SIZES, *-SIZES]:
        shown = Decimal(formatting.number(x, decimals))
        assert shown != 0
        assert abs(shown - Decimal(x)) <= Decimal("0.5").scaleb(shown.as_tuple().exponent)
        typeset = calculator.value(formatting.tex(x, decimals))
        assert typeset == pytest.approx(float(shown), rel=1e-14, abs=0)


def test_a_pvalue_has_four_decimals_or_a_bound_that_holds():
    for p in [0.0, *SIZES[SIZES <= 1]]:
        shown = formatting.pvalue(p)
        if shown.startswith("<"):
            assert p < float(shown[1:]) == 0.0001
        else:
            assert shown == f"{p:.4f}" != "0.0000"
