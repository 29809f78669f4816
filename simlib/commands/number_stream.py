"""A file of numbers read a block at a time, because SmallCrush needs more than memory holds."""

from __future__ import annotations

import codecs
import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from simlib.core.checks import brief, whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Floats

BLOCK_BYTES = 2**20
SMALL_BYTES = 2 * 10**7
"""A file up to this size may be any table or workbook, and is read whole."""


class Blocks:
    """Blocks of numbers behind a generator's ``random(n)``, which gives fewer at the end."""

    def __init__(self, blocks: Iterator[Floats], size: int, modulus: int | None) -> None:
        self._blocks, self._size, self._modulus = blocks, size, modulus
        self._rest: Floats = np.empty(0)
        self._read = 0

    def __len__(self) -> int:
        """How many numbers there are; for text, how many lines."""
        return self._size

    def random(self, n: int, /) -> Floats:
        while len(self._rest) < n and (block := next(self._blocks, None)) is not None:
            self._rest = np.concatenate([self._rest, self._uniforms(block)])
        u, self._rest = self._rest[:n], self._rest[n:]
        return u

    def _uniforms(self, x: Floats) -> Floats:
        good = (x >= 0) & (x <= float(self._modulus or 1))
        if self._modulus:
            good &= x == np.floor(x)
        if not good.all():
            first = int(np.argmin(good))
            raise InputError(
                _(
                    "Value {position} is {value}. The file must hold numbers in [0, 1], or whole "
                    "numbers below the modulus given with --modulus.",
                    position=self._read + first + 1,
                    value=float(x[first]),
                )
            )
        self._read += len(x)
        return x / float(self._modulus or 1)


@contextmanager
def open_numbers(path: Path, *, modulus: int | None, binary: str | None) -> Iterator[Any]:
    """The numbers of a file: raw ``binary`` words, a NumPy ``.npy`` array, or text."""
    if modulus is not None:
        modulus = whole(modulus, "--modulus", low=2, high=2**512)
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            if binary or path.suffix.lower() == ".npy":
                dtype = np.dtype(binary).newbyteorder("<") if binary else _npy_type(file)
                if binary and dtype.kind == "u":
                    modulus = modulus or 256**dtype.itemsize
                yield Blocks(_words(file, dtype), (size - file.tell()) // dtype.itemsize, modulus)
            elif size <= SMALL_BYTES:
                from simlib.data import load

                yield load(path, modulus=modulus)
            else:
                yield text_numbers(file, modulus)
    except OSError as error:
        message = _("{path} could not be read ({reason}). Check its name and its folder.")
        raise InputError(message.format(path=path, reason=error.strerror or error)) from error


def _npy_type(file: BinaryIO) -> np.dtype[Any]:
    """The type of the numbers in a ``.npy`` file, which is left at the first of them."""
    problem = _("The .npy file must hold a one-dimensional array of numbers, from numpy.save.")
    npy: Any = np.lib.format
    try:
        old = npy.read_magic(file) == (1, 0)
        shape, _order, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
            file
        )
    except ValueError as error:
        raise InputError(problem) from error
    if len(shape) != 1 or dtype.kind not in "iuf":
        raise InputError(problem)
    found: np.dtype[Any] = dtype
    return found


def _words(file: BinaryIO, dtype: np.dtype[Any]) -> Iterator[Floats]:
    while data := file.read(BLOCK_BYTES):
        yield np.frombuffer(data, dtype, len(data) // dtype.itemsize).astype(np.float64)


def text_numbers(file: BinaryIO, modulus: int | None) -> Blocks:
    """One number on each line, with a decimal point or comma, after an optional heading."""
    wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)  # As PowerShell redirects.
    file.seek(0)
    text = io.TextIOWrapper(file, "utf-16" if wide else "utf-8-sig", errors="replace")
    lines = sum(part.count("\n") for part in iter(lambda: text.read(BLOCK_BYTES), ""))
    text.seek(0)
    blocks = _lines(text)
    first = next(blocks, np.empty(0))  # A file of another layout is told so before it is counted.
    return Blocks(chain([first], blocks), lines, modulus)


def _lines(text: io.TextIOWrapper) -> Iterator[Floats]:
    done = 0
    while part := text.read(BLOCK_BYTES) + text.readline(1000):
        lines = part.replace(",", ".").removesuffix("\n").split("\n")
        if done == 0 and lines[0].lstrip(' "')[:1].isalpha() and not _is_number(lines[0]):
            lines[0] = ""
        try:
            yield np.array([float(line) for line in lines if line.strip()])
        except ValueError as error:
            bad = next(i for i, line in enumerate(lines) if line.strip() and not _is_number(line))
            raise InputError(
                _(
                    "Line {line} is {text}. A file this large must have one number on each line.",
                    line=done + bad + 1,
                    text=brief(part.split("\n")[bad]),
                )
            ) from error
        done += len(lines)


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
