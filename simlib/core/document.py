"""Things that explain themselves: in a notebook, in a terminal, in JSON and in a report."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from simlib.core import render
from simlib.core.blocks import Block
from simlib.core.charts import Chart


class Explained(ABC):
    """A result that shows itself as a worked solution: in a notebook, with ``print``, in a report.

    A subclass supplies :meth:`blocks`, which runs only when the object is shown.
    """

    def __init_subclass__(cls) -> None:
        # IPython prefers a dataclass's own repr() to a _repr_pretty_ that it only inherits.
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    @abstractmethod
    def blocks(self) -> Iterable[Block]:
        """The explanation, in the current language.

        Returns
        -------
        iterable of Block
            Headings, paragraphs, formulas, tables and charts, in order.
        """

    def charts(self) -> list[Chart]:
        """The pictures of the explanation, as data. ``simlib.plots.show`` draws them.

        Returns
        -------
        list of Chart
            In the order in which they appear.
        """
        return [block for block in self.blocks() if isinstance(block, Chart)]

    def to_markdown(self) -> str:
        """The explanation as Markdown.

        Returns
        -------
        str
            Text and tables, with formulas in TeX and no pictures.
        """
        return render.to_markdown(self.blocks())

    def to_dict(self) -> dict[str, Any]:
        """The values and the explanation, ready for ``json.dumps``. Keys are always English.

        Returns
        -------
        dict
            The result's values, and its blocks under ``"solution"``.
        """
        return {**render.jsonable(self._values()), "solution": render.to_data(self.blocks())}

    def _values(self) -> dict[str, Any]:
        """What a program would want to read from the JSON."""
        return {}

    def __str__(self) -> str:
        return render.to_text(self.blocks())

    def _repr_markdown_(self) -> str:
        return self.to_markdown()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        # A notebook stores this beside the Markdown; repr() would store unrounded floats.
        printer.text(f"<{type(self).__name__}>")


class Document(Explained):
    """Blocks that are already written.

    Parameters
    ----------
    *blocks : Block
        The blocks, in order.
    """

    def __init__(self, *blocks: Block) -> None:
        self._blocks = blocks

    def blocks(self) -> Iterable[Block]:
        return self._blocks
