"""Monte Carlo estimates of integrals and series, with error bars that can be checked."""

from simlib.montecarlo.estimation.estimate import Estimate
from simlib.montecarlo.estimation.integration import integrate
from simlib.montecarlo.estimation.summation import series

__all__ = ["Estimate", "integrate", "series"]
