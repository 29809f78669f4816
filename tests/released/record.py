"""Record what a release offers and stores: ``python tests/released/record.py CHECKOUT``.

Run it with that release's simlib installed. The files here are those of commit 5f36744.
"""

import ast
import inspect
import json
import pkgutil
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

from simlib import cli
from simlib.course import folders
from simlib.course.worksheets import make_worksheets
from simlib.publish.output import OutputFolder

HERE = Path(__file__).parent
PACKAGES = [
    "generators",
    "theory",
    "randtests",
    "variates",
    "montecarlo",
    "data",
    "plots",
    "course",
    "publish",
]
EVERY_TEST = "variance,kolmogorov_smirnov,runs_above_below,serial,poker,gaps,autocorrelation"
EMPTY_NOTEBOOK = {"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
WORKSHEETS = [
    {"variants": 30, "seed": 7},
    {"variants": 6, "seed": 2026, "book": "banks", "alpha": 0.1, "tests": EVERY_TEST},
    {"variants": 6, "seed": 0, "book": "garcia-dunna", "topics": "tests", "tests": EVERY_TEST},
]


def parameters(thing):
    """The names, with * before those that go by keyword only, and the plain defaults."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    plain = (int, float, str, type(None))
    return [
        "*" * (p.kind > p.POSITIONAL_OR_KEYWORD)
        + p.name
        + (f"={p.default!r}" if isinstance(p.default, plain) else "")
        for p in found
        if p.name[0] != "_" and p.name not in ("self", "cls")
    ]


def imported(checkout):
    """What the documents, notebooks, tests and benchmarks of a checkout import."""
    for folder in ("docs", "notebooks", "tests", "benchmarks"):
        for path in (checkout / folder).rglob("*"):
            if path.suffix in (".md", ".ipynb", ".py"):
                pattern = r"from simlib[\w.]* import (?:\([^)]*\)|\w+(?:, \w+)*)"
                for line in re.findall(pattern, path.read_text(encoding="utf-8")):
                    node = ast.parse(line).body[0]
                    yield from (f"{node.module}.{alias.name}" for alias in node.names)


def exported():
    for package in ["simlib", *(f"simlib.{name}" for name in PACKAGES)]:
        module = import_module(package)
        every = [n for n in vars(module) if n[0] != "_" and not inspect.ismodule(vars(module)[n])]
        yield from (f"{package}.{name}" for name in getattr(module, "__all__", every))


def members(name):
    thing = pkgutil.resolve_name(name)
    yield name, parameters(thing)
    if inspect.isclass(thing) and not issubclass(thing, BaseException):
        for member in vars(thing):
            if member[0] != "_":
                yield f"{name}.{member}", parameters(getattr(thing, member))


def flags(command):
    choices = cli._parser(command)._subparsers._group_actions[0].choices
    return sorted(choices[command]._option_string_actions)


def problems(options):
    sheets = make_worksheets(**options).sheets
    found = [[repr(p.data), list(p.answers.values())] for sheet in sheets for p in sheet.problems]
    return json.loads(json.dumps(found))


def write(name, rows):
    lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
    (HERE / name).write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


def record(checkout):
    names = sorted({*exported(), *imported(checkout)})
    write("names.json", dict(row for name in names for row in members(name)))
    write("flags.json", {command: flags(command) for command in cli.COMMANDS})
    write("worksheets.json", {json.dumps(options): problems(options) for options in WORKSHEETS})
    with tempfile.TemporaryDirectory() as name:  # Tiny files stand for the real ones.
        Path(name, "12_workbench.ipynb").write_text(json.dumps(EMPTY_NOTEBOOK), encoding="utf-8")
        with mock.patch.object(folders, "packaged_folder", return_value=Path(name)):
            folders.copy_course(HERE / "working_folder", "en")
    files = {"key.html": b"A key.", "sheets/sheet_01.html": b"A sheet."}
    recipe = make_worksheets(1, seed=7).options
    OutputFolder(HERE / "built_folder").deliver(files, outdated=bool, recipe=recipe)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
