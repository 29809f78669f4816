"""The judges of chapter 7."""

from __future__ import annotations

import numpy as np
from scipy import stats

from simlib.core.language import _
from simlib.course.checking import Feedback, call, compare, exercise, right, wrong


@exercise("7.1")
def service_times(answer: object) -> Feedback:
    u, rate = np.array([0.2, 0.5, 0.9]), 0.25
    truth = stats.expon(scale=1 / rate).ppf(u)
    slips = [
        (truth * rate**2, _("You multiplied by the rate. Divide by it: the mean is 4 minutes.")),
        (-np.log(u) / rate, _("−ln(u)/λ has the right distribution, but F⁻¹ itself uses 1 − u.")),
        (truth / np.log(10), _("Use the natural logarithm, ln, and not the one to base 10.")),
    ]
    return compare(answer, truth, tolerance=0.006, slips=slips)


@exercise("7.2")
def demands(answer: object) -> Feedback:
    table = stats.rv_discrete(values=([10, 20, 30, 40], [0.15, 0.35, 0.30, 0.20]))
    return compare(answer, table.ppf([0.62, 0.08, 0.33, 0.81, 0.49]))


@exercise("7.3")
def invert_a_density(answer: object) -> Feedback:
    law = stats.powerlaw(3, scale=2)
    u = [0.001, 0.125, 0.3, 0.5, 0.9]
    given, truth = np.array([float(call(answer, value)) for value in u]), law.ppf(u)
    worst = int(np.argmax(np.abs(given - truth)))
    slips = [
        (
            np.sqrt(8 * np.array(u) / 3),
            _("You inverted the density f. Integrate first, and invert F."),
        ),
        (law.cdf(u), _("That is F itself. Solve F(x) = u for x.")),
    ]
    for slip, remark in slips:
        if np.allclose(given, slip, atol=0.001):
            return wrong(remark)
    if abs(given[worst] - truth[worst]) <= 0.001:
        return right()
    return wrong(
        _(
            "For u = {u:g} your function gives {given:.4f}, but F⁻¹(u) is {truth:.4f}.",
            u=u[worst],
            given=given[worst],
            truth=truth[worst],
        )
    )


@exercise("7.4")
def best_bound(answer: object) -> Feedback:
    peak = 2 / 3
    c = stats.beta(3, 2).pdf(peak)
    slips = [
        ([c, c], _("The second number is the share that is kept, which is less than 1.")),
        ([c, 1 - 1 / c], _("That is the share discarded.")),
        ([1 / peak, peak], _("The peak of this density is not at 1/2. Solve f′(x) = 0.")),
    ]
    return compare(answer, [c, 1 / c], tolerance=0.006, slips=slips)


@exercise("7.5")
def degrees_of_freedom(answer: object) -> Feedback:
    def row(df: int) -> list[float]:
        return [df, stats.chi2.isf(0.05, df)]

    classes = 12 - 2
    slips = [
        (row(classes - 1), _("Each estimated parameter costs one more degree of freedom.")),
        (
            row(classes - 2),
            _("Two parameters were estimated: the mean and the standard deviation."),
        ),
        (
            [7, stats.chi2.ppf(0.05, 7)],
            _("The critical value has 5 % to its right, not to its left."),
        ),
        (row(12 - 3), _("Count the classes after pooling.")),
    ]
    return compare(answer, row(classes - 1 - 2), tolerance=0.04, slips=slips)


@exercise("7.6")
def mend_the_erlang(answer: object) -> Feedback:
    # Each column is evenly spread, so that a correct function's mean is almost exact.
    u = stats.qmc.LatinHypercube(3, scramble=False, rng=1).random(1000)
    if np.size(call(answer, u[0], 6)) != 1:
        return wrong(_("Return one number: the sum of the three stages."))
    for mean in (6, 0.5):
        x = np.array([float(call(answer, row, mean)) for row in u])
        shape_fits = stats.kstest(x, stats.gamma(3, scale=mean / 3).cdf).pvalue > 0.001
        if not (shape_fits and abs(x.mean() / mean - 1) <= 0.02 and x.var() < 0.4 * mean**2):
            return wrong(
                _(
                    "With mean={mean:g}, 1000 of your values have mean {found:.3g} and variance "
                    "{variance:.3g}. They should have {mean:g} and {expected:.3g}.",
                    mean=mean,
                    found=x.mean(),
                    variance=x.var(ddof=1),
                    expected=mean**2 / 3,
                )
            )
    return right()


@exercise("7.7")
def what_to_conclude(answer: object) -> Feedback:
    slips = [
        ("a", _("A test can fail to find a fault, but it cannot prove that there is none.")),
        ("b", _("That p-value is for a distribution chosen before the data were seen.")),
        (
            "d",
            _("A wrong table is no evidence against normality. Compare D with the right limit."),
        ),
    ]
    return compare(answer, "c", slips=slips)
