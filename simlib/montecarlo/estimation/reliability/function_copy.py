"""A Python function as it stands, so that it can be examined later.

In ``[integrate(lambda x: x**p) for p in powers]`` every function ends up with the last ``p``.
"""

from __future__ import annotations

import numbers
from functools import partial
from types import BuiltinFunctionType, CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from simlib.montecarlo.estimation.functions import Coded, Function

_FIXED = (numbers.Number, str, range, type, np.ufunc, ModuleType, type(None), type(np.sum))
_DEPTH = 4
"""Functions that call others, and lists within lists, are followed this far."""
_ITEMS = 1000


class CannotCopyError(Exception):
    """The function depends on something that is too large to copy, or of an unknown kind."""


def copy_of(g: Function) -> Function:
    """A copy of ``g`` that keeps its meaning whatever becomes of the variables that it reads."""
    return Coded(_copy(g.g, _DEPTH), g.names, discrete=g.discrete) if isinstance(g, Coded) else g


def _copy(value: Any, depth: int) -> Any:
    owner = value.__self__ if isinstance(value, MethodType | BuiltinFunctionType) else value
    if isinstance(owner, _FIXED) or type(owner).__module__.startswith("scipy."):
        return value
    kind, inner = type(value), partial(_copy, depth=depth - 1)
    if kind is np.ndarray and value.size <= 100 * _ITEMS:
        return value.copy()
    if depth and kind in (list, tuple, set) and len(value) <= _ITEMS:
        return kind(map(inner, value))
    if depth and kind is dict and len(value) <= _ITEMS:
        return {key: inner(item) for key, item in value.items()}
    if depth and kind is partial:
        return partial(inner(value.func), *inner(value.args), **inner(value.keywords))
    if depth and kind is FunctionType and not vars(value):
        names = _names(value.__code__) & value.__globals__.keys()
        outer = value.__globals__ | {name: inner(value.__globals__[name]) for name in names}
        try:
            cells = tuple(CellType(inner(cell.cell_contents)) for cell in value.__closure__ or ())
        except ValueError:  # A variable that has no value yet.
            raise CannotCopyError from None
        copy = FunctionType(value.__code__, outer, None, inner(value.__defaults__), cells)
        copy.__kwdefaults__ = inner(value.__kwdefaults__)
        return copy
    raise CannotCopyError


def _names(code: CodeType) -> set[str]:
    nested = (_names(part) for part in code.co_consts if isinstance(part, CodeType))
    return set(code.co_names).union(*nested)
