"""Blocks and jumps of a linear recurrence of order k modulo m.

Every later value is a fixed linear combination of the k values of the state. A table of those
combinations gives a whole block at once, and a single distant one gives a jump.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import mul

import numpy as np

from simlib.core.samples import Floats
from simlib.generators.modular_arrays import Integers, multiply_add, table_size, word_type

Vector = tuple[int, ...]


def following(coefficients: Vector, m: int, state: Vector, n: int) -> Integers:
    """The ``n`` values that follow ``state``."""
    if m <= 2**32 and len(state) <= 16:
        return following_as_floats(coefficients, m, state, n).astype(np.int64)
    return _combine(_table(coefficients, m, table_size(n))[:, :n], state, m)


def following_as_floats(coefficients: Vector, m: int, state: Vector, n: int) -> Floats:
    """The same for m ≤ 2^32 and k ≤ 16, by one product of a vector and a matrix.

    The state is split in 16-bit halves, so the sum has at most 32 terms below 2^48. Every whole
    number below 2^53 is a float, so nothing is rounded.
    """
    halves = np.array([*(x & 0xFFFF for x in state), *(x >> 16 for x in state)], dtype=float)
    total: Floats = halves @ _table_for_halves(coefficients, m, table_size(n))[:, :n]
    multiple = total / m
    np.floor(multiple, out=multiple)
    multiple *= m
    total -= multiple
    return total


def jump(coefficients: Vector, m: int, state: Vector, steps: int) -> Vector:
    """The state ``steps`` ahead, from z^steps modulo the characteristic polynomial."""
    order, oldest_first = len(state), [a % m for a in reversed(coefficients)]
    weights = [1] + [0] * (order - 1)
    for bit in f"{steps:b}":
        factor = np.array(weights, dtype=object)
        weights = [0] * int(bit) + np.convolve(factor, factor).tolist()
        while len(weights) > order:  # z^k = a₁·z^(k−1) + … + aₖ
            top = weights.pop() % m
            weights[-order:] = [
                w + top * a for w, a in zip(weights[-order:], oldest_first, strict=True)
            ]
        weights = [w % m for w in weights]
    x = list(state)
    for start in range(order - 1):
        x.append(sum(map(mul, oldest_first, x[start:])) % m)
    return tuple(sum(map(mul, weights, x[start:])) % m for start in range(order))


def _combine(rows: Integers, weights: Sequence[int], m: int) -> Integers:
    total = multiply_add(rows[0], weights[0], None, m)
    for row, weight in zip(rows[1:], weights[1:], strict=True):
        total = multiply_add(row, weight, total, m)
    return total


@lru_cache(maxsize=8)
def _table(coefficients: Vector, m: int, size: int) -> Integers:
    """Row j is the sequence that follows the state with 1 in place j and 0 elsewhere."""
    order = len(coefficients)
    units = np.eye(order, dtype=word_type(m))
    table = np.array([[a % m] for a in reversed(coefficients)], dtype=word_type(m))
    while table.shape[1] < size:
        reached = np.hstack([units, table])[:, -order:].tolist()
        table = np.hstack([table, [_combine(table, state, m) for state in reached]])
    return table


@lru_cache(maxsize=32)
def _table_for_halves(coefficients: Vector, m: int, size: int) -> Floats:
    table = _table(coefficients, m, size)
    return np.vstack([table, multiply_add(table, 2**16 % m, None, m)]).astype(float)
