"""``simlib crush``: the SmallCrush battery on a generator or on a file of numbers."""

from __future__ import annotations

import argparse
import os.path
import re
from pathlib import Path

from simlib.commands.console import PASSED, REJECTED, add_json_option, integer, show
from simlib.commands.generator_options import read_generator
from simlib.core.errors import InputError
from simlib.core.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        metavar=_("SOURCE"),
        help=_(
            'a name such as minstd, a text in quotes such as "lcg a=16807 m=2^31-1 seed=1", a '
            "saved .json generator, or a file of 228 million numbers (one on each line, or .npy)"
        ),
    )
    parser.add_argument(
        "--modulus",
        type=integer,
        metavar="M",
        help=_("the file holds whole numbers, to be divided by M"),
    )
    parser.add_argument(
        "--binary",
        choices=("uint32", "uint64", "float64"),
        help=_("the file holds raw little-endian numbers of this type"),
    )
    parser.add_argument(
        "--details", action="store_true", help=_("show the working of every statistic")
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    from simlib.commands.number_stream import open_numbers
    from simlib.randtests import small_crush

    if args.source.lower().endswith((".bin", ".raw")) and not args.binary:
        raise InputError(_("Say what a raw file holds, with --binary uint32, uint64 or float64."))
    if _names_numbers(args.source):
        with open_numbers(Path(args.source), modulus=args.modulus, binary=args.binary) as numbers:
            result = small_crush(numbers)
    elif args.modulus is not None or args.binary:
        raise InputError(_("--modulus and --binary describe a file of numbers, not a generator."))
    else:
        result = small_crush(read_generator(args.source))
    show(result, as_json=args.json)
    if args.details and not args.json:
        for statistic in result.results:
            print(f"\n{statistic}")
    return PASSED if result.passed else REJECTED


def _names_numbers(text: str) -> bool:
    """Whether the text is the path of a file of numbers, or is meant as one."""
    if text.lower().endswith(".json"):
        return False
    has_extension = bool(re.search(r"\.[a-z]{3,4}$", text.lower()))
    return has_extension or os.path.isfile(text)  # noqa: PTH113  (Path raises on a long text)
