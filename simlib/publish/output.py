"""A folder of built files: all of a build arrives or none, and only our own files are replaced."""

from __future__ import annotations

import json
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from simlib.core.errors import InputError
from simlib.core.language import _

RECORD = ".simlib-built.json"
"""In the folder: the fingerprint of each file as it was built."""
RECORD_VERSION = 1


class OutputFolder:
    """Where a build goes. A file is ours only while it is byte for byte as we wrote it."""

    def __init__(self, path: Path, *, overwrite: bool = False) -> None:
        self.path, self.overwrite = path, overwrite
        try:
            record = json.loads((path / RECORD).read_bytes())
            self._files, self.recipe = dict(record["files"]), str(record["recipe"])
        except (OSError, ValueError, LookupError, TypeError):
            self._files, self.recipe = {}, ""

    def built(self) -> list[str]:
        """The files of earlier builds that are still there, unchanged."""
        with self._reporting():
            return [name for name in self._files if self._is_ours(name)]

    def check(self, names: Iterable[str]) -> None:
        """Refuse, before any work is done, to write over what is not ours."""
        with self._reporting():
            for target in (self.path / name for name in names):
                blocked = next((p for p in target.parents if p.exists() and not p.is_dir()), None)
                if blocked or target.is_dir():
                    message = _("{path} is in the way. Move it, or choose another folder.")
                    raise InputError(message.format(path=blocked or target))
                name = target.relative_to(self.path).as_posix()
                if target.exists() and not self.overwrite and not self._is_ours(name):
                    message = _(
                        "{path} was not built by simlib, or has been changed since. Move it, "
                        "choose another folder, or replace it with overwrite=True (--force on the "
                        "command line)."
                    )
                    raise InputError(message.format(path=target))

    def deliver(
        self, files: Mapping[str, bytes], *, outdated: Callable[[str], bool], recipe: str = ""
    ) -> list[Path]:
        """Put ``files`` in place, and remove the earlier files of ours that are ``outdated``."""
        self.check(files)
        earlier = [name for name in self.built() if name not in files]
        removed = list(filter(outdated, earlier))
        prints = {name: self._files[name] for name in earlier if name not in removed}
        prints |= {name: sha256(content).hexdigest() for name, content in files.items()}
        record = {"version": RECORD_VERSION, "recipe": recipe, "files": prints}
        with self._reporting():
            self._swap({**files, RECORD: json.dumps(record, indent=1).encode()}, removed)
        return [self.path / name for name in files]

    def _swap(self, files: Mapping[str, bytes], removed: Iterable[str]) -> None:
        """Write everything aside, then move it in; undo every move if one fails."""
        self.path.mkdir(parents=True, exist_ok=True)
        aside = self.path / f".draft-{secrets.token_hex(6)}"
        moves = []
        for number, name in enumerate([*removed, *files]):
            if (self.path / name).exists():
                moves.append((self.path / name, aside / f"old{number}"))
            if name in files:
                moves.append((aside / f"new{number}", self.path / name))
        done: list[tuple[Path, Path]] = []
        try:
            aside.mkdir()
            for source, target in moves:
                if source.parent == aside:
                    source.write_bytes(files[target.relative_to(self.path).as_posix()])
                    target.parent.mkdir(exist_ok=True)
            for source, target in moves:
                done.append((source, target))  # First, as Ctrl+C may come between the two.
                source.replace(target)
        except BaseException:
            for source, target in reversed(done):
                if not source.exists():
                    target.replace(source)
            shutil.rmtree(aside, ignore_errors=True)
            raise
        shutil.rmtree(aside, ignore_errors=True)

    def _is_ours(self, name: str) -> bool:
        file = self.path / name
        inside = file.resolve().is_relative_to(self.path.resolve()) and file.is_file()
        return inside and self._files.get(name) == sha256(file.read_bytes()).hexdigest()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            message = _(
                "{path} could not be written ({reason}). Close it if another program has it "
                "open, or choose another place."
            )
            reason = error.strerror or error
            raise InputError(
                message.format(path=error.filename or self.path, reason=reason)
            ) from error
