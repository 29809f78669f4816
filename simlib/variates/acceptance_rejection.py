"""The method of acceptance and rejection."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from simlib.core.blocks import Block, Formula, Heading, Paragraph, Table
from simlib.core.charts import Chart, Line, Points
from simlib.core.checks import real, whole
from simlib.core.document import Explained
from simlib.core.errors import InputError
from simlib.core.formatting import percent, tex
from simlib.core.language import _
from simlib.core.samples import Floats
from simlib.core.sources import RngLike, as_source
from simlib.variates import laws
from simlib.variates.drawing import MAX_UNIFORMS, Function, evaluate, uniforms
from simlib.variates.law_text import to_law
from simlib.variates.laws import Law

MAX_DROUGHT = 10**6
"""The method gives up after this many rejections in a row."""

_BLOCK = 2**16
_IN_TABLE, _IN_CHART = 8, 1000
_TAIL = np.logspace(-9, -4, 6)
_PROBES = np.concatenate([_TAIL, np.linspace(0.001, 0.999, 999), 1 - _TAIL])
"""The quantiles of g at which the bound is checked before any candidate is drawn."""


@dataclass(frozen=True, eq=False, repr=False)
class Accepted(Explained):
    """The variates that :func:`rejection` kept. ``np.asarray`` gives ``values``.

    Attributes
    ----------
    values : ndarray
        The accepted candidates, in order.
    proposed : int
        How many candidates it took to get them.
    bound : float
        The constant c.

    Examples
    --------
    >>> from simlib import variates
    >>> kept = variates.rejection("beta(2, 2)", "uniform(0, 1)", 1.5, 100, rng=1)
    >>> len(kept.values), kept.proposed > 100
    (100, True)
    """

    values: Floats
    proposed: int
    bound: float
    _trials: Floats = field(repr=False)
    """Y, c·g(Y), f(Y)/(c·g(Y)) and U for the first candidates."""

    @property
    def acceptance_rate(self) -> float:
        """The share of candidates kept: near 1/bound for a density whose area is 1."""
        return len(self.values) / self.proposed

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.values)

    def blocks(self) -> Iterator[Block]:
        yield Heading(_("Acceptance and rejection"))
        yield Paragraph(_("A candidate Y is drawn from the density g, and kept when:"))
        yield Formula(rf"U \le \frac{{f(Y)}}{{c\,g(Y)}}, \qquad c = {tex(self.bound)}")
        first = self._trials[:_IN_TABLE]
        noise = 1e-14 * np.abs(first[:, 0]).max()  # A uniform of 0 was moved inwards: show its 0.
        rows = [
            (i, y if abs(y) > noise else 0.0, ratio, u, _("kept") if u <= ratio else _("discarded"))
            for i, (y, _roof, ratio, u) in enumerate(first, start=1)
        ]
        yield Table([_("Candidate"), "Y", "f(Y)/(c g(Y))", "U", _("Decision")], rows)
        yield self._chart()
        summary = _("Candidates drawn: {proposed}. Kept: {n}, or {rate}.")
        rate = percent(self.acceptance_rate)
        yield Paragraph(summary.format(proposed=self.proposed, n=len(self), rate=rate), strong=True)

    def _chart(self) -> Chart:
        y, roof, ratio, u = self._trials[np.argsort(self._trials[:, 0])].T
        kept = u <= ratio
        return Chart(
            [
                Points(y[kept], (u * roof)[kept], label=_("Kept")),
                Points(y[~kept], (u * roof)[~kept], role="muted", label=_("Discarded")),
                Line(y, ratio * roof, role="theory", label="f"),
                Line(y, roof, dashed=True, role="limit", label="c g"),
            ],
            xlabel=_("Candidate Y"),
            ylabel="U c g(Y)",
            description=_("Points spread evenly under c g, of which those under f are kept."),
        )

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("values", "proposed", "acceptance_rate")}


def rejection(
    density: Law | str | Function,
    proposal: Law | str,
    bound: float,
    n: int,
    *,
    rng: RngLike = None,
) -> Accepted:
    """``n`` variates with density f, from candidates with density g, where f ≤ c·g [1]_.

    Parameters
    ----------
    density : function, scipy.stats distribution or str
        f. A function need not have area 1, and is used only where g is positive.
    proposal : scipy.stats distribution or str
        g. Each candidate takes one uniform, and its trial takes the next.
    bound : float
        c. If f is found above c·g, ``InputError`` is raised: the sample would be wrong.
    n : int
        How many variates.
    rng : int or generator, optional
        Where the uniforms come from: a seed or a generator. By default they differ on each call.

    Returns
    -------
    Accepted
        The variates in ``values``, the share that was kept, and the first trials as a table.

    References
    ----------
    .. [1] J. von Neumann, "Various techniques used in connection with random digits", National
       Bureau of Standards, *Applied Mathematics Series* 12, 1951.

    Examples
    --------
    >>> from simlib import variates
    >>> kept = variates.rejection(lambda x: 6 * x * (1 - x), "uniform(0, 1)", 1.5, 10_000, rng=1)
    >>> len(kept.values), round(kept.acceptance_rate, 1)
    (10000, 0.7)
    """
    n, bound = whole(n, "n", low=1, high=MAX_UNIFORMS // 2), real(bound, "bound")
    if bound <= 0:
        raise InputError(_("{name} must be positive, not {value}.", name="bound", value=bound))
    source, g = as_source(rng), to_law(proposal)
    f = _density(density, g)
    _ratio(f, g, bound, laws.quantiles(g, _PROBES))
    kept: list[Floats] = []
    trials = np.empty((0, 4))
    missing, proposed, drought = n, 0, 0
    while missing:
        # Drawing no more than are missing leaves the generator where a hand calculation would.
        size = min(missing if drought < 200 else max(missing, drought), _BLOCK)
        v, u = uniforms(source, size, 2).T
        y = laws.quantiles(g, v)
        ratio = _ratio(f, g, bound, y)
        hits = np.flatnonzero(u <= ratio)[:missing]
        kept.append(y[hits])
        missing -= len(hits)
        proposed += size if missing else int(hits[-1]) + 1
        drought = 0 if len(hits) else drought + size
        if len(trials) < _IN_CHART:
            latest = np.column_stack([y, bound * laws.density(g, y), ratio, u])
            trials = np.vstack([trials, latest])[: min(_IN_CHART, proposed)]
        if missing:
            _check_progress(n, n - missing, proposed, drought)
    return Accepted(np.concatenate(kept), proposed, bound, trials)


def _density(density: Law | str | Function, proposal: Law) -> Function:
    if laws.is_function(density):
        return density
    law = to_law(density)
    (low, high), (start, end) = law.support(), proposal.support()
    if laws.is_discrete(law.dist) != laws.is_discrete(proposal.dist) or low < start or high > end:
        raise InputError(
            _(
                "The proposal {proposal} cannot give every value of {law}. Choose one that "
                "covers them all, and is discrete only if the target is.",
                proposal=laws.describe(proposal),
                law=laws.describe(law),
            )
        )
    return lambda x: laws.density(law, x)


def _ratio(f: Function, g: Law, bound: float, y: Floats) -> Floats:
    """f(y)/(c·g(y)), checked to be a probability."""
    height, roof = evaluate(f, y), bound * laws.density(g, y)
    if height.min() < -1e-12:
        message = _("The density is negative at x = {x:.6g}. Make it 0 outside its interval.")
        raise InputError(message.format(x=y[height.argmin()]))
    ratio = np.divide(height, roof, out=np.zeros_like(y), where=roof > 0)
    if ratio.max() > 1 + 1e-9:
        raise InputError(
            _(
                "The bound {bound:g} is too small: f(x)/g(x) is {needed:.6g} at x = {x:.6g}, so "
                "such values would come out too seldom. Use the maximum of f/g, rounded up.",
                bound=bound,
                needed=bound * ratio.max(),
                x=y[ratio.argmax()],
            )
        )
    # Where f is 0 but for rounding, not even a generator stuck at 0 gets a candidate kept.
    return np.where(ratio > 1e-12, ratio, 0.0)


def _check_progress(n: int, kept: int, proposed: int, drought: int) -> None:
    hopeless = proposed >= MAX_DROUGHT and n * proposed > MAX_UNIFORMS * (kept + 10)
    if drought >= MAX_DROUGHT or hopeless:
        raise InputError(
            _(
                "Only {kept} of {proposed} candidates were kept, too few to finish. Use a smaller "
                "bound or a closer proposal, and check that the generator is not stuck in a "
                "short cycle.",
                kept=kept,
                proposed=proposed,
            )
        )
