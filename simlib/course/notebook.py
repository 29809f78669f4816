"""The few conveniences that every notebook uses."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from simlib.core.blocks import Table
from simlib.core.charts import Chart
from simlib.core.document import Document, Explained
from simlib.core.errors import InputError
from simlib.core.language import _, set_language

if TYPE_CHECKING:
    from simlib.generators import Generator

MY_GENERATOR = "my_generator.json"
"""Where chapter 2 saves the reader's generator, beside the notebooks."""


def setup(language: str = "en") -> None:
    """Choose the language and the figure style, and print NumPy's numbers briefly.

    Parameters
    ----------
    language : {"en", "es"}, default "en"
        The language of every message, table and figure from here on.

    Examples
    --------
    >>> import numpy as np
    >>> from simlib import course, plots
    >>> with np.printoptions(), plots.course_style():  # So that this example leaves no trace.
    ...     course.setup("en")
    ...     print(np.array([1 / 3]))
    [0.3333]
    """
    import numpy as np
    from IPython import get_ipython

    from simlib import plots

    set_language(language)
    np.set_printoptions(precision=4, suppress=True, legacy="1.25")
    if shell := get_ipython():
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        shell.run_line_magic("matplotlib", "inline")
        set_matplotlib_formats("retina", bbox_inches=None)
        if "PYTEST_CURRENT_TEST" in os.environ:
            shell.events.register("pre_run_cell", _honour_semicolon)
    plots.use_style()


def _honour_semicolon(cell: Any) -> None:
    """Let a final ``;`` hide a cell's value under nbval, wherever the notebook has been copied.

    IPython looks for the semicolon in its history, and nbval runs cells without one.
    """
    from IPython import get_ipython

    get_ipython().displayhook.quiet = lambda: cell.raw_cell.rstrip().endswith(";")


def my_generator() -> Generator:
    """The generator that the reader saved in chapter 2, or MINSTD if there is none yet.

    Returns
    -------
    Generator
        The generator at its saved state. MINSTD starts from the seed 12345.

    Examples
    --------
    >>> from simlib import course
    >>> len(course.my_generator().random(3))
    3
    """
    from simlib import generators

    if Path(MY_GENERATOR).exists():
        return generators.load(MY_GENERATOR)
    return generators.named("minstd", seed=12345)


def table(columns: Sequence[str], rows: Iterable[Iterable[Any]], *, decimals: int = 4) -> Document:
    """Rows of numbers or text, shown as a table.

    Parameters
    ----------
    columns : sequence of str
        The headings.
    rows : iterable of iterables
        For each row, one value for each column. A boolean is shown as yes or no.
    decimals : int, default 4
        The decimal places of floats.

    Returns
    -------
    Document
        The table, which shows itself as the last line of a cell or with ``print``.

    Examples
    --------
    >>> print(table(["i", "u"], [(1, 0.375), (2, 0.0625)]))
    i       u
    -  ------
    1  0.3750
    2  0.0625
    """
    listed = [list(row) for row in rows]
    if any(len(row) != len(columns) for row in listed):
        raise InputError(_("Give each row {n} values, one for each column.", n=len(columns)))
    return Document(Table([str(name) for name in columns], listed, decimals=decimals))


def explain(result: Explained) -> None:
    """Show a worked solution in a notebook with its pictures in their places.

    Parameters
    ----------
    result : result
        Anything that shows itself as a worked solution, such as a test's result.

    Examples
    --------
    >>> from simlib import course
    >>> course.explain(course.table(["x"], [[7]]))
    x
    -
    7
    """
    from IPython.display import display

    from simlib import plots

    for pictures, blocks in groupby(result.blocks(), lambda block: isinstance(block, Chart)):
        (plots.show if pictures else display)(Document(*blocks))
