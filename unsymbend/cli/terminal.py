"""Printing, and progress. Rich is loaded only when it is needed."""

from __future__ import annotations

import os
import sys
import threading
import time
from typing import IO, TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

BAR_AFTER, LINE_AFTER = 0.5, 2.0
"""Seconds of work before a terminal shows a bar, and before a log gets a line."""
PIPE_WIDTH = 200
"""Into a pipe or a file, tables keep their natural width up to this."""


class Stdout(NamedTuple):
    file: IO[str]
    width: int
    is_terminal: bool


def console() -> Stdout:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    if not sys.stdout.isatty():
        return Stdout(sys.stdout, PIPE_WIDTH, is_terminal=False)
    import shutil

    return Stdout(sys.stdout, shutil.get_terminal_size().columns, is_terminal=_takes_colour())


def _takes_colour() -> bool:
    """Of Windows' consoles, only the newer one, which names its session, reads ANSI codes unasked."""
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return sys.platform != "win32" or "WT_SESSION" in os.environ or "TERM_PROGRAM" in os.environ


def print_json(data: object) -> None:
    import json

    print(json.dumps(data, indent=1, allow_nan=False))


class ProgressBars:
    """Bars on stderr, which appear once work has taken long enough to be noticed.

    On a terminal a timer starts them, so that even a step that counts nothing shows what it is `doing`.
    """

    def __init__(self, doing: str = "Reading and solving") -> None:
        self._doing = doing
        self._start = time.monotonic()
        self._is_terminal = sys.stderr.isatty()
        self._timer = threading.Timer(BAR_AFTER, self._show)
        self._bars: Progress | None = None
        self._tasks: dict[str, TaskID] = {}
        self._announced: set[str] = set()

    def __call__(self, what: str, done: int, total: int) -> None:
        if self._bars:
            if what not in self._tasks:
                self._tasks[what] = self._bars.add_task(what)
            self._bars.update(self._tasks[what], completed=done, total=total, visible=done < total)
        elif done < total and not self._is_terminal:
            self._announce(what)

    def __enter__(self) -> ProgressBars:
        if self._is_terminal:
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_terminal:
            self._timer.cancel()
            self._timer.join()
        if self._bars:
            self._bars.stop()

    def _announce(self, what: str) -> None:
        if what not in self._announced and time.monotonic() - self._start > LINE_AFTER:
            self._announced.add(what)
            print(f"{what}...", file=sys.stderr)

    def _show(self) -> None:
        from rich.console import Console
        from rich.progress import Progress

        bars = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
        bars.add_task(self._doing, total=None)
        bars.start()
        self._bars = bars
