"""Output whose values depend on their neighbours: how to measure that, and how to allow for it."""

from simlib.montecarlo.dependent.autocorrelations import (
    autocorrelation,
    autocorrelation_time,
    block_length,
    effective_sample_size,
)
from simlib.montecarlo.dependent.block_shuffling import block_permutation
from simlib.montecarlo.dependent.chains import ar1, metropolis
from simlib.montecarlo.dependent.intervals import BlockEstimate, batch_means, block_bootstrap

__all__ = [
    "BlockEstimate",
    "ar1",
    "autocorrelation",
    "autocorrelation_time",
    "batch_means",
    "block_bootstrap",
    "block_length",
    "block_permutation",
    "effective_sample_size",
    "metropolis",
]
