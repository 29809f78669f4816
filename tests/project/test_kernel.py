"""What the course leaves behind in a student's kernel."""

import gc
import os
import weakref

import ipywidgets
import pytest
from jupyter_client.manager import start_new_kernel

from simlib import publish
from simlib.course.controls import Button, Slider
from simlib.course.panel import Panel
from simlib.course.workbench import Workbench

START = """
import weakref
from simlib import course
from simlib.course.controls import Slider
from simlib.course.panel import Panel

made = []

def panel():
    new = Panel("A title", lambda ax, n: [], {"n": Slider("n", 1, 1, 9)}, description="Nothing.")
    made.append(weakref.ref(new))
    return new

def alive():
    return [i for i, reference in enumerate(made) if reference()]
"""


@pytest.fixture(scope="module")
def run():
    environment = {k: v for k, v in os.environ.items() if k != "PYTEST_CURRENT_TEST"}
    manager, client = start_new_kernel(env=environment)

    def run(code, cell=None):
        """Run a cell as JupyterLab does, and return the values that it shows."""
        content = {"code": code, "silent": False, "store_history": True}
        request = client.session.msg("execute_request", content, metadata={"cellId": cell})
        client.shell_channel.send(request)
        shown = []
        while True:
            message = client.get_iopub_msg(timeout=120)
            assert message["msg_type"] != "error", message["content"]
            if message["msg_type"] == "execute_result":
                shown.append(message["content"]["data"]["text/plain"])
            mine = message["parent_header"].get("msg_id") == request["header"]["msg_id"]
            if mine and message["content"].get("execution_state") == "idle":
                return shown

    run(START)
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_setup_leaves_the_students_own_choice_of_outputs(run):
    run("get_ipython().ast_node_interactivity = 'all'")
    run("course.setup('en')")
    assert run("1\n2") == ["1", "2"]
    run("get_ipython().ast_node_interactivity = 'last_expr'")
    assert run("1\n2;") == []


@pytest.mark.parametrize("cell", ["again", None])
def test_running_a_cell_again_frees_its_panel_and_no_other(run, cell):
    run("made.clear()")
    run("display(panel(), panel())", f"beside {cell}")
    for _ in range(7):
        run("panel()", cell)
    # IPython holds the last three values as _, __ and ___.
    assert run("alive()") == ["[0, 1, 6, 7, 8]"]


def small_panel():
    controls = {"n": Slider("n", 1, 1, 9), "go": Button("Go")}
    return Panel("A title", lambda ax, n, go: [], controls, description="Nothing.")


@pytest.mark.parametrize("make", [small_panel, lambda: Workbench(publish.save_report)])
def test_a_panel_that_nobody_holds_goes_with_all_its_widgets(make):
    made = []
    ipywidgets.Widget.on_widget_constructed(made.append)
    try:
        panel = weakref.ref(make())
    finally:
        ipywidgets.Widget.on_widget_constructed(None)
    gc.collect()
    assert panel() is None
    assert made
    assert [widget for widget in made if widget.comm is not None] == []
