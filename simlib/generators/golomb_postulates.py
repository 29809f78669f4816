"""Golomb's three postulates: what makes one period of chips look like noise."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.blocks import Block, Heading, Paragraph, Table
from simlib.core.charts import Bars, Chart
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Ints, as_sample

MAX_CHIPS = 2**22
DRAWN_SHIFTS = 128


@dataclass(frozen=True, eq=False)
class Postulates(Explained):
    """What :func:`golomb` finds. The period is read round a circle.

    Attributes
    ----------
    ones, zeros : int
        How many chips there are of each kind.
    runs : dict
        For each length, the number of runs of zeros and of ones.
    correlation : ndarray
        Agreements minus disagreements with the same chips, shifted by 0, 1, 2, … places.
    """

    ones: int
    zeros: int
    runs: dict[int, tuple[int, int]]
    correlation: Ints = field(repr=False)

    @property
    def balanced(self) -> bool:
        """First postulate: the numbers of ones and zeros differ by at most one."""
        return abs(self.ones - self.zeros) <= 1

    @property
    def runs_halve(self) -> bool:
        """Second: half the runs have length 1, a quarter length 2…, evenly of zeros and ones.

        This is asked of each length for which the share comes to more than one run. An odd
        share may be rounded either way.
        """
        total = sum(map(sum, self.runs.values()))
        for length in range(1, (total - 1).bit_length()):
            of_zeros, of_ones = self.runs.get(length, (0, 0))
            if abs(of_zeros + of_ones - total / 2**length) >= 1 or abs(of_zeros - of_ones) > 1:
                return False
        return total > 1

    @property
    def two_valued(self) -> bool:
        """Third: the autocorrelation has one value without a shift, and another at every shift."""
        return bool(
            np.ptp(self.correlation[1:]) == 0 and self.correlation[1] != self.correlation[0]
        )

    @property
    def pseudo_noise(self) -> bool:
        """Whether all three hold."""
        return self.balanced and self.runs_halve and self.two_valued

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("Golomb's postulates"))
        runs = ", ".join(
            _("{count} of length {length}", count=sum(counts), length=length)
            for length, counts in self.runs.items()
        )
        values = np.unique(self.correlation[1:]).tolist()
        listed = ", ".join(map(str, values if len(values) < 7 else [*values[:3], "…", values[-1]]))
        rows = [
            (_("Balance"), _("ones: {ones}; zeros: {zeros}", ones=self.ones, zeros=self.zeros)),
            (_("Runs"), runs),
            (_("Autocorrelation"), _("at shifts other than 0: {values}", values=listed)),
        ]
        holds = [self.balanced, self.runs_halve, self.two_valued]
        yield Table(
            [_("Postulate"), _("Found"), _("Holds")],
            [(*row, bool(ok)) for row, ok in zip(rows, holds, strict=True)],
        )
        shown = self.correlation[:DRAWN_SHIFTS]
        yield Chart(
            [Bars(np.arange(len(shown)), shown)],
            xlabel=_("shift, in chips"),
            ylabel=_("agreements − disagreements"),
            description=_("The autocorrelation of the chips at each shift."),
        )
        if self.pseudo_noise:
            yield Paragraph(_("These chips are a pseudo-noise sequence."), strong=True)
        else:
            yield Paragraph(_("These chips are not a pseudo-noise sequence."), strong=True)

    def _values(self) -> dict[str, Any]:
        names = ("ones", "zeros", "runs", "balanced", "runs_halve", "two_valued", "pseudo_noise")
        return {name: getattr(self, name) for name in names}


def golomb(chips: ArrayLike) -> Postulates:
    """Check Golomb's three postulates, which make a sequence of bits look like noise.

    Parameters
    ----------
    chips : array_like or str
        Exactly one period, as a list or a text of 0 and 1.

    Returns
    -------
    Postulates
        With ``.balanced``, ``.runs_halve``, ``.two_valued`` and, for all three, ``.pseudo_noise``.

    References
    ----------
    .. [1] S. W. Golomb, *Shift Register Sequences*, Holden-Day, 1967.

    Examples
    --------
    >>> from simlib import generators
    >>> found = generators.golomb("001101011110001")
    >>> found.ones, found.zeros, found.pseudo_noise
    (8, 7, True)
    """
    if isinstance(chips, str):
        chips = ["01".find(sign) for sign in chips if sign not in " ,\n"]
    b = as_sample(chips, minimum=2)
    if len(b) > MAX_CHIPS or not np.isin(b, (0, 1)).all():
        raise InputError(
            _("Give one period of at most {limit} chips, each 0 or 1.", limit=MAX_CHIPS)
        )
    power = np.abs(np.fft.rfft(1 - 2 * b)) ** 2
    correlation = np.rint(np.fft.irfft(power, len(b))).astype(np.int64)
    starts = np.flatnonzero(b != np.roll(b, 1)) if np.ptp(b) else np.array([0])
    lengths = np.diff(starts, append=starts[0] + len(b))
    runs = {
        int(k): (int(np.sum(b[starts[lengths == k]] == 0)), int(b[starts[lengths == k]].sum()))
        for k in np.unique(lengths)
    }
    return Postulates(int(b.sum()), int(len(b) - b.sum()), runs, correlation)
