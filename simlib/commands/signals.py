"""Stopping on request: every signal to stop unwinds as Ctrl+C does, so that cleaning up runs."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


class Terminated(KeyboardInterrupt):
    """A signal other than Ctrl+C: it reaches this process alone, and not its children."""


@contextmanager
def stop_signals() -> Iterator[list[int]]:
    """Raise on each signal to stop, and yield the list of those that have come.

    A signal that is ignored (as under ``nohup``) or that the caller handles is left alone.
    """
    received: list[int] = []

    def stop(number: int, frame: object) -> None:
        received.append(number)
        raise KeyboardInterrupt if number == signal.SIGINT else Terminated

    known = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
    usual = (signal.SIG_DFL, signal.default_int_handler)
    allowed = threading.current_thread() is threading.main_thread()
    before = {n: signal.signal(n, stop) for n in known if allowed and signal.getsignal(n) in usual}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
