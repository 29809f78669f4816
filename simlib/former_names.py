"""Keeps released imports working after a module or a name has moved.

``former_names.txt`` lists the moves. A former module is another name for the present one. A module
that keeps its place and loses a name sets ``__getattr__ = forwarding(__name__)``.
"""

from __future__ import annotations

import pkgutil
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType


@cache
def moves() -> dict[str, str]:
    """The present place of each former ``module`` or ``module:name``."""
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    pairs = (line.split() for line in lines if not line.startswith("#"))
    return {f"simlib.{old}": f"simlib.{new}" for old, new in pairs}


def forwarding(module: str) -> Callable[[str], object]:
    """A module's ``__getattr__``, which finds the names that it has lost."""

    def find(name: str) -> object:
        if place := moves().get(f"{module}:{name}"):
            return pkgutil.resolve_name(place)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


class _Importer:
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in moves() else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        present = sys.modules[module.__name__] = import_module(moves()[module.__name__])
        vars(present).setdefault("__getattr__", forwarding(present.__name__))


def install() -> None:
    """Let ``import`` find the former modules."""
    sys.meta_path.insert(0, _Importer())
