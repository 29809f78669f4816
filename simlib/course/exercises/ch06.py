"""Judges of the exercises of chapter 6."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong
from simlib.montecarlo import Estimate


@exercise("6.1")
def five_draws(answer: object) -> Feedback:
    p = np.array([0.4, 0.3, 0.2, 0.1])
    k = 1 + p.cumsum().searchsorted([0.62, 0.05, 0.93, 0.38, 0.71], side="right")
    slips = [
        (np.mean(1 / k), _("Divide each term by its probability before you average.")),
        (np.mean(4 / k), _("The factor 4 is right only when all four terms are equally likely.")),
        (np.sum(1 / k / p[k - 1]), _("That is the total of the five values. Take their mean.")),
        (np.sum(1 / np.arange(1, 5)), _("That is the exact sum, not the estimate.")),
    ]
    return compare(answer, np.mean(1 / k / p[k - 1]), tolerance=0.005, slips=slips)


@exercise("6.2")
def best_table(answer: object) -> Feedback:
    g = np.array([6, -3, 2, -1])
    slips = [
        (g / g.sum(), _("A probability cannot be negative. Use the size of each term.")),
        (g**2 / np.sum(g**2), _("The best law follows |g|, not its square.")),
        (np.abs(g), _("Divide by the total, so that the probabilities add up to 1.")),
    ]
    return compare(answer, np.abs(g) / np.abs(g).sum(), tolerance=0.001, slips=slips)


@exercise("6.3")
def heavy_tailed_draw(answer: object) -> Feedback:
    drawn = np.array([call(answer, (i + 0.5) / 5000) for i in range(5000)], dtype=float)
    for k in np.union1d(np.arange(31), drawn.round()).tolist():
        share, wanted = np.mean(drawn == k), 1 / k / (k + 1) if k > 0 else 0
        if abs(share - wanted) > 0.0005:
            return wrong(
                _(
                    "Your function gives k = {k} with probability {share:.4f}, not {wanted:.4f}.",
                    k=f"{k:g}",
                    share=share,
                    wanted=wanted,
                )
            )
    return right()


@exercise("6.4")
def edge_of_the_variance(answer: object) -> Feedback:
    ratio = 2 / 3
    slips = [
        (1 - ratio, _("That q gives zero variance. The variance stays finite some way beyond it.")),
        (ratio**2, _("That is the limit for 1 − q.")),
    ]
    return compare(answer, 1 - ratio**2, tolerance=0.001, slips=slips)


@exercise("6.5")
def in_pairs(answer: object) -> Feedback:
    for j in (1, 2, 3, 50):
        truth = sum((-1) ** (k + 1) / k for k in (2 * j - 1, 2 * j))
        if not math.isclose(found := float(call(answer, j)), truth, rel_tol=1e-6):
            return wrong(
                _(
                    "Pair {j} holds the terms {first} and {second}, which add up to {truth:.6f}, "
                    "not {found:.6f}.",
                    j=j,
                    first=2 * j - 1,
                    second=2 * j,
                    truth=truth,
                    found=found,
                )
            )
    return right()


@exercise("6.6")
def lowest_terms(answer: object) -> Feedback:
    answer = answer.value if isinstance(answer, Estimate) else answer
    size = 10**5
    truth = coprime_pairs(size)
    if compare(answer, truth / size**2, tolerance=0.01).status == "right":
        return wrong(_("That is the share of such pairs. Multiply it by the number of pairs."))
    return compare(answer, truth, tolerance=0.01 * truth)


@cache
def coprime_pairs(size: int) -> int:
    """All pairs up to ``size``, less those whose greatest common divisor is 2, 3, …"""
    quotients, counts = np.unique(size // np.arange(2, size + 1), return_counts=True)
    return size**2 - sum(
        int(count) * coprime_pairs(int(quotient))
        for quotient, count in zip(quotients, counts, strict=True)
    )
