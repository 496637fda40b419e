"""What the commands share: the terminal, progress, output files and exit codes."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from rich.console import Console

from ..analysis.solution import Solution
from ..errors import InputError
from ..output.printer import harmless
from ..output.writing import refuse_input, write_whole

OK, LIMIT_EXCEEDED, BAD_INPUT = 0, 1, 2
_PATIENCE = 0.5
_ENDINGS = ((".png", ".svg", ".pdf"), (".html", ".htm"), (".csv", ".txt"))


def console() -> Console:
    """Into a pipe or a file, tables keep their natural width."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    return Console(highlight=False, markup=False, emoji=False, width=None if sys.stdout.isatty() else 200)


def complain(error: Exception) -> None:
    print(f"Error: {harmless(str(error))}", file=sys.stderr)


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=1, allow_nan=False))


class ProgressBars:
    """Bars on stderr, which appear once work has taken long enough to be noticed."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._bars: Any = None
        self._tasks: dict[str, Any] = {}

    def __call__(self, what: str, done: int, total: int) -> None:
        if not sys.stderr.isatty():
            if what not in self._tasks and done < total and time.monotonic() - self._start > 4 * _PATIENCE:
                self._tasks[what] = None
                print(f"{what}...", file=sys.stderr)
            return
        if self._bars is None:
            if time.monotonic() - self._start < _PATIENCE and done:
                return
            from rich.progress import Progress

            self._bars = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._bars.start()
        if what not in self._tasks:
            self._tasks[what] = self._bars.add_task(what)
        self._bars.update(self._tasks[what], completed=done, total=total, visible=done < total)

    def __enter__(self) -> ProgressBars:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bars:
            self._bars.stop()


class Outputs(NamedTuple):
    plot: Path | None = None
    report: Path | None = None
    csv: Path | None = None

    def check(self, inputs: Iterable[Path]) -> None:
        paths = [path for path in self if path]
        # Also keeps `--report *.toml`, with the output's name forgotten, from replacing the first problem.
        for option, path, endings in zip(self._fields, self, _ENDINGS):
            if path and path.suffix.lower() not in endings:
                raise InputError(f"--{option} {path}: the output's name must end in {' or '.join(endings)}")
        if len({path.resolve() for path in paths}) < len(paths):
            raise InputError("two outputs have the same name")
        for path in paths:
            refuse_input(path, inputs)

    def tagged(self, tag: str) -> Outputs:
        """For one of several files: out.png becomes out-tag.png."""
        return Outputs(*(path and path.with_name(f"{path.stem}-{tag}{path.suffix}") for path in self))

    def write(self, solution: Solution, inputs: list[Path]) -> None:
        self.check(inputs)
        if self.csv:
            from ..output.spreadsheet import to_csv

            write_whole(self.csv, to_csv(solution))
        if self.plot:
            from matplotlib.figure import Figure

            from ..output.plots.sheet import draw_sheet
            from ..output.plots.style import rendered

            write_whole(self.plot, rendered(draw_sheet(Figure(), solution), self.plot.suffix[1:].lower()))
        if self.report:
            from ..output.report import render

            write_whole(self.report, render(solution).encode())
