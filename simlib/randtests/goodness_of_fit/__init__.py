"""The one chi-square test and the one Kolmogorov–Smirnov test, on which the others stand."""
