"""Numbers and formulas as students type them: one grammar, which never runs text as Python."""

from simlib.formulas.expression import Expression
from simlib.formulas.numbers import notes_on, read_fraction, read_integer, read_limit, read_number
from simlib.formulas.parser import read_formula

__all__ = [
    "Expression",
    "notes_on",
    "read_formula",
    "read_fraction",
    "read_integer",
    "read_limit",
    "read_number",
]
