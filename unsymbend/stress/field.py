"""σxx over one section: σxx = E (ε0 - y v'' - z w'' - α T), with y and z from the centroid."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.region import CHORD, size_of
from ..materials import Material
from ..properties.summary import axis_angle
from ..section import Section, material_labels
from ..validate import MAX_ROWS, Array, at_most, finite_array, instance, one_of

_ROWS = 1 << 14


@dataclass(frozen=True)
class StressPoint:
    """A stress, its point and its material's name. Each is an array for arrays of actions."""

    value: Any
    y: Any
    z: Any
    material: Any


@dataclass(frozen=True)
class Range:
    """The greatest and the least of something, each with its place."""

    max: Any
    min: Any


@dataclass(frozen=True)
class NeutralAxis:
    """The line of zero stress: its angle, its point nearest the centroid, and whether it cuts the section.

    In a heated composite each material has a line of its own, and `material` says whose this is.
    """

    angle: Any
    y: Any
    z: Any
    crosses: Any
    material: str | None = None


def stress_planes(section: Section, material: Material | None, N: Any, heat: Any, curvature: Array) -> Array:
    """(σ at the centroid, ∂σ/∂y, ∂σ/∂z) for a material, from N, (dT, dT_dy, dT_dz) and (v'', w'')."""
    E, reference = (m.E if m else 1.0 for m in (material, section._material))
    planes = np.empty((*curvature.shape[:-1], 3))
    per_force = E / (reference * (section.properties._transformed_area or 1))
    planes[..., 0] = N * per_force
    planes[..., 1:] = -E * curvature
    if material and heat is not None and heat.any():
        planes[..., 0] += heat @ section._thermal[0] * per_force
        free = E * (material.alpha or 0) * heat
        planes -= free
        # Free expansion cancels to round-off, which would otherwise pass for a stress with a neutral axis.
        reach = np.array([1, section.properties.r1, section.properties.r1])
        planes *= np.abs(planes) * reach > 1e-12 * (np.abs(free) * reach).max(axis=-1, keepdims=True)
    return planes


class StressField:
    """The axial stress over a section. Call it at a point, or ask for its extremes."""

    def __init__(self, section: Section, N: Array, My: Array, Mz: Array, heat: Array | None = None) -> None:
        section._regions("stress")
        self.section = section
        self._N, self._My, self._Mz = np.broadcast_arrays(N, My, Mz)
        self._heat = heat if heat is not None and heat.any() else None
        self._labels = material_labels([section])

    @property
    def N(self) -> Any:
        return _plain(self._N)

    @property
    def My(self) -> Any:
        return _plain(self._My)

    @property
    def Mz(self) -> Any:
        return _plain(self._Mz)

    def __call__(self, y: Any, z: Any, material: str | None = None) -> Any:
        """σxx at (y, z), in the nearest part's material unless one is named (for a point on a joint)."""
        points = finite_array("y", y) + 1j * finite_array("z", z)
        offset = points - self.section.properties._centroid
        values = [
            plane[..., 0] + plane[..., 1] * offset.real + plane[..., 2] * offset.imag
            for plane in map(self._planes, self._labels)
        ]
        names = list(self._labels.values())
        if material is not None:
            return _plain(values[names.index(one_of("material", material, names))])
        return _plain(values[0] if len(values) == 1 else _chosen(self._material_at(points), values))

    @cached_property
    def by_material(self) -> dict[str, Range]:
        return {
            label: Range(self._extreme(material, 1), self._extreme(material, -1))
            for material, label in self._labels.items()
        }

    @cached_property
    def max(self) -> StressPoint:
        """The largest tension (or least compression)."""
        return _worst([found.max for found in self.by_material.values()], 1)

    @cached_property
    def min(self) -> StressPoint:
        """The largest compression (or least tension), as a negative number."""
        return _worst([found.min for found in self.by_material.values()], -1)

    @cached_property
    def neutral_axis(self) -> NeutralAxis | None:
        """None without bending; in arrays, NaN for such rows. Under heat, the most stressed material's."""
        p, material, label = self.section.properties, self.section._material, None
        hulls = list(p._hulls.values())
        if self._heat is not None and self.section._alphas_differ:
            sizes = [max(found.max.value, -found.min.value) for found in self.by_material.values()]
            material, label = list(self._labels.items())[int(np.argmax(sizes))]
            hulls = [p._hulls[material]]
        planes = self._planes(material)
        level, gradient = planes[..., 0], planes[..., 1] + 1j * planes[..., 2]
        bends = np.abs(gradient) * (p.r1 or 0) > 1e-12 * np.abs(level)
        if not bends.ndim and not bends:
            return None
        size = np.where(bends, np.abs(gradient), 1)
        normal, distance = np.asarray(gradient / size), -level / size
        beyond = [np.max([hull.extent(np.asarray(s * normal)) for hull in hulls], axis=0) for s in (1, -1)]
        point = p._centroid + normal * distance
        values = (axis_angle(np.degrees(np.angle(normal)) + 90), point.real, point.imag)
        angle, y, z = (_plain(np.where(bends, value, np.nan)) for value in values)
        crosses = bends & (distance < beyond[0]) & (-distance < beyond[1])
        return NeutralAxis(angle, y, z, _plain(crosses), label)

    @cached_property
    def vertices(self) -> tuple[StressPoint, ...]:
        """The stress at every vertex of every part, holes included."""
        table = []
        for part in self.section._parts:
            points = np.concatenate([ring.points for ring in part.region.rings])
            label, column = self._labels[part.material], points.reshape(-1, *[1] * self._N.ndim)
            values = self(column.real, column.imag, label)
            table += [StressPoint(_plain(s), p.real, p.imag, label) for s, p in zip(values, points.tolist())]
        return tuple(table)

    def _curvature(self, rows: slice | None = None) -> Array:
        moments = np.stack([M if rows is None else M.flat[rows] for M in (self._Mz, self._My)], axis=-1)
        if self._heat is not None:
            moments = moments - self.section._thermal[1:] @ self._heat
        reference = self.section._material
        return moments @ (self.section.properties._flexibility / (reference.E if reference else 1))

    def _planes(self, material: Material | None, rows: slice | None = None) -> Array:
        N = self._N if rows is None else self._N.flat[rows]
        return stress_planes(self.section, material, N, self._heat, self._curvature(rows))

    def _extreme(self, material: Material | None, sign: int) -> StressPoint:
        p = self.section.properties
        found = np.empty((3, self._N.size))
        for start in range(0, self._N.size, _ROWS):  # in blocks that stay in the processor's cache
            rows = slice(start, start + _ROWS)
            level, along_y, along_z = self._planes(material, rows).T
            points = p._hulls[material].farthest(sign * (along_y + 1j * along_z))
            found[0, rows] = level + along_y * points.real + along_z * points.imag + 0.0
            found[1, rows], found[2, rows] = p._as_drawn(points.real, points.imag)
        value, y, z = map(_plain, found.reshape(3, *self._N.shape))
        label = self._labels[material]
        return StressPoint(
            value, y, z, np.broadcast_to(np.array(label, object), np.shape(y)) if np.ndim(y) else label
        )

    def _material_at(self, points: Array) -> Array:
        parts, materials = self.section._parts, list(self._labels)
        chord = CHORD * size_of([part.region for part in parts])
        tree = shapely.STRtree([part.region.polygon(chord) for part in parts])
        which, part = tree.query_nearest(shapely.points(points.real.ravel(), points.imag.ravel()))
        first = np.full(points.size, len(parts))
        np.minimum.at(first, which, part)
        return np.array([materials.index(part.material) for part in parts])[first].reshape(points.shape)

    def __repr__(self) -> str:
        if self._N.ndim:
            return f"<StressField: {self._N.size} rows of actions>"
        return f"<StressField: min {self.min.value:.6g}, max {self.max.value:.6g}>"

    def _repr_html_(self) -> str | None:
        from ..output.notebook import html

        return None if self._N.ndim else html(self)


def bending_stress(section: Section, *, My: Any = 0.0, Mz: Any = 0.0, N: Any = 0.0) -> StressField:
    """The stress from moments and an axial force: numbers, or arrays with a row for each load case.

    A positive moment compresses the + side, so My is positive when sagging. Tension is positive.
    """
    actions = [finite_array(name, value).copy() for name, value in (("N", N), ("My", My), ("Mz", Mz))]
    at_most("rows of actions", max(action.size for action in actions), MAX_ROWS)
    try:
        np.broadcast_shapes(*(action.shape for action in actions))
    except ValueError:
        raise InputError(f"N, My and Mz have different lengths: {[a.size for a in actions]}") from None
    return StressField(instance("section", section, Section), *actions)


def _worst(points: list[StressPoint], sign: int) -> StressPoint:
    if len(points) == 1:
        return points[0]
    which = np.argmax([sign * point.value for point in points], axis=0)
    if not which.ndim:
        return points[which]
    return StressPoint(
        *(_chosen(which, [getattr(p, key) for p in points]) for key in ("value", "y", "z", "material"))
    )


def _chosen(which: Array, options: list[Array]) -> Array:
    chosen = options[0]
    for index, option in enumerate(options[1:], 1):
        chosen = np.where(which == index, option, chosen)
    return chosen


def _plain(values: Any) -> Any:
    return values if np.ndim(values) else np.asarray(values).item()
