"""Where the notebooks are: the course's own, and a reader's working copies."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from simlib.core.errors import InputError
from simlib.core.files import write_file
from simlib.core.language import _, get_language

WORKING_FOLDERS = {"en": "my-course", "es": "mi-curso"}
RECORD = ".simlib-copies.json"
"""In a working folder: the fingerprint of each notebook as it was copied."""
RECORD_VERSION = 1


def packaged_folder(language: str | None = None) -> Path:
    """The course's own notebooks: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    root = package / "notebooks"
    if not root.is_dir():
        root = package.parent / "notebooks"
    language = language or get_language()
    return root if language == "en" else root / language


def working_folder(language: str | None = None) -> Path:
    """Where ``simlib lab`` puts the notebooks when it is given no folder."""
    return Path(WORKING_FOLDERS[language or get_language()])


def notebooks_in(folder: Path) -> list[Path]:
    """The chapters in a folder, in order: notebooks whose names start with two digits."""
    return sorted(folder.glob("[0-9][0-9]_*.ipynb"))


@dataclass
class Copies:
    """What :func:`copy_course` did with each notebook."""

    added: list[Path] = field(default_factory=list)
    updated: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)
    """Copies that the reader has changed."""


def copy_course(folder: Path, language: str | None = None) -> Copies:
    """Copy the notebooks into ``folder``. Only a copy that is byte for byte ours is replaced."""
    copies = Copies()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        before = _read_record(folder)
        record = dict(before)
        for source in notebooks_in(packaged_folder(language)):
            target = folder / source.name
            if not target.exists():
                copies.added.append(write_file(target, source.read_bytes()))
            elif _fingerprint(target) == _fingerprint(source):
                pass
            elif is_untouched(target):
                copies.updated.append(write_file(target, source.read_bytes(), overwrite=True))
            else:
                copies.kept.append(target)
                continue
            record[source.name] = _fingerprint(source)
    except OSError as error:
        raise InputError(
            _(
                "{path} cannot be used as the working folder ({reason}). Choose another.",
                path=folder,
                reason=error.strerror,
            )
        ) from error
    if record != before:
        content = json.dumps({"version": RECORD_VERSION, "copies": record}, indent=1)
        write_file(folder / RECORD, content, overwrite=True)
    return copies


def is_untouched(notebook: Path) -> bool:
    """Whether a working copy is still exactly as it was copied."""
    return _read_record(notebook.parent).get(notebook.name) == _fingerprint(notebook)


def _fingerprint(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _read_record(folder: Path) -> dict[str, str]:
    """An absent or damaged record is an empty one, so that every copy counts as changed."""
    try:
        return dict(json.loads((folder / RECORD).read_bytes())["copies"])
    except (OSError, ValueError, LookupError, TypeError):
        return {}
