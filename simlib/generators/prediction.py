"""Recover a congruential generator from a few of its integers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import gcd

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.generators.congruential import LCG
from simlib.generators.modular_arrays import Integers
from simlib.generators.parameters import integer, integers


def predict_lcg(states: Sequence[int] | Integers, *, m: int | None = None) -> LCG:
    """The generator that goes on from some consecutive states of an unknown LCG.

    Three states are enough if the modulus is known, and a dozen nearly always if it is not.
    Where several multipliers fit, they all give the same numbers, and the smallest is returned.

    Parameters
    ----------
    states : sequence of int
        From 3 to 10,000 consecutive states.
    m : int, optional
        The modulus, if it is known.

    Returns
    -------
    LCG
        A generator whose seed is the last of the states.

    References
    ----------
    .. [1] J. Boyar, *Inferring sequences produced by pseudo-random number generators*, Journal of
       the ACM 36, 1989.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.predict_lcg([36, 17, 56, 97], m=100)
    LCG(a=19, c=33, m=100, seed=97)
    """
    x = integers(states, "states", fewest=3, most=10_000)
    differences = [after - before for before, after in pairwise(x)]
    m = _modulus(differences, max(x)) if m is None else integer(m, "m", low=2)
    first, second = differences[:2]  # second ≡ a·first, since the increment cancels.
    common = gcd(first, m)
    a = second // common * pow(first // common, -1, m // common) % (m // common)
    found = LCG(a=a, c=(x[1] - a * x[0]) % m, m=m, seed=x[-1])
    if x[0] >= m or any(found.transition(before) != after for before, after in pairwise(x)):
        raise InputError(
            _("These are not consecutive states of a congruential generator modulo {m}.", m=m)
        )
    return found


def _modulus(differences: list[int], largest: int) -> int:
    """Differences form a geometric progression modulo m, so m divides each p·r − q²."""
    common = gcd(*differences) or 1
    d = [difference // common for difference in differences]
    multiple = common * gcd(*(p * r - q * q for p, q, r in zip(d, d[1:], d[2:], strict=False)))
    if 0 < multiple <= largest:
        raise InputError(_("These are not consecutive states of any congruential generator."))
    if not 0 < multiple <= 2 * largest:  # Otherwise no proper divisor of it exceeds every state.
        raise InputError(_("These states do not settle the modulus. Give more of them, or give m."))
    return multiple
