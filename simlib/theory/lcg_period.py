"""The tail and the cycle of x → (ax + c) mod m, for any a, c, m and seed.

With d = x₁ − x₀, the closed form gives x₍ₙ₊ₗ₎ − xₙ = d · aⁿ · (1 + a + … + aˡ⁻¹). The states
repeat when m divides that product, and each prime factor of m has just one way to do so.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from simlib.theory.factoring import EFFORT
from simlib.theory.orders import order_of_unit


@dataclass(frozen=True)
class Split:
    """m as a product of four parts, and what each adds to the tail or to the cycle."""

    fixed: int
    """gcd(d, m): the state never changes modulo this."""
    fading: int
    """The primes that divide a. They make the tail."""
    counting: int
    """The primes that divide a − 1."""
    turning: int
    """The other primes."""
    tail: int
    counting_length: int
    turning_length: int

    @property
    def length(self) -> int:
        return math.lcm(self.counting_length, self.turning_length)


def shared_part(n: int, a: int) -> int:
    """The largest divisor of ``n`` whose primes all divide ``a``, found without factoring.

    >>> shared_part(360, 6)
    72
    """
    return math.gcd(n, pow(a, n.bit_length(), n))


def split_modulus(a: int, c: int, m: int, seed: int, effort: int = EFFORT) -> Split:
    """Solve the generator. Only the part called ``turning`` has to be factored.

    >>> split = split_modulus(a=6, c=5, m=72, seed=1)
    >>> split.tail, split.length
    (2, 1)
    """
    fixed = math.gcd((a - 1) * seed + c, m)
    moving = m // fixed
    fading, counting = shared_part(moving, a), shared_part(moving, a - 1)
    turning = moving // (fading * counting)
    tail = next(n for n in range(fading.bit_length()) if pow(a, n, fading) == 0)
    lengths = _counting_length(a, counting), order_of_unit(a, turning, effort)
    return Split(fixed, fading, counting, turning, tail, *lengths)


def _counting_length(a: int, m: int) -> int:
    """The least n with 1 + a + … + aⁿ⁻¹ ≡ 0 (mod m), when each prime of m divides a − 1.

    It is m, as in the Hull–Dobell theorem, except that a ≡ 3 (mod 4) loses factors of two.
    """
    twos = m & -m
    if twos > 2 and a % 4 == 3:
        return m // twos * (2 * twos // math.gcd(a + 1, twos))
    return m
