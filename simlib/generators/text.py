"""A generator from one short text, such as ``lcg a=5 c=3 m=16 seed=7``."""

from __future__ import annotations

import inspect
import re
import unicodedata
from collections.abc import Callable
from typing import Any

from simlib.core.checks import brief, one_of, read_integer
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.generators.base import Generator
from simlib.generators.catalogue import CATALOGUE, DEFAULT_SEED, FAMILIES, look_up
from simlib.generators.combined import Combined
from simlib.generators.middle import MiddleDigits

BOOKS = {
    "garcia-dunna": {"divisor": "m-1", "padding": "even"},
    "banks": {"divisor": "m", "padding": "double"},
}
MAX_LENGTH = 20_000

_WORDS = ("divisor", "padding")
_LISTS = ("seeds", "coefficients", "taps")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_OPTION = re.compile(r"(?<!\w)([A-Za-z]\w*) ?=")
_PADDED = re.compile(r"(?<=[=,(\[ ])0[0-9]+\b")
# A plus sign combines generators if a name follows it; otherwise it is part of a number.
_PLUS = re.compile(rf"\+ ?(?=[A-Za-z]|(?:{'|'.join(CATALOGUE)})\b)")


def parse(text: str, *, book: str | None = None) -> Generator:
    """Build a generator from its short text: a family or a name, and then its options.

    Parameters
    ----------
    text : str
        Numbers may be written like ``2^31-1``, and lists with commas. ``skip=k`` jumps k steps
        ahead, and ``+`` between two generators combines them.
    book : {"garcia-dunna", "banks"}, optional
        Follow this textbook's conventions wherever the text does not choose.

    Examples
    --------
    >>> parse("lcg a=5 c=3 m=2^4 seed=7")
    LCG(a=5, c=3, m=16, seed=7)
    >>> parse("randu seed=1")
    LCG(a=65539, c=0, m=2147483648, seed=1)
    >>> parse("middle-square seed=5735", book="garcia-dunna").spec
    'middle-square seed=5735 digits=4 padding=even'
    """
    conventions = {} if book is None else _conventions(book)
    if not isinstance(text, str) or not text.strip() or len(text) > MAX_LENGTH:
        raise InputError(
            _(
                "Write a generator as a short text, such as 'lcg a=5 c=3 m=16 seed=7' or "
                "'minstd', not {value}.",
                value=brief(text),
            )
        )
    pieces = _PLUS.split(" ".join(text.split()))
    parts = [_parse_one(piece.strip(), conventions) for piece in pieces]
    return parts[0] if len(parts) == 1 else Combined(*parts)


def build(name: str, maker: Callable[..., Generator], options: dict[str, Any]) -> Generator:
    """Call ``maker``, with a clear message if an option is unknown or missing."""
    accepted = _options_of(maker)
    for option in options:
        if option not in accepted:
            message = _("{name} has no option {option}. Its options are: {options}.")
            raise InputError(
                message.format(name=name, option=brief(option), options=", ".join(accepted))
            )
    if missing := [key for key, needed in accepted.items() if needed and key not in options]:
        message = _("{name} needs a value for: {missing}. Write each as name=value.")
        raise InputError(message.format(name=name, missing=", ".join(missing)))
    return maker(**options)


def _options_of(maker: Callable[..., Generator]) -> dict[str, bool]:
    """Each option, and whether it is required. A named generator's constants are not options."""
    fixed = getattr(maker, "keywords", {})
    found = inspect.signature(maker).parameters
    constants = {*fixed, "c"} if fixed else set()
    return {key: p.default is p.empty for key, p in found.items() if key not in constants}


def _conventions(book: object) -> dict[str, str]:
    """A book may be named with its accents and capitals, as in "García Dunna"."""
    plain = unicodedata.normalize("NFKD", str(book)).encode("ascii", "ignore").decode()
    name = re.sub(r"[\s_]+", "-", plain.lower().strip()).removesuffix("-et-al.")
    return BOOKS[one_of(name if name in BOOKS else book, "book", BOOKS)]


def _parse_one(text: str, conventions: dict[str, str]) -> Generator:
    if call := re.fullmatch(r"([^=(]*)\((.*)\)", text):
        text = f"{call[1]} {call[2]}"
    head, *pairs = _OPTION.split(text)
    if not head or re.search(r"[\s:,]\d", head):
        raise InputError(
            _(
                "Start with the family, and write each option as name=value: "
                "'lcg a=5 c=3 m=16 seed=7'."
            )
        )
    name = look_up(head.strip(" :,"), {**FAMILIES, **CATALOGUE})
    options: dict[str, Any] = {}
    for key, value in zip(map(str.lower, pairs[::2]), pairs[1::2], strict=True):
        if key in options:
            raise InputError(_("{name} is given twice. Keep one.", name=key))
        if name == "shift-register" and re.fullmatch(r"0[01]+", value.strip(" ,;")):
            raise InputError(_("Write bits with 0b in front, as in seed=0b0011."))
        options[key] = _read(key, value.strip(" ,;"))
    if issubclass(FAMILIES.get(name, Generator), MiddleDigits):
        padded = max(map(len, _PADDED.findall(text)), default=0)
        if padded > 4:  # The seed 012345 has six digits.
            options.setdefault("digits", padded)
    skip = options.pop("skip", 0)
    maker: Callable[..., Generator]
    if name in CATALOGUE and not (name in FAMILIES and "seeds" in options):
        maker, options = CATALOGUE[name].build, {"seed": DEFAULT_SEED, **options}
    else:
        maker = FAMILIES[name]
    defaults = {key: value for key, value in conventions.items() if key in _options_of(maker)}
    return build(name, maker, {**defaults, **options}).jumped(skip)


def _read(key: str, value: str) -> Any:
    if key in _WORDS:
        return value.strip("'\"").replace(" ", "").replace("−", "-").lower()
    if re.search(r"\d \d", value):  # Is "100 200" one number or two?
        message = _("In {name}, write numbers without spaces, and separate a list with commas.")
        raise InputError(message.format(name=key))
    if key in _LISTS:
        items = value[1:-1] if value[:1] + value[-1:] in ("()", "[]") else value
        return tuple(_integer(item, key) for item in items.strip(" ,").split(","))
    if key == "seed" and "," in value:
        raise InputError(
            _("Write one seed without commas. A generator that has several takes seeds=1,2,3.")
        )
    return _integer(value, key)


def _integer(text: str, name: str) -> int:
    if re.fullmatch(r"0b[01]+|0x[0-9a-fA-F]+", text.strip()):
        return int(text, 0)
    powers = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0].translate(_LOWERED), text)
    return read_integer(powers.replace("−", "-"), name)
