"""The judges of chapter 8."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from simlib import generators, randtests
from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong


@exercise("8.1")
def interval_of_a_rate(answer: object) -> Feedback:
    rate, samples = 28 / 400, 400

    def around(margin: float) -> list[float]:
        return [rate - margin, rate + margin]

    error = math.sqrt(rate * (1 - rate) / samples)
    truth = around(1.96 * error)
    by_size = around(1.96 * math.sqrt(rate * (1 - rate) / 50))
    slips = [
        (around(error), _("That is one standard error on each side. Multiply it by 1.96.")),
        (by_size, _("Divide by the number of samples, not by the size of each.")),
    ]
    for percent in (truth, np.round(truth, 3)):
        if compare(answer, 100 * np.array(percent), tolerance=0.1).status == "right":
            return wrong(_("Those are percentages. Write them as fractions: 5 % is 0.05."))
    comment = _("The interval contains 0.05, so the test has not been shown to be at fault.")
    return compare(answer, truth, tolerance=0.001, slips=slips, comment=comment)


@exercise("8.2")
def rejections_by_holm(answer: object) -> Feedback:
    p = np.array([0.030, 0.004, 0.020, 0.012, 0.045])
    thresholds = 0.05 / np.arange(len(p), 0, -1)
    slips = [
        (np.sum(p < 0.05), _("That is every p-value below 0.05, without any correction.")),
        (np.sum(p < 0.05 / len(p)), _("That is Bonferroni's rule. Holm's threshold keeps rising.")),
        (
            np.sum(np.sort(p) < thresholds),
            _("Stop at the first p-value that misses its threshold."),
        ),
    ]
    return compare(answer, np.sum(randtests.holm(p) < 0.05), slips=slips)


@exercise("8.3")
def repeated_spacings(answer: object) -> Feedback:
    days = np.sort([41, 5, 23, 50, 14, 29, 56, 35])
    spacings = np.diff(days, append=days[0] + 60)
    values, counts = np.unique(spacings, return_counts=True)
    slips = [
        (
            len(days) - 1 - len(set(spacings[:-1])),
            _("The year is a circle: add the spacing from the last birthday round to the first."),
        ),
        (counts[counts > 1].sum(), _("The first time that a spacing appears is not a repeat.")),
        (np.sum(counts > 1), _("A spacing that appears three times counts as two repeats.")),
    ]
    return compare(answer, len(days) - len(values), slips=slips)


@exercise("8.4")
def collisions_of_triples(answer: Any) -> Feedback:
    for name, n, divisions in (("randu", 3000, 32), ("minstd", 500, 20), ("pcg64", 2000, 30)):
        u = generators.named(name).random(3 * n)
        truth = randtests.collisions(u, n=n, divisions=divisions, dim=3).statistic
        slips = [(n - truth, _("That is the number of occupied cells. Subtract it from n."))]
        feedback = compare(call(answer, u.copy(), divisions), truth, slips=slips)
        if feedback.status != "right":
            return feedback
    return right()


@exercise("8.5")
def size_for_power(answer: object) -> Feedback:
    shift, deviation = 0.01, math.sqrt(1 / 12)
    slips = [
        ((1.96 * deviation / shift) ** 2, _("With that n the power is only one half.")),
        (
            ((1.645 + 1.282) * deviation / shift) ** 2,
            _("The test has two tails, so its critical value is 1.96."),
        ),
    ]
    return compare(answer, ((1.96 + 1.282) * deviation / shift) ** 2, tolerance=60, slips=slips)


@exercise("8.6")
def a_suspect_pvalue(answer: object) -> Feedback:
    slips = [
        ("a", _("How often does a good generator give one such p-value among fifteen?")),
        ("b", _("It may well be chance, but you can find out in a few seconds.")),
        ("d", _("Trying seeds until one passes would let almost any doubtful generator through.")),
    ]
    return compare(answer, "c", slips=slips)
