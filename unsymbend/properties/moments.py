"""Exact moments of area of outlines made of lines and circular arcs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..geometry.region import Region
from ..geometry.ring import Ring, xy
from ..validate import Array

# The closed forms for a circular segment cancel badly when it is shallow. Its integrands are sines
# of at most four times the angle, which 16 Gauss points integrate to round-off at any depth.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_AT = (_ROOTS + 1) / 2
_DEPTH = np.array([[1], [1 / 2], [1], [1 / 3]])  # from integrating 1, n and n² across a strip
_ANGLES = np.array([_AT, (1 + _AT) / 2, (1 - _AT) / 2])


class Moments(NamedTuple):
    """An area, its centroid y + iz, and its second moments about that centroid."""

    A: float
    centroid: complex
    Iy: float
    Iz: float
    Iyz: float

    def scaled(self, factor: float) -> "Moments":
        return Moments(self.A * factor, self.centroid, self.Iy * factor, self.Iz * factor, self.Iyz * factor)

    def about(self, origin: complex) -> Array:
        """The matrix ∫ b bᵀ dA, where b = (1, y, z) is measured from `origin`."""
        offset = self.centroid - origin
        b = np.array([1, offset.real, offset.imag])
        return self.A * np.outer(b, b) + [[0, 0, 0], [0, self.Iz, self.Iyz], [0, self.Iyz, self.Iy]]


def combined(pieces: Iterable[Moments]) -> Moments:
    """The parallel-axis theorem."""
    items = list(pieces)
    if len(items) == 1:
        return items[0]
    origin, A = items[0].centroid, sum(item.A for item in items)
    offset = sum(item.A * (item.centroid - origin) for item in items) / A
    Iy = Iz = Iyz = 0.0
    for item in items:
        arm = item.centroid - origin - offset
        Iy += item.Iy + item.A * arm.imag**2
        Iz += item.Iz + item.A * arm.real**2
        Iyz += item.Iyz + item.A * arm.real * arm.imag
    return Moments(A, origin + offset, Iy, Iz, Iyz)


def region_moments(region: Region) -> Moments:
    return combined(map(ring_moments, region.rings))


def ring_moments(ring: Ring) -> Moments:
    """Green's theorem about a local origin: a triangle on each chord, plus each arc's segment.

    A clockwise ring has a negative area and negative second moments.
    """
    origin = complex(ring.points.sum()) / len(ring.points)
    start, end = ring.points - origin, ring.ends - origin
    both = start + end
    twice = (start.conj() * end).imag
    A, first = twice.sum() / 2, twice @ both / 6
    # Every second moment is a weighted sum of outer products, so they share one matrix product.
    vectors, weights = [start, end, both], [twice / 24] * 3

    curved = ring.bulges.nonzero()[0]
    if len(curved):
        middle, half = both[curved] / 2, (end - start)[curved] / 2
        area, rise, along, across = segment_moments(ring.bulges[curved]) * (half * half.conj()).real
        out = -1j * half
        A, first = A + area.sum(), first + area @ middle + rise @ out
        vectors += [middle, middle + out, out, half]
        weights += [area - rise, rise, across - rise, along]

    rows = xy(np.concatenate(vectors))
    (yy, yz), (_, zz) = ((rows.T * np.concatenate(weights)) @ rows).tolist()
    A = float(A)
    y, z = float(first.real) / A, float(first.imag) / A
    return Moments(A, origin + complex(y, z), zz - A * z * z, yy - A * y * y, yz - A * y * z)


def segment_moments(bulges: Array) -> Array:
    """∫dA, ∫n dA, ∫s² dA and ∫n² dA between an arc and its chord.

    s runs along the chord from -1 to 1 and n is to its right. Signs follow the bulge.
    """
    angle = 2 * np.arctan(bulges + np.copysign(1e-100, bulges))[:, None]
    sines = np.sin(angle[:, None] * _ANGLES)
    radius = 1 / np.sin(angle)
    s, n = radius * sines[:, 0], 2 * radius * sines[:, 1] * sines[:, 2]
    strip = n * (radius * angle) * np.cos(angle * _AT)
    first = strip * n
    return np.array([strip, first, strip * s * s, first * n]) @ _WEIGHTS * _DEPTH
