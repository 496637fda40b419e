"""Plastic section moduli."""

from collections.abc import Sequence

import numpy as np

from ..geometry.region import CHORD, Region
from .moments import segment_moments


def plastic_modulus(
    regions: Sequence[Region], weights: Sequence[float], origin: complex, turn: complex
) -> float:
    """min over c of ∫ weight |z - c| dA, with the section first turned about `origin` by `turn`.

    The least value is at the axis that halves the weighted area. Arcs are split into chords, and each
    sliver between a chord and its arc counts as a point at its centroid. That is exact but for the
    slivers that the axis crosses, which cost about 1e-9 of the result.
    """
    starts, ends, sweeps, factors = [], [], [], []
    for region, weight in zip(regions, weights):
        for ring in region.rings:
            flat = ring.flattened(CHORD * region.outline.size)
            starts.append((flat.points - origin) * turn)
            ends.append(np.roll(starts[-1], -1))
            sweeps.append(flat.sweeps)
            factors.append(np.full(len(flat.points), weight))
    start, end, sweep, factor = map(np.concatenate, (starts, ends, sweeps, factors))

    curved = sweep.nonzero()[0]
    half = (end - start)[curved] / 2
    area, rise = segment_moments(np.tan(sweep[curved] / 4))[:2]
    sliver_z = (start[curved] + half - 1j * half * rise / area).imag
    sliver_area = area * np.abs(half) ** 2 * factor[curved]

    climbs = start.imag != end.imag
    y0, z0, z1, factor = start.real[climbs], start.imag[climbs], end.imag[climbs], factor[climbs]
    lean = (end.real[climbs] - y0) / (z1 - z0)

    def above(level: float) -> tuple[float, float]:
        """Area and first moment about `level` of what lies above it: ∮ y dz and ∮ y z dz."""
        a, b = np.maximum(z0, level), np.maximum(z1, level)
        height = np.where(a == b, 0, factor * (b - a))
        ya, yb = y0 + lean * (a - z0), y0 + lean * (b - z0)
        a, b = a - level, b - level
        arm = np.maximum(sliver_z - level, 0)
        return (
            height @ (ya + yb) / 2 + sliver_area @ (arm > 0),
            height @ (ya * (2 * a + b) + yb * (a + 2 * b)) / 6 + sliver_area @ arm,
        )

    bottom = low = float(start.imag.min())
    high = float(start.imag.max())
    total, moment = above(bottom)
    # The result is stationary at the true axis, so its error is the square of this search's.
    for _ in range(36):
        level = (low + high) / 2
        low, high = (level, high) if above(level)[0] > total / 2 else (low, level)
    return float(2 * above(low)[1] - (moment - total * (low - bottom)))
