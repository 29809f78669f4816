"""Work every exercise: blank, with the printed solution, and with that solution spoiled."""

import ast
import numbers
import symtable
from collections.abc import Iterable, Mapping

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from chapters import EVERY_NOTEBOOK, cells_of, python_blocks, tagged

from simlib import generators
from simlib.course import check
from simlib.course.panel import Panel


def spoiled(value):
    """An answer of the same form that is wrong."""
    if isinstance(value, bool | np.bool_):
        return not value
    if isinstance(value, numbers.Number):
        return 2 * value + 2 if value != -2 else 0
    if isinstance(value, str):
        return "b" if value.lower() == "a" else "a"
    if isinstance(value, generators.Generator):
        return generators.LCG(a=2, c=0, m=16, seed=1)
    if callable(value):
        return lambda *arguments, **options: spoiled(value(*arguments, **options))
    if isinstance(value, Mapping):
        return {key: spoiled(item) for key, item in value.items()}
    if isinstance(value, np.ndarray) and value.dtype.kind in "iuf":
        return 2 * value + 2
    if isinstance(value, Iterable):
        return [spoiled(item) for item in value]
    return "something else"


def submitted(cell, names):
    """The exercise's number and the answer, as the cell's last line passes them to ``check``."""
    found = []
    last_line = ast.unparse(ast.parse(cell.source).body[-1])
    run(last_line, names | {"check": lambda *arguments: found.extend(arguments)})
    return found


def run(source, names):
    exec(source, names)  # noqa: S102 (the course's own cells)


def reads_and_binds(source):
    """The notebook's names that some code takes from earlier cells, and those that it sets."""
    reads, binds = set(), set()
    for statement in ast.parse(source).body:
        top = symtable.symtable(ast.unparse(statement), "cell", "exec")
        scopes, used = [top], set()
        for scope in scopes:
            scopes += scope.get_children()
            used |= {
                s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()
            }
        own = {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}
        reads |= used - binds - (set() if isinstance(statement, ast.Assign) else own)
        binds |= own
    return reads, binds


def exercises_alone(cells):
    """The exercises, and the cells whose names they use. The rest are nbval's to run."""
    needed, kept = set(), []
    for cell in reversed(cells):
        solution = tagged(cell, "solution")
        if solution or cell.cell_type == "code":
            source = "\n".join(python_blocks(cell.source)) if solution else cell.source
            reads, binds = reads_and_binds(source)
            if solution or tagged(cell, "answer") or binds & needed:
                needed = (needed if solution else needed - binds) | reads
                kept.append(cell)
    return kept[::-1]


@pytest.fixture
def kernel(tmp_path, monkeypatch):
    """The names of a fresh notebook, with drawing left out and the settings put back after."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Panel, "refresh", lambda panel: None)
    monkeypatch.setattr(plt, "show", lambda: None)
    plt.switch_backend("agg")
    with mpl.rc_context(), np.printoptions():
        yield {"display": lambda *shown: None, "__name__": "__main__"}
    plt.close("all")


@pytest.mark.parametrize(("path", "language"), EVERY_NOTEBOOK)
def test_solutions_pass_and_wrong_answers_fail(path, language, kernel, tmp_path):
    if not any(tagged(cell, "exercise") for cell in cells_of(path)):
        pytest.skip("the chapter has no exercises")
    answer_cell = None
    for cell in exercises_alone(cells_of(path)):
        if cell.cell_type == "code":
            run(cell.source, kernel)
        if tagged(cell, "answer"):
            answer_cell = cell
            assert check(*submitted(cell, kernel)).status == "blank", cell.source
        if tagged(cell, "solution"):
            names = dict(kernel)  # No exercise may need the one before it to be solved.
            run("\n".join(python_blocks(cell.source)), names)
            if answer_cell:
                number, answer = submitted(answer_cell, names)
                feedback = check(number, answer)
                assert feedback.status == "right", f"{number}: {feedback}"
                assert check(number, spoiled(answer)).status == "wrong", number
                assert check(number, object()).status == "wrong", number
            answer_cell = None
        plt.close("all")
    assert not list(tmp_path.iterdir()), "an exercise must write no file"
