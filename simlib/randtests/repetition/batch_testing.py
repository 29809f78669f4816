"""A test made ready for many samples: by name or as any function, a table of samples at a time."""

from __future__ import annotations

import inspect
import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from simlib.core.checks import brief, one_of, probability
from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.core.results import TestResult
from simlib.core.samples import Floats
from simlib.randtests.classical import CATALOGUE, ProtocolResult

Test: TypeAlias = str | Callable[..., Any]
"""A key of the catalogue, or a function of one sample."""

USUAL_ALPHA = 0.05


class Outcomes(NamedTuple):
    """What a test said of each sample. A p-value is NaN where there is none."""

    pvalues: Floats
    rejected: NDArray[np.bool_]
    applied: NDArray[np.bool_]
    alpha: float


@dataclass(frozen=True)
class BatchTest:
    """A test with its options. It can be sent to another process if its function can."""

    test: Test
    options: Mapping[str, Any]
    alpha: float | None
    calibrated: bool

    @classmethod
    def of(cls, test: Any, options: dict[str, Any], alpha: Any, calibrated: bool) -> BatchTest:
        """Recognise a test of the catalogue, however it is given, so that it runs vectorised."""
        if isinstance(test, partial) and not test.args:
            test, options = test.func, {**test.keywords, **options}
        options = dict(options)
        bound = options.pop("alpha", None)
        alpha = bound if alpha is None else alpha
        for key, entry in CATALOGUE.items():
            if test is entry or test is entry.function:
                test = key
        if not callable(test):
            test = one_of(test, "test", CATALOGUE)
        elif not accepts(test, 1, options):
            message = _("The test must be a function of one sample, and accept {options}.")
            problem = message.format(options=", ".join(options))
            raise InputError(
                problem if options else _("The test must be a function of one sample.")
            )
        return cls(test, options, None if alpha is None else probability(alpha), bool(calibrated))

    @property
    def vectorised(self) -> bool:
        return isinstance(self.test, str)

    @property
    def title(self) -> str:
        """The test's name, in the current language if it is one of the catalogue."""
        if isinstance(self.test, str):
            return CATALOGUE[self.test].title
        name = str(getattr(self.test, "__name__", ""))
        return name if name.isidentifier() else _("Your test")

    def __call__(self, samples: Floats) -> Outcomes:
        """Test each row."""
        if isinstance(self.test, str):
            alpha = self.alpha or USUAL_ALPHA
            entry = CATALOGUE[self.test]
            pvalues = entry.pvalues(samples, calibrated=self.calibrated, **self.options)
            return Outcomes(pvalues, pvalues < alpha, ~np.isnan(pvalues), alpha)
        options = dict(self.options)
        if self.alpha is not None and _has_alpha(self.test):
            options["alpha"] = self.alpha
        p, rejected, applied, alphas = zip(
            *(self._read(self.test(row, **options)) for row in samples), strict=True
        )
        if self.alpha is not None and alphas[0] != self.alpha:
            message = _("The test itself uses α = {own:g}. Set alpha there, and leave it out here.")
            raise InputError(message.format(own=alphas[0]))
        return Outcomes(np.array(p), np.array(rejected), np.array(applied), alphas[0])

    def _read(self, result: Any) -> tuple[float, bool, bool, float]:
        """The p-value, whether it rejects, whether it applies, and the level."""
        if self.calibrated:
            if not isinstance(result, TestResult):
                raise InputError(_("This test has no calibrated p-value. Leave out calibrated."))
            return _judged(result.calibrated_pvalue, result.alpha)
        if isinstance(result, TestResult | ProtocolResult):
            pvalue = result.pvalue if isinstance(result, TestResult) else math.nan
            return pvalue, result.rejected, result.verdict != "inapplicable", result.alpha
        p = getattr(result, "pvalue", result)
        p = p[()] if isinstance(p, np.ndarray) else p
        if isinstance(p, bool) or not isinstance(p, numbers.Real) or p < 0 or float(p) > 1:
            message = _("The test must return a result or a p-value in [0, 1], not {value}.")
            raise InputError(message.format(value=brief(p)))
        return _judged(float(p), self.alpha or USUAL_ALPHA)


def _judged(p: float, alpha: float) -> tuple[float, bool, bool, float]:
    return p, p < alpha, not math.isnan(p), alpha


def accepts(function: Callable[..., Any], count: int, options: Mapping[str, Any]) -> bool:
    """Whether a function can be called with ``count`` arguments and these options."""
    try:
        inspect.signature(function).bind(*[None] * count, **options)
    except TypeError:
        return False
    except ValueError:  # A compiled function may have no signature.
        return True
    return True


def _has_alpha(function: Callable[..., Any]) -> bool:
    try:
        return "alpha" in inspect.signature(function).parameters
    except ValueError:
        return False
