"""A look at the terms of a sum themselves, for faults that no sample can show."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from simlib.core.language import N_
from simlib.core.samples import Floats
from simlib.montecarlo.estimation.averaging import Plain
from simlib.montecarlo.estimation.index_laws import Uniform
from simlib.montecarlo.estimation.reliability.sample_values import Remark

if TYPE_CHECKING:
    from simlib.montecarlo.estimation.sum_as_mean import Sum

SURVEYED = 1024
"""About so many terms are examined from the start of the sum."""


def survey(problem: Sum, method: Plain, value: float, error: float) -> Iterator[Remark]:
    """The first fault found, if any, and a word on limits that were left to the law."""
    drawn = problem.draw(method.first)[0]
    low, high = np.array(problem.limits).T[:, :, None]
    drawn = np.clip(drawn, low, high)
    k = _first_terms(problem, drawn)
    g, log_p = np.nan_to_num(problem.g.values(k), nan=np.inf), problem.logs(k)
    fault = (
        _missing_support(problem, k, g, log_p)
        or _undefined_term(problem, k, g)
        or _far_terms(problem, drawn[:, 0])
        or _unseen_terms(problem, k, g, np.exp(log_p), method.n, value, error)
        or _coarse_generator(problem, method)
    )
    yield from filter(None, [fault, _limit_from_the_law(problem, drawn[:, 0])])


def _first_terms(problem: Sum, drawn: Floats) -> Floats:
    """A block of terms at the start, and lines across the ends of the law's support."""
    if problem.listed is not None:
        return problem.listed
    side = int(SURVEYED ** (1 / len(drawn)) + 1e-9)
    starts = [a if a > -math.inf else min(b - side + 1, -(side // 2)) for a, b in problem.limits]
    block = np.indices([side] * len(starts)) if side > 1 else np.zeros(len(starts))
    parts = [block.reshape(len(starts), -1) + np.array(starts)[:, None]]
    for j, ends in enumerate(np.hstack([problem.support, problem.limits])):
        near = [end + np.arange(-4, 5) for end in ends if abs(end) <= problem.g.reach]
        parts += [_line(point, j, row) for point in drawn.T for row in near]
        missed = np.array(problem.support[j]) + np.array([-1, 1])
        parts.append(_line(drawn[:, 0], j, missed[np.isfinite(missed)]))
    k = np.unique(np.concatenate(parts, axis=1), axis=1)
    return k[:, problem.within(k)]


def _line(point: Floats, j: int, values: Floats) -> Floats:
    """Copies of a point, in which index j runs through some values."""
    k = np.repeat(point[:, None], len(values), axis=1)
    k[j] = values
    return k


_MISSING = N_(
    "The law never draws {point}, where the term is not 0. That part of the sum is left out, "
    "however many terms are drawn. Choose a law that covers the whole range."
)


def _missing_support(problem: Sum, k: Floats, g: Floats, log_p: Floats) -> Remark | None:
    # A probability that merely underflows is left to the check on unseen terms.
    low, high = np.array(problem.support).T[:, :, None]
    outside = ((k < low) | (k > high)).any(axis=0)
    missed = (log_p == -np.inf) & (g != 0) & (outside | (np.abs(g) > 1e-100) & np.isfinite(g))
    if missed.any():
        return Remark(_MISSING, {"point": problem.g.point(k[:, missed.argmax()])})
    return None


def _undefined_term(problem: Sum, k: Floats, g: Floats) -> Remark | None:
    """A Python function may overflow far out, so only a formula's word is taken for it."""
    undefined = ~(np.abs(g) < np.finfo(float).max)
    if problem.g.tex and undefined.any():
        message = N_(
            "The term has no finite value at {point}, so neither has the sum, although that term "
            "was not drawn."
        )
        return Remark(message, {"point": problem.g.point(k[:, undefined.argmax()])})
    return None


def _far_terms(problem: Sum, point: Floats) -> Remark | None:
    """Σ t(k) diverges if k·t(k) does not fall. Try t = |g|, and t = g²/p for the variance."""
    doublings = 2.0 ** np.arange(4, problem.g.reach.bit_length())
    distance = doublings[:, None] + np.arange(12)  # A dozen at each, for terms that oscillate.
    for j, ends in enumerate(problem.limits):
        for direction in (np.sign(end) for end in ends if math.isinf(end)):
            k = _line(point, j, point[j] + direction * distance.ravel())
            log_g, log_p = problem.g.logs(k), problem.logs(k)
            known = np.isfinite(log_g)
            if _never_falls(np.where(known, log_g, -np.inf), distance):
                return Remark(
                    N_(
                        "The terms fall too slowly: the sum of their absolute values diverges, so "
                        "no law can make the estimate settle. If the signs alternate, add the "
                        "terms in pairs first."
                    )
                )
            known &= np.isfinite(log_p)
            if _never_falls(np.where(known, 2 * log_g - log_p, -np.inf), distance):
                return Remark(
                    N_(
                        "The law's tail is too light for these terms: the sum of g²/p diverges, "
                        "so the variance is infinite and the standard error means nothing. Choose "
                        "a law whose probabilities fall no faster than the terms."
                    )
                )
    return None


def _never_falls(logs: Floats, distance: Floats) -> bool:
    """Judge by the last three doublings at which the terms could be computed."""
    level = (logs.reshape(distance.shape) + np.log(distance)).max(axis=1)
    last = level[np.isfinite(level)][-3:]
    vanished = not np.isfinite(level[-1]) and (not last.size or last[-1] < 100)
    return len(last) == 3 and not vanished and bool((np.diff(last) > -0.005).all())


def _unseen_terms(
    problem: Sum, k: Floats, g: Floats, p: Floats, n: int, value: float, error: float
) -> Remark | None:
    """The terms with the largest g/p, which together are drawn less than half a time on average."""
    excess = np.where(np.abs(g) < np.finfo(float).max, g - value * p, 0)
    order = np.argsort(-np.nan_to_num(np.abs(excess) / p))
    rare = order[n * p[order].cumsum() < 0.5]
    if abs(excess[rare].sum()) > error + 1e-9 * abs(value):
        message = N_(
            "Some terms that matter, such as the one at {point}, are too unlikely to turn up in "
            "{n} draws, and together they are worth more than the standard error. Choose a law "
            "that follows the size of the terms."
        )
        largest = rare[np.abs(excess[rare]).argmax()]
        return Remark(message, {"point": problem.g.point(k[:, largest]), "n": n})
    return None


def _coarse_generator(problem: Sum, method: Plain) -> Remark | None:
    count = max((law.count for law in problem.laws if isinstance(law, Uniform)), default=0)
    if count > (period := method.uniforms.period or math.inf):
        message = N_(
            "The sum has {count} terms, but a generator of period {period} cannot reach them all. "
            "Use a generator with a longer period."
        )
        return Remark(message, {"count": int(count), "period": period})
    return None


def _limit_from_the_law(problem: Sum, point: Floats) -> Remark | None:
    """A geometric law starts at 1: say so if the term at 0, which the reader may want, is not 0."""
    for j, ((start, stop), (low, high)) in enumerate(
        zip(problem.ends, problem.limits, strict=True)
    ):
        beside = [low - 1] * (start is None and low > 0) + [high + 1] * (stop is None)
        k = _line(point, j, np.array([x for x in beside if abs(x) <= problem.g.reach]))
        g = problem.g.values(k)
        if (counts := np.isfinite(g) & (g != 0)).any():
            message = N_(
                "The sum runs only over the values that the law takes, so the term at {point} is "
                "not part of it. If you meant another range, give its first and last index."
            )
            return Remark(message, {"point": problem.g.point(k[:, counts.argmax()])}, doubt=False)
    return None
