"""The translation layer: every string a user reads goes through ``_`` or ``ngettext``."""

from __future__ import annotations

import gettext
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from simlib.core.errors import InputError

LANGUAGES = ("en", "es")
LOCALE_FOLDER = Path(__file__).parents[1] / "locale"


def system_language() -> str:
    """The language of ``SIMLIB_LANG`` or else of the system; English if we do not have it."""
    names = ("SIMLIB_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    setting = next(filter(None, map(os.environ.get, names)), "")
    if not setting and sys.platform == "win32":
        import ctypes

        code = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        setting = locale.windows_locale.get(code, "")
    language = setting[:2].lower()
    return language if language in LANGUAGES else "en"


_language = system_language()


def get_language() -> str:
    """The language in use.

    Returns
    -------
    {"en", "es"}
        At first that of the variable ``SIMLIB_LANG``, or else the system's.

    Examples
    --------
    >>> import simlib
    >>> simlib.get_language() in ("en", "es")
    True
    """
    return _language


def set_language(language: str) -> None:
    """Write messages, worked solutions and figures in another language from now on.

    Parameters
    ----------
    language : {"en", "es"}
        English or Spanish. Python names and JSON keys stay English.

    Examples
    --------
    >>> import simlib
    >>> simlib.set_language("es")
    >>> simlib.randtests.mean([0.44, 0.81, 0.14]).title
    'Prueba de medias'
    >>> simlib.set_language("en")
    """
    global _language
    code = str(language).lower().replace("-", "_").partition("_")[0]
    if code not in LANGUAGES:
        raise InputError(_("There is no language {name!r}. Choose 'en' or 'es'.", name=language))
    _language = code


@contextmanager
def using_language(language: str) -> Iterator[None]:
    """Use another language inside a ``with`` block."""
    before = get_language()
    set_language(language)
    try:
        yield
    finally:
        set_language(before)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("simlib", LOCALE_FOLDER, [language], fallback=True)


def _(message: str, /, **values: object) -> str:
    """Translate ``message`` and fill in its ``{named}`` fields."""
    text = _catalogue(_language).gettext(message) if message else ""
    return text.format(**values) if values else text


def ngettext(singular: str, plural: str, n: int, /, **values: object) -> str:
    """Translate a message whose wording depends on a count, which fills the field ``{n}``."""
    return _catalogue(_language).ngettext(singular, plural, n).format(n=n, **values)


def N_(message: str) -> str:
    """Mark a constant for the catalogue; pass it to ``_`` when it is shown."""
    return message
