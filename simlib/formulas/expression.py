"""A formula that has been read: its values, its TeX and the notes on how it was read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.formulas.doubts import Doubt
from simlib.formulas.overflow import evaluate_wide
from simlib.formulas.tex import typeset
from simlib.formulas.tree import Node, evaluate, variables_of


@dataclass(frozen=True)
class Expression:
    r"""A formula, as :func:`read_formula` returns it. Call it with a value for each variable.

    Parameters
    ----------
    tree : Node
        The operations, each with its ``kind`` and its ``arguments``.
    doubts : tuple, optional
        The parts that have a second reading; :attr:`notes` puts them in words.

    Examples
    --------
    >>> from simlib import formulas
    >>> term = formulas.read_formula("2^k/k!")
    >>> term(k=[0, 1, 2, 2000]).tolist()
    [1.0, 2.0, 2.0, 0.0]
    >>> print(term.tex)
    \frac{2^{k}}{k!}
    """

    tree: Node
    doubts: tuple[Doubt, ...] = ()

    @property
    def variables(self) -> set[str]:
        """The names of the variables."""
        return variables_of(self.tree)

    @property
    def tex(self) -> str:
        """The formula in TeX, as it was understood."""
        return typeset(self.tree)

    @property
    def notes(self) -> tuple[str, ...]:
        """How each doubtful part, such as ``x^3/2``, was read, and how to write the other."""
        return tuple(map(str, self.doubts))

    def __call__(self, **variables: ArrayLike) -> Any:
        """The value. Parts of the formula may overflow, if the whole does not.

        Parameters
        ----------
        **variables : number or array
            A value for each variable, by its name.

        Returns
        -------
        float or array
            NaN where the formula is undefined.
        """
        try:
            with np.errstate(all="raise", under="ignore"):
                return evaluate(self.tree, _floats(variables))
        except FloatingPointError:
            with np.errstate(all="ignore"):
                return evaluate_wide(self.tree, _floats(variables)).value
        except KeyError as missing:
            raise InputError(_("Give a value for {name}.", name=missing.args[0])) from None

    def log_size(self, **variables: ArrayLike) -> Any:
        """The logarithm of the absolute value, even where the value is too large for a float.

        Parameters
        ----------
        **variables : number or array
            A value for each variable, by its name.

        Returns
        -------
        float or array
            The natural logarithm.
        """
        with np.errstate(all="ignore"):
            return evaluate_wide(self.tree, _floats(variables)).log


def _floats(variables: dict[str, ArrayLike]) -> dict[str, Any]:
    return {name: np.asarray(value, dtype=float) for name, value in variables.items()}
