"""How fast a function grows towards a point, or towards infinity.

The distance t is halved again and again. (Towards infinity, t is 1/x.) If what a straight line
leaves unexplained in each octave grows like t^-ξ, the function has a pole of order ξ. Its integral
diverges if ξ ≥ 1, and that of its square if ξ ≥ 1/2.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simlib.core.samples import Floats
from simlib.montecarlo.estimation.functions import Function, Typed
from simlib.montecarlo.estimation.reliability.finite_differences import quietly, scattered
from simlib.montecarlo.estimation.reliability.formula_parts import rounding_error, summands

NODES = np.round(2**16 * 2 ** ((np.arange(24) + 0.8 * scattered(1, 24)[0]) / 24)) / 2**16
"""1/t in one octave. They are uneven, so that no oscillation keeps in step with them."""
DIVERGES, NO_VARIANCE = 0.997, 0.496
"""The orders 1 and 1/2, less the error with which they are measured."""


def _residuals(degree: int) -> Floats:
    """The matrix that takes the best polynomial in t off the values of an octave."""
    basis = np.linalg.qr(np.polynomial.chebyshev.chebvander(4 / NODES - 3, degree))[0]
    return np.asarray((np.eye(len(NODES)) - basis @ basis.T) / math.sqrt(len(NODES) - degree - 1))


_OFF_A_LINE, _OFF_ANY_CURVE = _residuals(1), _residuals(15)


class Orders(NamedTuple):
    """ξ for the function, and for the root of what its variance integrates."""

    mean: float = 0.0
    spread: float = 0.0

    @property
    def diverges(self) -> bool:
        return self.mean >= DIVERGES

    @property
    def harmful(self) -> bool:
        return self.diverges or self.spread >= NO_VARIANCE

    def over(self, count: int) -> Orders:
        """A pole that ``count`` variables must combine to reach harms as one of order ξ/count."""
        return Orders(self.mean / count, self.spread / count)


@dataclass(frozen=True)
class Approach:
    """Points that come ever closer to a place, as an array of variables × octaves × nodes × run.

    The run is a single point, or consecutive terms of a series whose sizes are averaged.
    """

    x: Floats
    log_stretch: Floats | float
    """ln |dx/dt|."""
    log_weight: Floats | float
    """−ln of the density or probability with which x is drawn."""
    blur: Floats | float = 0.0
    """For each octave, the share of t that is lost when x is rounded."""

    def orders(self, g: Function, depth: int = 2) -> Orders:
        """Those of g, or of a term of g that outgrows all the others, however small it is."""
        found = self._measure(g, len(self.x[0]))[0]
        if not depth or found.diverges or not (terms := summands(g)):
            return found
        # Terms that may cancel are compared at a distance at which each of them can be measured.
        alone = [self._measure(term, len(self.x[0])) for term in terms]
        end = min((end for orders, end in alone if max(orders) > 0.25), default=0)
        if end and end < max(end for _orders, end in alone):
            each = [self._measure(term, end)[0] for term in terms]
        else:
            each = [
                self.orders(term, depth - 1) if summands(term) else orders
                for term, (orders, _) in zip(terms, alone, strict=True)
            ]
        second, first = np.sort(each, axis=0)[-2:]
        return Orders(*np.maximum(found, np.where(first > second + 0.1, first, 0)).tolist())

    def _measure(self, g: Function, octaves: int) -> tuple[Orders, int]:
        """The orders shown by the first octaves, and how many of those could be used."""
        x, shape = self.x.reshape(len(self.x), -1), self.x.shape[1:]
        y = quietly(g.values, x).reshape(shape)
        error = rounding_error(g, x).reshape(shape) if isinstance(g, Typed) else None
        mean, end = _order(y, error, np.exp(self.log_stretch), self.blur, octaves)
        if np.ndim(self.log_weight) == 0:
            return Orders(mean, mean), end
        log_factor = np.broadcast_to((self.log_stretch + self.log_weight) / 2, shape)
        if g.tex and np.ndim(self.log_stretch):  # Logarithms reach past any overflow.
            middle = len(y) // 2
            far = g.logs(self.x[:, middle].reshape(len(x), -1)) + log_factor[middle].ravel()
            if (far := far[np.isfinite(far)]).size and abs(far.max()) > 1e4:
                return Orders(mean, math.inf if far.max() > 0 else 0.0), end
        return Orders(mean, _order(y, error, np.exp(log_factor), self.blur, end)[0]), end


def _order(
    g: Floats, error: Floats | None, factor: Floats, blur: Floats | float, end: int
) -> tuple[float, int]:
    """ξ for g times a factor; 0 if that stays bounded. ``error`` bounds the rounding of g."""
    y = (g * factor)[..., 0] if g.shape[-1] == 1 else np.abs(g * factor).mean(axis=-1)
    height, own = np.abs(y).max(axis=1), np.abs(g).max(axis=(1, 2))
    lost = ~np.isfinite(height) | ((own > 0) & (own < 1e-250))  # An overflow or an underflow.
    if not (kept := np.flatnonzero(~lost & (height > 0))).size:
        return 0.0, end
    end = min(end, kept[-1] + 1) if lost[kept[-1] :].any() else end
    height, own = np.where(lost, 0, height), np.where(lost, 0, own)
    unit = np.nan_to_num(y / height[:, None], posinf=0, neginf=0)
    size, noise = (np.linalg.norm(unit @ fit, axis=1) for fit in (_OFF_A_LINE, _OFF_ANY_CURVE))
    # Far out, a real oscillation is often small beside the first values, so the bar is lower.
    faint = noise * own < (1e-8 if np.ndim(factor) else 1e-5) * np.maximum.accumulate(own)
    size, noise = size * height, noise * height
    # Stop at the octave in which rounding errors, if they grow, drown what is measured.
    if error is None:
        floor = 1e-14 * height + blur * np.maximum.accumulate(height) / 4
        falling = own < np.roll(own, 1) / 100  # Rounding errors never fall as fast as that.
        end = _onset_of_noise(size[:end], noise[:end], faint & ~np.roll(falling, -1))
    else:
        floor = 1e-15 * height + 3 * np.nan_to_num(np.median(error * factor, axis=(1, 2)))
        clear = np.flatnonzero(np.convolve(size > 10 * floor, np.ones(3))[:end] == 3)
        if clear.size and floor[clear[-1] : end].max() > 8 * floor[clear[-1]]:
            end = clear[-1] + 1
    real = (size > floor)[:end]
    return _slope(np.log2(size[:end][real])) if end >= 4 and real[-4:].all() else 0.0, end


def _onset_of_noise(size: Floats, noise: Floats, faint: Floats) -> int:
    """The first octave that a Python function's rounding rules, as in (1 − cos x)/x² near 0.

    Such errors grow as a pole does, and may end in a perfect one, but they fit no curve. Unlike
    a real oscillation, they begin far below the function's size, or else take over gradually.
    """
    share = np.nan_to_num(noise / size)
    rough = share > 0.01
    for k in np.flatnonzero(rough[:-2]).tolist():
        if faint[k] and rough[k : k + 8].all() and noise[k : k + 8][-1] > 12 * noise[k]:
            return int(k)
        before = share[max(k - 3, 0) : k]
        gradual = k >= 6 and ((before > 1e-6) & (before <= 0.01)).all() and rough[k + 1]
        if gradual and noise[k + 1] > 8 * noise[k - 3] and size[k] > size[k - 3] / 4:
            return int(k)
    return len(size)


def _slope(level: Floats) -> float:
    """The rise of log₂(size) in an octave, at the end of the approach."""
    rises = np.diff(level)
    if np.ptp(rises[-4:]) < 0.02:
        slope = float(rises[-4:].mean())
        # Bertrand's test, for 1/(x ln x): 1/(1 − ξ) grows by 1 each time t is divided by e.
        if len(rises) >= 12 and 0.9 < rises[-12:-8].mean() < slope < DIVERGES:
            gain = 1 / (1 - slope) - 1 / (1 - rises[-12:-8].mean())
            return 1.0 if gain > 0.95 * 8 * math.log(2) and np.ptp(rises[-12:]) < 0.03 else slope
        return slope
    # No clean power: an oscillation, say. Follow its envelope, if that is still rising.
    level = level[-16:]
    if level[-2:].max() < level.max() - 1 or level[-1] < level[-2] - 4:
        return 0.0
    if (rises[-3:] > 0).all() and (np.diff(rises[-3:]) > 1).all():  # Faster than any power.
        return math.inf
    k = np.arange(len(level)) - (len(level) - 1) / 2
    slope = float(k @ level / (k @ k))
    error = np.std(level - slope * k) / math.sqrt(k @ k)
    return min(slope + min(3 * float(error), 0.06), float(level[-1] - level[-4]) / 3 + 0.5)
