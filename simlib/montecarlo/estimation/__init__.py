"""Monte Carlo estimates of integrals and series, with error bars that can be checked."""

from simlib.montecarlo.estimation.estimate import Estimate
from simlib.montecarlo.estimation.integrate_api import integrate
from simlib.montecarlo.estimation.series_api import series

__all__ = ["Estimate", "integrate", "series"]
