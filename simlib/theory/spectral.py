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
from simlib.theory.orders import checked_modulus, checked_parameter, is_power_of_two
from simlib.theory.periods import known_period
from simlib.theory.shortest_vector import Vector, dot, shortest_dual_vectors

MAX_DIM = 8
MAX_MODULUS = 2**512

_HERMITE = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}
"""γᵈ for each dimension d: no lattice of determinant m has ν² above γ·m^(2/d)."""


@dataclass(frozen=True)
class SpectralResult(Explained):
    """The most widely spaced family of planes in one dimension. See :func:`spectral_test`.

    Attributes
    ----------
    a, c : int
        The multiplier and the increment.
    m : int
        The modulus of the lattice. The generator's is ``m * stride``.
    vector : tuple of int
        The shortest h ≠ 0 with h₁ + h₂a + … ≡ 0 (mod m), which is perpendicular to the planes.
        Of equally short ones, it has the fewest planes.
    stride : int
        The generator's states differ by multiples of this.
    first : int or None
        The generator's first output, if a seed was given.
    """

    a: int
    c: int
    m: int
    vector: Vector
    stride: int = 1
    first: int | None = None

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
        """ν as a share, from 0 to 1, of the most that a lattice can have. It is not Knuth's μ."""
        return math.sqrt(self.nu_squared) / self._bound

    @property
    def offset(self) -> Fraction:
        """The fractional part of h·u, the same for every point."""
        return next(self._heights()) % 1

    @property
    def planes(self) -> int:
        """How many of the planes cut the unit cube. One that clips a corner may hold no point."""
        return self.levels.stop - self.levels.start

    @property
    def levels(self) -> range:
        """The whole numbers k for which the plane h·u = k + offset is counted."""
        low, high = (sum(pick(h, 0) for h in self.vector) for pick in (min, max))
        if self.offset or sum(h != 0 for h in self.vector) == 1:
            return range(low, high)
        # The lowest plane only touches the cube, where the states are 0. To be there a generator
        # must be on a cycle shorter than the dimension, and no tail is longer than m has bits.
        steps = 0 if self.first is None else (self.m * self.stride).bit_length() + self.dim
        return range(low + (Fraction(low) not in islice(self._heights(), steps)), high)

    def _heights(self) -> Iterator[Fraction]:
        """h·u at one point after another."""
        modulus, x = self.m * self.stride, [self.first or 0]
        while True:
            if len(x) >= self.dim:
                yield Fraction(dot(self.vector, x[-self.dim :]), modulus)
            x.append((self.a * x[-1] + self.c) % modulus)

    @property
    def _bound(self) -> float:
        """Hermite's bound on ν. Wasting states earns no merit: m/4 points can always be had."""
        points = max(self.m, self.m * self.stride / 4)
        return float((math.sqrt(_HERMITE[self.dim]) * points) ** (1 / self.dim))

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("The spectral test in dimension {dim}", dim=self.dim))
        if self.stride > 1:
            yield Paragraph(self._coarser())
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
        if self.first is None and math.gcd(self.a - 1, self.c, self.m) > 1:
            yield Note(
                _(
                    "This is the lattice of all seeds together. The points of one seed fill at "
                    "most 1/{share} of it, and may lie on fewer planes. To test them, give seed, "
                    "and c if there is an increment.",
                    share=math.gcd(self.a - 1, self.c, self.m),
                )
            )
        yield from self._published()

    def _coarser(self) -> str:
        text = _(
            "From this seed the states differ by multiples of {stride}, so the points lie on the "
            "lattice of the modulus m/{stride} = {modulus}, which is the one tested.",
            stride=self.stride,
            modulus=self.m,
        )
        waste = _(
            "Its merit is measured against a lattice of m/4 points, since this one wastes states."
        )
        return f"{text} {waste}" if self.stride > 4 else text

    def _published(self) -> Iterator[Note]:
        m = self.m * self.stride
        if self.c % m == 0 and is_power_of_two(m) and m >= 16 and self.a % 8 == 3:
            yield Note(
                _(
                    "Published tables may test this generator with m/4 = {quarter}. That is its "
                    "lattice only if a ≡ 5 (mod 8). Here a ≡ 3, and the points of an odd seed lie "
                    "on two shifted copies of it.",
                    quarter=m // 4,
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


def spectral_results(a: int, c: int, m: int, seed: int | None) -> Iterator[SpectralResult]:
    """Dimensions 2 to 8 in turn; each starts from the work of the one before.

    Two points differ by (xₙ − x₁)·(1, a, a², …), and every xₙ − x₁ is a multiple of x₂ − x₁. So
    the least lattice that holds the points of one seed has the modulus m / gcd(x₂ − x₁, m).
    """
    first = None if seed is None else (a * seed + c) % m
    stride = 1 if first is None else math.gcd((a - 1) * first + c, m)
    for vector in islice(shortest_dual_vectors(a, m // stride), MAX_DIM - 1):
        yield SpectralResult(a, c, m // stride, vector, stride, first)


def spectral_test(
    a: int, m: int, *, dim: int = 2, c: int = 0, seed: int | None = None
) -> SpectralResult:
    """The exact spectral test of x → (ax + c) mod m: the widest gaps between its points.

    Parameters
    ----------
    a, m : int
        The multiplier, and the modulus, which is at most 2^512.
    dim : int, default 2
        From 2 to 8: a point is this many consecutive uniforms.
    c : int, default 0
        The increment. It shifts the planes.
    seed : int, optional
        Test the points of this seed, which may lie on fewer planes. By default the modulus is
        tested as it is given, and the planes hold the points of every seed.

    Returns
    -------
    SpectralResult
        With ``.nu_squared``, ``.vector``, ``.distance``, ``.planes`` and ``.merit``.

    References
    ----------
    .. [1] R. R. Coveyou and R. D. MacPherson, *Fourier analysis of uniform random number
       generators*, Journal of the ACM 14, 1967.
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import theory
    >>> randu = theory.spectral_test(a=65539, m=2**31, dim=3)
    >>> randu.vector, randu.nu_squared, randu.planes, round(randu.merit, 4)
    ((9, -6, 1), 118, 15, 0.0075)
    """
    a, c = checked_parameter(a, "a"), checked_parameter(c, "c")
    m, dim = checked_modulus(m, high=MAX_MODULUS), whole(dim, "dim", low=2, high=MAX_DIM)
    seed = None if seed is None else checked_parameter(seed, "seed")
    return next(result for result in spectral_results(a, c, m, seed) if result.dim == dim)


@dataclass(frozen=True, eq=False)
class SpectralTable(Explained):
    """The spectral test of one generator in dimensions 2 to 8. See :func:`spectral_table`.

    Attributes
    ----------
    generator : LCG
        A copy of the generator.
    modulus : int
        The modulus of the lattice on which its points lie.
    results : tuple of SpectralResult
        One for each dimension.
    """

    generator: LCG
    modulus: int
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
        if worst.stride > 1:
            yield Note(worst._coarser())
        yield from worst._published()
        if self.generator.divisor != "m":
            yield Note(_("The table is for x/m. Dividing by m − 1 widens each gap by m/(m − 1)."))
        if note := _short_cycle_note(self.generator, self.modulus):
            yield Note(note)

    def _values(self) -> dict[str, Any]:
        results = [result._values() for result in self.results]
        return {"modulus": self.modulus, "merit": self.merit, "results": results}


def _short_cycle_note(gen: LCG, modulus: int) -> str:
    reached = known_period(gen)
    if reached is None or reached >= modulus - (modulus == gen.m):
        return ""
    return _(
        "From this state the generator reaches only {reached} of the lattice's {modulus} points, "
        "so it may be worse than the table says.",
        reached=reached,
        modulus=modulus,
    )


def spectral_table(gen: Generator) -> SpectralTable:
    """The spectral test of a congruential generator in dimensions 2 to 8.

    It tests the least lattice that holds the points to come. Its modulus is m if the period is
    full or m is prime. For c = 0, m = 2^k and an odd seed, it is m/4 if a ≡ 5 (mod 8), and m/2
    if a ≡ 3 (mod 4).

    Parameters
    ----------
    gen : LCG
        The generator, which does not move.

    Returns
    -------
    SpectralTable
        With ``.results``, the ``.modulus`` that was tested and the lowest ``.merit``.

    References
    ----------
    .. [1] R. R. Coveyou and R. D. MacPherson, *Fourier analysis of uniform random number
       generators*, Journal of the ACM 14, 1967.
    .. [2] D. E. Knuth, *The Art of Computer Programming, volume 2: Seminumerical Algorithms*, 3rd
       edition, Addison-Wesley, 1997.

    Examples
    --------
    >>> from simlib import generators, theory
    >>> table = theory.spectral_table(generators.LCG(a=19, m=1024, seed=1))
    >>> table.modulus, table.results[0].vector, table.results[0].planes
    (512, (19, -1), 19)
    """
    if not isinstance(gen, LCG) or type(gen).transition is not LCG.transition:
        raise InputError(
            _(
                "The spectral test here takes a linear congruential generator, not {value}.",
                value=brief(gen),
            )
        )
    m = checked_modulus(gen.m, high=MAX_MODULUS)
    results = tuple(spectral_results(gen.a, gen.c, m, gen.state))
    return SpectralTable(gen.copy(), results[0].m, results)
