"""An independent solution: cubic finite elements with a node at every load, in 80-digit arithmetic.

Such elements are exact at their nodes, and the digits make up for the method's poor conditioning.
"""

from decimal import Decimal, localcontext
from itertools import pairwise

import numpy as np

import unsymbend as ub

FREEDOMS = ("v", "w", "slope_v", "slope_w")
HELD = {ub.Pin: FREEDOMS[:2], ub.Roller: FREEDOMS[:2], ub.Fixed: FREEDOMS, ub.Guided: FREEDOMS[2:]}


def solve(beam, loads):
    """The nodes' x, (v, w) at each, and each support's (Fy, Fz, Mz, My)."""
    with localcontext(prec=80):
        return _solve(beam, loads)


def _solve(beam, loads):
    points = [load for load in loads if isinstance(load, ub.PointLoad)]
    lines = [(q, q.start, beam.length if q.end is None else q.end) for q in loads if q not in points]
    places = {0, beam.length, *beam.hinges, *(item.x for item in [*points, *beam.supports])}
    places |= {x for _, *ends in lines for x in ends} | {x for s in beam.segments for x in (s.start, s.end)}
    places = sorted(places)
    first = {x: 6 * i for i, x in enumerate(places)}  # v, w, slopes, and the slopes past a hinge
    K = np.full((6 * len(places),) * 2, Decimal(0))
    F = K[0].copy()

    for a, b in pairwise(places):
        section = next((s.section for s in beam.segments if s.start <= a and b <= s.end), beam.section)
        p, h = section.properties, Decimal(b) - Decimal(a)
        rigidity = [[p.Iz, p.Iyz], [p.Iyz, p.Iy]]
        shape = [[12, 6 * h, -12, 6 * h], [6 * h, 4 * h * h, -6 * h, 2 * h * h]]
        shape += [[-term for term in shape[0]], [6 * h, 2 * h * h, -6 * h, 4 * h * h]]
        rows = np.array([first[a], first[a] + (4 if a in beam.hinges else 2), first[b], first[b] + 2])
        for i, j in np.ndindex(2, 2):
            factor = Decimal(section.materials[0].E) * Decimal(rigidity[i][j]) / h**3
            K[np.ix_(rows + i, rows + j)] += np.array(shape) * factor
        for load, start, end in (line for line in lines if line[1] <= a and b <= line[2]):
            for i, q in enumerate((load.qy, load.qz)):
                ends = q if isinstance(q, tuple) else (q, q)
                qa, qb = map(Decimal, np.interp([a, b], [start, end], ends))
                shares = [21 * qa + 9 * qb, h * (3 * qa + 2 * qb), 9 * qa + 21 * qb, -h * (2 * qa + 3 * qb)]
                F[rows + i] += np.array(shares) * h / 60
    for load in points:
        F[first[load.x] : first[load.x] + 4] += [Decimal(f) for f in (load.Fy, load.Fz, load.Mz, load.My)]

    system = np.column_stack((K, F))
    holding = np.zeros((len(beam.supports), 4), dtype=bool)
    for number, s in enumerate(beam.supports):
        for i, k in enumerate((s.ky, s.kz, s.k_slope_v, s.k_slope_w)):
            if k is not None or FREEDOMS[i] in (s.holds or HELD.get(type(s), ())):
                k, row = Decimal("1e50" if k is None else k), first[s.x] + i
                system[row, row] += k
                system[row, -1] += k * Decimal((s.dv, s.dw, 0, 0)[i])
                holding[number, i] = True
    used = [i for i in range(len(F)) if system[i, i]]
    for i in used:
        system[i] /= system[i, i]
        for j in (j for j in used if j != i and system[j, i]):
            system[j] -= system[j, i] * system[i]
    moved = system[:, -1]
    forces = (K @ moved - F).astype(float)
    reactions = np.array([forces[first[s.x] : first[s.x] + 4] for s in beam.supports]) * holding
    return np.array(places), moved.astype(float).reshape(-1, 6)[:, :2].T, reactions
