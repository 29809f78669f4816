"""Signs that an estimate and its standard error should not be believed."""
