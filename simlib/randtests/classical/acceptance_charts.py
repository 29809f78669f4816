"""The picture of a statistic between its two limits of acceptance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from simlib.core.charts import Band, Chart, Layer, Line
from simlib.core.language import _


def acceptance_chart(
    x: ArrayLike, density: ArrayLike, limits: tuple[float, float], value: float, xlabel: str
) -> Chart:
    """A null density, with the rejection regions shaded and the observed value marked."""
    x, y = np.asarray(x), np.asarray(density)
    low, high = x <= limits[0], x >= limits[1]
    layers: list[Layer] = [
        Line(x, y, role="theory", label=_("Expected under H₀")),
        Band(x[low], 0 * y[low], y[low], role="limit"),
        Band(x[high], 0 * y[high], y[high], role="limit"),
        Line([limits[0]] * 2, [0, y.max() / 2], dashed=True, role="limit", label=_("Limits")),
        Line([limits[1]] * 2, [0, y.max() / 2], dashed=True, role="limit"),
        Line([value, value], [0, y.max()], label=_("This sample")),
    ]
    return Chart(
        layers,
        xlabel=xlabel,
        ylabel=_("Density"),
        ylim=(0, 1.45 * float(y.max())),
        description=_(
            "The curve that the statistic follows under H₀, with both rejection regions shaded "
            "and a vertical line at the value of this sample."
        ),
    )


def normal_chart(
    mean: float, deviation: float, critical: float, value: float, xlabel: str
) -> Chart:
    """:func:`acceptance_chart` for a normal curve."""
    reach = max(4.0, critical + 1)
    z = np.union1d(np.linspace(-reach, reach, 201), [-critical, critical])
    density = np.exp(-(z**2) / 2) / (deviation * np.sqrt(2 * np.pi))
    limits = (mean + deviation * -critical, mean + deviation * critical)
    return acceptance_chart(mean + deviation * z, density, limits, value, xlabel)
