"""What a calculation with Iy alone would give, to show its error."""

from dataclasses import replace

from ..section import Section
from ..stress.field import StressField, bending_stress
from .result import Model, Result


def _uncoupled(section: Section) -> Section:
    copy = section.named(section.name)
    vars(copy)["properties"] = replace(section.properties, Iyz=0.0)
    return copy


def one_plane(result: Result) -> Result:
    """The same beam with Iyz taken as zero, and with no sideways loads and no twist."""
    beam = result.beam
    sections = {section: _uncoupled(section) for section in beam._sections}
    flat = replace(
        beam,
        section=sections[beam.section],
        segments=[replace(segment, section=sections[segment.section]) for segment in beam.segments],
        supports=[replace(support, dv=0.0) if support.dv else support for support in beam.supports],
        restrained="y",
    )
    model = Model(flat, result._model.loads[result._member], False, None)
    model.torsion = [False] * len(model.torsion)
    return model.solve(result._factor)


def one_plane_field(field: StressField) -> StressField:
    """σ = N/A - My z / Iy."""
    return bending_stress(_uncoupled(field.section), My=field.My, N=field.N)
