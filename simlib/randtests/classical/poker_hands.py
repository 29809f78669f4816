"""The poker test: the first decimals of each value as a hand of cards."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Paragraph, Table
from simlib.core.charts import Chart
from simlib.core.checks import flag, whole
from simlib.core.language import N_, _
from simlib.core.results import Inapplicable, TestResult, too_few
from simlib.core.samples import Floats, Ints
from simlib.randtests.classical import base, sample_counts
from simlib.randtests.classical.uniform_sample import UniformSample, tally
from simlib.randtests.goodness_of_fit.chi_square import pearson_fields
from simlib.randtests.null_distributions import pearson

POKER = N_("Poker test")

# In order of how many pairs of cards match: 0, 1, 2, 3, 4, 6 and 10.
HANDS = {
    "all_different": N_("All different"),
    "one_pair": N_("One pair"),
    "two_pairs": N_("Two pairs"),
    "three": N_("Three of a kind"),
    "full_house": N_("Full house"),
    "four": N_("Four of a kind"),
    "five": N_("Five of a kind"),
}
MATCHES = dict(zip((0, 1, 2, 3, 4, 6, 10), HANDS, strict=True))


def poker(
    u: ArrayLike,
    *,
    digits: int = 5,
    pool: bool = False,
    alpha: float = 0.05,
    book: str | None = None,
) -> TestResult:
    """Test whether the digits within each value repeat as often as chance says.

    Parameters
    ----------
    u : array_like
        Values in [0, 1].
    digits : {3, 4, 5}, default 5
        How many decimals make a hand. They are cut, not rounded, and zeros count.
    pool : bool, default False
        Whether to join the rarest hands until each class expects 5.
    alpha : float, default 0.05
        The level of significance.
    book : str, optional
        A key of ``BOOKS``. The books agree on this test.

    Returns
    -------
    TestResult
        It also has ``hands``, the count of each, and the ``observed`` and ``expected`` counts of
        the classes after any pooling. It does not apply to fewer than three decimals.

    References
    ----------
    .. [1] M. G. Kendall and B. Babington Smith, *Randomness and random sampling numbers*, Journal
       of the Royal Statistical Society 101, 1938.

    Examples
    --------
    >>> from simlib import randtests
    >>> randtests.poker([0.123, 0.404, 0.777, 0.05, 0.291], digits=3).hands
    {'all_different': 2, 'one_pair': 2, 'three': 1}
    """
    sample, head = base.begin("poker", POKER, u, alpha, book)
    digits, pool = whole(digits, "digits", low=3, high=5), flag(pool, "pool")
    if sample.n < 5:
        return too_few(**head, needed=5)
    if _too_short(sample):
        reason = _("A hand needs at least three decimals, and these values have fewer.")
        return Inapplicable(**head, reason=reason)
    names, _table, probabilities = _deck(digits)
    counts = _count_hands(sample, digits)
    return PokerResult(
        **head,
        **pearson_fields(counts, probabilities, alpha, pool=pool),
        sample=sample,
        digits=digits,
        pool=pool,
        hands=dict(zip(names, counts.tolist(), strict=True)),
    )


@cache
def _deck(digits: int) -> tuple[list[str], Ints, Floats]:
    """The possible hands, the hand of each whole number of this length, and their chances."""
    cards = np.indices((10,) * digits, dtype=np.int8).reshape(digits, -1)
    matches = np.sum([a == b for a, b in combinations(cards, 2)], axis=0)
    kinds = np.flatnonzero(np.bincount(matches))
    table = np.searchsorted(kinds, matches)
    return [MATCHES[kind] for kind in kinds.tolist()], table, np.bincount(table) / 10**digits


def _count_hands(sample: UniformSample, digits: int) -> Ints:
    names, table, _chances = _deck(digits)
    return tally(table[sample.classes(10**digits)], len(names))


def _too_short(sample: UniformSample) -> Ints:
    return np.asarray(np.isin(sample.decimals, (1, 2)))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PokerResult(sample_counts.CountResult):
    digits: int
    pool: bool
    hands: dict[str, int]

    def _count(self, sample: UniformSample) -> Ints:
        return np.add.reduceat(_count_hands(sample, self.digits), self.starts, axis=-1)

    def _textbook(self, sample: UniformSample) -> Floats:
        return np.where(_too_short(sample), np.nan, super()._textbook(sample))

    def _calibrated(self, sample: UniformSample) -> Floats:
        counts = self.observed if sample is self.sample else self._count(sample)
        if (unfair := self._padded(sample) | ~sample.smoothing.plain).any():
            counts = np.where(unfair[..., None], self._count(sample.smooth), counts)
        p = pearson.calibrated_pvalue(counts, self._probabilities)
        return np.where(_too_short(sample), np.nan, p)

    def _padded(self, sample: UniformSample) -> Ints:
        """Whether every hand ends in two zeros. One fixed card leaves the chances as they were."""
        return np.asarray((sample.decimals > 0) & (sample.decimals < self.digits - 1))

    def _why_calibrated(self) -> str:
        if self._padded(self.sample):
            return _("It does not count the missing decimals as zeros.")
        return super()._why_calibrated()

    def _class_name(self, i: int) -> str:
        start, end = list(pairwise([*self.starts, len(self.hands)]))[i]
        names = [_(HANDS[key]) for key in self.hands][start:end]
        if len(names) > 1 and end == len(self.hands):
            return _("{hand} or better", hand=names[0])
        return " + ".join(names)

    def _hypotheses(self) -> tuple[str, str]:
        return (
            _("the digits of each number are independent and uniform"),
            _("the digits of each number are not independent, or not uniform"),
        )

    def _working(self) -> Iterator[Block]:
        names, table, _chances = _deck(self.digits)
        first = UniformSample(self.sample.values[: 30 if self.n <= 30 else 5])
        rows = [
            [i + 1, f"{cards:0{self.digits}d}", _(HANDS[names[table[cards]]])]
            for i, cards in enumerate(first.classes(10**self.digits))
        ]
        sentence = (
            _("The first {digits} decimals of each value are a hand:")
            if first.n == self.n
            else _("The first {digits} decimals of each value are a hand. The sample begins:")
        )
        yield Paragraph(sentence.format(digits=self.digits))
        yield Table(["i", _("Digits"), _("Hand")], rows)
        yield from self._counts_working(_("Hand"), probabilities=True)

    def _chart(self) -> Chart:
        return self._counts_chart(_("Hand"))

    def _remarks(self) -> Iterator[str]:
        if self._padded(self.sample):
            yield _(
                "The values have only {decimals} decimals, so every hand of {digits} digits ends "
                "in a pair of zeros, and good numbers fail. Use digits={decimals}.",
                decimals=int(self.sample.decimals),
                digits=self.digits,
            )
        if self.sample.is_sorted:
            yield _("The values are sorted. Poker cannot see that: it ignores their order.")
        needed = math.ceil(round(pearson.ENOUGH / self._probabilities.min(), 6))
        yield from self._small_count_notes(
            _("Use at least {needed} numbers.", needed=needed)
            if self.pool
            else _("Join the rare hands with pool=True, or use {needed} numbers.", needed=needed)
        )
