"""The value of a formula whose parts leave the range of a float.

300^400 and 400! both overflow, though their ratio is about 10^122. So each part is also carried
as a sign and a logarithm, which stand in for the float wherever that has gone out of range.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from simlib.formulas.tree import COMPARISONS, OPERATIONS, Node, evaluate

LOG_RANGE = 700.0
"""A float holds every number whose logarithm is within this of zero."""


class Wide(NamedTuple):
    """sign · exp(log), beside the nearest float."""

    value: Any
    sign: Any
    log: Any

    @property
    def fits(self) -> Any:
        return (np.abs(self.log) < LOG_RANGE) | (self.sign == 0)


def evaluate_wide(node: Node, variables: Mapping[str, Any]) -> Wide:
    """Like ``evaluate``, with no overflow or underflow on the way. Call it with warnings off."""
    if not node.arguments:
        return _from_float(evaluate(node, variables))
    parts = [evaluate_wide(part, variables) for part in node.arguments]
    plain = _from_float(OPERATIONS[node.kind](*(part.value for part in parts)))
    by_logs = _by_logarithms(node.kind, *parts)
    if by_logs is None:
        return plain
    sign, log = by_logs
    wide = Wide(sign * np.exp(log), np.where(log == -np.inf, 0.0, sign), log)
    exact = wide.fits & np.isfinite(plain.value) | np.isnan(log) & (plain.value == 0)
    for part in parts:
        exact = exact & part.fits
    return Wide(*(np.where(exact, *pair) for pair in zip(plain, wide, strict=True)))


def _from_float(value: Any) -> Wide:
    return Wide(value, np.sign(value), np.log(np.abs(value)))


def _by_logarithms(kind: str, a: Wide, b: Wide | None = None) -> tuple[Any, Any] | None:
    """The sign and logarithm of a result, for the operations that can leave or regain the range."""
    from scipy.special import gammaln, gammasgn

    if b is not None:
        return _of_two(kind, a, b)
    match kind:
        case "negative":
            return -a.sign, a.log
        case "abs":
            return np.abs(a.sign), a.log
        case "sign":
            return a.sign, np.log(np.abs(a.sign))
        case "sqrt":
            return np.sqrt(a.sign), a.log / 2
        case "cbrt":
            return a.sign, a.log / 3
        case "exp":
            return 1.0, a.value
        case "ln" | "log2" | "log10":
            base = {"ln": math.e, "log2": 2, "log10": 10}[kind]
            return _from_float(np.where(a.sign < 0, np.nan, a.log / math.log(base)))[1:]
        case "sinh" | "cosh":
            size, small = np.abs(a.value), np.expm1(-2 * np.abs(a.value))
            if kind == "sinh":
                return a.sign, size + np.log(-small / 2)
            return 1.0, size + np.log1p(small / 2)
        case "gamma" | "factorial":
            x = a.value + (kind == "factorial")
            return np.nan_to_num(gammasgn(x), nan=1.0), gammaln(x)
        case "sin" | "tan" | "asin" | "atan" | "tanh":  # Each is x itself when x is tiny.
            plain = _from_float(OPERATIONS[kind](a.value))
            tiny = a.log < -LOG_RANGE
            return np.where(tiny, a.sign, plain.sign), np.where(tiny, a.log, plain.log)
        case "floor" | "ceil":  # Each is x itself when x is huge.
            plain = _from_float(OPERATIONS[kind](a.value))
            return plain.sign, np.where(a.log > LOG_RANGE, a.log, plain.log)
    return None


def _of_two(kind: str, a: Wide, b: Wide) -> tuple[Any, Any] | None:
    from scipy.special import gammaln

    match kind:
        case "+":
            return _add(a, b.sign, b.log)
        case "-":
            return _add(a, -b.sign, b.log)
        case "*":
            return a.sign * b.sign, a.log + b.log
        case "/":
            return a.sign * np.where(b.sign == 0, 1, b.sign), a.log - b.log
        case "^":
            sign = np.where(a.sign == 0, 1.0, a.sign) ** b.value
            return sign, np.where((b.sign == 0) | (a.log == 0), 0.0, a.log * b.value)
        case "binomial":
            n, k = a.value, b.value
            plain = _from_float(OPERATIONS[kind](n, k))
            log = gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
            return plain.sign, np.where((k >= 0) & (k <= n), log, plain.log)
        case "min" | "max":
            difference = _add(a, -b.sign, b.log)[0]
            first = (difference > 0) == (kind == "max")
            sign = np.where(np.isnan(difference), np.nan, np.where(first, a.sign, b.sign))
            return sign, np.where(first, a.log, b.log)
    if kind in COMPARISONS:
        return _from_float(OPERATIONS[kind](_add(a, -b.sign, b.log)[0], 0.0))[1:]
    return None


def _add(a: Wide, sign: Any, log: Any) -> tuple[Any, Any]:
    """Take out the larger term as a factor: what is left is within range."""
    larger = np.maximum(a.log, log)
    larger = np.where(np.isinf(larger), 0.0, larger)
    rest = a.sign * np.exp(a.log - larger) + sign * np.exp(log - larger)
    return np.sign(rest), larger + np.log(np.abs(rest))
