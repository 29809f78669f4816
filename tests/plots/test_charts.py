"""nbval does not compare pictures, so these tests read the data back from the axes."""

import numpy as np
import pytest
from figures import assert_close, assert_line, band, names, upright
from matplotlib.figure import Figure

from simlib import plots
from simlib.core.charts import Band, Bars, Chart, Grid, Line, Points, Rule
from simlib.plots.live import LiveFigure


def chart(*layers, **options):
    return Chart(layers, **{"xlabel": "x", "ylabel": "y", "description": "A chart."} | options)


def test_layers_are_drawn_where_their_data_says():
    layers = Bars([1, 2], [7, 9], 0.5), Line([0, 3], [8, 8]), Points([1], [2]), Rule(y=4)
    ax = plots.draw(chart(*layers), Figure().subplots())
    boxes = [path.get_extents().extents.tolist() for path in ax.collections[0].get_paths()]
    assert boxes == [[0.75, 0, 1.25, 7], [1.75, 0, 2.25, 9]]
    assert [list(line.get_ydata()) for line in ax.lines] == [[8, 8], [2], [4, 4]]
    assert ax.get_ylim()[0] == 0


def test_steps_dashes_bands_and_uprights():
    layers = Line([0, 1], [2, 3], steps=True), Line([4, 5], [6, 7], dashed=True), Rule(x=8)
    ax = plots.draw(chart(*layers, Band([1, 2], [3, 4], [5, 7])), Figure().subplots())
    looks = [(line.get_drawstyle(), line.get_linestyle()) for line in ax.lines[:2]]
    assert looks == [("steps-post", "-"), ("default", "--")]
    assert_line(ax.lines[0], [0, 1], [2, 3])
    assert upright(ax.lines[2]) == 8
    assert_close(band(ax), [[1, 2], [3, 4], [5, 7]])


def test_roles_have_their_colours_and_labels_their_legend():
    roles = ["data", "theory", "limit", "other", "muted"]
    layers = [Points([1], [2], role=role, label=role) for role in roles]
    ax = plots.draw(chart(*layers, Rule(y=1)), Figure().subplots())
    colours = [plots.BLUE, plots.ORANGE, plots.RED, plots.GREEN, plots.GREY, plots.BLUE]
    assert [line.get_color() for line in ax.lines] == colours
    assert [text.get_text() for text in ax.get_legend().texts] == roles
    assert_line(ax.lines[0], [1], [2])


@pytest.mark.parametrize(("xlog", "ylog"), [(True, False), (False, True)])
def test_the_axes_are_as_the_chart_asks(xlog, ylog):
    options = {"title": "t", "xlim": (1, 2), "ylim": (3, 4), "xlog": xlog, "ylog": ylog}
    ax = plots.draw(chart(Points([1], [3]), **options), Figure().subplots())
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_title() or ax.get_title("left")) == tuple(
        "xyt"
    )
    assert (ax.get_xlim(), ax.get_ylim()) == ((1, 2), (3, 4))
    assert (ax.get_xscale() == "log", ax.get_yscale() == "log") == (xlog, ylog)


@pytest.mark.parametrize("count", [3, 60])
def test_each_category_is_named_under_its_own_bar(count):
    categories = [f"c{i}" for i in range(count)]
    ax = plots.draw(
        chart(Bars(range(count), [1] * count), categories=categories), Figure().subplots()
    )
    assert names(ax.xaxis) == [f"c{i}" for i in ax.get_xticks()]
    assert len(ax.get_xticks()) >= min(count, 20)


def test_row_zero_of_a_grid_is_at_the_bottom():
    ax = plots.draw(chart(Grid([[1, 2], [3, 4]], (0, 1, 4, 8))), Figure().subplots())
    (image,) = ax.images
    assert (image.get_array().tolist(), image.origin) == ([[1, 2], [3, 4]], "lower")
    assert list(image.get_extent()) == [0, 1, 4, 8]
    places = {text.get_text(): text.get_position() for text in ax.texts}
    assert (places["2"], places["3"]) == ((0.75, 5), (0.25, 7))


def test_a_label_is_never_taken_for_a_formula():
    assert plots.chart_png(chart(Line([0], [0]), title=r"$\broken{$")).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "between",
    [
        chart(Line([1, 1e6], [1e-9, 1], label="a"), xlog=True, ylog=True, square=True),
        chart(Bars([0, 1], [1e6, 3]), categories=["a long name " * 5, "b"], title="t"),
        chart(Grid(np.eye(20)), Band([0, 1], [0, 0], [5, 5]), ylim=(3, -3)),
    ],
)
def test_a_live_figure_keeps_no_trace_of_earlier_pictures(between):
    first = chart(Points([0.1, 0.7], [3.5, 4.5], label="data"))
    live, pictures = LiveFigure(1, 1, 3.0), []
    for shown in (first, between, first):
        live.redraw(lambda ax, shown=shown: plots.draw(shown, ax))
        pictures.append(live.png())
    assert pictures[0] == pictures[2] != pictures[1]
