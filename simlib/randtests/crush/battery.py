"""SmallCrush: ten tests and fifteen statistics on one stream of about 227 million numbers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from simlib.core import formatting
from simlib.core.blocks import Block, Paragraph, Table
from simlib.core.errors import InputError
from simlib.core.language import N_, _
from simlib.core.progress import progress_bar
from simlib.core.results import VERDICT_NAMES, TestResult
from simlib.randtests.classical.protocol import ProtocolResult
from simlib.randtests.crush.birthdays_collisions import birthday_spacings, collisions
from simlib.randtests.crush.gaps_coupons import coupon_collector, gap_lengths
from simlib.randtests.crush.max_of_t import both_statistics
from simlib.randtests.crush.poker_weights import simple_poker, weight_distribution
from simlib.randtests.crush.random_walks import five_statistics
from simlib.randtests.crush.rank_hamming import hamming_independence, matrix_rank
from simlib.randtests.crush.stream import Numbers, RanOut, Stream

FAILURE = 1e-10
"""A statistic fails when its p-value is this close to 0 or to 1."""
SUSPICION = 1e-3
"""A p-value this close to 0 or to 1 gets a note."""

TYPICAL, TOO_FEW, ENOUGH = 227_000_000, 226_000_000, 228_000_000
"""Of a good generator, 226.9 million numbers are read; the standard deviation is 0.11 million."""


def _tests(stream: Stream) -> Iterator[TestResult]:
    alpha = 2 * FAILURE
    yield birthday_spacings(stream, n=5_000_000, divisions=2**30, dim=2, alpha=alpha)
    yield collisions(stream, n=5_000_000, divisions=2**16, dim=2, alpha=alpha)
    yield gap_lengths(stream, n=200_000, interval=(0, 1 / 256), drop=22, alpha=alpha)
    yield simple_poker(stream, n=400_000, draws=64, values=64, drop=24, alpha=alpha)
    yield coupon_collector(stream, n=500_000, coupons=16, longest=62, drop=26, alpha=alpha)
    yield from both_statistics(stream, n=2_000_000, t=6, bins=10**5, drop=0, alpha=alpha).values()
    yield weight_distribution(
        stream, n=200_000, draws=256, interval=(0, 1 / 8), drop=27, alpha=alpha
    )
    yield matrix_rank(stream, n=20_000, size=60, bits=10, drop=20, alpha=alpha)
    yield hamming_independence(stream, n=500_000, length=300, bits=10, drop=20, alpha=alpha)
    yield from five_statistics(stream, n=10**6, steps=150, bits=30, drop=0, alpha=alpha).values()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BatteryResult(ProtocolResult):
    """The fifteen statistics of SmallCrush.

    Attributes
    ----------
    results : tuple of TestResult
        One for each statistic. Each shows its own working.
    used : int
        How many numbers were read.
    """

    used: int

    @property
    def n(self) -> int:
        """How many numbers were read."""
        return self.used

    @property
    def failures(self) -> tuple[TestResult, ...]:
        """The results whose p-value is within 10⁻¹⁰ of 0 or of 1."""
        return tuple(result for result in self.results if result.rejected)

    def conclusion(self) -> str:
        if not self.rejected:
            return super().conclusion()
        message = _("Rejected, by {failed} of the {total} statistics.")
        return message.format(failed=len(self.failures), total=len(self.results))

    def _introduction(self) -> Iterator[Block]:
        yield Paragraph(
            _(
                "{n} numbers were read. A statistic fails when its p-value is within 10⁻¹⁰ of 0 "
                "or of 1.",
                n=self.used,
            )
        )

    def _table(self) -> Table:
        rows = [
            (r.title, r.statistic, r.df, _shown(r.pvalue), _(VERDICT_NAMES[r.verdict]))
            for r in self.results
        ]
        columns = [_("Test"), _("Statistic"), _("Degrees of freedom"), _("p-value"), _("Verdict")]
        return Table(columns, rows, decimals=2)

    def _remarks(self) -> Iterator[str]:
        odd = [r for r in self.results if not r.rejected and r.calibrated_pvalue < 2 * SUSPICION]
        if odd:
            yield _(
                "Suspect, with a p-value within 0.001 of 0 or of 1: {tests}. A good generator has "
                "such a value in about 3 runs in 100. Run again from another seed: chance does "
                "not repeat itself, and a fault does.",
                tests="; ".join(result.title for result in odd),
            )

    def _details(self) -> tuple[Block, ...]:
        return ()

    def _values(self) -> dict[str, Any]:
        return {**super()._values(), "failures": [result.name for result in self.failures]}


def _shown(p: float) -> str:
    """A p-value with its distance from the nearer end in view."""
    if p < FAILURE:
        return "< 1e-10"
    if p > 1 - FAILURE:
        return "> 1 − 1e-10"
    if p > 1 - 1e-4:
        return f"1 − {1 - p:.1e}"
    return f"{p:.1e}" if p < 1e-4 else formatting.number(p)


def small_crush(gen: Numbers, *, progress: bool = True) -> BatteryResult:
    """L'Ecuyer and Simard's SmallCrush battery, written from its mathematical definition.

    Parameters
    ----------
    gen : generator, int or array_like
        A generator, which is advanced by about 227 million numbers; a seed for PCG64; or a sample
        that holds that many.
    progress : bool, default True
        Show a progress bar if the run takes more than two seconds.

    Returns
    -------
    BatteryResult
        ``.passed``, the fifteen ``.results``, the ``.failures`` among them, and ``.n``.

    References
    ----------
    .. [1] P. L'Ecuyer and R. Simard, *TestU01: a C library for empirical testing of random number
       generators*, ACM Transactions on Mathematical Software 33, 2007.

    Examples
    --------
    >>> from simlib import generators, randtests
    >>> result = randtests.small_crush(generators.named("minstd"))
    >>> [failure.name for failure in result.failures]
    ['birthday_spacings', 'collisions', 'maximum_of_t_chi_square']
    """
    stream = Stream(gen)
    if stream.size is not None and stream.size < TOO_FEW:
        raise _too_short(stream.size)
    with progress_bar(100, "SmallCrush", show=progress) as advance:
        percent = 0

        def on_read(count: int) -> None:
            nonlocal percent
            reached = min(100 * (stream.used + count) // TYPICAL, 100)
            advance(reached - percent)
            percent = reached

        stream.on_read = on_read
        try:
            results = tuple(_tests(stream))
        except RanOut as error:
            raise _too_short(stream.size or stream.used) from error
    return BatteryResult(
        label=N_("SmallCrush"), results=results, alpha=2 * FAILURE, used=stream.used
    )


def _too_short(size: int) -> InputError:
    if size >= ENOUGH:
        return InputError(
            _(
                "The sample ran out after {size} numbers. A good generator needs about 227 "
                "million, so the gaps of this one are far too long: reject it.",
                size=size,
            )
        )
    return InputError(
        _(
            "SmallCrush needs about 227 million numbers ({enough} are enough), and the sample "
            "has {size}. Numbers are never reused. Test the generator itself, or use "
            "simlib.screen (simlib test on the command line), which takes a sample of any size.",
            enough=ENOUGH,
            size=size,
        )
    )
