"""The pieces of the workbench's page."""

from __future__ import annotations

import base64
import html
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import ipywidgets as widgets

from simlib import plots
from simlib.core import render
from simlib.core.blocks import Block
from simlib.core.charts import Chart
from simlib.course.display import PANEL_CSS
from simlib.plots.live import SCREEN_DPI

CSS = f"""{PANEL_CSS}
.simlib-bench .widget-vbox > * {{ flex-shrink: 0; }}
.simlib-step {{ margin-top: 14px; padding-top: 6px; font-size: 1.15em; font-weight: 600;
  border-top: 1px solid var(--jp-border-color2, #ddd); }}
.simlib-bench textarea {{ font-family: var(--jp-code-font-family, monospace); font-size: 12px; }}
.simlib-bench .widget-toggle-buttons .mod-active {{ background: {plots.BLUE}; color: white; }}
.simlib-bench .widget-upload {{ width: auto; flex: none; font-size: 0; }}
.simlib-bench .widget-upload i, .simlib-bench .widget-upload::after {{
  font-size: var(--jp-widgets-font-size, 13px); vertical-align: top; line-height: inherit; }}
.simlib-bench .widget-upload::after {{ content: attr(title); }}
.simlib-bench .simlib-tick {{ flex: 0 1 calc(33% - 14px); min-width: 210px; width: auto; }}
.simlib-bench .jp-RenderedHTMLCommon {{ padding-right: 0; }}
.simlib-bench .jp-RenderedHTMLCommon p {{ margin: 0.4em 0; }}
.simlib-bench .jp-RenderedHTMLCommon blockquote {{ margin: 0.6em 0; }}
.simlib-bench .jp-RenderedHTMLCommon h4 {{ margin: 0.7em 0 0.3em; }}
.simlib-bench .jp-RenderedHTMLCommon img {{ width: 100%; max-width: 640px; }}
.simlib-verdicts td:last-child {{ white-space: nowrap; }}
.simlib-account {{ padding: 0 10px; margin-top: 8px; border-radius: 4px;
  background: var(--jp-layout-color2, #eee); }}
.simlib-pass, .simlib-reject, .simlib-inapplicable {{ padding: 6px 10px; line-height: 1.4;
  font-weight: 600; border-left: 4px solid {plots.GREY}; background: {plots.GREY}22; }}
.simlib-pass {{ border-color: {plots.GREEN}; background: {plots.GREEN}22; }}
.simlib-reject {{ border-color: {plots.ORANGE}; background: {plots.ORANGE}22; }}
"""


def step(title: str) -> Any:
    """The heading of one part of the page."""
    return widgets.HTML(html.escape(title)).add_class("simlib-step")


def form(*fields: Any) -> Any:
    """Fields, two to a row where they fit."""
    return widgets.Box(fields).add_class("simlib-controls")


def upload_button(label: str, accept: str = "") -> Any:
    """The style sheet shows the tooltip in place of the caption, to which ipywidgets adds "(0)"."""
    return widgets.FileUpload(description=label, tooltip=label, accept=accept)


def document() -> Any:
    """A place for blocks."""
    return widgets.HTMLMath().add_class("jp-RenderedHTMLCommon")


def banner(text: str, kind: str) -> str:
    """A sentence that stands out: a ``"problem"``, or a verdict."""
    role = "alert" if kind == "problem" else "status"
    return f'<div class="simlib-{kind}" role="{role}">{html.escape(text)}</div>'


def set_visible(widget: Any, visible: bool) -> None:
    """Show a widget, or take it out of the page."""
    widget.layout.display = None if visible else "none"


def illustrated(blocks: Iterable[Block]) -> str:
    """Blocks as HTML, with their pictures in their places."""
    parts = []
    for are_charts, group in groupby(blocks, lambda block: isinstance(block, Chart)):
        if are_charts:
            parts += [_image(chart) for chart in group if isinstance(chart, Chart)]
        else:
            parts.append(render.to_html(group))
    return "\n".join(parts)


def _image(chart: Chart) -> str:
    data = base64.b64encode(plots.chart_png(chart, dpi=SCREEN_DPI)).decode()
    return f'<img alt="{html.escape(chart.description)}" src="data:image/png;base64,{data}">'
