"""``simlib lab``: copy the notebooks to a working folder and open them."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from pathlib import Path

from simlib.commands.signals import Terminated
from simlib.core.errors import InputError
from simlib.core.language import _, get_language, ngettext


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", metavar=_("DIR"), help=_("the working folder (default: my-course)")
    )
    parser.add_argument(
        "--copy-only", action="store_true", help=_("copy the notebooks without opening them")
    )
    parser.add_argument(
        "--no-browser", action="store_true", help=_("print the address instead of opening it")
    )
    parser.add_argument(
        "--port", metavar="N", help=_("the port for JupyterLab (default: the first free one)")
    )


def run(args: argparse.Namespace) -> int:
    from simlib.course import folders

    folder = Path(args.folder).expanduser() if args.folder else folders.working_folder()
    chapters = folders.notebooks_in(folders.packaged_folder())
    if not chapters:
        raise InputError(_("This installation has no notebooks. Install the course again."))
    copies = folders.copy_course(folder)
    print(_("Your notebooks are in {path}", path=folder.resolve()))
    if n := len(copies.added) + len(copies.updated):
        print(ngettext("Copied {n} notebook.", "Copied {n} notebooks.", n))
    if copies.kept:
        names = ", ".join(path.name for path in copies.kept)
        print(_("Kept as you left them: {names}. Rename one to get a fresh copy.", names=names))
    if args.copy_only:
        return 0
    print(_("Opening JupyterLab. Leave this window open; press Ctrl+C twice to stop."), flush=True)
    return _serve(_jupyter_command(args, chapters[0].name), folder)


def _jupyter_command(args: argparse.Namespace, first_chapter: str) -> list[str]:
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--LabApp.default_url=/lab/tree/{first_chapter}",
    ]
    if args.no_browser:
        command.append("--no-browser")
    if args.port:
        command.append(f"--port={args.port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # Containers often have no other user.
        command.append("--allow-root")
    return command


def _serve(command: list[str], folder: Path) -> int:
    """Run JupyterLab until it ends, with this environment's Python as its kernel."""
    environment = os.environ | {"SIMLIB_LANG": get_language(), "JUPYTER_PREFER_ENV_PATH": "1"}
    server = subprocess.Popen(command, cwd=folder, env=environment)
    while server.poll() is None:
        try:
            server.wait()
        except Terminated:
            server.terminate()
            server.wait()
            raise
        except KeyboardInterrupt:
            pass  # Ctrl+C reaches JupyterLab too, which asks first.
    if server.returncode:
        raise InputError(_("JupyterLab stopped with an error. Its own message is above."))
    return 0
