"""An integrand or a term, however it is given, as one function of an array of points."""

from __future__ import annotations

import inspect
import math
import numbers
import string
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from simlib.core.checks import brief, real
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.former_names import forwarding
from simlib.formulas import Expression, read_formula

__getattr__ = forwarding(__name__)

FunctionLike: TypeAlias = Callable[..., Any] | str | float


class Function(ABC):
    """g, for points given as an array with one row for each variable."""

    tex = ""
    """The formula, if it is known."""
    constant = False
    reach = 2**30
    """How far out a series may be examined at little cost."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = tuple(names)

    @abstractmethod
    def values(self, x: Floats) -> Floats:
        """g at each point, with NaN where it is undefined."""

    def logs(self, x: Floats) -> Floats:
        """ln |g| at each point."""
        with np.errstate(all="ignore"):
            return np.log(np.abs(self.values(x)))

    def __call__(self, x: Floats) -> Floats:
        """g at each point, or an error that names a point where it has no finite value."""
        y = self.values(x)
        if not (finite := np.isfinite(y)).all():
            where = int(np.argmin(finite))
            raise InputError(self._complaint(y[where], self.point(x[:, where])))
        return y

    def point(self, x: Floats) -> str:
        """A point in words, such as ``x = 0.25, y = 1``."""
        shown = (f"{v:.0f}" if v % 1 == 0 and abs(v) < 1e15 else f"{v:.6g}" for v in x.tolist())
        return ", ".join(f"{name} = {v}" for name, v in zip(self.names, shown, strict=True))

    def _complaint(self, value: float, point: str) -> str:
        if math.isnan(value):
            return _(
                "The function is not a real number (NaN) at {point}. Check the limits, and look "
                "for a root or logarithm of a negative number, or for 0/0.",
                point=point,
            )
        return _(
            "The function is infinite at {point}. Check the limits: it may divide by zero there, "
            "or grow so fast that there is no finite answer.",
            point=point,
        )


class Typed(Function):
    """A formula typed as text."""

    def __init__(self, formula: Expression, names: Sequence[str]) -> None:
        super().__init__(names)
        self.formula, self.tree = formula, formula.tree
        self.tex, self.constant = formula.tex, not formula.variables

    def values(self, x: Floats) -> Floats:
        y = self.formula(**dict(zip(self.names, x, strict=True)))
        return np.broadcast_to(y, x.shape[1:])

    def logs(self, x: Floats) -> Floats:
        y = self.formula.log_size(**dict(zip(self.names, x, strict=True)))
        return np.broadcast_to(y, x.shape[1:])


class Coded(Function):
    """A Python function: called with whole arrays if it can take them, else point by point."""

    def __init__(self, g: Callable[..., Any], names: Sequence[str], *, discrete: bool) -> None:
        super().__init__(names)
        self.g, self.discrete = g, discrete
        self.unpacks = _takes_separate_arguments(g, len(names))
        self.on_arrays: Callable[[Floats], Any] | None = None
        self.tried = False

    def values(self, x: Floats) -> Floats:
        if not x.size:
            return np.empty(0)
        with np.errstate(all="ignore"):
            if not self.tried:
                self.on_arrays, self.tried = self._array_form(x), True
                self.reach = Function.reach if self.on_arrays else 2**10
            y = _attempt(self.on_arrays, x) if self.on_arrays else None
            if y is None:
                return self._one_by_one(x)
            if self.discrete and not np.isfinite(y).all():  # Python's integers never overflow.
                lost = ~np.isfinite(y) & (np.abs(x).max(axis=0) <= 2**14)
                y = y.copy()
                y[lost] = self._one_by_one(x[:, lost])
            return y

    def _array_form(self, x: Floats) -> Callable[[Floats], Any] | None:
        """The way of passing arrays that agrees with passing single points, if there is one."""
        trial = x[:, np.arange(len(x) + 3) % x.shape[1]]  # Never square, so shapes can't mislead.
        forms = [lambda x: self.g(*x)] if self.unpacks else [self.g, lambda x: self.g(x.T)]
        for form in forms:
            if (together := _attempt(form, trial)) is not None:
                try:
                    alone = self._one_by_one(trial)
                except InputError:
                    return form
                known = np.isfinite(alone) & np.isfinite(together)
                if np.allclose(together[known], alone[known], rtol=1e-5, atol=1e-12):
                    return form
        return None

    def _one_by_one(self, x: Floats) -> Floats:
        if not self.discrete:
            return np.array([self._at(point) for point in x.T.tolist()])
        distinct, index = np.unique(x, axis=1, return_inverse=True)
        y = np.array([self._at([int(k) for k in point]) for point in distinct.T.tolist()])
        return y[index.ravel()]

    def _at(self, point: list[Any]) -> float:
        try:
            y = self.g(*point) if self.unpacks else self.g(np.array(point, dtype=float))
            if isinstance(y, complex):
                return math.nan if y.imag else y.real
            if isinstance(y, str) or np.ndim(y):
                raise TypeError(_("It returned {value} and not one number.", value=brief(y)))
            return float(y)
        except (ArithmeticError, LookupError, ValueError):
            return math.nan
        except (TypeError, AttributeError) as error:
            where = self.point(np.array(point, dtype=float))
            raise InputError(
                _("The function fails at {point}: {error}", point=where, error=error)
            ) from error

    def _complaint(self, value: float, point: str) -> str:
        advice = _(
            "If only a part of it overflows, as in x**k / factorial(k), give the formula as "
            "text, which has no such limit."
        )
        return f"{super()._complaint(value, point)} {advice}"


def _attempt(form: Callable[[Floats], Any], x: Floats) -> Floats | None:
    """One value for each point, or None if the function cannot be called in this way."""
    try:
        y = np.asarray(form(x.copy()))  # A copy, in case the function writes on its argument.
        if y.dtype.kind == "c":
            y = np.where(y.imag == 0, y.real, np.nan)
        return y.astype(float, copy=False) if y.shape == x.shape[1:] else None
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError):
        return None


def _takes_separate_arguments(g: Callable[..., Any], dim: int) -> bool:
    """Whether to call g(x, y), and not g(point)."""
    if isinstance(g, np.ufunc):
        return dim == 1 or g.nin == dim
    try:
        inspect.signature(g).bind(*range(dim))
    except TypeError:
        return dim == 1
    except ValueError:  # Some built-in functions have no signature.
        pass
    return True


def as_function(g: FunctionLike, dim: int, *, discrete: bool = False) -> Function:
    """A function of ``dim`` variables, from a Python function, a constant or text."""
    if callable(g):
        return Coded(g, _usual_names(dim, discrete), discrete=discrete)
    if isinstance(g, numbers.Real):
        g = repr(real(g, "g")).removesuffix(".0")
    if not isinstance(g, str):
        raise InputError(
            _("Give a function, a number or a formula such as 'x^2', not {value}.", value=brief(g))
        )
    formula = read_formula(g)
    if dim == 1 and not formula.variables & {"x1", "k1"}:  # Then x2 is a slip for x^2.
        formula = read_formula(g, numbered=False)
    return Typed(formula, _names(formula.variables, dim, discrete))


def _usual_names(dim: int, discrete: bool) -> list[str]:
    if dim > 3:
        return [f"{'k' if discrete else 'x'}{i + 1}" for i in range(dim)]
    return list("ijk"[-dim:] if discrete else "xyz"[:dim])


def _names(used: set[str], dim: int, discrete: bool) -> list[str]:
    """Which variable goes with each pair of limits."""
    usual = _usual_names(dim, discrete)
    letters = set(string.ascii_lowercase if dim == 1 else "ijklmn" if discrete else "")
    if len(used) == dim and used <= letters:
        return sorted(used)
    numbered = [f"{'k' if discrete else 'x'}{i + 1}" for i in range(dim)]
    for names in (usual, numbered, list("xyzw")[:dim]):
        if used <= set(names) and len(names) == dim:
            return names
    raise InputError(
        _(
            "The formula uses {used}, but here it can use only {names}. Put a number in place of "
            "any other letter, or give limits (or a coordinate) for each variable.",
            used=", ".join(sorted(used)),
            names=", ".join(usual if dim <= 4 else [usual[0], "…", usual[-1]]),
        )
    )
