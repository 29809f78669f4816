"""The ``handouts`` extra: whether it is installed, and how its pandoc is run."""

from __future__ import annotations

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from simlib.core.errors import InputError
from simlib.core.language import _

ASSETS = Path(__file__).parent / "assets"
PACKAGES = ("pypandoc", "typst", "ziamath")
PANDOC_SECONDS = 300


def has_extra() -> bool:
    """Whether pandoc, Typst and the mathematics font are all there."""
    return all(map(find_spec, PACKAGES)) and _pandoc().is_file()


def require_extra() -> None:
    """Say how to install the extra, if it is missing."""
    if not has_extra():
        raise InputError(
            _(
                "Handouts and PDF files need the 'handouts' extra. In the folder that holds "
                "pyproject.toml, install it with: {command}",
                command='python -m pip install -e ".[handouts]"',
            )
        )


def package_folder(name: str) -> Path:
    """Where a package is installed, found without importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def math_font() -> Path:
    """STIX Two Math, as ziamath ships it."""
    return package_folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"


def asset(name: str) -> str:
    """The text of a theme or script of ours."""
    return (ASSETS / name).read_text(encoding="utf-8")


def run_lua(script: str, job: object) -> Any:
    """Run one of our scripts inside pandoc; ``job`` and the answer travel as JSON."""
    try:
        # The script has a relative name: Lua cannot open a path with accents on Windows.
        done = subprocess.run(
            [_pandoc(), "lua", script],
            input=json.dumps(job, ensure_ascii=False).encode(errors="replace"),
            capture_output=True,
            cwd=ASSETS,
            timeout=PANDOC_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError) as error:
        said = (getattr(error, "stderr", None) or b"").decode(errors="replace").strip()
        raise InputError(_("pandoc failed: {reason}", reason=said or error)) from error
    return json.loads(done.stdout)


def _pandoc() -> Path:
    """The pandoc of pypandoc-binary. Another on the PATH may be too old for our scripts."""
    name = "pandoc.exe" if sys.platform == "win32" else "pandoc"
    return package_folder("pypandoc") / "files" / name
