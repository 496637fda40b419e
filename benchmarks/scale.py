"""How time and memory grow with ten times the input: python benchmarks/scale.py"""

import sys
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
import ours
from problem import SPAN, E, P, X, q

import unsymbend as ub


def imbalance(result: ub.Result, force: float, moment: float) -> float:
    """Read every peak, and return the relative error in equilibrium with the loads' force and moment."""
    assert result.deflection.max.value > 0 and result.stress.max.value > 0 > result.stress.min.value
    x, Fz = np.array([(reaction.x, reaction.Fz) for reaction in result.reactions]).T
    return max(abs(Fz.sum() / force + 1), abs(Fz @ x / moment + 1))


def spans(count: int) -> float:
    length, places = count * SPAN, np.arange(count) * SPAN + X
    return imbalance(ours.solved(count), q * length + P * count, q * length**2 / 2 + P * places.sum())


def point_loads(count: int) -> float:
    places = np.random.default_rng(0).uniform(0, 3 * SPAN, count)
    result = ub.solve(ours.beam(3), [ub.PointLoad(x, Fy=0.3, Fz=-1.0) for x in places.tolist()])
    return imbalance(result, -count, -places.sum())


def patch_loads(count: int) -> float:
    ends = np.sort(np.random.default_rng(0).uniform(0, 3 * SPAN, (count, 2)))
    result = ub.solve(ours.beam(3), [ub.DistributedLoad(qz=-1e-3, start=a, end=b) for a, b in ends.tolist()])
    forces = -1e-3 * np.diff(ends)[:, 0]
    return imbalance(result, forces.sum(), forces @ ends.mean(axis=1))


def vertices(count: int) -> float:
    """A tilted ellipse, so that every vertex is on the hull and could be the worst."""
    turn = np.linspace(0, 2 * np.pi, count, endpoint=False)
    section = ub.Section(np.column_stack((40 * np.cos(turn), 80 * np.sin(turn))), ub.Material(E)).rotated(20)
    beam = ub.Beam(SPAN, section, [ub.Pin(0), ub.Roller(SPAN)])
    result = ub.solve(beam, [ub.DistributedLoad(qz=q), ub.PointLoad(X, Fy=P)])
    return imbalance(result, q * SPAN, q * SPAN**2 / 2)


def measured(job: Callable[[int], float], count: int) -> tuple[float, float, float]:
    """The best time of seven, the peak of allocated memory, and the imbalance."""
    times = []
    for _ in range(7):
        start = time.perf_counter()
        job(count)
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    error = job(count)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak, error


def main() -> int:
    print("| Input | Time | Growth | Memory | Growth | Imbalance |\n|---|--:|--:|--:|--:|--:|")
    worst = 0.0
    for job, count in ((spans, 1000), (point_loads, 1000), (patch_loads, 1000), (vertices, 10_000)):
        (t1, m1, e1), (t2, m2, e2) = measured(job, count), measured(job, 10 * count)
        worst = max(worst, e1, e2)
        print(
            f"| {count:,} → {10 * count:,} {job.__name__.replace('_', ' ')} "
            f"| {t1 * 1e3:.1f} → {t2 * 1e3:.0f} ms | {t2 / t1:.1f}× "
            f"| {m1 / 1e6:.1f} → {m2 / 1e6:.0f} MB | {m2 / m1:.1f}× | {max(e1, e2):.0e} |"
        )
    return 0 if worst < 1e-9 else 1


if __name__ == "__main__":
    sys.exit(main())
