"""The plain-text answer."""

from collections.abc import Iterator

from rich.console import Console
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from ..analysis import records
from ..analysis.solution import Solution
from . import tables
from .answers import answers, assumptions
from .printer import Printer, harmless
from .subjects import Focus, focus
from .tables import Table

_MOST_ROWS = 40


def details(solution: Solution, shown: Focus) -> Iterator[Table]:
    say, wanted, result = Printer(solution._problem.units), solution._problem.wanted, shown.result
    which = f", {shown.caption}" if shown.caption else ""
    yield tables.checks_table(solution, say)
    if result:
        if not solution.moving:
            yield tables.reactions_table(result, say, "Reactions" + which)
            yield tables.hinges_table(result, say)
        if not solution.moving and not solution.combinations:
            yield tables.extremes_table("Along the beam", records.of_extremes(result), say)
        if wanted.stations:
            yield tables.stations_table(result, wanted.stations, say, "Stations" + which)
        yield tables.summary_table("Supporting beams" + which, result.beams, say)
        for name, under in result.beams.items():
            yield tables.reactions_table(under, say, f"Reactions of {name}{which}")
    if shown.field:
        table = tables.materials_table((solution.moving or result).stress if result else shown.field, say)
        yield table if solution.moving else table._replace(title=table.title + which)
    yield from tables.envelope_tables(solution, say)
    if solution.result and wanted.shares:
        yield tables.shares_table(solution.result, say)
    if solution.result and wanted.moment_area:
        yield tables.moment_area_table(solution.result, wanted.moment_area, say)
    yield tables.shear_table(solution, say)
    if solution.field:
        many = solution.field._N.ndim
        yield (
            tables.actions_table(solution, solution.field, say)
            if many
            else tables.vertices_table(solution.field, say)
        )
    for section in solution._problem.beam._sections if solution._problem.beam else [solution.section]:
        yield tables.section_table(section, say, solution)


def print_solution(solution: Solution, console: Console, heading: str = "") -> None:
    shown = focus(solution)
    if title := " - ".join(filter(None, (heading, solution.title))):
        console.print(Text(harmless(title), "bold"), end="\n\n")
    if lines := answers(solution, shown):
        width = max(len(label) for label, _ in lines) + 2
        for label, sentence in lines:
            style = "bold red" if sentence.startswith("FAIL") else ""
            console.print(
                Text.assemble((label.ljust(width), "bold"), (harmless(sentence), style)), soft_wrap=True
            )
        console.print()
    for warning in solution.warnings:
        console.print(Text(f"Warning: {harmless(warning)}", "yellow"), soft_wrap=True)
    if solution.warnings:
        console.print()
    for table in details(solution, shown):
        print_table(table, console)
    notes = [*solution._problem.notes, f"Assumes: {assumptions(solution)}"]
    if solution._problem.units.length is None:
        notes.insert(0, "No units are stated: the results are in the same consistent set as the input.")
    for note in notes:
        console.print(Text(harmless(note), "dim"), soft_wrap=True)


def print_table(table: Table, console: Console, most: int = _MOST_ROWS) -> None:
    if not table.rows:
        return
    grid = Grid(box=None, show_header=bool(table.headings), header_style="dim", pad_edge=False)
    for index in range(len(table.rows[0])):
        heading = Text(harmless(table.headings[index])) if table.headings else ""
        grid.add_column(heading, justify="right" if index and table.headings else "left", overflow="fold")
    for row in table.rows[:most]:
        grid.add_row(*(Text(harmless(cell), "bold red" if cell == "FAIL" else "") for cell in row))
    console.print(Text(harmless(table.title), "bold"))
    console.print(Padding.indent(grid, 2))
    if more := table.omitted + max(len(table.rows) - most, 0):
        console.print(Text(f"  ... and {more:,} more rows, which --json gives", "dim"))
    if table.note:
        console.print(Text(f"  {harmless(table.note)}"), soft_wrap=True)
    console.print()
