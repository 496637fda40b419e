"""Warnings about results that are computed correctly but may not mean what the user expects."""

from collections.abc import Iterator, Mapping

from ..deflection.loads import DistributedLoad, PointLoad, SelfWeight
from ..torsion.constants import TOLERANCE, TorsionConstants
from .problem import Problem
from .result import Result

LARGE_ROTATION = 0.1
"""Radians. Here the small-slope curvature is 1.5% out."""


def about_input(problem: Problem) -> Iterator[str]:
    forces = [axle.Fz for axle in problem.axles]
    for load in problem.loads:
        if isinstance(load, PointLoad):
            forces.append(load.Fz)
        elif isinstance(load, DistributedLoad):
            forces += load.qz if isinstance(load.qz, tuple) else [load.qz]
        elif isinstance(load, SelfWeight):
            forces.append(-1)
    if forces and min(forces) >= 0 and max(forces) > 0:
        yield "Every vertical load points up (+z). Gravity loads are negative."
    sections = problem.beam._sections if problem.beam else (problem.section,)
    drawn = [bool(section._parts) for section in sections]
    strengths = {material.strength is None for section in sections for material in section.materials}
    if any(drawn) and not all(drawn):
        yield "No stress is reported, as one of the beam's sections is given by its second moments alone."
    elif problem.limits.stress is None and len(strengths) == 2:
        yield "Only the materials that have a strength are checked for stress."


def about_results(results: Mapping[str, Result]) -> Iterator[str]:
    """`results` are by the words that name each in a warning."""
    every = [(name, each) for name, result in results.items() for each in (result, *result.beams.values())]
    slopes = [(max(abs(r.slope_v.peak.value), abs(r.slope_w.peak.value)), name) for name, r in every]
    twists = [(abs(result.twist.peak.value), name) for name, result in every if result.torsion]
    for what, rotations in (("slope", slopes), ("twist", twists)):
        angle, name = max(rotations, default=(0, ""))
        if angle > LARGE_ROTATION:
            yield (
                f"The {what} reaches {angle:.3g} rad{name}. "
                f"Small-deflection theory is unreliable above {LARGE_ROTATION}."
            )


def about_mesh(constants: TorsionConstants) -> Iterator[str]:
    if constants.error > TOLERANCE:
        yield f"J and Cw could be found only to about {constants.error:.1%}, as the mesh reached its limit."
