"""L'Ecuyer and Simard's SmallCrush battery, and each of its ten tests on its own."""

from simlib.randtests.crush.battery import small_crush
from simlib.randtests.crush.birthdays_collisions import birthday_spacings, collisions
from simlib.randtests.crush.gaps_coupons import coupon_collector, gap_lengths
from simlib.randtests.crush.max_of_t import maximum_of_t
from simlib.randtests.crush.poker_weights import simple_poker, weight_distribution
from simlib.randtests.crush.random_walks import random_walk
from simlib.randtests.crush.rank_hamming import hamming_independence, matrix_rank

__all__ = [
    "birthday_spacings",
    "collisions",
    "coupon_collector",
    "gap_lengths",
    "hamming_independence",
    "matrix_rank",
    "maximum_of_t",
    "random_walk",
    "simple_poker",
    "small_crush",
    "weight_distribution",
]
