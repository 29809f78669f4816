"""Dependence that correlation misses, and uniformity in many coordinates at once."""

from simlib.randtests.dependence.max_ks import max_kolmogorov_smirnov
from simlib.randtests.dependence.measures import distance_correlation, distance_covariance, hsic
from simlib.randtests.dependence.permutation_tests import distance_covariance_test, hsic_test

__all__ = [
    "distance_correlation",
    "distance_covariance",
    "distance_covariance_test",
    "hsic",
    "hsic_test",
    "max_kolmogorov_smirnov",
]
