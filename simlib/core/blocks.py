"""The pieces of a worked solution.

All text in a block is plain text and is escaped on the way out, so a user's words are safe in it.
Only :class:`Formula` holds markup (TeX), and never a user's words.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self, TypeAlias

from simlib.core.charts import Chart
from simlib.core.formatting import number

MAX_ROWS = 40
"""A longer table is shown as its first and last rows."""


@dataclass(frozen=True)
class Heading:
    """A title.

    Attributes
    ----------
    text : str
        Plain text.
    level : int, default 1
        1 for a result, 2 for a part of it.
    """

    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """A paragraph.

    Attributes
    ----------
    text : str
        Plain text.
    strong : bool, default False
        Whether it is a conclusion.
    """

    text: str
    strong: bool = False


@dataclass(frozen=True)
class Note:
    """A caution, set apart from the working.

    Attributes
    ----------
    text : str
        Plain text.
    """

    text: str


@dataclass(frozen=True)
class Formula:
    """One displayed formula.

    Attributes
    ----------
    tex : str
        TeX, without dollar signs.
    """

    tex: str


@dataclass(frozen=True)
class Table:
    """Rows of numbers and text.

    Attributes
    ----------
    columns : sequence of str
        The headings.
    rows : sequence of sequences
        For each row, one value for each column.
    decimals : int, default 4
        The decimal places of floats.
    limit : int, default 40
        A longer table is shown as its first and last rows.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    _: KW_ONLY
    decimals: int = 4
    limit: int = MAX_ROWS

    @classmethod
    def lazy(
        cls,
        columns: Sequence[str],
        length: int,
        row: Callable[[int], Sequence[Any]],
        *,
        decimals: int = 4,
        limit: int = MAX_ROWS,
    ) -> Self:
        """A table whose rows are computed only if they are shown.

        Parameters
        ----------
        columns : sequence of str
            The headings.
        length : int
            The number of rows.
        row : callable
            ``row(i)`` gives row i, counted from 0.
        decimals, limit : int
            As in any table.

        Returns
        -------
        Table
            The table.
        """
        return cls(columns, _LazyRows(length, row), decimals=decimals, limit=limit)

    @property
    def omitted(self) -> int:
        """How many rows are left out when the table is shown."""
        return len(self.rows) - self.limit // 2 if len(self.rows) > self.limit else 0

    def shown(self) -> list[Sequence[Any]]:
        """The rows that are shown.

        Returns
        -------
        list
            The rows, with a row of dots where some are left out.
        """
        if not self.omitted:
            return list(self.rows)
        head = 3 * self.limit // 8
        dots = ["…"] * len(self.columns)
        return [*self.rows[:head], dots, *self.rows[head + self.omitted :]]

    def cells(self) -> list[list[str]]:
        """The rows that are shown, as text.

        Returns
        -------
        list of lists of str
            Each number rounded as it is printed.
        """
        return [[number(cell, self.decimals) for cell in row] for row in self.shown()]

    def numeric(self) -> list[bool]:
        """Which columns hold numbers, and so are aligned to the right.

        Returns
        -------
        list of bool
            One for each column.
        """
        rows = self.cells()
        return [
            all(not any(map(str.isalpha, row[j].replace("e", ""))) for row in rows)
            for j in range(len(self.columns))
        ]


@dataclass(frozen=True)
class _LazyRows(Sequence[Sequence[Any]]):
    length: int
    row: Callable[[int], Sequence[Any]]

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, index: Any) -> Any:
        found = range(self.length)[index]
        return [self.row(i) for i in found] if isinstance(found, range) else self.row(found)


Block: TypeAlias = Heading | Paragraph | Note | Formula | Table | Chart
