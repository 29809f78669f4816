"""The problem of estimating an integral from a few printed numbers."""

from __future__ import annotations

import statistics
from collections.abc import Callable
from math import exp, log, sqrt
from typing import NamedTuple

from simlib.core.blocks import Block, Formula, Paragraph, Table
from simlib.core.formatting import number, tex
from simlib.core.language import _
from simlib.course.worksheets.problem import Dice, Problem, Rules, printed

SIZE = 10
FARTHEST = 3
"""In standard errors. A freak sample would have a student hunt for a slip that is not there."""


class Integrand(NamedTuple):
    """A function with its antiderivative, each in TeX and in Python."""

    tex: str
    g: Callable[[float], float]
    primitive_tex: str
    primitive: Callable[[float], float]


def _integrands(k: int) -> list[Integrand]:
    return [
        Integrand(
            rf"(x^2 + {k}x)",
            lambda x: x**2 + k * x,
            rf"\frac{{x^3}}{{3}} + \frac{{{k}x^2}}{{2}}",
            lambda x: x**3 / 3 + k * x**2 / 2,
        ),
        Integrand(
            rf"\frac{{{k}}}{{1 + x}}",
            lambda x: k / (1 + x),
            rf"{k} \ln(1 + x)",
            lambda x: k * log(1 + x),
        ),
        Integrand(
            rf"e^{{-x/{k}}}",
            lambda x: exp(-x / k),
            rf"-{k}\,e^{{-x/{k}}}",
            lambda x: -k * exp(-x / k),
        ),
        Integrand(
            rf"\sqrt{{x + {k}}}",
            lambda x: sqrt(x + k),
            rf"\frac{{2}}{{3}} (x + {k})^{{3/2}}",
            lambda x: 2 / 3 * sqrt(x + k) ** 3,
        ),
    ]


def integral(dice: Dice, rules: Rules, sound: bool) -> Problem:
    """An estimate with its standard error, against the exact value."""
    f = dice.pick(_integrands(dice.between(2, 6)))
    a = dice.between(0, 3)
    b = a + dice.between(2, 4)
    exact = f.primitive(b) - f.primitive(a)
    while True:
        sample = [f"0.{dice.between(1, 99):02}" for _place in range(SIZE)]
        xs = [a + (b - a) * float(u) for u in sample]
        heights = [f.g(x) for x in xs]
        mean, s = statistics.fmean(heights), statistics.stdev(heights)
        estimate, error = (b - a) * mean, (b - a) * s / sqrt(SIZE)
        if abs(estimate - exact) < FARTHEST * error:
            break

    task = _(
        "Estimate θ by Monte Carlo with these {n} uniform numbers and the change of variable "
        "x = {a} + {width}u. Give the standard error, and compare with the exact value.",
        n=SIZE,
        a=a,
        width=b - a,
    )
    statement: list[Block] = [
        Formula(rf"\theta = \int_{{{a}}}^{{{b}}} {f.tex}\,dx"),
        Paragraph(task),
        printed(sample),
    ]
    rows = [[i + 1, sample[i], f"{xs[i]:.2f}", heights[i]] for i in range(SIZE)]
    conclusion = _(
        "The estimate is {estimate}, which is {distance} standard errors from the exact value.",
        estimate=number(estimate),
        distance=number(abs(estimate - exact) / error, 2),
    )
    solution: list[Block] = [
        Table(["i", "uᵢ", f"xᵢ = {a} + {b - a}uᵢ", "g(xᵢ)"], rows),
        Formula(
            rf"\hat{{\theta}} = \frac{{b - a}}{{n}} \sum g(x_i) = "
            rf"\frac{{{b - a}}}{{{SIZE}}} \cdot {tex(sum(heights))} = {tex(estimate)}"
        ),
        Paragraph(_("With s the standard deviation of the values g(xᵢ), with divisor n − 1:")),
        Formula(
            rf"\mathrm{{SE}} = \frac{{(b - a)\,s}}{{\sqrt{{n}}}} = "
            rf"\frac{{{b - a} \cdot {tex(s)}}}{{\sqrt{{{SIZE}}}}} = {tex(error)}"
        ),
        Formula(rf"\theta = \left[ {f.primitive_tex} \right]_{{{a}}}^{{{b}}} = {tex(exact)}"),
        Paragraph(conclusion, strong=True),
    ]
    answers = {
        _("Estimate"): number(estimate),
        _("Standard error"): number(error),
        _("Exact value"): number(exact),
    }
    return Problem(_("Estimate an integral"), (f.tex, a, b, *sample), statement, solution, answers)
