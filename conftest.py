import gc
import os

# Set before simlib or NumPy is imported; notebook kernels and subprocesses inherit these.
os.environ["SIMLIB_LANG"] = "en"
os.environ["SIMLIB_NO_PROGRESS"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

import simlib

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

SLOW = (
    "notebooks",
    "tests/browser",
    "tests/course",
    "tests/plots",
    "tests/project",
    "tests/publish",
    "tests/data/test_command.py",
    "tests/data/test_properties.py",
    "tests/data/test_slips.py",
    "tests/data/test_workbench_controls.py",
    "tests/montecarlo/test_dependent.py",
    "tests/montecarlo/test_poles.py",
    "tests/randtests/crush",
    "tests/randtests/repetition",
    "tests/randtests/test_classical_calibration.py",
    "tests/randtests/test_classical_grids.py",
    "tests/variates/test_validation.py",
)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="the library's quicker tests alone")


def pytest_ignore_collect(collection_path, config):
    slow = any(collection_path.is_relative_to(config.rootpath / path) for path in SLOW)
    return (slow and config.getoption("quick")) or None


def pytest_collection_finish():
    gc.freeze()  # Thousands of collected tests would slow down every later garbage collection.


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    if item.path.suffix != ".ipynb":
        return (yield)
    before = set(item.path.parent.iterdir())
    outcome = yield
    assert set(item.path.parent.iterdir()) == before, "running a chapter must write no file"
    return outcome


@pytest.fixture(autouse=True)
def english():
    simlib.set_language("en")
