"""Factoring with a bound on the work, so that no modulus can hang the program.

SymPy's ``factorint`` runs until it is done, however long that takes. Here SymPy only recognises
primes and powers, and the search for a divisor counts its steps.
"""

from __future__ import annotations

import math
from collections import Counter
from functools import lru_cache
from itertools import count
from typing import TypeAlias

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _

Factors: TypeAlias = Counter[int]
"""Each prime with its exponent. ``+`` multiplies two numbers and ``|`` takes their lcm."""

EFFORT = 2**21
"""Steps allowed to split one number. A 64-bit number takes about 2^17."""

_TRIAL_LIMIT = 2**16
_BATCH = 128
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class TooHard(InputError):
    """The answer needs more work than is allowed."""


def factor(n: int, effort: int = EFFORT) -> Factors:
    """The prime factors of ``n`` ≥ 1, in increasing order.

    >>> dict(factor(2**31 - 2))
    {2: 1, 3: 2, 7: 1, 11: 1, 31: 1, 151: 1, 331: 1}
    """
    primes = _primes_of(n, effort)
    if primes is None:
        raise TooHard(
            _(
                "{n} is too hard to factor. Any modulus up to 2^64 will do, and so will a larger "
                "one whose prime factors are small.",
                n=brief(n),
            )
        )
    return Counter(sorted(primes))


def product(factors: Factors) -> int:
    """The number that has these factors."""
    return math.prod(p**e for p, e in factors.items())


def raised(base: int, exponent: int) -> str:
    """A power as text.

    >>> raised(2, 48), raised(7, 1), raised(-3, 2)
    ('2⁴⁸', '7', '(-3)²')
    """
    if exponent == 1:
        return str(base)
    return (f"({base})" if base < 0 else str(base)) + str(exponent).translate(_RAISED)


def written(factors: Factors) -> str:
    """The factors as text.

    >>> written(factor(72))
    '2³ · 3²'
    """
    return " · ".join(raised(p, e) for p, e in sorted(factors.items())) or "1"


def factor_power_minus_one(p: int, k: int, effort: int = EFFORT) -> Factors:
    """The factors of p^k − 1, which algebra first splits into one piece for each divisor of k."""
    pieces: dict[int, int] = {}
    for d in range(1, k + 1):
        if k % d == 0:
            pieces[d] = (p**d - 1) // math.prod(v for j, v in pieces.items() if d % j == 0)
    return sum((factor(piece, effort) for piece in pieces.values()), Counter())


@lru_cache(maxsize=512)
def _primes_of(n: int, effort: int) -> tuple[int, ...] | None:
    primes = []
    for d in (2, *range(3, min(_TRIAL_LIMIT, math.isqrt(n) + 1), 2)):
        while n % d == 0:
            primes.append(d)
            n //= d
        if d * d > n:
            break
    pending = [n] if n > 1 else []
    while pending:
        n = pending.pop()
        divisor = n if n < _TRIAL_LIMIT**2 else _divisor(n, effort)
        if divisor is None:
            return None
        if divisor == n:
            primes.append(n)
        else:
            pending += [divisor, n // divisor]
    return tuple(primes)


def _divisor(n: int, effort: int) -> int | None:
    """``n`` if it is prime, else a proper divisor, or ``None`` if none is found in time."""
    from sympy import isprime, perfect_power

    if isprime(n):
        return n
    if power := perfect_power(n):
        return int(power[0])
    # A step on a longer number costs more, so fewer are allowed.
    return _rho(n, effort // (1 + n.bit_length() ** 2 // 100**2))


def _rho(n: int, steps: int) -> int | None:
    """Pollard's method: x → x² + c falls into a cycle modulo a factor long before modulo n."""
    for c in count(1):
        x, window, divisor = 2, 1, 1
        while divisor == 1:
            mark = x
            for done in range(0, window, _BATCH):
                if (steps := steps - _BATCH) < 0:
                    return None
                gaps = 1
                for _step in range(min(_BATCH, window - done)):
                    x = (x * x + c) % n
                    gaps = gaps * (x - mark) % n
                if (divisor := math.gcd(gaps, n)) > 1:
                    break
            window *= 2
        if divisor < n:
            break
    return divisor
