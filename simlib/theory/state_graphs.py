"""Every state of a small generator, with the cycle that it ends in."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from simlib.core.blocks import Block, Heading, Paragraph, Table
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.generators import Generator, ShiftRegister
from simlib.generators.combined import Combination
from simlib.theory.periods import checked_generator

MAX_STATES = 2**17
_LISTED = 16


@dataclass(frozen=True, eq=False, repr=False)
class StateGraph(Explained):
    """An arrow from each state to the next. See :func:`state_graph`.

    Attributes
    ----------
    successors : mapping
        The state that follows each state.
    cycles : tuple of tuples
        Longest first; each starts at its least state.
    tails : mapping
        How many steps each state is from its cycle.
    basins : tuple of int
        How many states end in each cycle, its own included.
    state
        Where the generator stood.
    """

    successors: Mapping[Any, Any]
    cycles: tuple[tuple[Any, ...], ...]
    tails: Mapping[Any, int]
    basins: tuple[int, ...]
    state: Any

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("All the cycles"))
        yield Paragraph(
            _(
                "States: {states}. Cycles: {cycles}. Longest tail: {tail}.",
                states=len(self.successors),
                cycles=len(self.cycles),
                tail=max(self.tails.values()),
            )
        )
        yield self.table()

    def table(self, *, limit: int = 40) -> Table:
        """A row for each cycle.

        Parameters
        ----------
        limit : int, default 40
            The most rows that are shown.

        Returns
        -------
        Table
            A block of a worked solution.
        """

        def row(i: int) -> list[Any]:
            cycle = self.cycles[i]
            path = [*cycle, cycle[0]] if len(cycle) <= _LISTED else [*cycle[:_LISTED], "…"]
            return [len(cycle), self.basins[i], " → ".join(map(str, path))]

        columns = [_("Period"), _("Seeds that end in it"), _("Cycle")]
        return Table.lazy(columns, len(self.cycles), row, limit=int(limit))

    def _values(self) -> dict[str, Any]:
        return {"cycles": self.cycles, "basins": self.basins}

    def __repr__(self) -> str:
        return f"<StateGraph: states={len(self.successors)}, cycles={len(self.cycles)}>"


def state_graph(gen: Generator) -> StateGraph:
    """All the cycles and tails of a generator of at most 2^17 = 131,072 states.

    ``simlib.plots.periods.state_graph`` draws the result.

    Parameters
    ----------
    gen : Generator
        A small generator. It does not move.

    Returns
    -------
    StateGraph
        With the ``.cycles``, each state's distance from its cycle (``.tails``), and ``.basins``.

    Examples
    --------
    >>> from simlib import generators, theory
    >>> theory.state_graph(generators.LCG(a=5, c=1, m=9, seed=1)).cycles
    ((0, 1, 6, 4, 3, 7), (5, 8), (2,))
    """
    gen = checked_generator(gen)
    states = _all_states(gen)
    successors = dict(zip(states, map(gen._bare_transition, states), strict=True))
    cycles: list[tuple[Any, ...]] = []
    tails: dict[Any, int] = {}
    ends: dict[Any, Any] = {}  # The least state of the cycle that each state ends in.
    for state in successors:
        path: dict[Any, int] = {}
        while state not in ends and state not in path:
            path[state], state = len(path), successors[state]
        if state in path:
            cycle = list(path)[path[state] :]
            first = cycle.index(least := min(cycle))
            cycles.append((*cycle[first:], *cycle[:first]))
            ends.update(dict.fromkeys(cycle, least))
            tails.update(dict.fromkeys(cycle, 0))
        for earlier in reversed(path):
            if earlier not in ends:
                ends[earlier], tails[earlier] = ends[state], tails[successors[earlier]] + 1
    cycles.sort(key=lambda cycle: (-len(cycle), cycle[0]))
    sizes = Counter(ends.values())
    basins = tuple(sizes[cycle[0]] for cycle in cycles)
    return StateGraph(successors, tuple(cycles), tails, basins, gen.state)


def _all_states(gen: Generator) -> Sequence[Any]:
    if isinstance(gen, Combination):
        parts = [_all_states(part) for part in gen.components]
    elif isinstance(gen.state, tuple):
        parts = [_below(gen.m)] * len(gen.state)
    else:
        return _below(2**gen.degree if isinstance(gen, ShiftRegister) else gen.m)
    _below(math.prod(map(len, parts)))
    return list(product(*parts))


def _below(count: int) -> range:
    if count > MAX_STATES:
        raise InputError(
            _(
                "This generator has more than {limit} states, too many to list. Take a smaller "
                "modulus, or ask for the period from one seed.",
                limit=MAX_STATES,
            )
        )
    return range(count)
