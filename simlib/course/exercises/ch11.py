"""The judges of chapter 11."""

from __future__ import annotations

import math

import numpy as np
from scipy import stats

from simlib import montecarlo
from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong


@exercise("11.1")
def worth_of_a_run(answer: object) -> Feedback:
    n, phi, sigma = 1900, 0.9, 2
    size = n * (1 - phi) / (1 + phi)
    slips = [
        ([size, sigma / math.sqrt(n)], _("Divide σ by the root of the effective size, not of n.")),
        (
            [n * (1 - phi), sigma / math.sqrt(n * (1 - phi))],
            _("τ is (1 + φ)/(1 − φ), not 1/(1 − φ)."),
        ),
        ([size, sigma**2 / size], _("That is the variance of the mean. Take its square root.")),
    ]
    return compare(answer, [size, sigma / math.sqrt(size)], tolerance=0.005, slips=slips)


@exercise("11.2")
def five_batches(answer: object) -> Feedback:
    means = [4.2, 3.6, 4.8, 3.9, 4.5]
    centre, error = np.mean(means), stats.sem(means)
    slips = [
        (
            stats.norm.interval(0.95, centre, error),
            _("Five batches call for t with 4 degrees of freedom, not 1.96."),
        ),
        (
            stats.t.interval(0.95, 5, centre, error),
            _("The degrees of freedom are one fewer than the batches."),
        ),
        (
            stats.t.interval(0.95, 4, centre, stats.sem(means, ddof=0)),
            _("The variance of the batch means has divisor k − 1."),
        ),
    ]
    return compare(answer, stats.t.interval(0.95, 4, centre, error), tolerance=0.011, slips=slips)


@exercise("11.3")
def length_of_a_run(answer: object) -> Feedback:
    independent, tau = (1.96 * 4 / 0.1) ** 2, 25
    slips = [
        (independent, _("That many independent values would do. These are not independent.")),
        (independent * math.sqrt(tau), _("The standard error grows by √τ, so n must grow by τ.")),
    ]
    return compare(answer, independent * tau, tolerance=0.005 * independent * tau, slips=slips)


@exercise("11.4")
def corrected_error(answer: object) -> Feedback:
    n, sigma, rng = 40_000, 3, np.random.default_rng(1)
    for phi in (0.9, 0.5, 0.0):
        truth = sigma * math.sqrt((1 + phi) / (1 - phi) / n)
        # Over ten series even a method of few batches is near the truth, and a τ of half is not.
        series = (10 + sigma * montecarlo.ar1(n, phi, rng=rng) for _run in range(10))
        given = float(np.mean([float(call(answer, x)) for x in series]))
        if not 0.8 < given / truth < 1.25:
            return wrong(
                _(
                    "On {n} values of AR(1) with φ = {phi:g} and σ = {sigma}, your function gives "
                    "{given:.4f} on average. The true standard error is {truth:.4f}.",
                    n=n,
                    phi=phi,
                    sigma=sigma,
                    given=given,
                    truth=truth,
                )
            )
    return right()


@exercise("11.5")
def thinning(answer: object) -> Feedback:
    n, phi, every = 9000, 0.8, 10
    sizes = [m * (1 - r) / (1 + r) for m, r in ((n, phi), (n / every, phi**every))]
    slips = [
        ([sizes[0], n / every], _("The values kept are still a little correlated, by φ¹⁰.")),
        ([sizes[0], sizes[0] / every], _("The values kept are less correlated: use φ¹⁰ for them.")),
    ]
    return compare(answer, sizes, tolerance=3, slips=slips)


@exercise("11.6")
def two_peaks(answer: object) -> Feedback:
    slips = [
        ("a", _("The diagnostics describe only the places that the chain has visited.")),
        ("b", _("Longer batches cannot bring in a peak that is missing from every batch.")),
        ("c", _("The bootstrap reuses the same values, and none comes from the other peak.")),
    ]
    return compare(answer, "d", slips=slips)
