"""How often ``validate_variates`` and the rule of four in five reject correct samples.

Also how often it rejects rounded samples and rare events, both correct and wrong.

Run ``python -m benchmarks.false_alarms.variates``.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from simlib.core.samples import Floats
from simlib.variates import read_distribution, validate_variates

SIZE = 1000
REPLICATIONS = 2000
SIZES = (20, 200, 2000)


@dataclass(frozen=True)
class Case:
    """A law, and what is done to its samples before they are tested."""

    law: str
    fit: bool = False
    spoil: Callable[[Floats], Floats] = np.asarray
    remark: str = ""
    against: str | None = None
    """The law that is tested, if it is not the one that gave the sample."""


KNOWN = [
    "normal(0, 1)", "normal(10, 2)", "exponential(mean=1)", "uniform(0, 1)", "gamma(0.5)",
    "lognormal(mu=0, sigma=2)", "t(3)", "pareto(1.5)", "cauchy", "poisson(3)", "bernoulli(0.05)",
    "geometric(0.2)", "discrete_uniform(1, 6)", "zipf(1.5)",
]  # fmt: skip
FITTED = [
    "normal(10, 2)", "exponential(mean=1)", "uniform(0, 1)", "gamma(2)", "weibull(1.5)",
    "lognormal(mu=0, sigma=1)", "logistic", "poisson(3)", "binomial(10, 0.3)",
]  # fmt: skip
CASES = [
    *(Case(law) for law in KNOWN),
    Case("normal(10, 2)", spoil=np.rint, remark=", rounded to integers"),
    Case("exponential(mean=5)", spoil=np.floor, remark=", cut to integers"),
    *(Case(law, fit=True) for law in FITTED),
]


def rounded(
    law: str,
    step: float,
    how: Callable[[Floats], Floats] = np.rint,
    *,
    decimals: int = 12,
    fit: bool = False,
    against: str | None = None,
) -> Case:
    """A case whose values are put on a grid, and written with so many decimals."""
    verb = {np.rint: "rounded to", np.floor: "cut to", np.ceil: "raised to"}.get(
        how, "midpoints of"
    )
    remark = f", {verb} {'1/60' if step == 1 / 60 else step}"
    remark += f", with {decimals} decimals" if decimals < 12 else ""
    return Case(law, fit, lambda x: (step * how(x / step)).round(decimals), remark, against)


NORMAL, EXPONENTIAL = "normal(70, 12)", "exponential(mean=1)"
ROUNDED_OR_RARE = [
    rounded(NORMAL, 5),
    rounded(NORMAL, 5, np.floor),
    rounded(NORMAL, 10, lambda k: np.floor(k) + 0.5),
    rounded(EXPONENTIAL, 0.25, np.ceil),
    rounded(EXPONENTIAL, 1 / 60, decimals=2),
    Case("bernoulli(0.001)"),
    Case("poisson(0.01)"),
]
ROUNDED_AND_FITTED = [
    rounded(NORMAL, 10, fit=True),
    rounded(EXPONENTIAL, 0.5, np.floor, fit=True),
    rounded("uniform(0, 10)", 0.5, fit=True),
    rounded("lognormal(mu=0, sigma=1)", 0.25, fit=True),
]
WRONG = [
    Case("normal(75, 12)", against=NORMAL),
    rounded("normal(75, 12)", 5, against=NORMAL),
    rounded("normal(72.5, 12)", 5, against=NORMAL),
    Case("normal(70, 15)", against=NORMAL),
    rounded("normal(70, 15)", 5, against=NORMAL),
    Case("gamma(2)", fit=True, against="exponential"),
    rounded("gamma(2)", 0.5, fit=True, against="exponential"),
    Case("poisson(3)", fit=True, against="normal"),
    Case("discrete_uniform(1, 6)", fit=True, against="normal"),
    rounded("uniform(min=50, max=90)", 50, against=NORMAL),
    Case("bernoulli(0.005)", against="bernoulli(0.001)"),
]


def rates(case: Case, replications: int, seed: int, n: int = SIZE) -> tuple[float, float | None]:
    """The share of samples that we do not pass, and that the rule rejects (``None`` if mute)."""
    law, rng = read_distribution(case.law), np.random.default_rng(seed)
    ours, rule = [], []
    for _ in range(replications):
        x = case.spoil(law.rvs(n, random_state=rng))
        result = validate_variates(x, case.against or law, fit=case.fit)
        ours.append(not result.passed)
        rule.append(result.classroom.passed)
    return sum(ours) / replications, None if None in rule else rule.count(False) / replications


def by_size(cases: list[Case], replications: int) -> None:
    """Print a table with a column for each size of sample."""
    sizes = " | ".join(f"n = {n:,}" for n in SIZES)
    print(f"\n| Sample | Tested against | {sizes} |\n|---|---|{'--:|' * len(SIZES)}")
    for seed, case in enumerate(cases):
        shares = " | ".join(f"{100 * rates(case, replications, seed, n)[0]:.1f} %" for n in SIZES)
        against = f"`{case.against}`" if case.against else "its family" if case.fit else "its law"
        fitted = ", fitted" if case.fit else ""
        print(f"| `{case.law}`{case.remark} | {against}{fitted} | {shares} |", flush=True)


def main(replications: int = REPLICATIONS) -> None:
    print("| Distribution | Parameters | `validate_variates` | Four in five |\n|---|---|--:|--:|")
    for seed, case in enumerate(CASES):
        ours, rule = rates(case, replications, seed)
        shown = "no verdict" if rule is None else f"{100 * rule:.1f} %"
        kind = "fitted" if case.fit else "known"
        print(f"| `{case.law}`{case.remark} | {kind} | {100 * ours:.1f} % | {shown} |", flush=True)
    by_size(ROUNDED_OR_RARE, max(1, replications // 5))
    by_size(ROUNDED_AND_FITTED, max(1, replications // 20))
    by_size(WRONG, max(1, replications // 20))


if __name__ == "__main__":
    main()
