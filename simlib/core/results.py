"""The result that every statistical test returns."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, Literal

from simlib.core import formatting
from simlib.core.blocks import Block, Heading, Note, Paragraph, Table
from simlib.core.charts import Chart
from simlib.core.document import Explained
from simlib.core.language import N_, _

Verdict = Literal["pass", "reject", "inapplicable"]

TOO_GOOD = 0.99
"""A goodness-of-fit test whose calibrated p-value is above this gets a note."""

VERDICT_NAMES = {
    "pass": N_("not rejected"),
    "reject": N_("rejected"),
    "inapplicable": N_("does not apply"),
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TestResult(Explained):
    """The outcome of one test, which shows itself as a worked solution.

    A test subclasses this, adds its own fields (``observed``, ``runs``, …) and supplies
    :meth:`_hypotheses`, :meth:`_working` and :meth:`_chart`. It stores numbers only: words are
    written when they are asked for.

    Attributes
    ----------
    name : str
        The test's key, such as ``"chi_square"``.
    n : int
        The size of the sample.
    alpha : float
        The level of significance.
    statistic, pvalue : float
        As the textbook computes them. The verdict follows ``pvalue``.
    df : int or None
        Degrees of freedom, where the test has them.
    critical : float, pair of floats or None
        The critical value of the statistic, or its two limits.
    """

    __test__: ClassVar[bool] = False  # Not a class for pytest to collect.
    flags_close_fit: ClassVar[bool] = False
    """Whether a p-value near 1 means a fit that is too good."""

    name: str
    label: str
    """The title in English, marked with ``N_``."""
    n: int
    alpha: float
    statistic: float
    pvalue: float
    df: int | None = None
    critical: float | tuple[float, float] | None = None

    @abstractmethod
    def _hypotheses(self) -> tuple[str, str]:
        """H₀ and H₁, each a clause without a full stop."""

    @abstractmethod
    def _working(self) -> Iterable[Block]:
        """The table, and the formula with the numbers put in."""

    def _chart(self) -> Chart | None:
        """The test's picture."""
        return None

    def _calibrate(self) -> float:
        """The p-value whose false-alarm rate really is alpha, if the textbook's is not."""
        return self.pvalue

    def _why_calibrated(self) -> str:
        """One sentence on why the two p-values can differ."""
        return _("The textbook's p-value is an approximation for large samples of exact values.")

    def _remarks(self) -> Iterable[str]:
        """The test's own notes."""
        return ()

    @property
    def title(self) -> str:
        """The test's name in the current language."""
        return _(self.label)

    @cached_property
    def calibrated_pvalue(self) -> float:
        """The p-value that falls below alpha for at most a share alpha of good samples."""
        return math.nan if self.verdict == "inapplicable" else float(self._calibrate())

    @property
    def verdict(self) -> Verdict:
        """``"pass"``, ``"reject"`` or ``"inapplicable"``. NaN is never a pass."""
        if math.isnan(self.pvalue) or math.isnan(self.statistic):
            return "inapplicable"
        return "reject" if self.pvalue < self.alpha else "pass"

    @property
    def rejected(self) -> bool:
        """Whether the textbook rejects H₀."""
        return self.verdict == "reject"

    @property
    def notes(self) -> tuple[str, ...]:
        """Cautions that belong with the verdict."""
        notes = list(self._remarks())
        if self.verdict == "inapplicable":
            return tuple(notes)
        if (self.calibrated_pvalue < self.alpha) != self.rejected:
            disagreement = (
                _("The textbook rejects, but the calibrated p-value ({p}) does not.")
                if self.rejected
                else _("The textbook does not reject, but the calibrated p-value ({p}) does.")
            )
            shown = formatting.pvalue(self.calibrated_pvalue)
            notes.append(f"{disagreement.format(p=shown)} {self._why_calibrated()}")
        if self.flags_close_fit and min(self.pvalue, self.calibrated_pvalue) > TOO_GOOD:
            notes.append(
                _(
                    "The fit is suspiciously good: chance seldom comes this close. Numbers spread "
                    "evenly on purpose, or a generator's whole period, look like this."
                )
            )
        return tuple(notes)

    def conclusion(self) -> str:
        """The verdict in one sentence.

        Returns
        -------
        str
            The sentence, in the current language.
        """
        null, alternative = self._hypotheses()
        if self.verdict == "inapplicable":
            return _("The test does not apply to this sample, so it neither passes nor fails.")
        if self.rejected:
            return _("H₀ is rejected at α = {alpha:g}: the evidence is that {claim}.").format(
                alpha=self.alpha, claim=alternative
            )
        return _(
            "H₀ is not rejected at α = {alpha:g}: the sample is consistent with the claim that "
            "{claim}.",
            alpha=self.alpha,
            claim=null,
        )

    def blocks(self) -> Iterator[Block]:
        yield Heading(self.title)
        if self.verdict != "inapplicable":
            null, alternative = self._hypotheses()
            yield Paragraph(f"H₀: {null}. H₁: {alternative}.")
            yield from self._working()
            yield self._summary()
            if chart := self._chart():
                yield chart
        yield Paragraph(self.conclusion(), strong=True)
        yield from map(Note, self.notes)

    def critical_text(self) -> str:
        """The critical value, or both limits, as they are shown.

        Returns
        -------
        str
            A number, or two in brackets.
        """
        if isinstance(self.critical, tuple):
            return f"[{', '.join(map(formatting.number, self.critical))}]"
        return formatting.number(self.critical)

    def _summary(self) -> Table:
        cells: dict[str, object] = {"n": self.n, _("Statistic"): self.statistic}
        if self.df is not None:
            cells[_("Degrees of freedom")] = self.df
        if self.critical is not None:
            pair = isinstance(self.critical, tuple)
            cells[_("Critical values") if pair else _("Critical value")] = self.critical_text()
        cells[_("p-value")] = formatting.pvalue(self.pvalue)
        cells[_("Calibrated p-value")] = formatting.pvalue(self.calibrated_pvalue)
        return Table(list(cells), [list(cells.values())])

    def _values(self) -> dict[str, Any]:
        """Every field, but for those declared with ``repr=False`` (such as the sample)."""
        names = [f.name for f in fields(self) if f.repr and f.name != "label"]
        names += ["title", "calibrated_pvalue", "rejected", "verdict", "notes"]
        return {name: getattr(self, name) for name in names}

    def __repr__(self) -> str:
        statistic, p = formatting.number(self.statistic), formatting.number(self.pvalue)
        return f"<{self.name}: statistic={statistic}, pvalue={p}, verdict={self.verdict!r}>"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Inapplicable(TestResult):
    """A test that cannot be run on this sample, with the reason.

    Attributes
    ----------
    reason : str
        A translated sentence that names the cause and the way out.
    needed : int or None
        The sample size that would do, when the sample is too small.
    """

    statistic: float = math.nan
    pvalue: float = math.nan
    reason: str
    needed: int | None = None

    def _hypotheses(self) -> tuple[str, str]:
        return "", ""

    def _working(self) -> Iterable[Block]:
        return ()

    def _remarks(self) -> Iterable[str]:
        return (self.reason,)


def too_few(*, name: str, label: str, n: int, alpha: float, needed: int) -> Inapplicable:
    """The result for a sample that is too small for a test.

    Parameters
    ----------
    name, label : str
        The test's key, and its title in English.
    n : int
        The size of the sample.
    alpha : float
        The level of significance.
    needed : int
        The smallest sample that the test takes.

    Returns
    -------
    Inapplicable
        A result that says so.

    Examples
    --------
    >>> from simlib.core.results import too_few
    >>> too_few(name="poker", label="Poker test", n=3, alpha=0.05, needed=20).verdict
    'inapplicable'
    """
    reason = _("This test needs at least {needed} numbers, and the sample has {n}.")
    return Inapplicable(
        name=name,
        label=label,
        n=n,
        alpha=alpha,
        reason=reason.format(needed=needed, n=n),
        needed=needed,
    )
