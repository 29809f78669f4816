"""The hand calculation of a generator, as a table."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from simlib.core.blocks import Block, Formula, Heading, Note, Paragraph, Table
from simlib.core.document import Explained
from simlib.core.language import _, ngettext

if TYPE_CHECKING:
    from simlib.generators.base import Generator

SHOWN_ROWS = 120
"""A notebook shows the first and last rows of a longer table."""


class Steps(Explained):
    """What ``generator.steps(n)`` returns: ``.columns``, ``.rows``, and a worked table to show."""

    def __init__(self, generator: Generator, n: int, decimals: int, cut: bool) -> None:
        self._generator, self._decimals, self._cut = generator, decimals, cut
        self._states = [generator.state]
        for _step in range(n):
            self._states.append(generator.transition(self._states[-1]))

    @property
    def columns(self) -> list[str]:
        """The headings."""
        return ["i", *self._generator._columns(), "uᵢ"]

    @cached_property
    def rows(self) -> list[list[Any]]:
        """One row for each step: its number, its working and its uniform."""
        return [self._row(i) for i in range(len(self._states) - 1)]

    def table(self, *, limit: int = SHOWN_ROWS) -> Table:
        """The table alone, cut if it has more than ``limit`` rows."""
        return Table.lazy(self.columns, len(self._states) - 1, self._row, limit=limit)

    def blocks(self, *, limit: int = SHOWN_ROWS) -> Iterator[Block]:
        yield Heading(self._generator._title())
        if formula := self._generator._formula():
            yield Formula(formula)
        yield self.table(limit=limit)
        if self._cut:
            yield Paragraph(
                _("Uniforms are cut, not rounded, after decimal {place}.", place=self._decimals)
            )
        yield from self._repetition()

    def _values(self) -> dict[str, Any]:
        return {"generator": self._generator.spec, "columns": self.columns, "rows": self.rows}

    def _row(self, i: int) -> list[Any]:
        gen = self._generator
        before = self._states[i] if i else gen._written_state()
        uniform = decimal_text(*gen._fraction(before), self._decimals, cut=self._cut)
        return [gen.position + i + 1, *gen._working(before), uniform]

    def _repetition(self) -> Iterator[Note]:
        seen: dict[Any, int] = {}
        for i, state in enumerate(self._states, self._generator.position):
            if state in seen:
                yield Note(
                    ngettext(
                        "Step {i} returns to the state of step {first}: the generator is stuck.",
                        "Step {i} returns to the state of step {first}: from there on, the same "
                        "{n} numbers repeat.",
                        i - seen[state],
                        i=i,
                        first=seen[state],
                    )
                )
                return
            seen[state] = i


def decimal_text(numerator: int, denominator: int, decimals: int, *, cut: bool) -> str:
    """A fraction in decimals, worked in integers. A half is rounded up, as it is by hand.

    A fraction below 1 is never shown as 1.

    >>> decimal_text(97, 99, 4, cut=True), decimal_text(97, 99, 4, cut=False)
    ('0.9797', '0.9798')
    """
    scale = 10**decimals
    units = (2 * numerator * scale + (0 if cut else denominator)) // (2 * denominator)
    if numerator < denominator:
        units = min(units, scale - 1)
    return f"{units // scale}.{units % scale:0{decimals}}"
