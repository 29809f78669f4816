"""Exact arithmetic modulo m on arrays of 64-bit words."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from simlib.core.samples import Floats

Integers: TypeAlias = NDArray[Any]

BLOCK = 2**15
"""How many values are computed at once: few enough to stay in the processor's cache."""
FEW = 12
"""Up to this many steps, a plain loop is quicker than arrays."""

BELOW_ONE = 1 - 2.0**-53
LOW_HALF = 2**32 - 1


def dtype_below(m: int) -> Any:
    """The type of array that users get for integers below ``m``."""
    return np.int64 if m <= 2**63 else np.uint64 if m <= 2**64 else object


def is_power_of_two(m: int) -> bool:
    return m & (m - 1) == 0


def fits_words(m: int) -> bool:
    """Whether :func:`multiply_add` can work modulo ``m``."""
    return m < 2**63 or m in (2**63, 2**64)


def is_wide(m: int) -> bool:
    """Whether products modulo ``m`` need more than one word."""
    return m > 2**32 and not is_power_of_two(m)


def word_type(m: int) -> Any:
    """The narrowest words in which :func:`multiply_add` is exact."""
    return np.uint32 if m <= 2**16 or (m <= 2**32 and is_power_of_two(m)) else np.uint64


def table_size(n: int) -> int:
    """The power of two from ``n`` up, so that calls of similar size share a table."""
    return 1 << (n - 1).bit_length()


def multiply_add(
    a: Integers, x: int, c: Integers | int | None, m: int, *, spare: Floats | None = None
) -> Integers:
    """(a·x + c) mod m, for words ``a``, an integer ``x``, and ``c`` of either kind, all below m.

    Here and below the work is done in place: fresh arrays cost more than the arithmetic. That is
    also the use of ``spare``, an array as long as ``a`` that may be written over.
    """
    if is_wide(m):
        return _wide_multiply_add(a, x, c, m)
    total = a * x
    if c is not None:
        total += c
    if not is_power_of_two(m):
        # NumPy divides by a constant much faster than it takes remainders.
        room = None if spare is None else spare.view(a.dtype)[: len(a)]
        multiple = np.floor_divide(total, m, out=room)
        multiple *= m
        total -= multiple
    elif m < 256**total.itemsize:  # Overflow only lost multiples of m.
        total &= m - 1
    return total


def _wide_multiply_add(a: Integers, x: int, c: Integers | int | None, m: int) -> Integers:
    """Shoup's method, for products that overflow.

    The quotient ⌊a·x/m⌋ is found to within one as the high word of a·⌊2^64·x/m⌋. What remains is
    below 2m ≤ 2^64, so the low words of the products are enough to find it.
    """
    multiple = _high_word(a, (x << 64) // m)
    multiple *= m
    total = a * x
    total -= multiple
    np.minimum(total, total - m, out=total)  # Below m, subtracting wraps round to a huge number.
    if c is not None:
        total += c
        np.minimum(total, total - m, out=total)
    return total


def _high_word(a: Integers, b: int) -> Integers:
    """⌊a·b / 2^64⌋, by long multiplication with two 32-bit digits."""
    high, low, b_high, b_low = a >> 32, a & LOW_HALF, b >> 32, b & LOW_HALF
    middle = low * b_low
    middle >>= 32
    middle += high * b_low
    low *= b_high
    low += middle & LOW_HALF
    high *= b_high
    for carry in (middle, low):
        carry >>= 32
        high += carry
    return high


def divide(x: Integers, d: int, out: Floats, *, below_one: bool) -> None:
    """Write x/d in ``out``; ``x`` may be spoiled. With ``below_one``, no x/d is rounded to 1."""
    if x.dtype == object:
        out[:] = x / d
    elif d == 2**64:
        _words_to_fractions(x, out)
    else:
        # Processors convert signed words to floats several times faster than unsigned ones.
        out[:] = x.view(f"i{x.itemsize}") if d < 2 ** (8 * x.itemsize - 1) else x
        if is_power_of_two(d):
            out *= 1 / d
        else:
            out /= float(d)
    if below_one and d > 2**53 and out.max() == 1:
        np.minimum(out, BELOW_ONE, out=out)


def _words_to_fractions(x: Integers, out: Floats) -> None:
    """x/2^64, rounded once. Each half of x becomes a float by being written in a float's digits."""
    high = np.right_shift(x, 32, out=out.view(np.uint64))
    high |= np.float64(2**20).view(np.uint64)  # As a float: 2^20 + high/2^32.
    x &= LOW_HALF
    x |= np.float64(2**-12).view(np.uint64)  # As a float: 2^−12 + low/2^64.
    out -= 2**20 + 2**-12
    out += x.view(float)
