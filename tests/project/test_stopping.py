"""A command that is stopped, or that fails, ends quietly, leaves nothing and never exits with 1."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest

from simlib.cli import main
from simlib.commands import period

ROOT = Path(__file__).parents[2]
SIMLIB = [sys.executable, "-m", "simlib"]
LAUNCHER = "import run, sys; sys.exit(run.call(sys.argv[1:]))"
posix = pytest.mark.skipif(os.name != "posix", reason="Windows cannot send these signals")


def stop(command, ready, number, **options):
    """Start a command and signal it once it is ready. Gives its status and its errors."""
    process = psutil.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
        **options,
    )
    children = []
    try:
        deadline = time.monotonic() + 180
        while not ready(process):
            assert process.poll() is None, process.stderr.read()
            assert time.monotonic() < deadline
            time.sleep(0.02)
        children = process.children(recursive=True)
        # A terminal sends Ctrl+C to the whole group; kill sends its signal to one process.
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
        errors = process.communicate(timeout=180)[1].decode()
        assert [child for child in children if child.is_running()] == []
        return process.returncode, errors
    finally:
        for left in [process, *children]:
            if left.is_running():
                left.kill()


def handouts_of(code, folder):
    cells = [nbformat.v4.new_markdown_cell("# 1. One"), nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "01_one.ipynb")
    options = ["--notebooks", str(folder), "--out", str(folder / "out"), "--format", "html"]
    return [*SIMLIB, "handouts", "--execute", *options]


@posix
@pytest.mark.parametrize(
    ("name", "status", "when"),
    [("SIGINT", 130, "starting"), ("SIGINT", 130, "running"), ("SIGTERM", 143, "running")],
)
def test_a_running_notebook_is_stopped_quietly(name, status, when, tmp_path):
    command = handouts_of("open('running', 'w'); import time; time.sleep(500)", tmp_path)

    def ready(process):
        return process.children() if when == "starting" else (tmp_path / "running").exists()

    assert stop(command, ready, getattr(signal, name)) == (status, "")
    assert not (tmp_path / "out").exists()


def test_running_a_notebook_prints_no_warning(tmp_path):
    done = subprocess.run(handouts_of("1 + 1", tmp_path), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGHUP", 129)])
def test_no_draft_is_left(name, status, tmp_path):
    command = [*SIMLIB, "generate", "minstd", "-n", "10^8", "-o", str(tmp_path / "u.txt")]
    stopped = stop(command, lambda process: any(tmp_path.iterdir()), getattr(signal, name))
    assert stopped == (status, "")
    assert list(tmp_path.iterdir()) == []


@posix
def test_terminating_the_launcher_stops_jupyterlab(tmp_path):
    lab = [*SIMLIB, "lab", str(tmp_path / "work"), "--no-browser"]
    (tmp_path / "jupyter_lab_config.py").write_text('c.ServerApp.ip = "127.0.0.1"')
    folders = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"], str(tmp_path))
    status, errors = stop(
        [sys.executable, "-c", LAUNCHER, *lab],
        lambda process: any(tmp_path.glob("jpserver-*.json")),
        signal.SIGTERM,
        cwd=ROOT,
        env=os.environ | folders,
    )
    assert status == 143
    assert "Traceback" not in errors


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (MemoryError(), 2, "sin memoria"),
        (OSError(28, "No space left on device"), 2, "espacio libre"),
        (ZeroDivisionError("a fault of ours"), 70, "Traceback"),
    ],
)
def test_a_failure_is_never_taken_for_a_rejection(error, status, words, monkeypatch, capsys):
    def fail(args):
        raise error

    monkeypatch.setattr(period, "run", fail)
    assert main(["period", "minstd", "--lang", "es"]) == status
    assert words in capsys.readouterr().err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no always-full device")
def test_a_full_disk_under_the_output_is_one_message():
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*SIMLIB, "generate", "minstd"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1
