"""The convex hull of outlines with arcs, as the point that lies farthest in any direction."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ..geometry.points import Point, dot, from_xy, xy
from ..geometry.ring import NO_ARCS, Ring
from ..validate import Array

_NO_POINTS = np.empty(0, complex)
_FEW = 24
"""Up to this many corners, trying them all is quicker than a search by angle."""

_BLOCK = 100_000
"""So many pairs of a direction and a candidate stay in the processor's cache."""

NO_SIDE = 1e-10
"""A side of the hull shorter than this share of its size has no direction but round-off's."""

SAME_NORMAL = 1e-9
"""Sides whose normals differ by less than this many radians are one side."""


class Bulges(NamedTuple):
    """The convex arcs. Each is the farthest point only for directions within its own sweep.

    Those are the unit directions whose dot product with its `middle` exceeds its `reach`.
    """

    centres: Array
    radii: Array
    middles: Array
    reach: Array


class Hull:
    """Points are measured from `origin`. A linear stress peaks at the point that `farthest` gives."""

    def __init__(self, outlines: Sequence[Ring], origin: complex, points: Array = _NO_POINTS) -> None:
        self.outlines, self.origin, self.points = outlines, origin, points

    @cached_property
    def corners(self) -> Array:
        corners = np.concatenate([*(ring.points for ring in self.outlines), self.points]) - self.origin
        return corners if len(corners) <= _FEW else convex_corners(corners)

    @cached_property
    def bulges(self) -> Bulges:
        each = [ring.arcs for ring in self.outlines] or [NO_ARCS]
        _, centre, radius, start, sweep = each[0] if len(each) == 1 else map(np.concatenate, zip(*each))
        convex = sweep > 0
        half = sweep[convex] / 2
        middles = np.exp(1j * (start[convex] + half))
        return Bulges(centre[convex] - self.origin, radius[convex], middles, np.cos(half))

    def fibres(self, direction: Point) -> tuple[Point, Point]:
        """`farthest` along one direction, and against it. For one small outline, plain numbers are quicker.

        Along an axis a whole flat side often ties, and `farthest` is left to say which end of it is named.
        """
        is_small = len(self.outlines) == 1 and len(self.outlines[0].points) <= _FEW and not len(self.points)
        if not (is_small and direction.real and direction.imag):
            ahead, behind = self.farthest(np.array([direction, -direction])).tolist()
            return ahead, behind
        points = [point - self.origin for point in self.outlines[0].outermost(direction)]
        reaches = [dot(direction, point).real for point in points]
        return points[reaches.index(max(reaches))], points[reaches.index(min(reaches))]

    def farthest(self, directions: Array) -> Array:
        """For each complex direction, the point of the solid with the largest dot product."""
        flat = directions.ravel()
        step = max(1, _BLOCK // (_FEW + len(self.bulges.radii)))
        if len(flat) <= step:
            return self._farthest(flat).reshape(directions.shape)
        blocks = [self._farthest(flat[start : start + step]) for start in range(0, len(flat), step)]
        return np.concatenate(blocks).reshape(directions.shape)

    def extent(self, directions: Array) -> Array:
        """That largest dot product."""
        return (directions.conj() * self.farthest(directions)).real

    def _farthest(self, directions: Array) -> Array:
        points = self._farthest_corners(directions)
        centres, radii, middles, reach = self.bulges
        if not len(radii):
            return points
        length = np.abs(directions)
        arc, row = (xy(middles) @ xy(directions).T > reach[:, None] * length).nonzero()
        if len(row):
            towards = directions[row]
            on_arc = centres[arc] + radii[arc] * towards / length[row]
            gain = (towards.conj() * (on_arc - points[row])).real
            best_gain = np.zeros(len(points))
            np.maximum.at(best_gain, row, gain)
            wins = gain == best_gain[row]
            points[row[wins]] = on_arc[wins]
        return points

    def _farthest_corners(self, directions: Array) -> Array:
        if len(self.corners) <= _FEW:
            return self.corners[(xy(directions) @ xy(self.corners).T).argmax(axis=1)]
        angles, corners = self._fan
        return corners[np.searchsorted(angles, np.angle(directions)) % len(corners)]

    @cached_property
    def _fan(self) -> tuple[Array, Array]:
        """The angles of the sides' outward normals, rising, and the corner before each side."""
        angles = np.angle(-1j * (np.roll(self.corners, -1) - self.corners))
        first = int(np.argmin(angles - np.roll(angles, 1)))
        return np.maximum.accumulate(np.roll(angles, -first)), np.roll(self.corners, -first)

    @cached_property
    def normals(self) -> Array:
        """Unit outward normals of the hull's sides, anticlockwise; about every 2° round an arc."""
        flattened = [ring.flattened(np.inf, least=180).points for ring in self.outlines]
        points = np.concatenate([*flattened, self.points])
        if np.all(points == points[0]):
            return _NO_POINTS
        corners = convex_corners(points - self.origin)
        sides = np.roll(corners, -1) - corners
        sides = sides[np.abs(sides) > NO_SIDE * np.abs(corners).max()]
        normals = -1j * sides / np.abs(sides)
        return normals[np.abs(normals - np.roll(normals, 1)) > SAME_NORMAL]


def convex_corners(points: Array) -> Array:
    """The corners of the points' convex hull, anticlockwise."""
    if len(points) == 1:
        return points
    hull = shapely.orient_polygons(shapely.convex_hull(shapely.linestrings(xy(points))))
    corners = from_xy(shapely.get_coordinates(hull))
    return corners[:-1] if len(corners) > 2 else corners
