"""Integrals, series, discrepancy and dependent output."""

from simlib.montecarlo.dependent import (
    BlockEstimate,
    ar1,
    autocorrelation,
    autocorrelation_time,
    batch_means,
    block_bootstrap,
    block_length,
    block_permutation,
    effective_sample_size,
    metropolis,
)
from simlib.montecarlo.dependent.block_shuffling import BlockPermutationResult
from simlib.montecarlo.estimation import Estimate, integrate, series
from simlib.montecarlo.quasi import (
    koksma_hlawka,
    star_discrepancy,
    van_der_corput,
    variation,
    worst_box,
)
from simlib.montecarlo.quasi.discrepancy import WorstBox
from simlib.montecarlo.quasi.error_bound import ErrorBound

__all__ = [
    "BlockEstimate",
    "BlockPermutationResult",
    "ErrorBound",
    "Estimate",
    "WorstBox",
    "ar1",
    "autocorrelation",
    "autocorrelation_time",
    "batch_means",
    "block_bootstrap",
    "block_length",
    "block_permutation",
    "effective_sample_size",
    "integrate",
    "koksma_hlawka",
    "metropolis",
    "series",
    "star_discrepancy",
    "van_der_corput",
    "variation",
    "worst_box",
]
