"""A progress bar that appears only on long runs."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY_SECONDS = 2.0


@contextmanager
def progress_bar(total: int, label: str, *, show: bool = True) -> Iterator[Callable[[int], object]]:
    """Yield ``advance(amount)``. Setting ``SIMLIB_NO_PROGRESS`` hides every bar."""
    if not show or os.environ.get("SIMLIB_NO_PROGRESS"):
        yield lambda amount: None
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed}<{remaining}"
    stays = "ipykernel" in sys.modules  # In a notebook, an erased bar leaves an empty red box.
    with tqdm(total=total, desc=label, delay=DELAY_SECONDS, leave=stays, bar_format=layout) as bar:
        yield bar.update
        bar.update(max(0, total - bar.n))  # Some totals are only estimates.
