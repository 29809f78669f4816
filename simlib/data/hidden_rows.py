"""The rows and columns that a spreadsheet hides or filters out, which its library does not tell."""

from __future__ import annotations

import re
import struct
from dataclasses import dataclass, field
from html import unescape
from typing import Any

import numpy as np
from numpy.typing import NDArray

_XLSX = re.compile(rb"""<(?:\w+:)?(row|col)\s[^>]*?\bhidden=["'](?:1|true)["'][^>]*""")
_ODS = re.compile(rb"<table:table(|-row|-column)(?=[\s/>])([^>]*)")
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS = re.compile(rb"\x08\x02\x10\x00(.{16})|\x7d\x00\x0c\x00(.{12})", re.DOTALL)

Spans = list[tuple[int, int]]


@dataclass(frozen=True)
class Hidden:
    """The first and the last of each hidden stretch, counted from 1."""

    rows: Spans = field(default_factory=list)
    columns: Spans = field(default_factory=list)


def covered(spans: Spans, numbers: NDArray[np.integer[Any]]) -> NDArray[np.bool_]:
    """Which numbers lie in one of the spans.

    >>> covered([(2, 3), (5, 5)], np.arange(1, 6)).tolist()
    [False, True, True, False, True]
    """
    firsts, lasts = np.sort(np.reshape(spans, (-1, 2)), axis=0).T
    return np.searchsorted(firsts, numbers, side="right") > np.searchsorted(lasts, numbers)


def in_xlsx(xml: bytes) -> Hidden:
    """Of the XML of one sheet."""
    hidden = Hidden()
    for tag in _XLSX.finditer(xml) if b"hidden=" in xml else ():
        number = {k: int(v) for k, v in re.findall(rb"""\b(r|min|max)=["'](\d{1,9})""", tag[0])}
        if tag[1] == b"col":
            hidden.columns.append((number.get(b"min", 0), number.get(b"max", 0)))
        elif row := number.get(b"r"):
            hidden.rows.append((row, row))
    return hidden


def in_ods(xml: bytes) -> dict[str, Hidden]:
    """Of each sheet, by its name."""
    sheets: dict[str, Hidden] = {}
    hidden, passed = Hidden(), {b"-row": 0, b"-column": 0}
    for tag in _ODS.finditer(xml) if b"table:visibility" in xml else ():
        kind, attributes = tag.groups()
        if not kind:
            hidden, passed = Hidden(), dict.fromkeys(passed, 0)
            if name := re.search(rb'table:name="([^"]*)', attributes):
                sheets[unescape(name[1].decode(errors="replace"))] = hidden
            continue
        repeated = re.search(rb'-repeated="(\d{1,9})', attributes)
        first = passed[kind] + 1
        passed[kind] += int(repeated[1]) if repeated else 1
        if re.search(rb'visibility="(?:collapse|filter)', attributes):
            (hidden.rows if kind == b"-row" else hidden.columns).append((first, passed[kind]))
    return sheets


def in_xls(data: bytes) -> list[Hidden]:
    """Of each worksheet, in order.

    The records ROW and COLINFO are sought by their headers, without unpacking the container, so
    one that is split between sectors that lie apart is missed.
    """
    sheets = []
    for records in data.split(_XLS_SHEET)[1:]:
        sheets.append(hidden := Hidden())
        for row, column in _XLS.findall(records):
            if row:
                number, reserved, flags = struct.unpack("<H6xH2xH2x", row)
                if flags & 0x20 and not reserved:
                    hidden.rows.append((number + 1, number + 1))
            else:
                first, last, flags = struct.unpack("<HH4xH2x", column)
                if flags & 1 and first <= last <= 256:
                    hidden.columns.append((first + 1, last + 1))
    return sheets
