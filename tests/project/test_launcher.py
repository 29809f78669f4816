"""run.py, with its child processes recorded instead of run. CI runs it for real."""

import shutil
from pathlib import Path

import pytest

import run


class Machine:
    def __init__(self):
        self.calls, self.has_environment, self.failing = [], False, {}

    def call(self, command, **options):
        step = next((word for word in ("venv", "install") if word in command), None)
        if step is None and options.get("stdout"):
            return 0 if self.has_environment else 1
        self.calls.append(step or command[2:])
        self.last, self.options = command, options
        if step == "install":
            self.installed = command[-1]
        if isinstance(outcome := self.failing.get(step, 0), BaseException):
            raise outcome
        if step == "venv" and not outcome:
            Path(run.VENV).mkdir(exist_ok=True)
            self.has_environment = True
        return outcome

    def launch(self, *arguments):
        self.calls = []
        return run.main(list(arguments))


@pytest.fixture
def machine(tmp_path, monkeypatch):
    shutil.copy(Path(run.ROOT, "pyproject.toml"), tmp_path)
    monkeypatch.setattr(run, "ROOT", str(tmp_path))
    monkeypatch.setattr(run, "VENV", str(tmp_path / ".venv"))
    monkeypatch.setattr(run, "STAMP", str(tmp_path / ".venv" / "stamp"))
    monkeypatch.setattr(run.signal, "signal", lambda *arguments: None)
    machine = Machine()
    monkeypatch.setattr(run, "call", machine.call)
    return machine


def test_it_installs_once_and_opens_the_course(machine):
    assert machine.launch() == 0
    assert machine.calls == ["venv", "install", ["simlib", "lab"]]
    machine.launch()
    assert machine.calls == [["simlib", "lab"]]


def test_it_installs_again_when_the_dependencies_change(machine, tmp_path):
    machine.launch()
    (tmp_path / "pyproject.toml").write_text("changed", encoding="utf-8")
    machine.launch()
    assert machine.calls == ["install", ["simlib", "lab"]]


def test_the_tests_add_their_extra_and_keep_it(machine):
    machine.launch()
    machine.launch("test", "-k", "mean")
    assert machine.installed == ".[handouts,test]"
    assert (machine.last[2], machine.last[-2:]) == ("pytest", ["-k", "mean"])
    machine.launch()
    assert "install" not in machine.calls


@pytest.mark.parametrize(("failure", "status"), [(1, 2), (KeyboardInterrupt(), 130)])
def test_an_unfinished_install_is_done_again(machine, capsys, failure, status):
    machine.launch()
    machine.failing["install"] = failure
    assert machine.launch("test") == status
    assert "same command again" in capsys.readouterr().err
    machine.failing.clear()
    machine.launch()
    assert machine.calls == ["install", ["simlib", "lab"]]


def test_a_broken_environment_is_made_again(machine):
    machine.launch()
    machine.has_environment = False
    machine.launch()
    assert machine.calls[:2] == ["venv", "install"]


def test_it_says_what_is_missing(machine, capsys, monkeypatch, tmp_path):
    machine.failing["venv"] = 1
    assert machine.launch() == 2
    assert "python3-venv" in capsys.readouterr().err
    (tmp_path / "pyproject.toml").unlink()
    assert machine.launch("--lang", "es") == 2
    assert "extráelo completo" in capsys.readouterr().err
    monkeypatch.setattr(run.sys, "version_info", (3, 10, 4))
    assert machine.launch() == 2
    assert "needs Python 3.11" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", [["--lang", "es", "handouts"], ["handouts", "--lang=es"]])
def test_the_language_reaches_the_command(machine, arguments):
    machine.launch(*arguments)
    assert machine.calls[-1] == ["simlib", "handouts"]
    assert machine.options["env"]["SIMLIB_LANG"] == "es"


def test_an_unknown_language_installs_nothing(machine):
    assert machine.launch("--lang", "fr") == 2
    assert machine.calls == []
