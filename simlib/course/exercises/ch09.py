"""The judges of chapter 9."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from simlib import randtests, theory
from simlib.core.checks import whole
from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong


@exercise("9.1")
def uncorrelated_by_hand(answer: object) -> Feedback:
    x = np.array([-2, -1, 1, 2])
    y = np.abs(x)
    covariance = np.mean(x * y) - x.mean() * y.mean()
    joint, product = np.mean((x == 2) & (y == 2)), np.mean(x == 2) * np.mean(y == 2)
    slips = [
        ([covariance, product, product], _("Multiplying assumes independence. Count the cases.")),
        ([covariance, joint, np.mean(x == 2) ** 2], _("Two values of X give Y = 2.")),
    ]
    return compare(answer, [covariance, joint, product], tolerance=0.0051, slips=slips)


@exercise("9.2")
def spectral_test_by_hand(answer: object) -> Feedback:
    a, m = 7, 23
    found = theory.spectral_test(a, m)
    slips = [
        ([a**2 + 1, a], _("That vector satisfies the congruence, but there is a shorter one.")),
        ([math.sqrt(found.nu_squared), found.planes], _("That is ν. Give its square.")),
        *(
            (
                [found.nu_squared, found.planes + extra],
                _("A line that only touches a corner holds no pair."),
            )
            for extra in (1, 2)
        ),
    ]
    return compare(answer, [found.nu_squared, found.planes], tolerance=0.01, slips=slips)


@exercise("9.3")
def a_cousin_of_randu(answer: Any) -> Feedback:
    a, m = 2**16 + 5, 2**31
    h1, h2, h3 = h = [whole(value, "h") for value in answer]
    if not any(h):
        return wrong(_("The vector of zeros says nothing about the points."))
    if remainder := (h1 + h2 * a + h3 * a**2) % m:
        if (h3 + h2 * a + h1 * a**2) % m == 0:
            return wrong(_("The order is reversed: the first number goes with the oldest uniform."))
        return wrong(_("h₁ + h₂a + h₃a² leaves the remainder {r}, not 0.", r=remainder))
    if (planes := sum(map(abs, h)) - 1) >= 50:
        return wrong(_("The congruence holds, but that family has {n} planes.", n=planes))
    return right(_("The triples lie on {n} planes.", n=planes))


@exercise("9.4")
def permutation_pvalue(answer: object) -> Feedback:
    shuffles, larger, equal = 199, 3, 2
    b = larger + equal
    slips = [
        *(
            (share, _("The sample itself counts, in the numerator and in the denominator."))
            for share in (b / shuffles, b / (1 + shuffles), (1 + b) / shuffles)
        ),
        (larger / shuffles, _("Count the shuffles that tie, and the sample itself.")),
        ((1 + larger) / (1 + shuffles), _("A shuffle that ties with the sample counts too.")),
    ]
    return compare(answer, (1 + b) / (1 + shuffles), tolerance=0.0001, slips=slips)


@exercise("9.5")
def uniform_and_uncorrelated(answer: object) -> Feedback:
    rng, n = np.random.default_rng(9), 10_000
    v = (rng.permutation(n) + rng.random(n)) / n  # One in each stratum: chance decides nothing.
    w = np.asarray(call(answer, v.copy()), dtype=float)
    if w.shape != v.shape:
        return wrong(_("Return an array with one number for each number of v."))
    if not np.all((w >= 0) & (w <= 1)):
        return wrong(_("Some of your numbers are not between 0 and 1."))
    if not np.allclose(call(answer, v[::-1].copy()), w[::-1]):
        return wrong(_("Each number must depend on its own v alone, with no fresh randomness."))
    if randtests.kolmogorov_smirnov(w).statistic > 0.02:
        return wrong(_("Your numbers are not uniform. Draw their histogram."))
    if abs(r := float(np.corrcoef(v, w)[0, 1])) > 0.05:
        return wrong(_("They are uniform, but their correlation with v is {r:.3f}.", r=r))
    return right()


@exercise("9.6")
def critical_value_of_the_maximum(answer: object) -> Feedback:
    from scipy.stats import kstwo

    for n, d, alpha in ((100, 20, 0.05), (30, 2, 0.2), (400, 1000, 0.01)):
        truth = randtests.max_kolmogorov_smirnov(np.zeros((n, d)), alpha=alpha).critical
        slips = [
            (kstwo.isf(alpha, n), _("That is the critical value of one coordinate alone.")),
            (kstwo.isf(alpha / d, n), _("α/d is Bonferroni's bound: close, but not exact.")),
            (
                math.sqrt(math.log(-2 * d / math.log1p(-alpha)) / (2 * n)),
                _("That is the Gumbel limit. The exercise asks for the exact value."),
            ),
        ]
        feedback = compare(call(answer, n, d, alpha), truth, tolerance=6e-5, slips=slips)
        if feedback.status != "right":
            return feedback
    return right()


@exercise("9.7")
def what_the_maximum_shows(answer: object) -> Feedback:
    slips = [
        ("a", _("Among 200 good coordinates, how many p-values should fall below 0.05?")),
        ("b", _("The test looks at one coordinate at a time, and not rejecting proves nothing.")),
        ("d", _("The test assumes independence. It does not examine it.")),
    ]
    return compare(answer, "c", slips=slips)
