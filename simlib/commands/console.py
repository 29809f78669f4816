"""What the commands share: a translated parser, typed options and output that any console takes."""

from __future__ import annotations

import argparse
import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import simlib  # Its packages load on first use, so that --help needs no NumPy.
from simlib.core.errors import InputError
from simlib.core.language import N_, _

if TYPE_CHECKING:
    from simlib.core.document import Explained

T = TypeVar("T")

PASSED, REJECTED, BAD_INPUT = 0, 1, 2

_STAND_INS = {
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "≡": "==", "−": "-", "–": "-", "—": "-",
    "×": "*", "·": "*", "±": "+/-", "√": "sqrt", "∞": "inf", "→": "->", "⇒": "=>", "∈": "in",
    "Σ": "sum", "∫": "integral", "✓": "[ok]", "✗": "[x]", "⁺": "+",
    "⁻": "-", "λ": "lambda", "¿": "", "¡": "", "«": '"', "»": '"', "“": '"', "”": '"', "’": "'",
    "\u0304": "_bar", "\u0302": "_hat", "ū": "u_bar", "⌊": "floor(", "⌋": ")", "½": "1/2",
}  # fmt: skip

_EXPONENT = re.compile("⁻?[⁰¹²³⁴-⁹ⁱʲᵈᵏⁿ]+")

# argparse's own complaints, and our wording of them.
_COMPLAINTS = {
    r"the following arguments are required: (?P<a>.*)": N_("this is missing: {a}"),
    r"one of the arguments (?P<a>.*) is required": N_("give one of these: {a}"),
    r"unrecognized arguments: (?P<a>.*)": N_("this is not an option of the command: {a}"),
    r"argument (?P<a>\S+): expected .*": N_("{a} needs a value"),
    r"argument (?P<a>\S+): invalid choice: (?P<b>.*) \(choose from (?P<c>.*)\)": N_(
        "{a} cannot be {b}; choose one of {c}"
    ),
    r"argument (?P<a>\S+): not allowed with argument (?P<b>.*)": N_("{a} cannot go with {b}"),
    r"ambiguous option: (?P<a>\S+) could match (?P<b>.*)": N_("{a} could be any of {b}"),
    r"argument (?P<a>\S+): ignored explicit argument .*": N_("{a} takes no value"),
    r"argument (?P<a>\S+): (?P<b>.*)": "{a}: {b}",
}


class Parser(argparse.ArgumentParser):
    """An argument parser whose own words are translated too."""

    def __init__(self, *, add_help: bool = True, **options: Any) -> None:
        super().__init__(add_help=False, **options)
        if add_help:
            self.add_argument("-h", "--help", action="help", help=_("show this help and exit"))

    def format_help(self) -> str:
        text = super().format_help().replace("usage: ", _("usage:").ljust(6) + " ", 1)
        text = text.replace("\npositional arguments:", "\n" + _("arguments:"), 1)
        return text.replace("\noptions:", "\n" + _("options:"), 1)

    def error(self, message: str) -> NoReturn:
        for pattern, wording in _COMPLAINTS.items():
            if found := re.fullmatch(pattern, message, re.DOTALL):
                message = _(wording, **found.groupdict())
                break
        advice = _("See '{command} --help'.", command=self.prog)
        self.exit(BAD_INPUT, f"{self.prog}: {message}\n{advice}\n")


def option_type(read: Callable[[str], T]) -> Callable[[str], T]:
    """Make a reader that raises :class:`InputError` fit for argparse's ``type=``."""

    def convert(text: str) -> T:
        try:
            return read(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from error

    return convert


@option_type
def integer(text: str) -> int:
    """The ``type=`` of an option that takes a whole number."""
    return simlib.formulas.read_integer(text, _("The value"))


@option_type
def number(text: str) -> float:
    """The ``type=`` of an option that takes any finite number."""
    return simlib.formulas.read_number(text, _("The value"))


def add_json_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--json``."""
    parser.add_argument("--json", action="store_true", help=_("write the result as JSON"))


def add_force_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--force``."""
    parser.add_argument("--force", action="store_true", help=_("replace what already exists"))


def show(result: Explained, *, as_json: bool = False) -> None:
    """Print a worked solution, as text or as JSON."""
    print(json.dumps(result.to_dict(), indent=2, allow_nan=False) if as_json else result)


def prepare_console() -> None:
    """Spell out the signs that the console's encoding lacks, instead of crashing on them."""
    codecs.register_error("simlib_spell", _spell)
    for name in ("stdout", "stderr"):
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="simlib_spell")
            if not codecs.lookup(stream.encoding).name.startswith("utf"):
                setattr(sys, name, _WholeExponents(stream))


class _WholeExponents:
    """A stream that writes 2²⁴ as 2^24 if it lacks any digit of the exponent.

    An error handler comes too late for this: Windows' code pages have ² and lack ⁴.
    """

    def __init__(self, stream: io.TextIOWrapper) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(_EXPONENT.sub(self._exponent, text))
        return len(text)

    def _exponent(self, found: re.Match[str]) -> str:
        try:
            found[0].encode(self._stream.encoding)
        except UnicodeEncodeError:
            return "^" + "".join(map(_stand_in, found[0]))
        return found[0]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def _stand_in(sign: str) -> str:
    if sign in _STAND_INS:
        return _STAND_INS[sign]
    if (name := unicodedata.name(sign, "")).startswith("GREEK"):
        return name.split()[-1].lower()
    return unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"
