"""A mean and its standard error, kept up to date block by block in constant memory."""

from __future__ import annotations

import math
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from simlib.core.samples import Floats


class History(NamedTuple):
    """The estimate as it stood after ``n`` points, at up to 200 values of ``n``."""

    n: Floats
    value: Floats
    standard_error: Floats


class Running:
    """Sums over a table of values that arrives a few rows at a time.

    The columns are strata, whose variances are pooled, or (with ``replicas``) independent copies
    of one experiment, whose means are compared. A plain sample is a single column.

    Σy² − (Σy)²/n loses every digit when the mean dwarfs the spread. Then the sums are of
    deviations from the median of the first block, which is within a standard deviation of its mean.
    """

    def __init__(self, marks: list[int], *, replicas: bool = False) -> None:
        self.marks = marks
        self.replicas = replicas
        self.rows = 0
        self.records: list[Floats] = []

    def add(self, y: Floats) -> None:
        """Take in more rows, and record the estimate at each mark among them."""
        if not self.rows:
            self._start(y)
        d = y - self.centre if self.shifted else y
        if self.unit != 1:
            d = d / self.unit
        first, last = (bisect_right(self.marks, self.rows + rows) for rows in (0, len(y)))
        if first < last:
            self._record(np.array(self.marks[first:last]), d)
        self.sum += np.einsum("ij->j", d)
        self.squares += np.einsum("ij,ij->j", d, d)
        self.rows += len(y)

    def _start(self, y: Floats) -> None:
        low, median, high = np.quantile(y[:1001], [0.25, 0.5, 0.75], axis=0, method="nearest")
        self.shifted = bool((np.abs(median) >= 4 * (high - low)).any())
        self.centre = median if self.shifted else np.zeros_like(median)
        size = float(np.abs(y).max())
        self.unit = 1.0 if size == 0 or 1e-100 < size < 1e100 else size  # So that squares fit.
        self.sum: Floats = np.zeros(y.shape[1])
        self.squares: Floats = np.zeros(y.shape[1])

    def _record(self, marks: Floats, d: Floats) -> None:
        """The estimate at each of some marks, which lie among the new deviations ``d``."""
        d, cuts = d[: marks[-1] - self.rows], np.append(0, marks[:-1] - self.rows)
        sums = self.sum + np.add.reduceat(d, cuts).cumsum(axis=0)
        squares = self.squares + np.add.reduceat(d * d, cuts).cumsum(axis=0)
        rows, columns = marks[:, None], sums.shape[1]
        means = self.centre + self.unit * sums / rows
        if self.replicas:
            error = (means / self.unit).std(axis=1, ddof=1) / math.sqrt(columns)
        else:
            variances = np.maximum(squares - sums * (sums / rows), 0) / (rows - 1)
            error = np.sqrt((variances / rows).sum(axis=1)) / columns
        self.records.append(np.array([marks, means.mean(axis=1), self.unit * error]))

    def history(self, points_per_row: int) -> History:
        """The records so far. The last mark is the end of the sample."""
        rows, value, error = np.concatenate(self.records, axis=1)
        return History(rows * points_per_row, value, np.where(np.isnan(error), np.inf, error))

    def degrees_of_freedom(self) -> float:
        """Those of the standard error; for strata, by the Welch–Satterthwaite formula."""
        if self.replicas:
            return len(self.sum) - 1
        spread = np.maximum(self.squares - self.sum * (self.sum / self.rows), 0)
        if not 0 < spread.sum() < math.inf:
            return len(spread) * (self.rows - 1)
        return float((self.rows - 1) / np.square(spread / spread.sum()).sum())
