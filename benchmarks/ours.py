"""The benchmark's jobs, done with unsymbend. Each builds its inputs and returns its answers."""

import numpy as np
from problem import AXLES, SPAN, E, P, X, q

import unsymbend as ub


def angle() -> ub.Section:
    return ub.shapes.angle(h=150, b=90, t=10, r_root=12, r_toe=6, material=ub.Material(E))


def beam(spans: int) -> ub.Beam:
    return ub.Beam(spans * SPAN, angle(), [ub.Pin(i * SPAN) for i in range(spans + 1)])


def solved(spans: int) -> ub.Result:
    loads = [ub.DistributedLoad(qz=q), *(ub.PointLoad(i * SPAN + X, Fz=P) for i in range(spans))]
    return ub.solve(beam(spans), loads)


def properties() -> list[float]:
    p = angle().properties
    return [p.A or 0, p.Iy, p.Iz, p.Iyz, p.I1, p.I2]


def main_job() -> list[float]:
    result = solved(1)
    return [result.deflection.max.value, result.stress.max.value, result.stress.min.value]


def lowest_w(spans: int) -> list[float]:
    return [solved(spans).w.min.value]


def reactions(spans: int) -> list[float]:
    return [reaction.Fz for reaction in solved(spans).reactions]


def moving() -> list[float]:
    return [ub.envelope(beam(3), [ub.Axle(offset, Fz=force) for offset, force in AXLES]).My.max.value]


def extreme_stress(actions: np.ndarray, first: int) -> list[float]:
    """Every row's extremes are found. The first few are returned, to compare."""
    field = ub.bending_stress(angle(), N=actions[0], My=actions[1], Mz=actions[2])
    return [*field.max.value[:first], *field.min.value[:first]]
