"""Chapter 12: bring numbers or a generator, choose tests, read the solution, save a report."""

from simlib.course.workbench.workbench import Workbench

__all__ = ["Workbench"]
