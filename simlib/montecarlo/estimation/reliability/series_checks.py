"""A look at the terms of a sum themselves, for faults that no sample can show."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from simlib.core.language import N_
from simlib.core.samples import Floats
from simlib.montecarlo.estimation.index_laws import Uniform
from simlib.montecarlo.estimation.reliability.finite_differences import (
    is_slow,
    line,
    on_a_line,
    quietly,
)
from simlib.montecarlo.estimation.reliability.formula_parts import jump_markers, pole_markers
from simlib.montecarlo.estimation.reliability.growth_order import NODES, Approach
from simlib.montecarlo.estimation.reliability.remarks import Remark
from simlib.montecarlo.estimation.reliability.zero_error import NOT_CONSTANT, unseen_variance
from simlib.montecarlo.estimation.sampling_loop import Plain
from simlib.montecarlo.estimation.sum_as_mean import Sum

FIRST = 1024
"""About so many terms are examined from the start of the sum."""
_RUN = np.arange(12)
"""Far out, so many consecutive terms are taken together, in case they oscillate."""


class SeriesChecks:
    """The checks of a sum."""

    def __init__(self, problem: Sum, method: Plain, value: float, error: float) -> None:
        self.problem, self.method, self.value, self.error = problem, method, value, error
        low, high = np.array(problem.limits).T[:, :, None]
        drawn = np.clip(problem.draw(method.first)[0], low, high)
        self.base = drawn[:, 0]
        self.first = _first_terms(problem, drawn)
        self.k = np.unique(np.hstack([self.first, *self.spikes]), axis=1)
        self.g = quietly(problem.g.values, self.k)

    def faults(self) -> Iterator[Remark]:
        """The first fault found, if any, and a word on limits that were left to the law."""
        problem = self.problem
        fault = (
            _missing_support(problem, self.first)
            or _undefined_term(problem, self.k, self.g)
            or _far_terms(problem, self.base, self.reach)
            or self._unseen_terms()
            or _coarse_generator(problem, self.method)
        )
        yield from filter(None, [fault, _limit_from_the_law(problem, self.base)])

    def _unseen_terms(self) -> Remark | None:
        """The terms with the largest g/p, which together are drawn under half a time on average."""
        p, n = np.exp(self.problem.logs(self.k)), self.method.n
        excess = np.where(np.isfinite(self.g), self.g - self.value * p, 0)
        order = np.argsort(-np.nan_to_num(np.abs(excess) / p))
        rare = order[n * p[order].cumsum() < 0.5]
        if abs(excess[rare].sum()) > self.error + 1e-9 * abs(self.value):
            largest = rare[np.abs(excess[rare]).argmax()]
            return Remark(_UNSEEN, {"point": self.problem.g.point(self.k[:, largest]), "n": n})
        return None

    def missed(self) -> Iterator[Remark]:
        """Terms that differ from the rest, though the sample has few of them or none."""
        problem, k, g = self.problem, self.k, self.g
        n, value, error = self.method.n, self.value, self.error
        if error * math.sqrt(n) <= problem.rounding * abs(value):
            if problem.listed is None:
                k = np.hstack([k, _block(problem, min(self.reach, 2**17))])
                g = quietly(problem.g.values, k)
            p = np.exp(problem.logs(k))
            excess = np.where(np.isfinite(g), np.abs(g - value * p), 0)
            if (differs := excess > abs(value) * np.maximum(1e-6 * p, 1e-12)).any():
                yield Remark(NOT_CONSTANT, {"point": problem.g.point(k[:, differs.argmax()])})
        elif len(k) == 1 and self.spikes:
            p = np.exp(problem.logs(k))
            deviation = np.where(np.isfinite(g), (g / p - value) / error, 0)
            stands_for = np.minimum(
                np.diff(k[0], append=k[0, -1] + 1), np.diff(k[0], prepend=k[0, 0] - 1)
            )
            if unseen_variance(deviation, p * stands_for, n) > 3**2:
                worst = np.nan_to_num(deviation**2 * p * stands_for, posinf=0).argmax()
                yield Remark(_UNSEEN, {"point": problem.g.point(k[:, worst]), "n": n})

    def levels_off(self) -> bool:
        """The largest term of a sum is not looked for."""
        return False

    @cached_property
    def reach(self) -> int:
        """How far out the terms may be examined. A term with k! in it soon takes hours."""
        g = self.problem.g
        if g.tex:
            return 2**52
        quietly(g.values, self.base[:, None])  # That shows whether it takes arrays.
        reach, (low, high) = g.reach, np.array(self.problem.limits).T
        while reach < 2**30:
            far = np.clip(np.where(high > 2 * reach, 2 * reach, -2 * reach), low, high)
            if is_slow(g.values, far):
                break
            reach *= 2
        return reach

    @cached_property
    def spikes(self) -> list[Floats]:
        """Terms at, and ever further from, each pole or jump along the lines through one term."""
        problem, g, found = self.problem, self.problem.g, []
        away = np.unique(np.round(2 ** np.arange(-2, 40, 0.25)))
        for j, (low, high) in enumerate(problem.limits if problem.listed is None else ()):
            ends = np.array([max(low, -self.reach), min(high, self.reach)])
            if ends[1] - ends[0] < 8:
                continue
            for marker in [*pole_markers(g), *jump_markers(g)] if g.tex else [g]:
                for centre in on_a_line(marker.values, self.base, j, ends, 32, whole=True):
                    k = centre + np.append(-away, away)
                    found.append(line(self.base, j, k[(ends[0] <= k) & (k <= ends[1])]))
        return found


def _block(problem: Sum, count: int) -> Floats:
    """About ``count`` terms from the start of the sum."""
    side = int(count ** (1 / len(problem.limits)) + 1e-9)
    starts = [a if a > -math.inf else min(b - side + 1, -(side // 2)) for a, b in problem.limits]
    block = np.indices([side] * len(starts)) if side > 1 else np.zeros(len(starts))
    k = block.reshape(len(starts), -1) + np.array(starts)[:, None]
    return np.asarray(k[:, problem.within(k)])


def _first_terms(problem: Sum, drawn: Floats) -> Floats:
    """A block of terms at the start, and lines across the ends of the law's support."""
    if problem.listed is not None:
        return problem.listed
    parts = [_block(problem, FIRST)]
    for j, ends in enumerate(np.hstack([problem.support, problem.limits])):
        near = [end + np.arange(-4, 5) for end in ends if abs(end) <= problem.g.reach]
        parts += [line(point, j, row) for point in drawn.T for row in near]
        missed = np.array(problem.support[j]) + np.array([-1, 1])
        parts.append(line(drawn[:, 0], j, missed[np.isfinite(missed)]))
    k = np.unique(np.concatenate(parts, axis=1), axis=1)
    return k[:, problem.within(k)]


_MISSING = N_(
    "The law never draws {point}, where the term is not 0. That part of the sum is left out, "
    "however many terms are drawn. Choose a law that covers the whole range."
)


def _missing_support(problem: Sum, k: Floats) -> Remark | None:
    g, log_p = quietly(problem.g.values, k), problem.logs(k)
    # A probability that merely underflows is left to the check on unseen terms.
    low, high = np.array(problem.support).T[:, :, None]
    outside = ((k < low) | (k > high)).any(axis=0)
    missed = (log_p == -np.inf) & (g != 0) & (outside | (np.abs(g) > 1e-100) & np.isfinite(g))
    if missed.any():
        return Remark(_MISSING, {"point": problem.g.point(k[:, missed.argmax()])})
    return None


def _undefined_term(problem: Sum, k: Floats, g: Floats) -> Remark | None:
    """A Python function may overflow far out, so there only a term between two others counts."""
    undefined = ~np.isfinite(g)
    if not problem.g.tex and undefined.any():
        after = k[:, undefined] + np.arange(1, len(k) + 1)[:, None] * 3
        outwards = np.where(k[:, undefined] < 0, 2 * k[:, undefined] - after, after)
        undefined[undefined] = np.isfinite(quietly(problem.g.values, outwards))
    if undefined.any():
        message = N_(
            "The term has no finite value at {point}, so neither has the sum, although that term "
            "was not drawn."
        )
        return Remark(message, {"point": problem.g.point(k[:, undefined.argmax()])})
    return None


_UNSEEN = N_(
    "Some terms that matter, such as the one at {point}, are too unlikely to turn up in "
    "{n} draws, and together they are worth more than the standard error. Choose a law "
    "that follows the size of the terms."
)
_DIVERGES = N_(
    "The terms fall too slowly: the sum of their absolute values diverges, so "
    "no law can make the estimate settle. If the signs alternate, add the "
    "terms in pairs first."
)
_LIGHT_TAIL = N_(
    "The law's tail is too light for these terms: the sum of g²/p diverges, "
    "so the variance is infinite and the standard error means nothing. Choose "
    "a law whose probabilities fall no faster than the terms."
)


def _far_terms(problem: Sum, point: Floats, reach: int) -> Remark | None:
    """Follow each index to infinity, and all of them together."""
    infinite = np.isinf(problem.limits)
    signs = np.array([-1, 1]) * infinite
    ways = [
        sign * axis
        for axis, pair in zip(np.eye(len(point)), signs, strict=True)
        for sign in pair
        if sign
    ]
    if infinite.any(axis=1).sum() > 1:
        ways.append(np.where(infinite[:, 1], 1, signs[:, 0]) * (1 + np.arange(len(point)) % 2))
    far = np.round(2.0 ** np.arange(4, reach.bit_length() - 2)[:, None] * NODES)[..., None]
    found = []
    for way in ways:
        start = np.where(
            way * point > 0, np.array(problem.limits)[range(len(point)), (way < 0) * 1], point
        )
        start = np.where(np.isfinite(start), start, 0)
        k = start[:, None, None, None] + way[:, None, None, None] * (far + _RUN)
        count = int(np.count_nonzero(way))
        log_p = problem.logs(k.reshape(len(k), -1)).reshape(k.shape[1:])
        orders = Approach(k, 2 * count * np.log(far + 0 * _RUN), -log_p).orders(problem.g)
        found.append(orders.over(count))
    if any(orders.diverges for orders in found):
        return Remark(_DIVERGES)
    return Remark(_LIGHT_TAIL) if any(orders.harmful for orders in found) else None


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
        k = line(point, j, np.array([x for x in beside if abs(x) <= problem.g.reach]))
        g = problem.g.values(k)
        if (counts := np.isfinite(g) & (g != 0)).any():
            message = N_(
                "The sum runs only over the values that the law takes, so the term at {point} is "
                "not part of it. If you meant another range, give its first and last index."
            )
            return Remark(message, {"point": problem.g.point(k[:, counts.argmax()])}, doubt=False)
    return None
