"""What ``simlib integrate`` and ``simlib sum`` share."""

from __future__ import annotations

import argparse
import re
from typing import TYPE_CHECKING

from simlib.commands import console
from simlib.commands.generator_options import read_generator
from simlib.core.errors import InputError
from simlib.core.language import _

if TYPE_CHECKING:
    from simlib.core.sources import RngLike
    from simlib.montecarlo import Estimate


def add_sampling_options(parser: argparse.ArgumentParser) -> None:
    """Add the size of the sample, its source and ``--json``. Call this last."""
    parser.add_argument(
        "-n", "--n", type=console.integer, default=100_000, help=_("points (default: 100000)")
    )
    parser.add_argument(
        "--generator",
        metavar=_("GENERATOR"),
        help=_("a name, a text in quotes or a saved .json file (default: NumPy's PCG64)"),
    )
    parser.add_argument(
        "--seed",
        type=console.integer,
        metavar=_("SEED"),
        help=_("a seed, so that the run can be repeated"),
    )
    console.add_json_option(parser)
    parser.epilog = _(
        "Exit status: 0 for an estimate, 1 for one that cannot be trusted, 2 for bad input."
    )
    # argparse takes -2 for a value, but -inf, -pi and -x^2 for options. Widen its pattern.
    parser._negative_number_matcher = re.compile(r"-[^-]")


def read_source(args: argparse.Namespace) -> RngLike:
    """The generator that ``--generator`` and ``--seed`` describe."""
    if args.seed is not None and args.seed < 0:
        raise InputError(_("The seed cannot be negative."))
    if args.generator is None:
        return None if args.seed is None else int(args.seed)
    if args.seed is None:
        return read_generator(args.generator)
    if args.generator.lower().endswith(".json") or "seed" in args.generator.lower():
        raise InputError(_("This generator already has its seed. Leave out --seed."))
    return read_generator(f"{args.generator} seed={args.seed}")


def read_pairs(limits: list[str]) -> tuple[list[str], list[str]]:
    """The lower limits and the upper ones, from a row of pairs."""
    if len(limits) % 2:
        raise InputError(
            _("Give two limits for each variable, the lower first, such as: 0 1, or: 1 inf.")
        )
    return limits[::2], limits[1::2]


def report(estimate: Estimate, args: argparse.Namespace) -> int:
    """Print the worked solution and return the exit status."""
    console.show(estimate, as_json=args.json)
    return console.PASSED if estimate.reliable else console.REJECTED
