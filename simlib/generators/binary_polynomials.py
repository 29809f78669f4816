"""Polynomials with coefficients modulo 2. Bit j of an integer is the coefficient of z^j."""

from __future__ import annotations

from collections.abc import Iterable


def exponents(polynomial: int) -> list[int]:
    """The powers of z that the polynomial holds."""
    return [j for j, bit in enumerate(reversed(f"{polynomial:b}")) if bit == "1"]


def power_of_z(k: int, modulus: int) -> int:
    """z^k modulo a polynomial, by repeated squaring.

    >>> exponents(power_of_z(4, 0b10011))  # Modulo z⁴ + z + 1.
    [0, 1]
    """
    result = 1
    for bit in f"{k:b}":
        result = int("0".join(f"{result:b}"), 2) << int(bit)  # Modulo 2, p(z)² = p(z²).
        while (excess := result.bit_length() - modulus.bit_length()) >= 0:
            result ^= modulus << excess
    return result


def characteristic_polynomial(bits: Iterable[int]) -> int:
    """That of the shortest linear recurrence that gives ``bits`` (Berlekamp and Massey).

    >>> exponents(characteristic_polynomial([0, 0, 0, 1, 0, 0, 1, 1, 0, 1]))
    [0, 1, 4]
    """
    taps, earlier, order, recent = 1, 1, 0, 0
    for i, bit in enumerate(bits):
        recent, earlier = recent << 1 | bit, earlier << 1
        if (taps & recent).bit_count() % 2:
            mended = taps ^ earlier
            if 2 * order <= i:
                earlier, order = taps, i + 1 - order
            taps = mended
    return sum(1 << (order - lag) for lag in exponents(taps))
