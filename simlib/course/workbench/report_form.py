"""The part of the workbench that saves a report."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import TypeAlias

import ipywidgets as widgets

from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.course.panel import labelled
from simlib.course.workbench import page_parts

SaveReport: TypeAlias = Callable[..., object]

FORMATS = {"PDF": ".pdf", "HTML": ".html", "Excel": ".xlsx", "Markdown": ".md"}


class ReportForm:
    """A title, an author, a name and a button. ``parts`` is what a click would save."""

    def __init__(self, save_report: SaveReport) -> None:
        self._save_report = save_report
        self._parts: Sequence[Explained] = ()
        self.title = widgets.Text(placeholder=_("optional"))
        self.author = widgets.Text(placeholder=_("optional"))
        self.name = widgets.Text(_("report"))
        self.format = widgets.Dropdown(options=list(FORMATS))
        self.paper = widgets.Dropdown(options={"A4": "a4", _("Letter"): "letter"})
        self.button = widgets.Button(
            description=_("Save the report"), icon="save", button_style="primary"
        )
        self.button.layout.width = "auto"
        self.button.on_click(lambda button: self.save())
        self.message = widgets.HTML()
        fields = page_parts.form(
            labelled(_("Title"), self.title),
            labelled(_("Author"), self.author),
            labelled(_("File name"), self.name),
            labelled(_("Format"), self.format),
            paper := labelled(_("Paper"), self.paper),
            labelled("", self.button),
        )
        self.format.observe(
            lambda change: page_parts.set_visible(paper, change.new == "PDF"), "value"
        )
        self.widget = widgets.VBox([fields, self.message])

    def offer(self, parts: Sequence[Explained]) -> None:
        """Make these the contents of the next report; with none, there is nothing to save."""
        self._parts, self.button.disabled, self.message.value = parts, not parts, ""

    def save(self) -> None:
        """Write the report under a name that is not taken."""
        if not self._parts:
            return
        self.message.value = page_parts.banner(_("Saving…"), "inapplicable")
        options = {name: getattr(self, name).value.strip() for name in ("title", "author", "paper")}
        try:
            path = _free_path(self.name.value, FORMATS[self.format.value])
            self._save_report(self._parts, path, **options)
        except Exception as error:  # A widget's traceback would go to a log that nobody reads.
            self.message.value = page_parts.banner(str(error), "problem")
            return
        saved = _(
            "Saved as {name}, beside this notebook. To take a copy, right-click it in the list of "
            "files and choose Download.",
            name=path.name,
        )
        self.message.value = page_parts.banner(saved, "pass")


def _free_path(name: str, suffix: str) -> Path:
    """``report.pdf``, or else ``report-2.pdf``, and so on. A typed extension decides the format."""
    name = name.strip()
    if (typed := Path(name).suffix.lower()) in FORMATS.values():
        name, suffix = name[: -len(typed)], typed
    if not re.fullmatch(r'[^.\x00-\x1f/\\:*?"<>|][^\x00-\x1f/\\:*?"<>|]{,99}', name):
        raise InputError(_("Give the report a short name, without a folder or signs such as : ? *"))
    paths = (Path(f"{name}-{k}{suffix}" if k > 1 else name + suffix) for k in count(1))
    return next(path for path in paths if not path.exists() and not path.is_symlink())
