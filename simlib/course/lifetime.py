"""How long a panel lives: while it is on screen or in a variable, and no longer.

ipywidgets keeps every widget until it is closed, and with it whatever the widget calls. So a
panel's widgets call it weakly, and are closed when it goes.
"""

from __future__ import annotations

import gc
import weakref
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as widgets
from IPython import get_ipython

_on_screen: dict[str, tuple[object, list[object]]] = {}
"""For each cell, the run of it that last showed panels, and those panels."""


def weakly(method: Callable[..., object], **options: Any) -> Callable[[Any], None]:
    """A widget's callback that does not keep the method's object alive."""
    reference = weakref.WeakMethod(method)

    def callback(event: Any) -> None:
        if alive := reference():
            alive(event, **options)

    return callback


def close_with(owner: object, parts: Iterable[Any]) -> None:
    """Close the widgets among ``parts``, and all inside them, once ``owner`` is gone."""
    own = [part for part in parts if isinstance(part, widgets.Widget)]
    weakref.finalize(owner, _close, own).atexit = False


def keep_on_screen(panel: object, title: str) -> None:
    """Hold a panel that is being shown, and free those that the cell showed on its last run.

    Where the front end does not name its cells, the panel's title stands for the cell.
    """
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None:
        return
    request = kernel.get_parent()
    cell = request.get("metadata", {}).get("cellId") or title
    run = request.get("header", {}).get("msg_id")
    if _on_screen.setdefault(cell, (run, []))[0] != run:
        _forget_outputs(_on_screen[cell][1])
        _on_screen[cell] = run, []
        gc.collect()  # A figure is full of cycles, and Python would take long to notice it.
    _on_screen[cell][1].append(panel)


def _forget_outputs(values: list[object]) -> None:
    """IPython keeps every value that a cell has ended with, as ``Out[7]`` and as ``_7``."""
    shell = get_ipython()
    outputs = shell.history_manager.output_hist
    for count in [n for n, output in outputs.items() if any(output is v for v in values)]:
        del outputs[count]
        for names in (shell.user_ns, shell.user_ns_hidden):
            names.pop(f"_{count}", None)


def _close(part: object) -> None:
    if isinstance(part, list | tuple):
        for item in part:
            _close(item)
    elif isinstance(part, widgets.Widget):
        _close([getattr(part, name, None) for name in ("children", "layout", "style")])
        part.close()
