"""What the panels of chapters 5 and 6 share."""

from __future__ import annotations

from collections.abc import Mapping

from simlib.core.blocks import Block, Note, Table
from simlib.core.formatting import number
from simlib.core.language import _
from simlib.core.sources import RngLike
from simlib.course.controls import Choice, Control, Integer, Toggle
from simlib.course.notebook import my_generator
from simlib.montecarlo import Estimate


def size_control(n: int, *, most: int = 100_000) -> Control:
    """A slider for n, in steps of about √10."""
    sizes = [step * 10**power for power in range(2, 7) for step in (1, 3)]
    return Choice("n", n, {str(size): size for size in sizes if size <= most}, slide=True)


def source_controls() -> dict[str, Control]:
    """NumPy's generator from a seed, or the reader's own."""
    return {"seed": Integer(_("Seed"), 1, low=0), "mine": Toggle(_("Use my generator instead"))}


def source(seed: int, mine: bool) -> RngLike:
    """The generator that :func:`source_controls` describe, at its start."""
    return my_generator() if mine else seed


def value_and_error(estimate: Estimate) -> list[str]:
    """Both, to the same decimal place."""
    return [estimate.rounded(estimate.value), estimate.rounded(estimate.standard_error)]


def summary(estimates: Mapping[str, Estimate], heading: str) -> list[Block]:
    """A row for each estimate, and the notes of the last."""
    rows = [
        [
            name,
            *value_and_error(estimate),
            "[{}, {}]".format(*map(estimate.rounded, estimate.interval())),
            number(estimate.reliable),
        ]
        for name, estimate in estimates.items()
    ]
    columns = [heading, _("Estimate"), _("Standard error"), _("95 % interval"), _("Reliable")]
    return [Table(columns, rows), *map(Note, list(estimates.values())[-1].notes)]
