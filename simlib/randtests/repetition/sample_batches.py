"""Cut a stream into samples, and test them here or on an executor."""

from __future__ import annotations

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from typing import Any, TypeAlias

import numpy as np

from simlib.core.checks import brief
from simlib.core.errors import InputError
from simlib.core.language import _, get_language, set_language
from simlib.core.samples import Floats, as_sample
from simlib.core.sources import RngLike, as_numpy, as_source, is_source
from simlib.randtests.repetition.batch_testing import BatchTest, Outcomes, accepts

Sampler: TypeAlias = Callable[..., Any]
"""``sampler(rng, n)`` makes one sample, with a NumPy Generator."""
Origin: TypeAlias = RngLike | Sampler
Draw: TypeAlias = Callable[[int, int], Floats]
"""``draw(rows, n)`` is the next ``rows`` samples."""

TABLE_VALUES = 2**18
"""About this many numbers are tested in one piece of work."""
LOOP_ROWS = 25
"""A test that is not vectorised gets at most this many samples in one piece of work."""
MAX_WAITING_VALUES = 2**24
"""At most about this many numbers wait for an executor at any time."""


def is_sampler(origin: object) -> bool:
    """Whether the samples come from a function, and not from a generator."""
    return callable(origin) and not is_source(origin)


def require_arguments(sampler: Sampler, count: int, form: str) -> None:
    """Refuse a function that cannot be called with ``count`` arguments."""
    if not accepts(sampler, count, {}):
        message = _("Here a source of samples must be a function of the form {form}.")
        raise InputError(message.format(form=form))


def drawer(origin: Any, rng: RngLike) -> Draw:
    """How to draw tables of samples from a generator, a seed or a sampler."""
    if is_sampler(origin):
        require_arguments(origin, 2, "f(rng, n)")
        engine = as_numpy(rng)
        return lambda rows, n: np.array([_sized(origin(engine, n), n) for _row in range(rows)])
    if not is_source(origin):
        raise InputError(
            _(
                "The samples must come from a generator, a whole-number seed or a function "
                "f(rng, n), not from {value}.",
                value=brief(origin),
            )
        )
    if rng is not None:
        raise InputError(_("rng is for a function f(rng, n). A generator has its own seed."))
    source = as_source(origin)
    return lambda rows, n: _sized(source.random(rows * n), rows * n).reshape(rows, n)


def _sized(values: object, n: int) -> Floats:
    sample = as_sample(values)
    if len(sample) != n:
        message = _("The source was asked for {n} numbers, and it gave {count}.")
        raise InputError(message.format(n=n, count=len(sample)))
    return sample.copy()  # The source may go on to overwrite its array.


def tables(draw: Draw, tester: BatchTest, n: int, replications: int) -> Iterator[Floats]:
    """Successive tables of samples. How they are cut does not depend on the workers."""
    rows = max(1, TABLE_VALUES // n)
    rows = rows if tester.vectorised else min(rows, LOOP_ROWS)
    for done in range(0, replications, rows):
        yield draw(min(rows, replications - done), n)


def outcomes(
    tester: BatchTest, work: Iterable[Floats], executor: Executor | None
) -> Iterator[Outcomes]:
    """The outcomes of each table, in order."""
    if executor is None:
        return map(tester, work)
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        message = _("executor must be a pool such as ThreadPoolExecutor(2), not {value}.")
        raise InputError(message.format(value=brief(executor)))
    if isinstance(executor, ProcessPoolExecutor):
        try:
            pickle.dumps(tester)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise _cannot_travel() from error
    return _spread(tester, work, executor)


def _spread(tester: BatchTest, work: Iterable[Floats], executor: Executor) -> Iterator[Outcomes]:
    waiting: deque[Future[Outcomes]] = deque()
    try:
        for table in work:
            waiting.append(_submit(executor, tester, table))
            if len(waiting) > np.clip(MAX_WAITING_VALUES // table.size, 2, 256):
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenExecutor as error:
        raise _cannot_travel() from error
    finally:
        for future in waiting:
            future.cancel()


def _submit(executor: Executor, tester: BatchTest, table: Floats) -> Future[Outcomes]:
    try:
        return executor.submit(_in_language, get_language(), tester, table)
    except RuntimeError as error:
        if "after shutdown" not in str(error):
            raise
        message = _("The executor is closed. Use it inside its with block, or make a new one.")
        raise InputError(message) from error


def _in_language(language: str, tester: BatchTest, table: Floats) -> Outcomes:
    """A new process starts in the system's language, and its errors must be in the caller's."""
    set_language(language)
    return tester(table)


def _cannot_travel() -> InputError:
    return InputError(
        _(
            "The test could not be run in another process. Define it with def in a .py file, and "
            "start a script's work under if __name__ == '__main__'. A ThreadPoolExecutor needs "
            "neither."
        )
    )
