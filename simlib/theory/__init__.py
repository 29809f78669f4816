"""Periods and lattices: what number theory says of a generator without running it."""

from simlib.theory.designer import design
from simlib.theory.orders import is_primitive_root, order, primitive_roots
from simlib.theory.periods import known_period, period
from simlib.theory.spectral import spectral_table, spectral_test
from simlib.theory.state_graphs import state_graph
from simlib.theory.theorems import hull_dobell, maximal_period

__all__ = [
    "design",
    "hull_dobell",
    "is_primitive_root",
    "known_period",
    "maximal_period",
    "order",
    "period",
    "primitive_roots",
    "spectral_table",
    "spectral_test",
    "state_graph",
]
