"""Where a function is not smooth: its poles, jumps and narrow peaks.

A difference of high order is almost 0 for a smooth function, however large, so it shows what that
function hides. The search closes in on the largest such differences, and gives up on those that
fade as it does.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from simlib.core.samples import Floats

Field: TypeAlias = Callable[[Floats], Floats]
"""The values at some points, given with one row for each variable."""

EPSILON = float(np.finfo(float).eps)
OCTAVES = 40
"""A line is searched from 2^-40 of its length from each end, or out to 2^40."""
_HALF = 16
_WINDOW = np.arange(-_HALF - 3.0, _HALF + 4)
"""A window has a sixth difference at its centre and at 16 steps to either side."""
_FOLLOWED = 128
"""The most spikes of one line that are closed in on."""


def scattered(dim: int, count: int) -> Floats:
    """Points spread evenly over the unit cube, with no round or repeated coordinate."""
    root = 2.0
    for _ in range(40):  # To the root of r^(dim + 1) = r + 1, whose powers are far from fractions.
        root = (1 + root) ** (1 / (dim + 1))
    return np.asarray(0.5 + np.outer(root ** -np.arange(1.0, dim + 1), np.arange(1, count + 1))) % 1


def line(point: Floats, j: int, values: Floats) -> Floats:
    """Copies of a point, in which coordinate j runs through some values."""
    x = np.repeat(point[:, None], len(values), axis=1)
    x[j] = values
    return x


def quietly(f: Field, x: Floats) -> Floats:
    """f at points that no sample asked for. Whatever goes wrong there counts as NaN."""
    try:
        return np.asarray(f(x), dtype=float)
    except Exception:  # The user's function may raise anything.
        if x.shape[1] <= 64:
            return np.full(x.shape[1], np.nan)
        return np.concatenate([quietly(f, half) for half in np.array_split(x, 2, axis=1)])


def is_slow(f: Field, point: Floats) -> bool:
    """Whether one value takes over 0.4 ms three times running, so that thousands would be felt."""

    def seconds() -> float:
        start = time.perf_counter()
        quietly(f, point[:, None])
        return time.perf_counter() - start

    return all(seconds() > 4e-4 for _ in range(3))


def on_a_line(
    f: Field, point: Floats, j: int, limits: Floats, windows: int, *, whole: bool = False
) -> Floats:
    """The values of coordinate j at which f has a spike. ``whole`` keeps to whole numbers.

    The line is first seen through so many ``windows``, and through finer ones round ``point``.
    """
    low, high = map(float, limits)

    def look(centre: Floats, step: Floats) -> tuple[Floats, Floats]:
        x = centre[:, None] + step[:, None] * _WINDOW
        inside = (low <= x) & (x <= high) if whole else (low < x) & (x < high)
        y = np.zeros_like(x)
        y[inside] = quietly(f, line(point, j, x[inside]))
        slope = np.sort(np.abs(np.diff(y)), axis=1)[:, _HALF] / step
        moved = np.nan_to_num(slope * np.abs(centre)) * (not whole)  # x is rounded too.
        score = _above_rounding(np.abs(np.diff(y, 6)), np.abs(y[:, 3:-3]) + moved[:, None] / 4)
        score[~(inside[:, :-6] & inside[:, 6:])] = 0
        score[~np.isfinite(y[:, 3:-3])] = np.inf
        score[np.count_nonzero(~np.isfinite(y), axis=1) > _HALF] = 0  # An overflow, not a pole.
        return x[np.arange(len(x)), 3 + score.argmax(axis=1)], score

    centre, step = _windows(low, high, windows, float(point[j]))
    if whole:
        centre, step = np.unique([np.round(centre), np.ceil(step)], axis=1)
    centre, score = look(centre, step)
    peak = score.max(axis=1)
    prominence = np.nan_to_num(peak / np.sort(score, axis=1)[:, _HALF])
    chosen = np.argsort(-prominence)[:_FOLLOWED]
    chosen = np.union1d(chosen[prominence[chosen] > 6], np.argsort(-peak)[:4])
    chosen = chosen[peak[chosen] > 0]
    centre, step, least = centre[chosen], step[chosen], peak[chosen]
    finest = 1 if whole else np.maximum(EPSILON * np.abs(centre), 1e-17 * step)
    sharp, active = prominence[chosen] > 1e3, np.ones(len(centre), dtype=bool)
    while (active := active & (step > finest)).any():
        step[active] = np.ceil(step[active] / 8) if whole else step[active] / 8
        found, score = look(centre[active], step[active])
        peak = score.max(axis=1)
        lasts = (peak > 0) & (peak >= least[active] / 100) | np.isinf(least[active])
        centre[active] = np.where(peak > 0, found, centre[active])
        least[active] = np.minimum(least[active], peak)
        sharp[active] |= lasts
        active[active] = lasts
    if not whole:
        centre = tidy(centre, np.minimum(4 * step, 8 * finest))
    return np.unique(centre[sharp])


def _above_rounding(score: Floats, size: Floats) -> Floats:
    return np.where(score > 200 * EPSILON * size, score, 0)


def _windows(low: float, high: float, count: int, hint: float) -> tuple[Floats, Floats]:
    """Centres and steps: windows side by side, and others that halve towards each end and 0."""
    length = high - low
    span = length if math.isfinite(length) else 2.0**OCTAVES
    octaves = min(OCTAVES if math.isfinite(length) else OCTAVES + 20, 8 * (count - 4))
    distance = 0.53 * span * 2.0 ** -np.arange(octaves)
    centres, steps = [], []
    for anchor in {low, high, 0.0} - {-math.inf, math.inf}:
        centres += [anchor - distance, anchor + distance]
        steps += [distance / (2.8 * _HALF)] * 2
    if math.isinf(length):  # The part in which a plain sample falls.
        length = 64.0
        start = low if math.isfinite(low) else high - length if math.isfinite(high) else -length / 2
    else:
        start = low
    centres.append(start + length * (np.arange(count) + 0.487) / count)
    steps.append(np.full(count, length / count / (1.93 * _HALF)))
    centres.append(np.full(3, hint))
    steps.append(length * np.array([3e-5, 1e-6, 3e-8]))
    centre, step = np.concatenate(centres), np.concatenate(steps)
    useful = (low < centre) & (centre < high) & (step > 1e3 * EPSILON * np.abs(centre))
    return centre[useful], step[useful]


def in_a_box(f: Field, start: Floats, width: Floats, limits: Floats) -> Floats | None:
    """The spike that a shrinking cloud of points closes in on, along the axes that have a width."""
    free = width > 0
    cloud = np.zeros((len(start), 32 * min(int(free.sum()), 4) ** 2 // 2 + 1))
    cloud[free, 1:] = 2 * scattered(int(free.sum()), cloud.shape[1] - 1) - 1
    shrink, centre = 2.5 ** (2 / max(free.sum(), 2)), start
    finest = np.maximum(EPSILON * np.abs(start), 1e-16 * width)
    while (width > finest).any():
        found, peak = roughest(f, centre[:, None] + width[:, None] * cloud, width / 8, limits)
        if peak == 0 and (width > 100 * finest).any():
            return None
        centre, width = found if peak else centre, width / shrink
    return np.clip(tidy(centre, 16 * np.maximum(width, finest) * free), *limits)


def roughest(f: Field, x: Floats, step: Any, limits: Floats) -> tuple[Floats, float]:
    """The point at which a fourth difference of f is largest, and that difference."""
    step = np.reshape(step, (len(x), -1)) * np.cos(2.0 * np.arange(len(x)) + 0.4)[:, None]
    margin = 2.01 * np.abs(step)
    x = np.clip(x, limits[0][:, None] + margin, limits[1][:, None] - margin)
    points = x[:, :, None] + step[:, :, None] * np.arange(-2, 3)
    y = quietly(f, points.reshape(len(x), -1)).reshape(-1, 5)
    score = _above_rounding(np.abs(np.diff(y, 4)[:, 0]), np.abs(y[:, 2]))
    best = int(score.argmax())
    return x[:, best], float(score[best])


def tidy(x: Floats, error: Floats) -> Floats:
    """The roundest numbers within ``error`` of x, since a pole is often at one."""
    short = np.array([float(f"{value:.11g}") for value in x.tolist()])
    return np.where(np.abs(x) <= error, 0.0, np.where(np.abs(short - x) <= error, short, x))
