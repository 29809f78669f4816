"""The controls of a panel. Each makes its widget, and reads a checked value from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import ipywidgets as widgets

from simlib.core.checks import whole
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.formulas import read_integer, read_number

LONGEST_TEXT = 100_000


@dataclass(frozen=True)
class Control(ABC):
    """A labelled input. Labels are plain text, already translated."""

    label: str

    @abstractmethod
    def widget(self) -> Any:
        """A new widget at the default value."""

    def read(self, raw: Any) -> Any:
        """The value that the widget's content stands for."""
        return raw

    def write(self, value: Any) -> Any:
        """The widget's content for a value."""
        return value

    def describe(self, raw: Any) -> str:
        """The setting as a handout prints it."""
        return f"{raw:g}" if isinstance(raw, float) else str(raw)


@dataclass(frozen=True)
class Slider(Control):
    """A number in a range: an integer if ``step`` is one."""

    value: float
    low: float
    high: float
    step: float = 1

    def widget(self) -> Any:
        limits = {"value": self.value, "min": self.low, "max": self.high, "step": self.step}
        if isinstance(self.step, int):
            return widgets.IntSlider(**limits)
        decimals = len(f"{self.step:.8f}".rstrip("0").partition(".")[2])
        return widgets.FloatSlider(readout_format=f".{decimals}f", **limits)


@dataclass(frozen=True)
class Choice(Control):
    """One of a few options, given as ``{label: value}``; a slider if ``slide`` is set."""

    value: Any
    options: Mapping[str, Any]
    _: KW_ONLY
    slide: bool = False

    def widget(self) -> Any:
        kind = widgets.SelectionSlider if self.slide else widgets.Dropdown
        return kind(options=list(self.options), value=self.write(self.value))

    def read(self, raw: str) -> Any:
        return self.options[raw]

    def write(self, value: Any) -> str:
        return list(self.options)[list(self.options.values()).index(value)]


@dataclass(frozen=True)
class Toggle(Control):
    """Yes or no."""

    value: bool = False

    def widget(self) -> Any:
        return widgets.Checkbox(value=self.value, indent=False)

    def describe(self, raw: bool) -> str:
        return _("yes") if raw else _("no")


@dataclass(frozen=True)
class Text(Control):
    """A line of text, such as a formula or a generator, or a box of several ``lines``."""

    value: Any
    _: KW_ONLY
    lines: int = 1

    def widget(self) -> Any:
        if self.lines > 1:
            return widgets.Textarea(self.write(self.value), rows=self.lines)
        return widgets.Text(self.write(self.value), continuous_update=False)

    def read(self, raw: str) -> Any:
        if len(raw) > LONGEST_TEXT:
            message = _("{name} is too long: the limit is {limit} characters.")
            raise InputError(message.format(name=self.label, limit=LONGEST_TEXT))
        return raw

    def write(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Integer(Text):
    """A whole number of any size, such as ``2^64``.

    It travels as text, because a browser's numbers lose digits beyond 2^53.
    """

    low: int | None = None
    high: int | None = None

    def read(self, raw: str) -> int:
        return whole(read_integer(raw, self.label), self.label, low=self.low, high=self.high)


@dataclass(frozen=True)
class Number(Text):
    """A finite number, such as ``0.05``, ``0,05`` or ``1/20``."""

    def read(self, raw: str) -> float:
        return read_number(raw, self.label)


@dataclass(frozen=True)
class Button(Control):
    """An action: its value is true only in the redraw that a click causes."""

    def widget(self) -> Any:
        return widgets.Button(description=self.label, layout={"width": "auto"})
