"""The conventions in which textbooks differ."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Literal

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import N_, _


@dataclass(frozen=True, kw_only=True)
class Book:
    """One textbook's choices: two for the tests, and two to pass to a generator.

    Attributes
    ----------
    key, label : str
        Its name for ``book=``, and its title in English.
    closed : {"left", "right"}
        Whether the classes of ``chi_square`` are [a, b) or (a, b].
    overlapping : bool
        Whether the tuples of ``serial`` overlap.
    padding : {"double", "even"}
        Whether a middle square is padded to twice the digits, or to an even length.
    divisor : {"m", "m-1"}
        What a state is divided by to give a uniform.
    """

    key: str
    label: str
    closed: Literal["left", "right"] = "left"
    overlapping: bool = False
    padding: Literal["double", "even"] = "double"
    divisor: Literal["m", "m-1"] = "m"

    @property
    def title(self) -> str:
        """The book's name in the current language."""
        return _(self.label)

    @property
    def options(self) -> dict[str, dict[str, object]]:
        """The options that the book sets, by test."""
        return {"chi_square": {"closed": self.closed}, "serial": {"overlapping": self.overlapping}}


_BOOKS = (
    Book(key="default", label=N_("This course")),
    Book(key="garcia-dunna", label="García Dunna", overlapping=True, padding="even", divisor="m-1"),
    Book(key="banks", label="Banks et al.", closed="right"),
)
BOOKS: Mapping[str, Book] = MappingProxyType({book.key: book for book in _BOOKS})
"""The textbooks that ``book=`` knows."""


def find_book(name: str | Book | None) -> Book:
    """Look up a textbook's conventions.

    Parameters
    ----------
    name : str, Book or None
        A key of ``BOOKS`` or a title, whatever its accents, case and punctuation. None stands for
        this course's own conventions.

    Returns
    -------
    Book
        It has ``closed`` and ``overlapping`` for the tests, and ``divisor`` and ``padding`` to pass
        to a generator.

    Examples
    --------
    >>> from simlib import randtests
    >>> randtests.find_book("García Dunna").key, randtests.find_book("BANKS et al.").closed
    ('garcia-dunna', 'right')
    """
    if name is None or isinstance(name, Book):
        return name or BOOKS["default"]
    for book in _BOOKS:
        if isinstance(name, str) and _letters(name) in (_letters(book.key), _letters(book.title)):
            return book
    raise InputError(
        _(
            "There is no book {name}. Choose one of: {options}.",
            name=brief(name),
            options=", ".join(BOOKS),
        )
    )


def _letters(name: str) -> str:
    return re.sub("[^a-z]", "", unicodedata.normalize("NFKD", name).lower()).removesuffix("etal")
