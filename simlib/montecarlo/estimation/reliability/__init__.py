"""Signs that an estimate and its standard error should not be believed.

``heavy_tails`` judges the sample. ``integral_checks`` and ``series_checks`` judge the function:
``singular_points`` finds its poles and jumps, with ``formula_parts`` and ``finite_differences``;
``divergence`` says what the poles do, with ``growth_order``; ``zero_error`` says what the jumps do.
"""
