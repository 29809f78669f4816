"""Checks of a generator's parameters."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from simlib.core.checks import MAX_BITS, brief, one_of, whole
from simlib.core.errors import InputError
from simlib.core.language import _


def integer(value: object, name: str, *, low: int | None = 0, high: int | None = None) -> int:
    """A parameter, as an exact Python integer of a size that can be written down.

    Parameters
    ----------
    value : object
        What the user gave.
    name : str
        The name of the parameter, for the error message.
    low, high : int or None, default 0 and None
        The least and the greatest value allowed.

    Returns
    -------
    int
        The value, at most 2^4096 in size.

    Examples
    --------
    >>> from simlib.generators.parameters import integer
    >>> integer(1e3, "m", low=2)
    1000
    """
    number = whole(value, name, low=low, high=high)
    if abs(number) > 2**MAX_BITS:
        raise InputError(_("{name} is too large: the limit is 2^{bits}.", name=name, bits=MAX_BITS))
    return number


def integers(
    values: object, name: str, *, fewest: int, most: int, low: int | None = 0
) -> tuple[int, ...]:
    """A list of parameters, each checked by :func:`integer`."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, str | bytes) or not isinstance(values, Sequence):
        raise InputError(
            _(
                "{name} must be a list of whole numbers, not {value}.",
                name=name,
                value=brief(values),
            )
        )
    if not fewest <= len(values) <= most:
        count = fewest if fewest == most else f"{fewest}–{most}"
        raise InputError(
            _(
                "{name} needs {count} values, not {given}.",
                name=name,
                count=count,
                given=len(values),
            )
        )
    return tuple(integer(value, name, low=low) for value in values)


def check_divisor(divisor: object) -> str:
    """``"m"`` or ``"m-1"``."""
    return one_of(divisor, "divisor", ("m", "m-1"))
