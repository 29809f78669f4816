"""The one exception that bad input raises."""

from __future__ import annotations


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the way out."""

    def _render_traceback_(self) -> list[str]:
        """Show the message alone in a notebook: the library's frames would only bury it."""
        return [f"InputError: {self}"]
