"""Time unsymbend and its peers in one run, and check that their answers agree.

pip install -e ".[bench]" && python benchmarks/compare.py [WORD]

With a word, only the jobs whose names contain it are run.
"""

import compileall
import re
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import ours
import peers
from problem import E

HERE = Path(__file__).parent
ROWS, PEER_ROWS = 1_000_000, 20

Job = Callable[[], list[float]]


class Contest(NamedTuple):
    """`aim` is the speed-up wanted. `work` is how many times more of the job our side does."""

    name: str
    peer: str
    mine: Job
    theirs: Job
    aim: float
    tolerance: float
    work: float = 1


def cold_run() -> list[float]:
    command = [sys.executable, "-m", "unsymbend", "run", str(HERE.parent / "examples" / "angle.toml")]
    text = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    return [float(found) for found in re.findall(r"(?m)^(?:Deflection|Tension|Compression) +(\S+)", text)]


def cold_script() -> list[float]:
    output = subprocess.run([sys.executable, HERE / "peers.py"], capture_output=True, check=True).stdout
    return [float(word) for word in output.split()]


def contests(actions: np.ndarray) -> list[Contest]:
    """The tolerances are the peers' own errors: arcs drawn as chords, and sampled curves."""
    p = ours.angle().properties
    EI = E * (p.Iy * p.Iz - p.Iyz**2) / p.Iz
    both = "sectionproperties + PyNite"
    return [
        Contest("section and properties", "sectionproperties", ours.properties, peers.properties, 30, 2e-3),
        Contest("section, span, deflection, stress", both, ours.main_job, peers.main_job, 10, 3e-3),
        *(
            Contest(
                f"{n:,} span{'s' * (n > 1)}, lowest w",
                "PyCBA",
                partial(ours.lowest_w, n),
                partial(peers.lowest_w, n, EI),
                aim,
                1e-3,
            )
            for n, aim in ((1, 1 / 3), (100, 4), (1000, 10))
        ),
        Contest(
            "1,000 spans, reactions",
            "OpenSeesPy",
            partial(ours.reactions, 1000),
            partial(peers.reactions, 1000, p.I1, p.I2, p.principal_angle),
            2,
            1e-9,
        ),
        Contest("3 axles, 3 spans, peak moment", "PyCBA", ours.moving, partial(peers.moving, EI), 15, 5e-3),
        Contest(
            f"stress, {ROWS:,} rows (peer: {PEER_ROWS})",
            "sectionproperties",
            partial(ours.extreme_stress, actions, PEER_ROWS),
            partial(peers.extreme_stress, actions[:, :PEER_ROWS]),
            10_000,
            5e-3,
            ROWS / PEER_ROWS,
        ),
        Contest("cold start, text", both, cold_run, cold_script, 2.5, 3e-3),
    ]


def seconds(job: Job) -> list[float]:
    """Each call's time, for a fifth of a second or at least once."""
    times: list[float] = []
    while sum(times) < 0.2:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return times


def main(word: str = "") -> int:
    # As pip does on installing, so that a cold start doesn't include compiling the source.
    compileall.compile_dir(Path(ours.ub.__file__).parent, quiet=1)
    actions = np.random.default_rng(0).normal(size=(3, ROWS)) * [[5e4], [5e6], [2e6]]
    print("| Work | Peer | Ours | Peer's | Speed-up | Aim | Difference |\n|---|---|--:|--:|--:|--:|--:|")
    agree = True
    for contest in (contest for contest in contests(actions) if word in contest.name):
        found, wanted = np.array(contest.mine()), np.array(contest.theirs())
        difference = np.abs(found / wanted - 1).max()
        agree &= difference <= contest.tolerance
        # The two sides take turns, so that a busy moment on the machine slows both.
        rounds = [(seconds(contest.mine), seconds(contest.theirs)) for _ in range(7)]
        mine, theirs = (statistics.median(t for times in side for t in times) for side in zip(*rounds))
        gain = theirs / mine * contest.work
        cells = [contest.name, contest.peer, f"{mine * 1e3:.3g} ms", f"{theirs * 1e3:.4g} ms"]
        cells += [f"{gain:,.{2 if gain < 10 else 0}f}×", f"{round(contest.aim, 2):,}×"]
        cells[-1] += "" if gain >= contest.aim else " (missed)"
        cells += [f"{difference:.0e}" + ("" if difference <= contest.tolerance else " DISAGREE")]
        print(f"| {' | '.join(cells)} |", flush=True)

    tracemalloc.start()
    ours.extreme_stress(actions, 1)
    print(f"\nPeak memory allocated for {ROWS:,} rows: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
