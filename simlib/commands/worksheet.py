"""``simlib worksheet``: a different exercise sheet for each student, and the answer key."""

from __future__ import annotations

import argparse

from simlib.commands.console import add_force_option, integer, number
from simlib.commands.handouts import add_paper_option
from simlib.core.language import _, get_language, ngettext


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--variants", type=integer, default=30, metavar="N", help=_("how many sheets (default: 30)")
    )
    parser.add_argument(
        "--seed",
        type=integer,
        metavar=_("SEED"),
        help=_("the same seed gives the same sheets (default: a new one)"),
    )
    parser.add_argument(
        "--topics",
        default="generate,period,tests,integral",
        metavar=_("LIST"),
        help=_("some of generate,period,tests,integral (default: all)"),
    )
    parser.add_argument(
        "--tests",
        default="mean,chi_square,runs_up_down",
        metavar=_("LIST"),
        help=_("the tests to run on the sample (default: mean,chi_square,runs_up_down)"),
    )
    parser.add_argument(
        "--book",
        metavar=_("BOOK"),
        help=_("follow a textbook's conventions: garcia-dunna or banks"),
    )
    parser.add_argument(
        "--alpha",
        type=number,
        default=0.05,
        metavar=_("LEVEL"),
        help=_("the level of the tests (default: 0.05)"),
    )
    parser.add_argument(
        "--format",
        default="pdf",
        metavar=_("FORMAT"),
        help=_("html, pdf or html,pdf (default: pdf)"),
    )
    add_paper_option(parser)
    parser.add_argument(
        "--title", metavar=_("TEXT"), help=_("the name of the course, for the head of each sheet")
    )
    parser.add_argument(
        "--out",
        default="worksheets",
        metavar=_("DIR"),
        help=_("where to write (default: worksheets)"),
    )
    add_force_option(parser)


def run(args: argparse.Namespace) -> int:
    from simlib.course.worksheets import make_worksheets
    from simlib.publish import save_worksheets
    from simlib.publish.worksheets import NAMES

    worksheets = make_worksheets(
        args.variants,
        seed=args.seed,
        topics=args.topics,
        tests=args.tests,
        book=args.book,
        alpha=args.alpha,
    )
    files = save_worksheets(
        worksheets,
        args.out,
        formats=args.format,
        paper=args.paper,
        title=args.title,
        overwrite=args.force,
    )
    print(
        ngettext(
            "Made {n} sheet from the seed {seed}.",
            "Made {n} sheets from the seed {seed}.",
            len(worksheets.sheets),
            seed=worksheets.seed,
        )
    )
    key, together, _one = NAMES[get_language()]
    print(_("To print: {path}", path=", ".join(str(f) for f in files if f.stem == together)))
    print(_("One file for each student: {path}", path=files[-1].parent))
    print(_("For you alone: {path}", path=", ".join(str(f) for f in files if f.stem == key)))
    return 0
