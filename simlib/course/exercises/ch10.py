"""The judges of chapter 10."""

from __future__ import annotations

import math

import numpy as np
from scipy import stats

from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong
from simlib.montecarlo import star_discrepancy, van_der_corput, variation


@exercise("10.1")
def halton_point(answer: object) -> Feedback:
    points = np.column_stack([van_der_corput(13, base=base) for base in (2, 3)])
    slips = [
        (points[10], _("That is the point for i = 10. Write 11 itself in each base.")),
        (points[11, ::-1], _("Base 2 gives the first coordinate, and base 3 the second.")),
        ([11 / 16, 11 / 27], _("Reverse the order of the digits as they cross the point.")),
    ]
    return compare(answer, points[11], tolerance=1e-4, slips=slips)


@exercise("10.2")
def five_points(answer: object) -> Feedback:
    u = [0.85, 0.1, 0.7, 0.35, 0.75]
    overfull = stats.kstest(u, "uniform", alternative="greater").statistic
    slips = [(overfull, _("That is the worst overfull interval. Look at the emptiest one too."))]
    return compare(answer, star_discrepancy(u), tolerance=1e-6, slips=slips)


@exercise("10.3")
def guaranteed_error(answer: object) -> Feedback:
    total, discrepancy = variation("4*x*(1-x)"), star_discrepancy((np.arange(50) + 0.5) / 50)
    slips = [
        (
            [0, 0],
            _("The function ends where it began, but the variation adds the rise and the fall."),
        ),
        (
            [total / 2, total * discrepancy / 2],
            _("The variation counts the fall as well as the rise."),
        ),
        ([total, total / 50], _("Midpoints have discrepancy 1/(2n), not 1/n.")),
    ]
    return compare(answer, [total, total * discrepancy], tolerance=1e-6, slips=slips)


@exercise("10.4")
def hammersley(answer: object) -> Feedback:
    for n in (4, 10, 64):
        given = np.asarray(call(answer, n), dtype=float)
        truth = np.column_stack([np.arange(n) / n, van_der_corput(n)])
        if given.shape != truth.shape:
            return wrong(_("For n = {n}, return a list of {n} pairs.", n=n))
        if not np.allclose(sorted(given.tolist()), truth, atol=1e-9):
            return wrong(
                _("For n = {n} the points are not right. The count i runs from 0 to n − 1.", n=n)
            )
    return right()


@exercise("10.5")
def error_bar(answer: object) -> Feedback:
    means = np.array([2.951, 2.954, 2.950, 2.953])
    s, t = means.std(ddof=1), stats.t.isf(0.025, 3)
    slips = [
        (stats.norm.isf(0.025) * s / 2, _("With only four estimates, use Student's t, not 1.96.")),
        (s / 2, _("That is the standard error. Multiply it by the critical value.")),
        (t * s, _("Divide the standard deviation by the square root of the number of estimates.")),
        (t * means.std() / 2, _("The sample variance divides by R − 1.")),
        (t * s / math.sqrt(4096), _("There are only four independent values, not 4,096.")),
    ]
    return compare(answer, t * s / 2, tolerance=6e-5, slips=slips)


@exercise("10.6")
def where_it_belongs(answer: object) -> Feedback:
    slips = [
        (
            "a",
            _("Successive terms of one sequence are strongly dependent: long and short alternate."),
        ),
        ("b", _("Successive terms of one sequence do not fill a cube. Look at their pairs.")),
        ("d", _("The usual standard error assumes independent points, and these are not.")),
    ]
    return compare(answer, "c", slips=slips)
