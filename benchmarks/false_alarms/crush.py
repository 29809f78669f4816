"""How often the ten tests of SmallCrush, and the second-level test, reject PCG64."""

from collections.abc import Iterator

import numpy as np
from scipy import stats

from simlib import randtests
from simlib.core.results import TestResult
from simlib.randtests.crush.max_of_t import both_statistics
from simlib.randtests.crush.random_walks import five_statistics

RUNS = 2000
ALPHA = 0.05


def statistics(rng: np.random.Generator) -> Iterator[TestResult]:
    yield randtests.birthday_spacings(rng)
    yield randtests.collisions(rng)
    yield randtests.gap_lengths(rng)
    yield randtests.simple_poker(rng)
    yield randtests.coupon_collector(rng)
    yield from both_statistics(rng, n=20_000, t=6, bins=100, drop=0, alpha=ALPHA).values()
    yield randtests.weight_distribution(rng)
    yield randtests.matrix_rank(rng)
    yield randtests.hamming_independence(rng)
    yield from five_statistics(rng, n=10_000, steps=60, bits=30, drop=0, alpha=ALPHA).values()


def row(name: str, size: str, rejected: list[bool]) -> str:
    low, high = stats.binomtest(sum(rejected), len(rejected)).proportion_ci()
    return f"| {name} | {size} | {100 * np.mean(rejected):.1f} | {100 * low:.1f}–{100 * high:.1f} |"


def main() -> None:
    rng = np.random.default_rng(2026)
    print("| Test | Size | Rejected (%) | 95 % interval |\n|---|---|--:|--:|")
    runs = [[(r.title, r.n, r.rejected) for r in statistics(rng)] for _ in range(RUNS)]
    for results in zip(*runs, strict=True):
        title, n, _ = results[0]
        print(row(title, f"n = {n:,}", [rejected for _, _, rejected in results]))
    for key, n in (("mean", 20), ("variance", 20), ("runs_up_down", 20)):
        repeated = [
            randtests.repeat(key, rng, n=n, replications=200, progress=False) for _ in range(RUNS)
        ]
        name, size = randtests.CATALOGUE[key].title, f"200 samples of {n}"
        levels = [repetition.second_level for repetition in repeated]
        print(row(f"Second level: {name}", size, [level.rejected for level in levels]))
        naive = [randtests.kolmogorov_smirnov(r.pvalues).rejected for r in repeated]
        print(row(f"K–S of the same p-values: {name}", size, naive))


if __name__ == "__main__":
    main()
