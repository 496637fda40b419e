"""Columns and colours in plain text. Loading a library for them would take a tenth of a plain run."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import zip_longest
from typing import IO, Protocol

from .blocks import FAIL, Table
from .printer import harmless

INDENT, GAP = "  ", "  "
NARROWEST = 8
"""A table that is too wide for the screen has no column folded narrower than this."""


class Screen(Protocol):
    """Where text goes. It is coloured only if that `is_terminal`."""

    @property
    def file(self) -> IO[str]: ...

    @property
    def width(self) -> int: ...

    @property
    def is_terminal(self) -> bool: ...


class Style(Enum):
    """Each with its ANSI code."""

    PLAIN = ""
    BOLD = "1"
    DIM = "2"
    ALARM = "1;31"
    WARNING = "33"


def styled(text: str, style: Style, screen: Screen) -> str:
    if style is Style.PLAIN or not screen.is_terminal:
        return text
    return f"\x1b[{style.value}m{text}\x1b[0m"


def table_lines(table: Table, screen: Screen, most: int) -> Iterator[str]:
    """With up to `most` rows."""
    if not table.rows:
        return
    headings = [[harmless(cell) for cell in table.headings]] if table.headings else []
    rows = [[harmless(cell) for cell in row] for row in table.rows[:most]]
    natural = [max(map(_width, column)) for column in zip_longest(*headings, *rows, fillvalue="")]
    widths = _fitted(natural, screen.width - len(INDENT) - len(GAP) * (len(natural) - 1))
    numbers = {column for column, name in enumerate(table.headings) if column and name not in table.words}

    yield styled(harmless(table.title), Style.BOLD, screen)
    for style, group in ((Style.DIM, headings), (Style.PLAIN, rows)):
        for row in group:
            yield from _row_lines(row, widths, numbers, style, screen)
    if more := table.omitted + len(table.rows) - len(rows):
        yield styled(f"{INDENT}... and {more:,} more rows, which --json gives", Style.DIM, screen)
    if table.note:
        yield INDENT + harmless(table.note)
    yield ""


def _fitted(natural: Sequence[int], room: int) -> list[int]:
    """The widest columns give way."""
    widest = max(natural)
    while widest > NARROWEST and sum(min(width, widest) for width in natural) > room:
        widest = min(widest - 1, room)
    return [min(width, max(widest, NARROWEST)) for width in natural]


def _row_lines(
    row: Sequence[str], widths: Sequence[int], keeping_right: set[int], style: Style, screen: Screen
) -> Iterator[str]:
    folded = [
        [cell] if _width(cell) <= width else textwrap.wrap(cell, width) for cell, width in zip(row, widths)
    ]
    for line in zip_longest(*folded, fillvalue=""):
        cells = []
        for column, (text, width) in enumerate(zip(line, widths)):
            padding = " " * (width - _width(text))
            shown = styled(text, Style.ALARM if text == FAIL else style, screen)
            cells.append(padding + shown if column in keeping_right else shown + padding)
        yield (INDENT + GAP.join(cells)).rstrip()


def _width(text: str) -> int:
    """In a terminal's cells: an accent takes none, and an East Asian letter two."""
    if text.isascii():
        return len(text)
    letters = [letter for letter in text if not unicodedata.combining(letter)]
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in letters)
