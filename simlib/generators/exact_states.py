"""States in Python's own integers, which never overflow, whatever form they were given in."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import numpy as np

from simlib.core.checks import brief, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.generators.modular_arrays import dtype_below

Transition = Callable[[Any, Any], Any]


def plain(value: Any) -> Any:
    """``value`` with Python's numbers in place of NumPy's, also inside a tuple."""
    if isinstance(value, np.generic):
        return value.item()
    return _like(value, map(plain, value)) if isinstance(value, tuple) else value


def guarded(rule: Transition) -> Transition:
    """A family's ``transition``, made to take a state in any form. ``.rule`` is the bare one."""

    @wraps(rule)
    def transition(self: Any, state: Any) -> Any:
        if type(state) is int is type(self._state) or type(self).transition is not transition:
            return rule(self, state)  # It is exact already, or it comes from super().transition.
        model = self.state
        if type(model) is int and isinstance(state, list | np.ndarray) and np.ndim(state):
            given = np.array(state, dtype=object)
            after = [rule(self, whole(x, "state")) for x in given.flat]
            return np.array(after, dtype_below(max(after, default=0) + 1)).reshape(given.shape)
        return rule(self, _shaped(state, model))

    transition.rule = rule  # type: ignore[attr-defined]
    return transition


def _shaped(state: Any, model: Any) -> Any:
    """``state`` with the types and the length that the generator's own state has."""
    if isinstance(state, np.ndarray) and isinstance(model, int | tuple):
        state = state.tolist()
    if type(model) is int:
        return state if type(state) is int else whole(state, "state")
    if not isinstance(model, tuple):
        return plain(state)
    if not isinstance(state, tuple | list) or len(state) != len(model):
        message = _("A state of this generator has {count} values, like {model}; {value} has not.")
        raise InputError(message.format(count=len(model), model=brief(model), value=brief(state)))
    return _like(model, map(_shaped, state, model))


def _like(model: tuple[Any, ...], items: Iterable[Any]) -> Any:
    return getattr(model, "_make", tuple)(items)  # A named tuple keeps its names.
