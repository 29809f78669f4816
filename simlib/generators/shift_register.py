"""Linear feedback shift registers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from simlib.core.checks import brief, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Ints
from simlib.generators.base import MAX_COUNT, Generator
from simlib.generators.binary_polynomials import exponents, power_of_z
from simlib.generators.modular_arrays import Integers
from simlib.generators.parameters import integer, integers

MAX_DEGREE = 1024


class ShiftRegister(Generator):
    """A register of bits, or chips, in which each new one is the sum modulo 2 of earlier ones.

    Parameters
    ----------
    taps : sequence of int
        The lags that are added: (3, 4) means bᵢ = (bᵢ₋₃ + bᵢ₋₄) mod 2. The largest is the length
        of the register, ``degree``.
    seed : int
        The register, in binary, with the oldest chip on the left. So is the state.
    bits : int
        Each step takes this many new chips, up to 64, as the binary digits of a uniform.

    Examples
    --------
    >>> gen = ShiftRegister(taps=(3, 4), seed=0b0001, bits=4)
    >>> gen.chips(8).tolist()
    [0, 0, 1, 1, 0, 1, 0, 1]
    >>> gen.random(2).tolist()
    [0.1875, 0.3125]
    """

    family = "shift-register"
    linear = True
    _fields = ("taps", "seed", "bits")

    def __init__(self, *, taps: Sequence[int], seed: int = 1, bits: int = 32) -> None:
        self.taps = tuple(sorted(integers(taps, "taps", fewest=1, most=64, low=1)))
        self.degree = whole(self.taps[-1], "taps", high=MAX_DEGREE)
        self.seed, self.bits = integer(seed, "seed"), integer(bits, "bits", low=1, high=64)
        self.m = 2**self.bits
        if len(set(self.taps)) < len(self.taps):
            raise InputError(_("A tap is repeated, and would cancel itself. Give each once."))
        if self.seed >> self.degree:
            raise InputError(
                _(
                    "The seed {seed} does not fit in a register of {degree} bits. It is an "
                    "ordinary number: for the bits 1011 write 11, or 0b1011.",
                    seed=brief(self.seed),
                    degree=self.degree,
                )
            )
        self._mask = sum(1 << (tap - 1) for tap in self.taps)
        super().__init__(self.seed)

    def chips(self, n: int) -> Ints:
        """The next ``n`` chips, as 0 and 1. The generator does not move."""
        return self._sequence(whole(n, "n", low=0, high=MAX_COUNT))[self.degree :].astype(np.int64)

    def transition(self, state: int) -> int:
        return self._shifted(state, self.bits) % (1 << self.degree)

    def _fraction(self, state: int) -> tuple[int, int]:
        return self._shifted(state, self.bits) % self.m, self.m

    def _shifted(self, register: int, count: int) -> int:
        """The register with ``count`` new chips on its right, and none dropped."""
        for _chip in range(count):
            register = register << 1 | (register & self._mask).bit_count() % 2
        return register

    def _sequence(self, n: int) -> Integers:
        """The register and ``n`` more chips.

        Modulo 2 the recurrence also holds with all its lags doubled, so the more chips are
        known, the more can be found at once.
        """
        b = np.zeros(self.degree + n, dtype=np.uint8)
        b[: self.degree] = list(map(int, f"{self._state:0{self.degree}b}"))
        known = self.degree
        while known < len(b):
            scale = 1 << ((known // self.degree).bit_length() - 1)
            new = b[known : known + scale * self.taps[0]]
            for tap in self.taps:
                new ^= b[known - scale * tap :][: len(new)]
            known += len(new)
        return b

    def _block(self, n: int) -> Integers:
        b = self._sequence(n * self.bits)
        self._state = int("".join(map(str, b[-self.degree :].tolist())), 2)
        words = np.zeros((n, 64), dtype=np.uint8)
        words[:, -self.bits :] = b[self.degree :].reshape(n, self.bits)
        return np.packbits(words).view(">u8").astype(np.uint64)

    def _jump(self, k: int) -> None:
        polynomial = sum(1 << (self.degree - lag) for lag in (0, *self.taps))
        chips, self._state = self._shifted(self._state, self.degree), 0
        for j in exponents(power_of_z(k * self.bits, polynomial)):
            self._state ^= (chips >> (self.degree - j)) % (1 << self.degree)

    def _title(self) -> str:
        return _("Shift register")

    def _formula(self) -> str:
        terms = " + ".join(f"b_{{j-{tap}}}" for tap in self.taps)
        return rf"b_j = ({terms}) \bmod 2, \qquad u_i = \frac{{x_i}}{{{self.m}}}"

    def _columns(self) -> list[str]:
        return [_("register"), _("new chips"), "xᵢ"]

    def _working(self, state: int) -> list[Any]:
        x = self._fraction(state)[0]
        return [f"{state:0{self.degree}b}", f"{x:0{self.bits}b}", x]
