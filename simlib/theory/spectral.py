"""The spectral test: how far apart lie the planes that hold a congruential generator's points."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.charts import Bars, Chart
from simlib.core.checks import brief, whole
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.formatting import tex
from simlib.core.language import _
from simlib.generators import LCG, Generator
from simlib.theory.lattices import Vector, dot, shortest_dual_vectors
from simlib.theory.orders import checked_modulus, checked_parameter, is_power_of_two
from simlib.theory.periods import known_period

MAX_DIM = 8
MAX_MODULUS = 2**512

_HERMITE = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}
"""γᵈ for each dimension d: no lattice of determinant m has ν² above γ·m^(2/d)."""


@dataclass(frozen=True)
class SpectralResult(Explained):
    """The most widely spaced family of planes in one dimension. See :func:`spectral_test`."""

    a: int
    c: int
    m: int
    vector: Vector
    """The shortest h ≠ 0 with h₁ + h₂a + … ≡ 0 (mod m). It is perpendicular to the planes."""

    @property
    def dim(self) -> int:
        """The dimension."""
        return len(self.vector)

    @property
    def nu_squared(self) -> int:
        """ν² = |h|², exactly."""
        return dot(self.vector, self.vector)

    @property
    def distance(self) -> float:
        """1/ν, the distance between neighbouring planes."""
        return 1 / math.sqrt(self.nu_squared)

    @property
    def merit(self) -> float:
        """ν as a share, from 0 to 1, of the most that any lattice of m points can have."""
        return math.sqrt(self.nu_squared) / self._bound

    @property
    def offset(self) -> Fraction:
        """The fractional part of h·u, the same for every point. It is 0 when c is."""
        x, total = 0, 0
        for h in self.vector:
            x, total = (self.a * x + self.c) % self.m, total + h * x
        return Fraction(total % self.m, self.m)

    @property
    def planes(self) -> int:
        """How many of the planes cut through the unit cube, and at least 1."""
        return max(1, sum(map(abs, self.vector)) - (self.offset == 0))

    @property
    def _bound(self) -> float:
        return float((math.sqrt(_HERMITE[self.dim]) * self.m) ** (1 / self.dim))

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("The spectral test in dimension {dim}", dim=self.dim))
        yield Paragraph(
            _(
                "With a = {a} and m = {m}, the shortest vector of whole numbers that satisfies "
                "this congruence is h = {vector}:",
                a=self.a,
                m=self.m,
                vector=self.vector,
            )
        )
        powers = ["", "a", *(f"a^{j}" for j in range(2, self.dim))]
        yield Formula(rf"{self._combination(powers)} \equiv 0 \pmod{{m}}")
        yield Paragraph(_("So every point of consecutive uniforms lies on one of the planes:"))
        uniforms = ["u_i", *(f"u_{{i+{j}}}" for j in range(1, self.dim))]
        shift = f" + {self.offset.numerator}/{self.offset.denominator}" if self.offset else ""
        yield Formula(rf"{self._combination(uniforms)} = k{shift}, \qquad k = 0, \pm 1, \dots")
        yield Formula(
            rf"\nu^2 = {self.nu_squared}, \qquad \frac{{1}}{{\nu}} = {tex(self.distance)}, \qquad "
            rf"S = \frac{{\nu}}{{\nu_{{\max}}}} = \frac{{{tex(1 / self.distance, 2)}}}"
            rf"{{{tex(self._bound, 2)}}} = {tex(self.merit)}"
        )
        yield Paragraph(
            _(
                "Planes that cut the unit cube: {planes}. They are 1/ν apart. The merit S is 1 for "
                "the best lattice of m points, and near 0 for a bad one.",
                planes=self.planes,
            ),
            strong=True,
        )
        if lattice_modulus(self.a, self.c, self.m) != self.m:
            yield Note(
                _(
                    "With c = 0, one seed reaches only a quarter of the states, so published "
                    "tables test such a generator with m/4 = {quarter}. If it has an increment, "
                    "give c.",
                    quarter=self.m // 4,
                )
            )

    def _combination(self, names: list[str]) -> str:
        terms = [
            f"{'-' if h < 0 else '+'} {'' if abs(h) == 1 and name else abs(h)}{name}"
            for h, name in zip(self.vector, names, strict=True)
            if h
        ]
        return " ".join(terms).removeprefix("+ ")

    def _values(self) -> dict[str, Any]:
        names = ("a", "c", "m", "dim", "vector", "nu_squared", "distance", "planes", "merit")
        return {name: getattr(self, name) for name in names}


def spectral_results(a: int, c: int, m: int) -> Iterator[SpectralResult]:
    """Dimensions 2 to 8 in turn; each starts from the work of the one before."""
    for vector in islice(shortest_dual_vectors(a, m), MAX_DIM - 1):
        yield SpectralResult(a, c, m, vector)


def spectral_test(a: int, m: int, *, dim: int = 2, c: int = 0) -> SpectralResult:
    """The exact spectral test of x → (ax + c) mod m, with the modulus as it is given.

    Parameters
    ----------
    a, m : int
        m is at most 2^512.
    dim : int
        From 2 to 8: the points are (uᵢ, …, uᵢ₊dim₋₁).
    c : int
        It shifts the planes, and changes neither their direction nor their distance.

    Returns
    -------
    SpectralResult
        With ``.nu_squared``, ``.vector``, ``.distance``, ``.planes`` and ``.merit``.

    Examples
    --------
    >>> randu = spectral_test(a=65539, m=2**31, dim=3)
    >>> randu.vector, randu.nu_squared, randu.planes, round(randu.merit, 4)
    ((9, -6, 1), 118, 15, 0.0075)
    """
    a, c = checked_parameter(a, "a"), checked_parameter(c, "c")
    m, dim = checked_modulus(m, high=MAX_MODULUS), whole(dim, "dim", low=2, high=MAX_DIM)
    return next(result for result in spectral_results(a, c, m) if result.dim == dim)


def lattice_modulus(a: int, c: int, m: int) -> int:
    """m/4 for a multiplicative generator modulo 2^k that has period m/4; otherwise m."""
    quartered = c % m == 0 and is_power_of_two(m) and m >= 16 and a % 8 in (3, 5)
    return m // 4 if quartered else m


@dataclass(frozen=True, eq=False)
class SpectralTable(Explained):
    """The spectral test of one generator in dimensions 2 to 8. See :func:`spectral_table`."""

    generator: LCG
    modulus: int
    """The modulus that was tested."""
    results: tuple[SpectralResult, ...]

    @property
    def merit(self) -> float:
        """The merit in the worst dimension."""
        return min(result.merit for result in self.results)

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("The spectral test"))
        yield Paragraph(self.generator.spec)
        rows = [[r.dim, r.nu_squared, r.distance, r.merit] for r in self.results]
        yield Table([_("Dimension"), "ν²", _("Distance between planes"), _("Merit")], rows)
        yield Chart(
            [Bars([r.dim for r in self.results], [r.merit for r in self.results])],
            xlabel=_("Dimension"),
            ylabel=_("Merit (1 is the best possible)"),
            ylim=(0, 1),
            description=_("The merit of the generator's lattice in each dimension."),
        )
        worst = min(self.results, key=lambda result: result.merit)
        verdict = _("The lowest merit is {merit:.4f}, in dimension {dim}.")
        yield Paragraph(verdict.format(merit=worst.merit, dim=worst.dim), strong=True)
        if self.modulus != self.generator.m:
            yield Note(
                _(
                    "The modulus tested is m/4 = {quarter}, as in published tables: a "
                    "multiplicative generator modulo a power of two reaches a quarter of the "
                    "states from an odd seed.",
                    quarter=self.modulus,
                )
            )
        if note := _short_cycle_note(self.generator, self.modulus):
            yield Note(note)

    def _values(self) -> dict[str, Any]:
        results = [result._values() for result in self.results]
        return {"modulus": self.modulus, "merit": self.merit, "results": results}


def _short_cycle_note(gen: LCG, modulus: int) -> str:
    reached = known_period(gen)
    if reached is None or reached >= modulus - 1:
        return ""
    return _(
        "From this state the generator reaches only {reached} of the lattice's {modulus} points, "
        "so it may be worse than the table says.",
        reached=reached,
        modulus=modulus,
    )


def spectral_table(gen: Generator) -> SpectralTable:
    """The spectral test of a congruential generator in dimensions 2 to 8.

    A multiplicative generator modulo 2^k, with a ≡ 3 or 5 (mod 8), is tested with m/4.

    Returns
    -------
    SpectralTable
        With ``.results``, the ``.modulus`` that was tested and the lowest ``.merit``.

    Examples
    --------
    >>> table = spectral_table(LCG(a=65539, m=2**31, seed=1))
    >>> table.modulus == 2**29, [result.nu_squared for result in table.results[:3]]
    (True, [536936458, 118, 116])
    """
    if not isinstance(gen, LCG):
        raise InputError(
            _(
                "The spectral test here takes a linear congruential generator, not {value}.",
                value=brief(gen),
            )
        )
    m = lattice_modulus(gen.a, gen.c, checked_modulus(gen.m, high=MAX_MODULUS))
    return SpectralTable(gen.copy(), m, tuple(spectral_results(gen.a, gen.c, m)))
