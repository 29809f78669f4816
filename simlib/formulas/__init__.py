"""Formulas as students type them, read against a fixed vocabulary and never run as Python."""
