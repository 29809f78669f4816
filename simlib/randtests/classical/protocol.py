"""One verdict from several tests."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simlib.core import formatting
from simlib.core.blocks import Block, Heading, Note, Paragraph, Table
from simlib.core.checks import brief, one_of
from simlib.core.document import Document, Explained
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.results import VERDICT_NAMES, TestResult, Verdict
from simlib.core.samples import Floats


def holm(pvalues: ArrayLike) -> Floats:
    """Adjust p-values for the number of tests, by Holm's rule.

    Rejecting where the adjusted value is below alpha raises a false alarm in at most a share
    alpha of good samples, however the tests depend on each other.

    Parameters
    ----------
    pvalues : array_like
        One for each test. NaN stays NaN and does not count as a test.

    Returns
    -------
    ndarray
        The adjusted p-values, in the order given.

    References
    ----------
    .. [1] S. Holm, *A simple sequentially rejective multiple test procedure*, Scandinavian Journal
       of Statistics 6, 1979.

    Examples
    --------
    >>> from simlib import randtests
    >>> randtests.holm([0.04, 0.01, 0.3])
    array([0.08, 0.03, 0.3 ])
    """
    problem = _("Give a list of p-values, each between 0 and 1, not {value}.")
    try:
        p = np.array(pvalues, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(problem.format(value=brief(pvalues))) from error
    if p.ndim != 1 or np.any((p < 0) | (p > 1)):
        raise InputError(problem.format(value=brief(pvalues)))
    count = np.count_nonzero(~np.isnan(p))
    order = np.argsort(p)[:count]
    p[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(count, 0, -1)), 1)
    return p


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProtocolResult(Explained):
    """The results of several tests, of which one rejection rejects the whole.

    ``result["mean"]`` is the result of the test with that name. In an ``if``, a protocol's result
    is true only for a pass.

    Parameters
    ----------
    label : str
        The title in English.
    results : sequence of TestResult
        In the order in which they were run, with those that did not apply.
    alpha : float
        The level of significance.
    corrected : bool, default False
        Whether the calibrated p-values with Holm's correction decide, and not the textbook's.
    require_all : bool, default False
        Whether a test that does not apply prevents a pass. If none applies, it is never a pass.

    Attributes
    ----------
    label, results, alpha, corrected, require_all
        As given.

    Examples
    --------
    >>> from simlib import randtests
    >>> u = [0.44, 0.81, 0.14, 0.05, 0.93]
    >>> tests = [randtests.mean(u), randtests.kolmogorov_smirnov(u)]
    >>> both = randtests.ProtocolResult(label="Two tests", results=tests, alpha=0.05)
    >>> both.verdict, round(both["mean"].mean, 3)
    ('pass', 0.474)
    """

    label: str
    results: Sequence[TestResult]
    alpha: float
    corrected: bool = False
    require_all: bool = False
    _shows_textbook = False

    @property
    def title(self) -> str:
        """The protocol's name in the current language."""
        return _(self.label)

    @property
    def n(self) -> int:
        """The size of the sample."""
        return max((result.n for result in self.results), default=0)

    @cached_property
    def adjusted_pvalues(self) -> Floats:
        """The calibrated p-values after Holm's correction; NaN where a test did not apply."""
        return holm([result.calibrated_pvalue for result in self.results])

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        """The protocol's verdict on each test."""
        if not self.corrected:
            return tuple(result.verdict for result in self.results)
        return tuple(
            "inapplicable" if np.isnan(p) else "reject" if p < self.alpha else "pass"
            for p in self.adjusted_pvalues
        )

    @property
    def verdict(self) -> Verdict:
        """``"pass"``, ``"reject"`` or ``"inapplicable"``."""
        verdicts = set(self.verdicts)
        if "reject" in verdicts:
            return "reject"
        incomplete = self.require_all and "inapplicable" in verdicts
        return "pass" if "pass" in verdicts and not incomplete else "inapplicable"

    @property
    def passed(self) -> bool:
        """Whether tests were applied and none rejected."""
        return self.verdict == "pass"

    @property
    def rejected(self) -> bool:
        """Whether some test rejected."""
        return self.verdict == "reject"

    @property
    def notes(self) -> tuple[str, ...]:
        """Cautions that belong with the verdict, and why some tests did not apply."""
        skipped: dict[str, list[str]] = {}
        for result in self.results:
            if result.verdict == "inapplicable":
                skipped.setdefault(" ".join(result.notes), []).append(result.title)
        return (*self._remarks(), *(f"{'; '.join(who)}: {why}" for why, who in skipped.items()))

    def __bool__(self) -> bool:
        return self.passed

    def __getitem__(self, name: str) -> TestResult:
        names = [result.name for result in self.results]
        return self.results[names.index(one_of(name, _("The test"), names))]

    def __iter__(self) -> Iterator[TestResult]:
        return iter(self.results)

    def conclusion(self) -> str:
        """Say the verdict in a sentence or two.

        Returns
        -------
        str
            In the current language.
        """
        if self.rejected:
            pairs = zip(self.results, self.verdicts, strict=True)
            titles = [result.title for result, verdict in pairs if verdict == "reject"]
            return _("Rejected by: {tests}.", tests="; ".join(titles))
        if self.passed:
            return _(
                "Not rejected: these tests found no fault, which does not prove there is none."
            )
        return _("No verdict: too few of the tests apply to this sample.")

    def summary(self) -> Document:
        """Leave out each test's working.

        Returns
        -------
        Document
            The table of tests, the conclusion and the notes.
        """
        return Document(
            Heading(self.title),
            *self._introduction(),
            self._table(),
            Paragraph(self.conclusion(), strong=True),
            *map(Note, self.notes),
        )

    def blocks(self) -> Iterator[Block]:
        """Write the summary, and then the working.

        Yields
        ------
        Block
            Each heading, paragraph, table, formula and chart in turn.
        """
        yield from self.summary().blocks()
        yield from self._details()

    def _introduction(self) -> Iterable[Block]:
        """What stands between the title and the table."""
        return ()

    def _remarks(self) -> Iterable[str]:
        """The protocol's own notes."""
        return ()

    def _table(self) -> Table:
        """One row for each test."""
        show = formatting.pvalue
        columns: dict[str, list[Any]] = {
            _("Test"): [r.title for r in self.results],
            _("Statistic"): [r.statistic for r in self.results],
        }
        if self._shows_textbook:
            columns[_("Textbook p-value")] = [show(r.pvalue) for r in self.results]
        if self.corrected:
            columns[_("Calibrated p-value")] = [show(r.calibrated_pvalue) for r in self.results]
            columns[_("After Holm's correction")] = [show(p) for p in self.adjusted_pvalues]
        else:
            columns[_("Critical value")] = [r.critical_text() for r in self.results]
            columns[_("p-value")] = [show(r.pvalue) for r in self.results]
        columns[_("Verdict")] = [_(VERDICT_NAMES[verdict]) for verdict in self.verdicts]
        return Table(list(columns), list(zip(*columns.values(), strict=True)))

    def _details(self) -> Iterable[Block]:
        """The worked solution of each test that applied, under a heading of its own."""
        for result in self.results:
            if result.verdict != "inapplicable":
                for block in result.blocks():
                    yield (
                        Heading(block.text, block.level + 1)
                        if isinstance(block, Heading)
                        else block
                    )

    def _values(self) -> dict[str, Any]:
        names = ("title", "n", "alpha", "passed", "verdict", "verdicts", "notes")
        values = {name: getattr(self, name) for name in names}
        if self.corrected:
            values["adjusted_pvalues"] = self.adjusted_pvalues
        return {**values, "results": [result._values() for result in self.results]}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.results)} tests, verdict={self.verdict!r}>"
