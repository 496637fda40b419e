"""To and from sectionproperties. Its x is our y, and its y our z."""

from typing import Any

from ..errors import InputError
from ..geometry.region import size_of
from ..materials import Material, label_of
from ..section import Section
from ..validate import instance, positive, shown


def from_sectionproperties(geometry: Any, *, gravity: float | None = None) -> Section:
    """From a Geometry or CompoundGeometry, with its materials.

    Its densities are masses, so they become unit weights only if `gravity` (in your units) is given.
    """
    from sectionproperties.pre.geometry import Geometry
    from sectionproperties.pre.pre import DEFAULT_MATERIAL

    if not isinstance(geometry, Geometry):
        raise InputError(f"expected a sectionproperties Geometry or CompoundGeometry, not {shown(geometry)}")

    def ours(theirs: Any) -> Material | None:
        if theirs == DEFAULT_MATERIAL:
            return None
        weight = None if gravity is None else theirs.density * positive("gravity", gravity)
        strength = theirs.yield_strength if 0 < theirs.yield_strength < 1e30 else None
        return Material(
            theirs.elastic_modulus,
            nu=theirs.poissons_ratio,
            strength=strength,
            unit_weight=weight,
            name=theirs.name,
        )

    return Section.composite(
        Section(part.geom, ours(part.material)) for part in getattr(geometry, "geoms", [geometry])
    )


def to_sectionproperties(section: Section, *, tolerance: float = 1e-4, gravity: float | None = None) -> Any:
    """A Geometry or CompoundGeometry, with arcs flattened to `tolerance` of the section's size.

    Its materials need every value: a missing nu or density is 0, and a missing strength infinite.
    """
    from sectionproperties.pre.geometry import CompoundGeometry, Geometry
    from sectionproperties.pre.pre import DEFAULT_MATERIAL
    from sectionproperties.pre.pre import Material as Theirs

    regions = instance("section", section, Section)._regions("sectionproperties")
    chord = positive("tolerance", tolerance) * size_of(regions)
    materials: dict[Material | None, Any] = {None: DEFAULT_MATERIAL}
    for index, m in enumerate(section.materials):
        density = (m.unit_weight or 0) / positive("gravity", gravity) if gravity is not None else 0
        materials[m] = Theirs(label_of(m), m.E, m.nu or 0, m.strength or float("inf"), density, f"C{index}")
    parts = [
        Geometry(part.region.polygon(chord), material=materials[part.material]) for part in section._parts
    ]
    return parts[0] if len(parts) == 1 else CompoundGeometry(parts)
