"""Numbers and formulas as students type them: one grammar, which never runs text as Python."""

from simlib.formulas.expression import Expression
from simlib.formulas.numbers import doubts_in, read_fraction, read_integer, read_limit, read_number
from simlib.formulas.parser import read_formula

__all__ = [
    "Expression",
    "doubts_in",
    "read_formula",
    "read_fraction",
    "read_integer",
    "read_limit",
    "read_number",
]
