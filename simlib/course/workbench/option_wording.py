"""The library's messages name options of Python and of the command line; here they are boxes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from simlib.core.blocks import Block, Note
from simlib.core.language import _
from simlib.course.controls import Choice
from simlib.course.workbench.settings_form import READING, reading_controls

_OPTION = re.compile(
    rf'\b(?P<name>{"|".join(READING)})=(?:"(?P<value>[^"]+)"|\([^()]*\))?(?: \(--[^()]*\))?'
)
_SCREEN = re.compile(r"simlib\.screen(?: \([^()]*\))?")


def names_a_box(text: str) -> bool:
    """Whether a message asks for an option of the reader."""
    return _OPTION.search(text) is not None


def reworded(text: str) -> str:
    """A message in the workbench's terms.

    >>> reworded('Give order="columns" (--order columns), or lines=(first, last) (--lines A-B).')
    'Give “Order: by columns”, or “Lines to read”.'
    """
    return _SCREEN.sub(lambda found: _("“{name}”", name=_("Every test")), _OPTION.sub(_box, text))


def with_notes_reworded(blocks: Iterable[Block]) -> Iterator[Block]:
    """The same blocks, with their notes in the workbench's terms."""
    return (Note(reworded(block.text)) if isinstance(block, Note) else block for block in blocks)


def _box(option: re.Match[str]) -> str:
    control, value = reading_controls()[option["name"]], option["value"]
    if isinstance(control, Choice) and value in control.options.values():
        value = control.write(value)
    return _("“{name}”", name=f"{control.label}: {value}" if value else control.label)
