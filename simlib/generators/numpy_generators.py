"""NumPy's generators, behind the same interface as the others."""

from __future__ import annotations

import copy
from abc import abstractmethod
from functools import cache
from typing import Any, Self

import numpy as np

from simlib.core.samples import Floats
from simlib.generators.base import Generator
from simlib.generators.binary_polynomials import characteristic_polynomial, exponents, power_of_z
from simlib.generators.modular_arrays import Integers
from simlib.generators.parameters import integer

_WORDS, _DEGREE = 624, 19937


class NumPyGenerator(Generator):
    """The uniforms of ``numpy.random.Generator``. Their integers are u·2^53."""

    linear = True
    m = 2**53
    _fields = ("seed",)

    def __init__(self, *, seed: int) -> None:
        self.seed = integer(seed, "seed")
        self._engine: Any = getattr(np.random, self.family.upper())(self.seed)
        super().__init__(None)

    @abstractmethod
    def _engine_at(self, state: Any) -> Any:
        """A new bit generator in the given state."""

    @staticmethod
    @abstractmethod
    def _state_of(engine: Any) -> Any: ...

    @property
    def state(self) -> Any:
        """The state of NumPy's bit generator, as a tuple."""
        return self._state_of(self._engine)

    def transition(self, state: Any) -> Any:
        engine = self._engine_at(state)
        np.random.Generator(engine).random()
        return self._state_of(engine)

    def __copy__(self) -> Self:
        return copy.deepcopy(self)

    def _fill(self, out: Floats) -> None:
        np.random.Generator(self._engine).random(out=out)

    def _block(self, n: int) -> Integers:
        return (np.random.Generator(self._engine).random(n) * self.m).astype(np.int64)

    def _fraction(self, state: Any) -> tuple[int, int]:
        return int(np.random.Generator(self._engine_at(state)).random() * self.m), self.m

    def _formula(self) -> str:
        return r"u_i = \frac{x_i}{2^{53}}"


class PCG64(NumPyGenerator):
    """NumPy's default: a congruential generator modulo 2^128 whose output is scrambled.

    Parameters
    ----------
    seed : int
        As for ``numpy.random.default_rng``.

    References
    ----------
    .. [1] M. E. O'Neill, *PCG: a family of simple fast space-efficient statistically good
       algorithms for random number generation*, report HMC-CS-2014-0905, 2014.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import generators
    >>> generators.PCG64(seed=1).random() == np.random.default_rng(1).random()
    True
    """

    family = "pcg64"

    def _engine_at(self, state: tuple[int, int]) -> Any:
        engine: Any = np.random.PCG64(0)
        engine.state = {**engine.state, "state": {"state": state[0], "inc": state[1]}}
        return engine

    @staticmethod
    def _state_of(engine: Any) -> tuple[int, int]:
        return engine.state["state"]["state"], engine.state["state"]["inc"]

    def _jump(self, k: int) -> None:
        self._engine.advance(k % 2**128)


class MT19937(NumPyGenerator):
    """The Mersenne Twister, of period 2^19937 − 1.

    Parameters
    ----------
    seed : int
        As for ``numpy.random.MT19937``.

    References
    ----------
    .. [1] M. Matsumoto and T. Nishimura, *Mersenne Twister*, ACM Transactions on Modeling and
       Computer Simulation 8, 1998.
    .. [2] H. Haramoto, M. Matsumoto, T. Nishimura, F. Panneton and P. L'Ecuyer, *Efficient jump
       ahead for F2-linear random number generators*, INFORMS Journal on Computing 20, 2008.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import generators
    >>> ours, theirs = generators.MT19937(seed=1), np.random.Generator(np.random.MT19937(1))
    >>> ours.random() == theirs.random()
    True
    """

    family = "mt19937"

    def _engine_at(self, state: tuple[bytes, int]) -> Any:
        engine: Any = np.random.MT19937(0)
        key = np.frombuffer(state[0], dtype=np.uint32)
        engine.state = {**engine.state, "state": {"key": key, "pos": state[1]}}
        return engine

    @staticmethod
    def _state_of(engine: Any) -> tuple[bytes, int]:
        inner = engine.state["state"]
        return inner["key"].tobytes(), inner["pos"]

    def _jump(self, k: int) -> None:
        """A uniform uses two words, and the twister renews its 624 words all at once."""
        renewals, rest = divmod(2 * k, _WORDS)
        if renewals > 10**4:
            used = self.state[1]
            words = _untempered_words(self._engine, _DEGREE + _WORDS)
            key = np.zeros(_WORDS, dtype=np.uint32)
            for j in exponents(power_of_z((renewals - 1) * _WORDS, _twister_polynomial())):
                key ^= words[j : j + _WORDS]
            self._engine, renewals = self._engine_at((key.tobytes(), used)), 0
        self._engine.random_raw(renewals * _WORDS + rest, output=False)


def _untempered_words(engine: Any, count: int) -> Integers:
    """At least ``count`` words of the twister's recurrence, from its next renewal on."""
    keys = []
    for _renewal in range(count // _WORDS + 1):
        engine.random_raw(_WORDS, output=False)
        keys.append(engine.state["state"]["key"])
    return np.concatenate(keys)


@cache
def _twister_polynomial() -> int:
    words = _untempered_words(np.random.MT19937(0), 2 * _DEGREE)
    return characteristic_polynomial((words & 1).tolist())
