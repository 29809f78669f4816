"""Putting a list in random order: the right way, and the way that only looks right."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from itertools import islice
from typing import TypeVar

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.samples import Ints
from simlib.core.sources import RngLike, as_source

T = TypeVar("T")

MAX_ITEMS = 10**7


def fisher_yates(items: Iterable[T], *, rng: RngLike = None) -> list[T]:
    """A new list in which every order is equally likely. It uses n − 1 uniforms.

    From the last place down to the second, each place swaps with itself or an earlier one.

    Parameters
    ----------
    items : iterable
        The things to shuffle. They are left as they are.
    rng : int or generator, optional
        A seed, or a generator of simlib, NumPy or Python's ``random``. By default the result
        differs each time.

    Returns
    -------
    list
        The items in their new order.

    References
    ----------
    .. [1] R. Durstenfeld, *Algorithm 235: random permutation*, Communications of the ACM 7, 1964.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.fisher_yates("ABCD", rng=generators.LCG(a=5, c=3, m=16, seed=7))
    ['C', 'D', 'A', 'B']
    """
    deck = _as_list(items)
    places = np.arange(len(deck) - 1, 0, -1)
    for i, j in zip(places.tolist(), _choose(places + 1, rng), strict=True):
        deck[i], deck[j] = deck[j], deck[i]
    return deck


def naive_shuffle(items: Iterable[T], *, rng: RngLike = None) -> list[T]:
    """The biased shuffle, to compare with: each place, from the first, swaps with any place.

    Parameters
    ----------
    items : iterable
        The things to shuffle. They are left as they are.
    rng : int or generator, optional
        A seed, or a generator of simlib, NumPy or Python's ``random``. By default the result
        differs each time.

    Returns
    -------
    list
        The items in a new order. Some orders are likelier than others.

    Examples
    --------
    >>> from simlib import generators
    >>> generators.naive_shuffle("ABCD", rng=generators.LCG(a=5, c=3, m=16, seed=7))
    ['A', 'B', 'D', 'C']
    """
    deck = _as_list(items)
    for i, j in enumerate(_choose(np.full(len(deck), len(deck)), rng)):
        deck[i], deck[j] = deck[j], deck[i]
    return deck


def _choose(counts: Ints, rng: RngLike) -> list[int]:
    """⌊u·count⌋ for each count. A uniform of exactly 1 chooses the last place."""
    u = as_source(rng).random(len(counts))
    return list(map(int, np.minimum(u * counts, counts - 1)))


def _as_list(items: Iterable[T]) -> list[T]:
    if not isinstance(items, Iterable):
        raise InputError(_("Give a list of things to shuffle, not {value}.", value=brief(items)))
    too_many = isinstance(items, Sized) and len(items) > MAX_ITEMS
    deck = [] if too_many else list(islice(items, MAX_ITEMS + 1))
    if too_many or len(deck) > MAX_ITEMS:
        raise InputError(_("At most {limit} things can be shuffled.", limit=MAX_ITEMS))
    return deck
