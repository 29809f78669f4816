"""Proposals of congruential generators with a wanted period, ranked by the spectral test."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count as count_from
from typing import Any

import numpy as np

from simlib import generators
from simlib.core.blocks import Block, Heading, Note, Paragraph, Table
from simlib.core.checks import brief, one_of, whole
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.files import PathLike
from simlib.core.language import _
from simlib.core.sources import RngLike, as_numpy
from simlib.generators import LCG
from simlib.theory.factoring import factor
from simlib.theory.orders import primitive_roots
from simlib.theory.spectral import spectral_results

KINDS = ("mixed", "multiplicative", "prime", "exact")
MAX_PERIOD = 2**64
MAX_CANDIDATES = 10**4


@dataclass(frozen=True, eq=False, repr=False)
class Design(Explained):
    """Generators of one period, the best lattice first. See :func:`design`.

    Attributes
    ----------
    kind : str
        The kind of modulus.
    period : int
        The period of every proposal.
    merits : tuple of float
        Each proposal's lowest merit in dimensions 2 to 8.
    tried : int
        How many multipliers were tried.
    """

    kind: str
    period: int
    merits: tuple[float, ...]
    tried: int
    _proposals: tuple[LCG, ...]

    @property
    def proposals(self) -> tuple[LCG, ...]:
        """The generators, each at its seed."""
        return tuple(gen.copy() for gen in self._proposals)

    def choose(self, rank: int = 1) -> LCG:
        """One of the proposals.

        Parameters
        ----------
        rank : int, default 1
            The place of the proposal in the table, counted from 1.

        Returns
        -------
        LCG
            The generator, at its seed.
        """
        return self.proposals[whole(rank, "rank", low=1, high=len(self.merits)) - 1]

    def save(self, path: PathLike, *, rank: int = 1, overwrite: bool = False) -> None:
        """Write one proposal to a file that ``generators.load`` reads.

        Parameters
        ----------
        path : str or Path
            The file to write.
        rank : int, default 1
            The place of the proposal in the table, counted from 1.
        overwrite : bool, default False
            Replace the file if it exists.
        """
        generators.save(self.choose(rank), path, overwrite=overwrite)

    def blocks(self) -> Iterator[Block]:
        first = self._proposals[0]
        yield Heading(_("Generators of period {period}", period=self.period))
        if first.c:
            reason = _("Each meets the Hull–Dobell conditions, so any seed gives the period m.")
        elif self.kind == "prime":
            reason = _("m is prime and each a is a primitive root: any seed but 0 gives m − 1.")
        else:
            reason = _("m is a power of two and each a ≡ 5 (mod 8): any odd seed gives m/4.")
        ranking = _("Multipliers tried: {tried}. The merit is the lowest in dimensions 2 to 8.")
        yield Paragraph(f"{reason} {ranking.format(tried=self.tried)}")
        pairs = enumerate(zip(self._proposals, self.merits, strict=True), start=1)
        rows = [[rank, gen.a, gen.c, gen.m, gen.seed, merit] for rank, (gen, merit) in pairs]
        yield Table([_("Proposal"), "a", "c", "m", _("Seed"), _("Merit")], rows)
        if self.kind == "exact" and self.merits[0] < 0.3:
            yield Note(
                _(
                    "This modulus allows no good multiplier with a full period, because a − 1 "
                    "must be a multiple of each of its primes. Choose another kind of modulus."
                )
            )

    def _values(self) -> dict[str, Any]:
        proposals = [gen.parameters for gen in self._proposals]
        return {"period": self.period, "proposals": proposals, "merits": self.merits}

    def __repr__(self) -> str:
        return f"<Design: period={self.period}, best={self._proposals[0]!r}>"


def design(
    period: int, *, kind: str = "mixed", count: int = 5, candidates: int = 200, rng: RngLike = 0
) -> Design:
    """Propose congruential generators whose period is at least ``period``.

    Parameters
    ----------
    period : int
        From 2 to 2^64.
    kind : {"mixed", "multiplicative", "prime", "exact"}, default "mixed"
        The modulus: a power of two with period m; a power of two with c = 0 and period m/4; a prime
        with c = 0 and period m − 1; or ``period`` itself, which may allow no good multiplier.
    count : int, default 5
        How many proposals to keep, at most 40.
    candidates : int, default 200
        How many multipliers to try, at most 10,000.
    rng : int or generator, default 0
        Picks the candidates, the increment and the seed. Another ``rng`` gives other proposals.

    Returns
    -------
    Design
        With ``.proposals``, ``.merits``, ``.period``, ``.choose(rank)`` and ``.save(path)``.

    References
    ----------
    .. [1] T. E. Hull and A. R. Dobell, *Random number generators*, SIAM Review 4, 1962.
    .. [2] R. R. Coveyou and R. D. MacPherson, *Fourier analysis of uniform random number
       generators*, Journal of the ACM 14, 1967.

    Examples
    --------
    >>> from simlib import theory
    >>> plan = theory.design(1000)
    >>> plan.period, plan.choose(1).a % 4, plan.choose(1).c % 2
    (1024, 1, 1)
    """
    wanted, kind = whole(period, "period", low=2), one_of(kind, "kind", KINDS)
    if wanted > MAX_PERIOD:
        raise InputError(_("The period must be at most 2^64, not {value}.", value=brief(wanted)))
    count = whole(count, "count", low=1, high=40)
    candidates = whole(candidates, "candidates", low=count, high=MAX_CANDIDATES)
    source = as_numpy(rng)
    m, length, multipliers = _family(kind, wanted, candidates, source)
    c = _pick_units(m, 1, source)[0] if length == m else 0
    seed = _pick_units(m, 1, source)[0]
    merits, best = zip(*_rank(multipliers, c, m, seed, count), strict=True)
    proposals = tuple(LCG(a=a, c=c, m=m, seed=seed) for a in best)
    return Design(kind, length, merits, len(multipliers), proposals)


def _family(
    kind: str, wanted: int, n: int, source: np.random.Generator
) -> tuple[int, int, list[int]]:
    """The modulus, the period, and up to ``n`` multipliers that give it."""
    if kind == "prime":
        from sympy import isprime

        m = next(filter(isprime, count_from(wanted + 1)))
        root = primitive_roots(m, count=1)[0]
        return m, m - 1, [pow(root, j, m) for j in _pick_units(m - 1, n, source)]
    power = 1 << (wanted - 1).bit_length()
    if kind == "multiplicative":
        m = max(4 * power, 16)
        return m, m // 4, [5 + 8 * j for j in _pick(m // 8, n, source)]
    if kind == "mixed" and power >= 8:  # Of the a ≡ 1 (mod 4), those ≡ 5 (mod 8) mix best.
        return power, power, [5 + 8 * j for j in _pick(power // 8, n, source)]
    m = power if kind == "mixed" else wanted
    stride = math.lcm(*factor(m), 4 if m % 4 == 0 else 1)
    return m, m, [1 + stride * j for j in _pick(m // stride, n, source)]


def _pick(
    size: int, n: int, source: np.random.Generator, fits: Callable[[int], bool] = lambda j: True
) -> list[int]:
    """``n`` different numbers below ``size`` that fit, at random; or all, if there are no more."""
    if size <= 20 * n:
        return [j for j in source.permutation(size).tolist() if fits(j)][:n]
    found: dict[int, None] = {}
    while len(found) < n:
        if fits(j := int.from_bytes(source.bytes(16)) % size):
            found[j] = None
    return list(found)


def _pick_units(m: int, n: int, source: np.random.Generator) -> list[int]:
    """Numbers with no factor in common with ``m``. Up to 2^66, over one in eight is such."""
    return _pick(m, n, source, lambda j: math.gcd(j, m) == 1)


def _rank(multipliers: list[int], c: int, m: int, seed: int, count: int) -> list[tuple[float, int]]:
    """The best ``count`` multipliers. One is dropped at its first dimension below the cut."""
    best: list[tuple[float, int]] = []
    for a in multipliers:
        cut, lowest = best[-1][0] if len(best) == count else 0.0, 1.0
        for result in spectral_results(a, c, m, seed):
            if (lowest := min(lowest, result.merit)) < cut:
                break
        else:
            best = sorted([*best, (lowest, a)], key=lambda pair: (-pair[0], pair[1]))[:count]
    return best
