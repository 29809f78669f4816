"""What each drawing function of simlib.plots puts on its axes."""

import io
from itertools import combinations, product
from types import SimpleNamespace

import by_hand
import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from figures import assert_close, assert_line, assert_state_graph, assert_stream, names
from matplotlib.figure import Figure
from PIL import Image

from simlib import InputError, plots, randtests, theory
from simlib.core.blocks import Paragraph
from simlib.core.charts import Chart, Points
from simlib.core.document import Document
from simlib.generators import LCG
from simlib.plots import lattices, periods, streams
from simlib.plots.estimates import intervals
from simlib.plots.repetition import rate_map

U = by_hand.uniforms(1, 200)


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def pyplot():
    plt.switch_backend("agg")
    plt.close("all")
    yield
    plt.close("all")


def dot(y):
    return Chart([Points([0], [y])], xlabel="x", ylabel="y", description=f"At {y}.")


def test_a_figure_has_its_grid_its_size_and_its_description(pyplot):
    fig, axes = plots.figure("Two\n   rows.", rows=2, columns=3, height=4, width=5, sharex=True)
    assert (repr(fig), axes.shape) == ("<Figure: Two rows.>", (2, 3))
    assert fig.get_size_inches().tolist() == [5, 4]
    assert axes[0, 0].get_shared_x_axes().joined(axes[0, 0], axes[1, 2])


def test_draw_takes_the_first_chart_and_show_takes_all_in_twos(ax, pyplot):
    result = Document(dot(1), Paragraph("Text."), dot(2), dot(3))
    assert_line(plots.draw(result, ax).lines[0], [0], [1])
    plots.show(result)
    figures = [plt.figure(number) for number in plt.get_fignums()]
    assert [[each.lines[0].get_ydata()[0] for each in f.axes] for f in figures] == [[1, 2], [3]]
    assert [f.description for f in figures] == ["At 1. At 2.", "At 3."]
    with pytest.raises(InputError, match="no picture"):
        plots.show(Document(Paragraph("Text.")))


def test_a_png_has_the_width_of_a_page_and_holds_the_data():
    chart = Chart(
        [Points([0.9], [0.1])], xlabel="", ylabel="", description="", xlim=(0, 1), ylim=(0, 1)
    )
    pixels = np.asarray(Image.open(io.BytesIO(plots.chart_png(chart, dpi=50))))
    assert pixels.shape == (160, 350, 3)
    row, column = np.argwhere((pixels == [0x00, 0x72, 0xB2]).all(axis=2)).mean(axis=0)
    assert (column / 350, 1 - row / 160) == pytest.approx((0.9, 0.18), abs=0.05)


def test_the_style_lasts_for_a_block_or_for_good():
    def styled():
        return mpl.rcParams["axes.prop_cycle"].by_key()["color"][:2] == [plots.BLUE, plots.ORANGE]

    with mpl.rc_context():
        mpl.rcdefaults()
        with plots.course_style():
            assert styled()
        assert not styled()
        plots.use_style()
        assert styled()


def test_a_stream_in_order_and_in_pairs():
    axes = Figure().subplots(2)
    streams.in_order(U, axes[0])
    streams.pairs(U, axes[1])
    assert_stream(axes, U)


def test_a_waveform_holds_each_chip_for_one_unit_of_time(ax):
    streams.waveform([1, 0, 0, 1], ax)
    drawn = [[side.tolist() for side in steps.get_data()[:2]] for steps in ax.patches]
    assert drawn == [[[1, 0, 0, 1], [0, 1, 2, 3, 4]]] * 2


def test_the_machine_puts_each_uniform_under_its_state(ax):
    generator = LCG(a=3, c=1, m=10, seed=2)
    streams.machine(generator, ax, steps=2)
    boxes = {text.get_position(): text.get_text() for text in ax.texts if "=" in text.get_text()}
    states = {(0, 1): "$x_0 = 2$", (1, 1): "$x_1 = 7$", (2, 1): "$x_2 = 2$"}
    assert boxes == states | {(1, 0): "$u_1 = 0.7000$", (2, 0): "$u_2 = 0.2000$"}
    assert generator.position == 0


@pytest.mark.parametrize(("a", "c", "m", "mark"), [(2, 0, 12, True), (5, 1, 9, False)])
def test_a_state_graph_joins_each_state_to_the_next(ax, a, c, m, mark):
    periods.state_graph(ax, theory.state_graph(LCG(a=a, c=c, m=m, seed=3)), mark=mark)
    assert_state_graph(ax, {x: (a * x + c) % m for x in range(m)}, marked=3 if mark else None)


def test_pairs_and_the_lines_that_cross_the_whole_square(ax):
    lattices.pairs(ax, U, planes=theory.spectral_test(3, 101))
    assert_line(ax.lines[0], U[:-1], U[1:])
    ends = np.array(ax.collections[0].get_segments())
    assert_close(np.sort(ends @ [3, -1], axis=0), [[0, 0], [1, 1], [2, 2]])  # y = 3x − k
    assert (ends[:, :, 1].min(axis=1) < 0).all() and (ends[:, :, 1].max(axis=1) > 1).all()


def test_lines_are_left_out_when_too_many_and_refused_in_another_dimension(ax):
    lattices.pairs(ax, U, planes=theory.spectral_test(16807, 2**31 - 1))
    assert not ax.collections
    with pytest.raises(InputError, match="dim=2"):
        lattices.pairs(ax, U, planes=theory.spectral_test(3, 101, dim=3))


def seen(points, azimuth, elevation):
    """Turn the cube about its upright, tilt it towards the eye, and forget the depth."""
    x, y, z = np.moveaxis(np.asarray(points) - 0.5, -1, 0)
    turned = (x + 1j * y) * np.exp(-1j * np.radians(azimuth))
    tilted = (turned.real + 1j * z) * np.exp(-1j * np.radians(elevation))
    return np.stack([turned.imag, tilted.imag], axis=-1)


def test_triples_are_seen_in_their_cube_with_the_outlines_of_their_planes(ax):
    def sides(segments):
        return {frozenset(map(tuple, np.round(side, 9).tolist())) for side in segments}

    planes = theory.spectral_test(2, 7, dim=3)  # 1 + 2 + 4 = 7, so h = (1, 1, 1).
    lattices.triples(ax, U, azimuth=35, elevation=25, planes=planes)
    assert_line(ax.lines[0], *seen(np.transpose([U[:-2], U[1:-1], U[2:]]), 35, 25).T)
    couples = list(combinations(np.array(list(product((0, 1), repeat=3))), 2))
    edges = [(p, q) for p, q in couples if np.abs(p - q).sum() == 1]
    triangles = [(p, q) for p, q in couples if p.sum() == q.sum()]  # x + y + z = 1 or 2
    cube, outlines = (sides(lines.get_segments()) for lines in ax.collections)
    assert cube == sides(seen(edges, 35, 25))
    assert {side for side in outlines if len(side) == 2} == sides(seen(triangles, 35, 25))


@pytest.mark.parametrize("vector", [(9, -6, 1), (-2, 5, 3), (1, 0, 8), (0, 0, 1), (3, 4, 0)])
def test_edge_on_the_normal_of_the_planes_is_seen_at_its_full_length(vector):
    azimuth, elevation = lattices.edge_on(vector, elevation=30)
    assert 0 <= azimuth < 180 and abs(elevation) <= 30 + 1e-9
    normal = seen(np.add(vector, 0.5), azimuth, elevation)
    assert_close(np.linalg.norm(normal), np.linalg.norm(vector))


def test_intervals_are_drawn_where_they_lie_and_misses_are_marked(ax):
    ends = [(0, 2), (1.5, 3), (1, 1), (-2, 0.5)]
    assert intervals([SimpleNamespace(interval=lambda p=p: p) for p in ends], 1, ax) == 2
    hits, misses = ([s.tolist() for s in bars.get_segments()] for bars in ax.collections)
    assert hits == [[[1, 0], [1, 2]], [[3, 1], [3, 1]]]
    assert misses == [[[2, 1.5], [2, 3]], [[4, -2], [4, 0.5]]]
    assert_line(ax.lines[0], [0, 1], [1, 1])
    assert_line(ax.lines[1], [1, 3], [1, 1])
    assert_line(ax.lines[2], [2, 4], [2.25, -0.75])
    assert [line.get_marker() for line in ax.lines[1:]] == [".", "x"]


def test_a_map_has_a_row_for_each_test_and_a_column_for_each_source(ax):
    tests = {"first": lambda u: u[0], "half": lambda u: u[0] / 2, "none": lambda u: 1.0}
    sources = {"one": 1, "two": 2}
    rate_map(randtests.power_map(sources, tests, n=2, replications=100, alpha=0.2), ax)
    first = np.array([by_hand.uniforms(seed, (100, 2))[:, 0] for seed in sources.values()])
    rates = np.sum([first < 0.2, first < 0.4, first < 0], axis=2)
    assert_close(ax.images[0].get_array(), rates)
    assert {t.get_position()[::-1]: int(t.get_text()) for t in ax.texts} == dict(
        np.ndenumerate(rates)
    )
    assert (names(ax.xaxis), names(ax.yaxis)) == (list(sources), list(tests))
