"""``python -m tools.refresh [NOTEBOOK ...]``: re-execute and clean the committed notebooks."""

import argparse
import base64
import io
import sys
import time
from pathlib import Path
from typing import Any

import nbformat
from PIL import Image

from simlib.core.errors import InputError
from simlib.core.files import write_file
from simlib.core.language import LANGUAGES
from simlib.course.display import WIDGET_VIEW
from simlib.course.folders import notebooks_in, packaged_folder
from simlib.publish.kernel import run_notebook

KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


class RefreshError(Exception):
    """A notebook failed or warned, and was left as it was."""


def all_notebooks() -> list[Path]:
    """Every committed notebook, in every language."""
    return [path for language in LANGUAGES for path in notebooks_in(packaged_folder(language))]


def refresh(path: Path) -> None:
    """Run a notebook, clean it and save it. A warning is an error."""
    notebook = nbformat.read(path, as_version=4)
    run_notebook(notebook, path)
    for number, cell in enumerate(notebook.cells, 1):
        for output in cell.get("outputs", []):
            if output.output_type == "error":
                raise RefreshError(f"cell {number} failed:\n" + "\n".join(output.traceback))
            if output.get("name") == "stderr":
                raise RefreshError(f"cell {number} warned:\n{output.text}")
    clean(notebook)
    write_file(path, nbformat.writes(notebook) + "\n", overwrite=True)


def clean(notebook: Any) -> None:
    """Drop what belongs to one run on one machine: widget models, versions and view state."""
    ours = {key: notebook.metadata[key] for key in ["simlib"] if key in notebook.metadata}
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "language_info": {"name": "python"}, **ours}
    )
    for cell in notebook.cells:
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in ("tags", "simlib") and v}
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            data.pop(WIDGET_VIEW, None)
            if "image/png" in data:
                data["image/png"] = _shrink(data["image/png"])


def _shrink(encoded: str) -> str:
    """The same picture with a palette, which takes a third of the space."""
    image = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    buffer = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "png")
    return base64.b64encode(buffer.getvalue()).decode()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all of them")
    failures = 0
    for path in parser.parse_args().notebooks or all_notebooks():
        start = time.perf_counter()
        try:
            refresh(path)
            print(f"{path.name}: {time.perf_counter() - start:.0f} s", flush=True)
        except (RefreshError, InputError, OSError) as error:
            print(f"{path.name}: {error}", file=sys.stderr)
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
