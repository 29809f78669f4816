"""A set of sheets, one for each student, and its key."""

from __future__ import annotations

import secrets
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from hashlib import sha256
from math import ceil

from simlib.core.blocks import Block, Heading, Paragraph, Table
from simlib.core.checks import one_of, probability, whole
from simlib.core.document import Document, Explained
from simlib.core.errors import InputError
from simlib.core.language import _, get_language
from simlib.course.worksheets import generating, integrating, testing
from simlib.course.worksheets.problem import Dice, Problem, Rules
from simlib.randtests import find_book

TOPICS = {
    "generate": generating.generate,
    "period": generating.period,
    "tests": testing.tests,
    "integral": integrating.integral,
}
USUAL_TESTS = ("mean", "chi_square", "runs_up_down")
MAX_VARIANTS = 500
MOST_COLUMNS = 10
ALPHAS = (0.001, 0.2)


@dataclass(frozen=True)
class Sheet(Explained):
    """One student's problems. It shows their statements."""

    number: int
    problems: tuple[Problem, ...]

    def blocks(self, *, solved: bool = False) -> Iterator[Block]:
        for place, problem in enumerate(self.problems, 1):
            yield Heading(f"{place}. {problem.title}")
            yield from problem.statement
            if solved:
                yield from problem.solution

    def key(self) -> Document:
        """Each statement, followed by its worked solution."""
        return Document(*self.blocks(solved=True))


@dataclass(frozen=True)
class Worksheets(Explained):
    """The sheets of a class. It shows their short answers."""

    sheets: tuple[Sheet, ...]
    seed: int
    options: str
    """The options of ``simlib worksheet`` that fix what is on each sheet."""

    @property
    def code(self) -> str:
        """A mark that sheets share with their key, and that does not show the seed."""
        return sha256(self.options.encode()).hexdigest()[:4].upper()

    def blocks(self) -> Iterator[Block]:
        command = f"simlib worksheet --variants {len(self.sheets)} {self.options}"
        yield Paragraph(_("To make these sheets again: {command}", command=command))
        answers = [
            {name: answer for problem in sheet.problems for name, answer in problem.answers.items()}
            for sheet in self.sheets
        ]
        yield Heading(_("Short answers"))
        if any(answer[-1] in "✓✗" for answer in answers[0].values()):
            yield Paragraph(_("A test's statistic is marked ✗ if H₀ is rejected, and ✓ if not."))
        names = list(answers[0])
        width = ceil(len(names) / ceil(len(names) / MOST_COLUMNS))
        for start in range(0, len(names), width):
            columns = names[start : start + width]
            rows = [[n, *(row[name] for name in columns)] for n, row in enumerate(answers, 1)]
            yield Table([_("Sheet"), *columns], rows, limit=MAX_VARIANTS)


def make_worksheets(
    variants: int = 30,
    *,
    seed: int | None = None,
    topics: str | Iterable[str] = tuple(TOPICS),
    tests: str | Iterable[str] = USUAL_TESTS,
    book: str | None = None,
    alpha: float = 0.05,
) -> Worksheets:
    """Different problems for each student, in the current language.

    A sheet depends on the seed and its own number, not on how many follow it. Of sheets 1 and 2,
    of 3 and 4, and so on, one has a sample that passes and the other a sample that fails.

    Parameters
    ----------
    variants : int, default 30
        How many sheets, up to 500.
    seed : int, optional
        By default a fresh one, which the result and its key record.
    topics : str or iterable of str
        Some of "generate", "period", "tests" and "integral", in the order wanted. By default all.
    tests : str or iterable of str
        Those to run on the printed sample. By default "mean", "chi_square" and "runs_up_down".
    book : str, optional
        The textbook whose conventions are followed.
    alpha : float, default 0.05
        The level of the tests, from 0.001 to 0.2.

    Returns
    -------
    Worksheets
        Its ``sheets``, for ``publish.save_worksheets``. It shows their short answers.

    Examples
    --------
    >>> sheets = make_worksheets(2, seed=7, topics="period").sheets
    >>> [problem.title for problem in sheets[1].problems]
    ['Find a period']
    """
    variants = whole(variants, "variants", low=1, high=MAX_VARIANTS)
    seed = secrets.randbelow(10**9) if seed is None else whole(seed, "seed", low=0, high=2**128)
    alpha = probability(alpha)
    if not ALPHAS[0] <= alpha <= ALPHAS[1]:
        message = _("On a worksheet, alpha must lie between {low} and {high}, not {value}.")
        raise InputError(message.format(low=ALPHAS[0], high=ALPHAS[1], value=alpha))
    chosen = _names(topics, "topics", TOPICS)
    rules = Rules(find_book(book), alpha, _names(tests, "tests", testing.OPTIONS))
    columns = [list(_problems(topic, variants, seed, rules)) for topic in chosen]
    sheets = (Sheet(n, problems) for n, problems in enumerate(zip(*columns, strict=True), 1))
    options = (
        f"--seed {seed} --topics {','.join(chosen)} --tests {','.join(rules.tests)} "
        f"--book {rules.book.key} --alpha {alpha} --lang {get_language()}"
    )
    return Worksheets(tuple(sheets), seed, options)


def _problems(topic: str, variants: int, seed: int, rules: Rules) -> Iterator[Problem]:
    used = set()
    for index in range(variants):
        pair, second = divmod(index, 2)
        sound = Dice(f"{seed}/{topic}/pair {pair}").between(0, 1) == second
        dice = Dice(f"{seed}/{topic}/sheet {index}")
        while (problem := TOPICS[topic](dice, rules, sound)).data in used:
            pass
        used.add(problem.data)
        yield problem


def _names(given: str | Iterable[str], name: str, known: Collection[str]) -> tuple[str, ...]:
    listed = given.split(",") if isinstance(given, str) else list(given)
    spelled = (str(item).strip().lower().replace("-", "_") for item in listed or [""])
    return tuple(dict.fromkeys(one_of(item, name, known) for item in spelled))
