"""``python -m tools.reference``: build the reference from the docstrings. A warning is an error."""

import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "build" / "reference"


def main() -> int:
    shutil.rmtree(OUT, ignore_errors=True)
    with tempfile.TemporaryDirectory() as name:  # Sphinx writes a page for each name among these.
        source = shutil.copytree(ROOT / "docs" / "reference", Path(name, "source"))
        options = ["--quiet", "--fail-on-warning", "--doctree-dir", str(Path(name, "trees"))]
        status = build_main([*options, str(source), str(OUT)])
    print(OUT / "index.html")
    return status


if __name__ == "__main__":
    sys.exit(main())
