"""Writing files so that nothing is lost: never over a user's file unasked, never by halves."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from simlib.core.errors import InputError
from simlib.core.language import _

PathLike: TypeAlias = str | os.PathLike[str]


def check_target(path: PathLike, *, overwrite: bool = False) -> Path:
    """Refuse, before any work is done, a path that cannot or must not be written."""
    target = Path(path).expanduser()
    if target.is_dir():
        raise InputError(_("{path} is a folder. Give the name of a file.", path=target))
    if not target.parent.is_dir():
        raise InputError(
            _("The folder {path} does not exist. Create it or choose another.", path=target.parent)
        )
    if target.exists() and not overwrite:
        raise InputError(
            _(
                "{path} already exists. Choose another name, or replace it with overwrite=True "
                "(--force on the command line).",
                path=target,
            )
        )
    return target


@contextmanager
def writing(path: PathLike, *, overwrite: bool = False) -> Iterator[Path]:
    """Yield a draft path to write to; it takes the place of ``path`` only if all goes well."""
    try:
        target = check_target(path, overwrite=overwrite).resolve()
        draft = target.with_name(f".draft-{secrets.token_hex(6)}{target.suffix}")
        try:
            yield draft
            check_target(target, overwrite=overwrite)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            _(
                "{path} could not be written ({reason}). Close it if another program has it "
                "open, or choose another place.",
                path=path,
                reason=error.strerror or error,
            )
        ) from error


def write_file(path: PathLike, content: str | bytes, *, overwrite: bool = False) -> Path:
    """Write bytes, or text as UTF-8, all at once."""
    with writing(path, overwrite=overwrite) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
    return Path(path).expanduser()
