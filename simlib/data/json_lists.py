"""The lists inside JSON, each as a table."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data import limits
from simlib.data.cell_kinds import DAMAGED, WORD, classify
from simlib.data.cells import Cells, from_rows, shorten
from simlib.data.frequency_tables.class_limits import read_class

_MOST_ROWS = 60


def read_json(text: str) -> list[Cells] | None:
    """The tables of JSON, JSON Lines or a printed dictionary; ``None`` for any other text.

    A bare list of numbers is left to the reader of literals, which is leaner and knows lines.
    """
    if not re.match(r"""\s*(?:\[\s*)*\{\s*["']|\s*\[\s*\[\s*"[^\W\d]""", text[:1000]):
        return None
    limits.check_bytes(len(text), limits.MAX_JSON_BYTES)
    if '"' not in text:
        text = text.replace("'", '"')
    tables = []
    for table in _tables(_documents(text), "", 0):
        tables.append(table)
        limits.check_lists(len(tables))
    return tables


def _documents(text: str) -> Any:
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats, parse_int=_integer)
    documents, position, content = [], 0, re.compile(r"\S")
    try:
        while found := content.search(text, position):
            document, position = decoder.raw_decode(text, found.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(
            _(
                "The JSON is damaged at line {number}, near “{text}”. Correct it there.",
                number=error.lineno,
                text=text[max(0, error.pos - 12) : error.pos + 12].strip(),
            )
        ) from error
    except RecursionError:
        limits.check_depth(limits.MAX_DEPTH + 1)
    return documents[0] if len(documents) == 1 else documents


def _integer(text: str) -> int | str:
    return int(text) if len(text) < 300 else text


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(_("The JSON has the key “{key}” twice. Keep one.", key=shorten(key)))
        found[key] = value
    return found


def _tables(value: Any, name: str, depth: int, *, alone: bool = True) -> Iterator[Cells]:
    limits.check_depth(depth)
    if isinstance(value, dict):
        if alone and _may_be_counts(value):
            yield _records([{"x": key, name or "y": n} for key, n in value.items()], "")
            return
        stems = {key.rstrip("0123456789") for key in value}
        if len(value) > 3 and len(stems) == 1:  # Numbered keys, as pandas writes.
            yield from _tables(list(value.values()), name, depth + 1)
            return
        alone = sum(isinstance(item, dict) and _may_be_counts(item) for item in value.values()) < 2
        for key, item in value.items():
            yield from _tables(item, f"{name}.{key}" if name else key, depth + 1, alone=alone)
    elif isinstance(value, list) and value:
        if not isinstance(value[0], list | dict):
            yield _plain_list(value, name)
        elif any(isinstance(item, list) for item in _contents(value[0])) and len(value) < 100:
            for k, item in enumerate(value, 1):
                yield from _tables(item, f"{name}[{k}]", depth + 1)
        else:
            yield _records(value, name)


def _may_be_counts(value: dict[str, Any]) -> bool:
    """Whether each key is a number or a class, and holds a whole number."""
    return 1 < len(value) <= _MOST_ROWS and all(
        isinstance(n, int) and key.strip() and (classify(key)[0] < DAMAGED or read_class(key))
        for key, n in value.items()
    )


def _contents(item: list[Any] | dict[str, Any]) -> list[Any]:
    return list(item.values()) if isinstance(item, dict) else item


def _plain_list(items: list[Any], name: str) -> Cells:
    cells = from_rows(([_filled(item)] for item in items), origin="list", title=name)
    if (cells.kind < DAMAGED).any():  # A list has no header or footer.
        cells.kind[cells.kind == WORD] = DAMAGED
    return cells


def _filled(item: Any) -> Any:
    return None if isinstance(item, str) and not item.strip() else item


def _records(items: list[Any], name: str) -> Cells:
    if isinstance(items[0], list):
        rows = (map(_filled, item if isinstance(item, list) else [item]) for item in items)
        return from_rows(rows, origin="list", title=name)
    records = [_flat(item, "", 0) for item in items]
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.check_cells(len(keys) * len(records), limits.MAX_SHEET_CELLS)
    body = [[_filled(record.get(key)) for key in keys] for record in records]
    cells = from_rows([keys, *body], origin="list", title=name)
    cells.line[:] -= 1
    cells.kind[(cells.kind == WORD) & (cells.row > 0)] = DAMAGED
    cells.kind[cells.row == 0] = WORD
    cells.text[cells.row == 0] = [key for key in keys if key.strip()]
    return cells


def _flat(item: Any, name: str, depth: int) -> dict[str, Any]:
    limits.check_depth(depth)
    if not isinstance(item, dict):
        return {name: item}
    parts = (_flat(v, f"{name}.{key}" if name else key, depth + 1) for key, v in item.items())
    return {key: value for part in parts for key, value in part.items()}
