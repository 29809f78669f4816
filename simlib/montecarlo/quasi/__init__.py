"""Points that are more even than chance, and what their evenness guarantees."""

from simlib.montecarlo.quasi.discrepancy import star_discrepancy, worst_box
from simlib.montecarlo.quasi.error_bound import koksma_hlawka, variation
from simlib.montecarlo.quasi.sequences import van_der_corput

__all__ = ["koksma_hlawka", "star_discrepancy", "van_der_corput", "variation", "worst_box"]
