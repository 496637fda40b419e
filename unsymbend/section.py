"""A cross-section: solids, their materials and their properties."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from .errors import GeometryError, InputError, located
from .geometry.booleans import refuse_overlap, subtract
from .geometry.region import CHORD, Region, bounds_of, regions_from_shapely, size_of
from .geometry.ring import Ring
from .materials import Material, label_of, required
from .properties.moments import region_moments
from .properties.summary import Part, Properties, properties_of
from .validate import MAX_VERTICES, Array, at_most, finite, instance, items_of, one_of, positive


class Section:
    """A cross-section, drawn with y to the right and z up. It never changes once built.

    `geometry` is a Shapely polygon or multipolygon, or a list of [y, z] or [y, z, bulge] points in
    either winding; `holes` are more such lists. A bulge is tan(sweep/4) of the arc to the next point.
    """

    _parts: tuple[Part, ...]
    _material: Material | None
    _given: Properties | None
    name: str | None

    def __init__(
        self,
        geometry: Any,
        material: Material | None = None,
        *,
        holes: Iterable[Any] = (),
        name: str | None = None,
    ) -> None:
        if not isinstance(holes, Iterable):
            raise GeometryError("holes must be a list of outlines")
        voids = []
        for index, hole in enumerate(holes):
            with located(f"hole {index + 1}"):
                voids.append(Ring.from_rows(hole))
        if not isinstance(geometry, shapely.Geometry):
            regions = [Region.checked(Ring.from_rows(geometry), voids)]
        elif voids:
            raise GeometryError("holes go with a list of points; a Shapely polygon carries its own")
        else:
            regions = regions_from_shapely(geometry)
            refuse_overlap(regions, range(1, len(regions) + 1))
        self._fill([Part(region, material) for region in regions], name)

    @classmethod
    def from_properties(
        cls,
        *,
        Iy: float,
        Iz: float,
        Iyz: float = 0.0,
        A: float | None = None,
        material: Material | None = None,
        name: str | None = None,
    ) -> Section:
        """A section known only by its second moments. It gives deflections, but no stress."""
        Iy, Iz, Iyz = positive("Iy", Iy), positive("Iz", Iz), finite("Iyz", Iyz)
        if Iyz**2 >= Iy * Iz * (1 - 1e-12):
            raise InputError(
                f"Iyz = {Iyz:g} is impossible: its size must be below sqrt(Iy Iz) = {math.sqrt(Iy * Iz):g}"
            )
        area = None if A is None else positive("A", A)
        section = cls.__new__(cls)
        section._fill([], name, Properties(area, 0.0, 0.0, Iy, Iz, Iyz, area), material)
        return section

    @classmethod
    def composite(cls, parts: Iterable[Section], *, name: str | None = None) -> Section:
        """Sections that bend as one. They may touch or stand apart, but not overlap."""
        sections = items_of("parts", parts, Section)
        if not sections:
            raise GeometryError("the section is empty: it has no parts")
        return joined(list(enumerate(sections, 1)), name)

    def _fill(
        self,
        parts: Sequence[Part],
        name: str | None,
        given: Properties | None = None,
        material: Material | None = None,
    ) -> None:
        material = parts[0].material if parts else material
        if material is not None:
            instance("material", material, Material)
        if name is not None:
            instance("name", name, str)
        at_most(
            "vertices", sum(len(ring.points) for part in parts for ring in part.region.rings), MAX_VERTICES
        )
        vars(self).update(_parts=tuple(parts), _material=material, _given=given, name=name)

    def __setattr__(self, key: str, value: object) -> None:
        raise AttributeError("a Section can't be changed; its methods return a new one")

    @cached_property
    def properties(self) -> Properties:
        found = self._given or properties_of(self._parts)
        if not found.Iy * found.Iz - found.Iyz**2 > 1e-13 * found.Iy * found.Iz > 0:
            raise GeometryError("the section is too thin for its second moments to be computed")
        return found

    @property
    def materials(self) -> tuple[Material, ...]:
        """Each material once. Second moments are transformed to the first one's E."""
        used = [self._material, *(part.material for part in self._parts)]
        return tuple(dict.fromkeys(material for material in used if material))

    @property
    def parts(self) -> tuple[Section, ...]:
        """Each connected solid as a section of its own; none if only second moments are known."""
        return tuple(of_parts([part]) for part in self._parts)

    @cached_property
    def geometry(self) -> Any:
        """A Shapely polygon or multipolygon, with arcs flattened to 1e-6 of the section's size."""
        regions = self._regions("geometry")
        polygons = [region.polygon(CHORD * size_of(regions)) for region in regions]
        return polygons[0] if len(polygons) == 1 else shapely.union_all(polygons)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Least y, least z, greatest y and greatest z."""
        return bounds_of(self._regions("bounds"))

    def mirrored(self, axis: str) -> Section:
        """With "y", y → -y; with "z", z → -z."""
        return self._placed(-1 if one_of("mirror", axis, ("y", "z")) == "y" else 1, 0, flip=True)

    def rotated(self, degrees: float) -> Section:
        """Turned about the origin, from +y toward +z."""
        quarters, rest = divmod(finite("rotate", degrees), 90)
        return self._placed((1, 1j, -1, -1j)[int(quarters) % 4] * cmath.rect(1, math.radians(rest)), 0)

    def shifted(self, dy: float = 0.0, dz: float = 0.0) -> Section:
        shift = complex(finite("dy", dy), finite("dz", dz))
        if abs(shift) > 1e10 * size_of(self._regions("shifting")):
            raise GeometryError(
                f"a shift of {abs(shift):g} is so large that round-off would distort the section"
            )
        return self._placed(1, shift)

    def without(self, cut: Section) -> Section:
        """With the area of `cut` removed. A cut that removes nothing, or everything, is an error."""
        self._regions("a cut")
        left = after_cut(self._parts, instance("cut", cut, Section))
        if left == self._parts:
            raise GeometryError("the cut lies outside the section and removes nothing")
        if not left:
            raise GeometryError("the cut removes the whole section, leaving it empty")
        return of_parts(left, self.name)

    def made_of(self, material: Material) -> Section:
        """The same shape, all in `material`."""
        section = Section.__new__(Section)
        section._fill([Part(part.region, material) for part in self._parts], self.name, self._given, material)
        return section

    def named(self, name: str | None) -> Section:
        section = Section.__new__(Section)
        section._fill(self._parts, name, self._given, self._material)
        return section

    def _placed(self, turn: complex, shift: complex, flip: bool = False) -> Section:
        self._regions("mirroring or rotating")
        return of_parts(
            [Part(p.region.placed(turn, shift, flip), p.material) for p in self._parts], self.name
        )

    def _regions(self, purpose: str) -> list[Region]:
        if not self._parts:
            raise InputError(f"{purpose} needs a drawn section; this one has only second moments")
        return [part.region for part in self._parts]

    def _integral(self, weight: Any) -> Array:
        """∫ weight(material) b bᵀ dA, with b = (1, y, z) from the centroid."""
        p = self.properties
        if not self._parts:
            return weight(self._material) * np.array([[p.A or 0, 0, 0], [0, p.Iz, p.Iyz], [0, p.Iyz, p.Iy]])
        each = [
            weight(part.material) * region_moments(part.region).about(p._centroid) for part in self._parts
        ]
        return np.sum(each, axis=0)

    @property
    def _alphas_differ(self) -> bool:
        """Whether heat alone stresses it."""
        return len({material.alpha for material in self.materials}) > 1

    @cached_property
    def _thermal(self) -> Array:
        """The matrix that turns (dT, dT_dy, dT_dz) into ∫ E α T (1, y, z) dA."""
        purpose = "a temperature load"
        matrix = self._integral(lambda m: required(m, "alpha", purpose) * required(m, "E", purpose))
        if not self._alphas_differ:
            matrix[0, 1:] = matrix[1:, 0] = 0
        return matrix

    @cached_property
    def _weight(self) -> tuple[float, complex]:
        """Weight per length, and the point where it acts."""
        if self.properties.A is None:
            raise InputError("self-weight needs the section's area A")
        total, y, z = self._integral(lambda m: required(m, "unit_weight", "self-weight"))[0].tolist()
        return total, self.properties._centroid + (complex(y, z) / total if total else 0)

    def __repr__(self) -> str:
        p, name = self.properties, f"{self.name!r}: " if self.name else ""
        area = "" if p.A is None else f"A={p.A:.6g}, "
        return f"<Section {name}{area}Iy={p.Iy:.6g}, Iz={p.Iz:.6g}, Iyz={p.Iyz:.6g}>"

    def _repr_html_(self) -> str:
        from .output.notebook import html

        return html(self)


def of_parts(parts: Sequence[Part], name: str | None = None) -> Section:
    """A section from parts already known to be valid and apart."""
    section = Section.__new__(Section)
    section._fill(parts, name)
    return section


def joined(numbered: Sequence[tuple[int, Section]], name: str | None = None) -> Section:
    """One section from several, each with the number that an error calls it."""
    for number, section in numbered:
        section._regions(f"part {number} of a composite")
        if section._material is None and any(other._material for _, other in numbered):
            raise InputError(f"part {number} has no material or E, while other parts have one")
    parts = [part for _, section in numbered for part in section._parts]
    refuse_overlap([part.region for part in parts], [number for number, s in numbered for _ in s._parts])
    return of_parts(parts, name)


def after_cut(parts: Sequence[Part], cut: Section) -> tuple[Part, ...]:
    for tool in cut._regions("a cut"):
        parts = [Part(left, part.material) for part in parts for left in subtract(part.region, tool)]
    return tuple(parts)


def material_labels(sections: Iterable[Section]) -> dict[Material | None, str]:
    """A distinct name for each material in the sections."""
    labels: dict[Material | None, str] = {}
    for material in dict.fromkeys(part.material for section in sections for part in section._parts):
        label = label_of(material)
        labels[material] = f"{label} ({len(labels) + 1})" if label in labels.values() else label
    return labels
