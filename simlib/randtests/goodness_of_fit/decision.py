"""The last line of a test's working: the statistic against its critical value."""

from __future__ import annotations

from simlib.core.blocks import Formula
from simlib.core.formatting import tex
from simlib.core.results import TestResult


def comparison(
    result: TestResult, symbol: str, critical_symbol: str, *, signed: bool = False
) -> Formula:
    """The statistic, or its size if it is signed, set against the critical value."""
    value = abs(result.statistic) if signed else result.statistic
    sign = ">" if result.rejected else r"\le"
    return Formula(f"{symbol} = {tex(value)} {sign} {critical_symbol} = {tex(result.critical)}")
