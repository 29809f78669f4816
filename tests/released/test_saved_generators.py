"""Files that simlib 1.0.0 saved still open, and go on with the numbers that it drew next.

``generators/`` holds the files, in format version 1, and ``generators.json`` those numbers.
"""

import json
from pathlib import Path

import pytest

from simlib import generators

HERE = Path(__file__).parent
NEXT = json.loads((HERE / "generators.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", NEXT)
def test_a_saved_generator_continues_its_stream(name):
    gen = generators.load(HERE / "generators" / f"{name}.json")
    assert (gen.family, gen.position) == (name.split("_")[0], NEXT[name]["position"])
    assert gen.copy().states(3).tolist() == NEXT[name]["states"]
    assert gen.random(3).tolist() == NEXT[name]["uniforms"]
