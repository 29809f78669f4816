"""Finding a cycle by walking, in constant memory (Brent's method)."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

S = TypeVar("S")


def walk(step: Callable[[S], S], start: S, limit: int) -> tuple[int, int] | None:
    """The tail and the length of the cycle; ``None`` proves that their sum is above ``limit``.

    >>> walk(lambda x: (x * x + 1) % 255, 3, limit=100)
    (2, 6)
    """
    length = _cycle_length(step, start, limit)
    if length is None:
        return None
    behind = ahead = start
    for _step in range(length):
        ahead = step(ahead)
    tail = 0
    while behind != ahead:
        behind, ahead, tail = step(behind), step(ahead), tail + 1
    return tail, length


def _cycle_length(step: Callable[[S], S], state: S, limit: int) -> int | None:
    """Leave a mark and wait to meet it again; if in vain, move it here and wait twice as long."""
    # Windows of …, limit/4, limit/2, limit steps: the last mark lies past any tail that counts.
    for halvings in range(limit.bit_length(), -1, -1):
        mark = state
        for length in range(1, (limit >> halvings) + 2):
            state = step(state)
            if state == mark:
                return length
    return None
