"""The command line. Each command is a module of `commands`, which is loaded only when it is used."""

from __future__ import annotations

from collections import UserDict
from importlib import import_module
from typing import Any

import click

from ..version import __version__
from .exits import stdout_guarded

__all__ = ["main"]

COMMANDS = ("catalogue", "example", "run", "schema", "section", "serve", "size", "three-point")
_NOT_LOADED = click.Command(None)


class _Commands(UserDict[str, click.Command]):
    """Every command by its name. Each is imported when it is first looked up."""

    def __init__(self) -> None:
        super().__init__()
        self.data = dict.fromkeys(COMMANDS, _NOT_LOADED)

    def __getitem__(self, name: str) -> click.Command:
        if self.data[name] is _NOT_LOADED:
            function = name.replace("-", "_")
            self.data[name] = getattr(import_module(f"{__name__}.commands.{function}"), function)
        return self.data[name]


class _Program(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        with stdout_guarded():
            return super().main(*args, **kwargs)


@click.group(cls=_Program, commands=_Commands(), context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="unsymbend")
def main() -> None:
    """Bending of beams with any cross-section.

    y is to the right and z is up, so gravity loads are negative. The exit code is 0, or 1 when a limit
    is exceeded, or 2 for bad input. To start:

    \b
        unsymbend example angle > beam.toml
        unsymbend run beam.toml --plot beam.png
    """
