"""Reading and writing users' files."""

from simlib.data.loading import load, parse
from simlib.data.sample import LoadedFrequencies, Sample
from simlib.data.writing import write_numbers

__all__ = ["LoadedFrequencies", "Sample", "load", "parse", "write_numbers"]
