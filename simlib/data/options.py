"""The reader's options, checked."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from simlib.core.checks import brief, one_of, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.formulas import read_integer

Column: TypeAlias = str | int | Sequence[str | int] | None
Lines: TypeAlias = str | tuple[int | None, int | None] | None

SEPARATORS = {"tab": "\t", "space": " ", "line": "\n", "comma": ",", "semicolon": ";"}
LAST_LINE = 2**31 - 1


@dataclass(frozen=True)
class Options:
    """What the user has decided. ``None`` leaves a matter to the reader."""

    column: tuple[str | int, ...]
    order: str
    modulus: int | None
    lines: tuple[int, int] | None
    decimal: str | None
    separator: str | None
    uniform: bool
    frequencies: str | None


def checked(
    column: Column,
    order: str,
    modulus: int | str | None,
    lines: Lines,
    decimal: str | None,
    separator: str | None,
    uniform: bool,
    frequencies: str | int | None,
) -> Options:
    if frequencies is not None and (column is not None or modulus is not None):
        raise InputError(
            _(
                "frequencies= (--frequencies) reads a frequency table, and column= (--column) and "
                "modulus= (--modulus) read a sample. Give one or the other."
            )
        )
    if isinstance(modulus, str):
        modulus = read_integer(modulus, "modulus")
    return Options(
        column=_columns(column),
        order=one_of(order, "order", ("rows", "columns")),
        modulus=None if modulus is None else whole(modulus, "modulus", low=1, high=2**1000),
        lines=_lines(lines),
        decimal=None if decimal is None else one_of(decimal, "decimal", (".", ",")),
        separator=_separator(separator),
        uniform=bool(uniform),
        frequencies=None if frequencies is None else str(_columns([frequencies])[0]),
    )


def _columns(column: Column) -> tuple[str | int, ...]:
    if column is None:
        return ()
    several = list(column) if isinstance(column, list | tuple | range) else [column]
    return tuple(c if isinstance(c, str) else whole(c, "column", low=1) for c in several)


def _lines(lines: Lines) -> tuple[int, int] | None:
    if lines is None:
        return None
    if isinstance(lines, str) and (found := re.fullmatch(r" *(\d{,9}) *[-–:] *(\d{,9}) *", lines)):
        lines = int(found[1] or 1), int(found[2] or LAST_LINE)
    if not isinstance(lines, tuple | list) or len(lines) != 2:
        raise InputError(
            _("lines must be a first and a last line, such as 3-22, not {value}.").format(
                value=brief(lines)
            )
        )
    first = whole(1 if lines[0] is None else lines[0], "lines", low=1, high=LAST_LINE)
    return first, LAST_LINE if lines[1] is None else whole(lines[1], "lines", low=first)


def _separator(separator: str | None) -> str | None:
    if separator is None:
        return None
    sign = {**SEPARATORS, r"\t": "\t", r"\n": "\n"}.get(str(separator), str(separator))
    if len(sign) != 1 or sign.isalnum() or sign in '."':
        raise InputError(
            _(
                "The separator must be one sign, such as ';', or one of {names}; not {value}.",
                names=", ".join(SEPARATORS),
                value=brief(separator),
            )
        )
    return sign
