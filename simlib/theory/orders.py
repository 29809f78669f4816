"""Multiplicative orders and primitive roots."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from itertools import islice

from simlib.core.checks import MAX_BITS, brief, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.theory.factoring import EFFORT, Factors, TooHard, factor, product

MAX_MODULUS = 2**1024
MAX_ROOTS = 10**5


def checked_modulus(m: object, *, high: int = MAX_MODULUS) -> int:
    """``m`` as a modulus: a whole number from 2 to ``high``, which is a power of two."""
    modulus = whole(m, "m", low=2)
    if modulus > high:
        raise InputError(
            _("m must be at most 2^{bits}, not {m}.", bits=high.bit_length() - 1, m=brief(m))
        )
    return modulus


def checked_parameter(value: object, name: str) -> int:
    """A multiplier, an increment or a seed. It may exceed m, as it does in some textbooks."""
    number = whole(value, name)
    if number.bit_length() > MAX_BITS:
        raise InputError(_("{name} is too large: the limit is 2^{bits}.", name=name, bits=MAX_BITS))
    return number


def is_power_of_two(n: int) -> bool:
    """Whether ``n`` is 1, 2, 4, 8, …"""
    return n.bit_count() == 1


def carmichael(m: int, effort: int = EFFORT) -> Factors:
    """The factors of λ(m), the largest order that any number has modulo ``m``."""
    result: Factors = Counter()
    for p, e in factor(m, effort).items():
        result |= factor(p - 1, effort) + Counter({p: e - 2 if p == 2 and e > 2 else e - 1})
    return result


def least_period(multiple: Factors, returns: Callable[[int], bool]) -> int:
    """The least n for which ``returns(n)`` holds, given the factors of one for which it does.

    Every period is a multiple of the least, so divide by each prime while a period remains.
    """
    n = product(multiple)
    for p in multiple:
        stride = 1  # It doubles on success, so that a high power of p goes in few trials.
        while stride:
            if n % p**stride == 0 and returns(n // p**stride):
                n, stride = n // p**stride, 2 * stride
            else:
                stride //= 2
    return n


def order_of_unit(a: int, m: int, effort: int = EFFORT) -> int:
    """:func:`order` for arguments that are already checked; ``m`` may be 1."""
    if m > MAX_MODULUS:
        raise TooHard(_("The modulus is too large to work with."))
    return least_period(carmichael(m, effort), lambda n: pow(a, n, m) == 1)


def order(a: int, m: int) -> int:
    """The least n ≥ 1 with aⁿ ≡ 1 (mod m).

    Parameters
    ----------
    a, m : int
        The base and the modulus, which must have no common factor.

    Returns
    -------
    int
        The order. It is the period of x → ax mod m from the seed 1.

    References
    ----------
    .. [1] R. Crandall and C. Pomerance, *Prime Numbers: A Computational Perspective*, 2nd edition,
       Springer, 2005.

    Examples
    --------
    >>> from simlib import theory
    >>> theory.order(3, 31), theory.order(4, 31)
    (30, 5)
    """
    a, m = whole(a, "a"), checked_modulus(m)
    if (common := math.gcd(a, m)) > 1:
        raise InputError(
            _(
                "No power of {a} is 1 modulo {m}, because both are divisible by {common}. "
                "theory.period gives the tail and the cycle of such a generator.",
                a=brief(a),
                m=brief(m),
                common=brief(common),
            )
        )
    return order_of_unit(a % m, m)


def _root_test(m: int) -> Callable[[int], bool] | None:
    """A test for the primitive roots of ``m``, or ``None`` if it has none."""
    largest = carmichael(m)
    units = math.prod((p - 1) * p ** (e - 1) for p, e in factor(m).items())
    if product(largest) < units:
        return None
    return lambda a: math.gcd(a, m) == 1 and all(pow(a, units // q, m) != 1 for q in largest)


def is_primitive_root(a: int, m: int) -> bool:
    """Whether the powers of ``a`` run through every number that has no factor in common with m.

    Parameters
    ----------
    a, m : int
        The base and the modulus.

    Returns
    -------
    bool
        For a prime m, whether x → ax mod m has the period m − 1.

    References
    ----------
    .. [1] R. Crandall and C. Pomerance, *Prime Numbers: A Computational Perspective*, 2nd edition,
       Springer, 2005.

    Examples
    --------
    >>> from simlib import theory
    >>> theory.is_primitive_root(16807, 2**31 - 1), theory.is_primitive_root(2, 2**31 - 1)
    (True, False)
    """
    a, test = whole(a, "a"), _root_test(checked_modulus(m))
    return test is not None and test(a)


def primitive_roots(m: int, *, count: int | None = None) -> list[int]:
    """The primitive roots modulo ``m``, smallest first. Most composite numbers have none.

    Parameters
    ----------
    m : int
        The modulus.
    count : int, optional
        Stop after this many, at most 100,000. It is required when m is above 100,000.

    Returns
    -------
    list of int
        The roots; empty if m has none.

    References
    ----------
    .. [1] R. Crandall and C. Pomerance, *Prime Numbers: A Computational Perspective*, 2nd edition,
       Springer, 2005.

    Examples
    --------
    >>> from simlib import theory
    >>> theory.primitive_roots(31)
    [3, 11, 12, 13, 17, 21, 22, 24]
    >>> theory.primitive_roots(2**31 - 1, count=3)
    [7, 11, 14]
    """
    m = checked_modulus(m)
    if count is not None:
        # Longer numbers take longer to test.
        most = MAX_ROOTS if m <= 2**32 else 1000 if m <= 2**128 else 10
        count = whole(count, "count", low=1, high=most)
    if (test := _root_test(m)) is None:
        return []
    if count is None and m > MAX_ROOTS:
        raise InputError(
            _("{m} has too many primitive roots to list. Ask for a few: count=10.", m=brief(m))
        )
    return list(islice(filter(test, range(1, m)), count))
