"""The three-point bend test, inverted."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..section import Section
from ..validate import finite_array, instance, positive


@dataclass(frozen=True)
class BendTest:
    """What a test gives; None for what its readings don't.

    `stress` is the peak at the largest force read and `strength` that at the failure load. `sideways`
    is v/w at midspan. A fit also gives its `offset` (the deflection at no force) and `r_squared`.
    """

    E: float | None
    stress: float | None
    strength: float | None
    sideways: float
    readings: int
    offset: float | None = None
    r_squared: float | None = None


def three_point(
    section: Section,
    span: float,
    *,
    force: Any = None,
    deflection: Any = None,
    failure_load: float | None = None,
) -> BendTest:
    """E from a midspan force and the deflection along it, and flexural strength from the failure load.

        E = (F / δ) L³ Iz / (48 (Iy Iz - Iyz²))        σ = F L / (4 Wy)

    The force is along z and the specimen is free to move sideways. Several readings are fitted by a
    straight line that need not pass through zero, as test rigs take up slack. For a composite, E is
    the first part's, with the others in their given proportion.
    """
    p, span = instance("section", section, Section).properties, positive("span", span)
    if (force is None) != (deflection is None) or (force is None and failure_load is None):
        raise InputError("a bend test needs force and deflection (for E), or failure_load (for strength)")
    strength, sideways = None, -p.Iyz / p.Iz + 0.0
    if failure_load is not None:
        section._regions("flexural strength")
        size = positive("failure_load", abs(float(finite_array("failure_load", failure_load))))
        strength = size * span / (4 * (p.Wy or 0))
    if force is None:
        return BendTest(None, None, strength, sideways, 0)

    F, delta = finite_array("force", force).ravel(), finite_array("deflection", deflection).ravel()
    if len(F) != len(delta) or not len(F):
        raise InputError(
            f"there are {len(F)} forces and {len(delta)} deflections; give one of each per reading"
        )
    # Rigs differ in which way they count as positive.
    F, delta = (values * np.sign(values[np.abs(values).argmax()]) for values in (F, delta))
    offset = r_squared = None
    if len(F) == 1:
        flexibility = positive("deflection", delta[0]) / positive("force", F[0])
    else:
        dF, dd = F - F.mean(), delta - delta.mean()
        if not dF @ dd > 1e-12 * np.sqrt((F @ F) * (delta @ delta)):
            raise InputError("the readings' deflection doesn't grow with their force, so they give no E")
        flexibility = float(dF @ dd / (dF @ dF))
        offset = float(delta.mean() - flexibility * F.mean())
        r_squared = float(flexibility * (dF @ dd) / (dd @ dd))
    E = span**3 * float(p._flexibility[1, 1]) / (48 * flexibility)
    stress = float(F.max()) * span / (4 * p.Wy) if p.Wy else None
    return BendTest(E, stress, strength, sideways, len(F), offset, r_squared)
