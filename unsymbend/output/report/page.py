"""The report's parts, gathered and put into its template."""

import base64
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import jinja2
from matplotlib.figure import Figure

from ...analysis import records
from ...analysis.result import Result
from ...analysis.solution import Solution
from ...version import __version__
from .. import tables
from ..answers import answers, assumptions, stress_shares
from ..plots import sheet
from ..plots.cross_section import MOST_LETTERS, draw_section
from ..plots.diagrams import draw_envelope, draw_result
from ..plots.schematic import draw_beam
from ..plots.section_aids import draw_displaced, draw_kern, draw_mohr
from ..plots.style import rendered, styled
from ..printer import Printer, harmless
from ..subjects import Focus, focus
from . import equations, working
from .explorer import explorer_data

MOST_SHARES = 300


class Picture(NamedTuple):
    source: str
    description: str


@cache
def templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: harmless(value) if type(value) is str else value,
    )


def picture(figure: Figure, description: str) -> Picture:
    return Picture(
        "data:image/svg+xml;base64," + base64.b64encode(rendered(figure, "svg")).decode(), description
    )


def _drawn(description: str, panels: Sequence[Callable[[Any], None]], height: float = 4.7) -> Picture:
    """Panels one above another, narrow enough to read on a phone."""
    figure = Figure((4.9, height * len(panels)), layout="constrained")
    for ax, panel in zip(figure.subplots(len(panels), squeeze=False)[:, 0], panels):
        panel(ax)
    return picture(figure, description)


@styled()
def render(solution: Solution) -> str:
    shown, problem = focus(solution), solution._problem
    say, field, result = Printer(problem.units), shown.field, shown.result
    section = partial(
        draw_section, section=solution.section, say=say, field=field, result=result, torsion=solution.torsion
    )
    page: dict[str, Any] = {
        "title": solution.title or ("Beam calculation" if result else "Section calculation"),
        "version": __version__,
        "caption": shown.caption,
        "answers": answers(solution, shown),
        "warnings": solution.warnings,
        "checks": tables.checks_table(solution, say),
        "section_picture": _drawn("The section, with its stress, neutral axis and directions", [section]),
        "explorer": explorer_data(solution.section, shown, say),
        "twisted": solution.torsion is not None and result is not None,
        "inputs": list(working.inputs(solution, say)),
        "notes": problem.notes,
        "units": problem.units,
        "assumptions": assumptions(solution),
        "sections": [
            _section(each, solution, say)
            for each in (result.beam._sections[:12] if result else [solution.section])
        ],
        "beam": result and _beam(solution, result, say),
        "stress": None,
        "one_plane": working.one_plane_table(shown, say),
        "further": _further(solution, shown, say),
    }
    if field:
        page["stress"] = {
            "where": f"At x = {say(result.stress.peak.x, 'length')}, where the stress is largest: "
            if result
            else "",
            "actions": {key: getattr(field, key) for key in ("N", "My", "Mz")},
            "groups": list(equations.stress(field, say)),
            "axis": list(equations.neutral_axis(field)),
            "picture": _drawn("The section with its vertices lettered", [partial(section, lettered=True)]),
            "vertices": tables.vertices_table(field, say),
            "all_lettered": len(field.vertices) <= MOST_LETTERS,
            "materials": tables.materials_table(result.stress if result else field, say),
        }
    return templates().get_template("report.html").render(page)


def _section(section: Any, solution: Solution, say: Printer) -> dict[str, Any]:
    pictures = [_drawn("Mohr's circle", [partial(draw_mohr, section=section, say=say)], 3.9)]
    if section._parts and not solution._problem.beam:
        pictures.append(_drawn("The kern", [partial(draw_kern, section=section, say=say)], 3.9))
    return {
        "name": section.name,
        "by_hand": list(working.by_hand(section, say)),
        "equations": list(equations.principal_axes(section)),
        "pictures": pictures,
        "summary": tables.section_table(section, say, solution),
    }


def _beam(solution: Solution, result: Result, say: Printer) -> dict[str, Any]:
    wanted, model = solution._problem.wanted, result._model
    diagrams = [
        _drawn(
            f"The beam, with {', '.join(keys)} along it",
            [
                partial(draw_beam, result=result, plane=plane, say=say),
                *(partial(draw_result, result=result, key=key, say=say) for key in keys),
            ],
            1.65,
        )
        for plane, keys in sheet.PLANES
    ]
    no_shares = (
        "The beam has gaps, so superposition doesn't hold and the loads have no separate shares."
        if model.structure.gaps
        else ""
    )
    if len(model.sources) > MOST_SHARES:
        no_shares = (
            no_shares
            or f"Shares are listed for up to {MOST_SHARES} loads; this beam has {len(model.sources)}."
        )
    # From the nearest support to the peak: the tangent there is where a hand calculation starts.
    peak = result.deflection.max.x
    anchors = [s.x for s in result.beam.supports if abs(s.x - peak) > 1e-6 * result.beam.length]
    pairs = wanted.moment_area or [
        (min(anchors, key=lambda x: abs(x - peak)), peak) if anchors else (0, result.beam.length)
    ]
    along = [
        tables.extremes_table("Extremes", records.of_extremes(result), say),
        tables.hinges_table(result, say),
    ]
    return {
        "reactions": [
            tables.reactions_table(result, say),
            working.equilibrium(result, say),
            *(
                tables.reactions_table(under, say, f"Reactions of {name}")
                for name, under in result.beams.items()
            ),
        ],
        "diagrams": diagrams,
        "moments": [found for plane in (1, 0) if (found := equations.macaulay(result, plane))],
        "curvatures": list(equations.curvatures(result)),
        "thermal": list(equations.thermal_moments(result)),
        "pieces": list(equations.pieces(result)),
        "piece_count": len(result._bending.breaks) - 1,
        "along": along + ([tables.stations_table(result, wanted.stations, say)] if wanted.stations else []),
        "shares": None if no_shares else tables.shares_table(result, say),
        "no_shares": no_shares,
        "moment_area": tables.moment_area_table(result, pairs, say),
    }


def _further(solution: Solution, shown: Focus, say: Printer) -> dict[str, Any]:
    found, pictures = [*tables.envelope_tables(solution, say), tables.shear_table(solution, say)], []
    if solution.field and solution.field._N.ndim:
        found.append(tables.actions_table(solution, solution.field, say))
    if moving := solution.moving:
        traces = moving._traces(records.EXTREME_KEYS)
        for _, keys in sheet.PLANES:
            panels = [
                partial(draw_envelope, envelope=moving, key=key, say=say, traces=traces) for key in keys
            ]
            pictures.append(_drawn(f"Envelopes of {', '.join(keys)} under the moving load", panels, 1.8))
    pictures += [_drawn("An influence line", [panel], 2.4) for panel in sheet.influence_panels(solution, say)]
    if (result := shown.result) and result.torsion:
        pictures.append(
            _drawn("Twist, torque and bimoment along the beam", sheet.twist_panels(result, say), 1.6)
        )
        pictures.append(
            _drawn("The displaced and turned outline", [partial(draw_displaced, result=result, say=say)])
        )
        pictures += [
            _drawn("Shear or von Mises stress", [panel]) for panel in sheet.shear_panels(solution, say)
        ]
        rows = [
            [
                name,
                *stress_shares(peak, say),
                say.number(peak.value, "stress"),
                say.number(peak.x, "x"),
            ]
            for name, peak in (("greatest", result.stress.max), ("least", result.stress.min))
        ]
        headings = [say.heading("σ", "stress"), "bending", "warping", "total", say.heading("x")]
        found.append(
            tables.Table(
                "Stress with warping",
                headings,
                rows,
                "The warping stress is E ω φ″, with ω the warping function.",
            )
        )
    topics = {
        "Load cases": solution.cases and not solution.combinations,
        "Combinations": solution.combinations,
        "moving loads": solution.moving or solution._lines,
        "twist": shown.result and shown.result.torsion,
    }
    title = ", ".join(name for name, present in topics.items() if present).capitalize() or "Table of actions"
    return {"title": title, "tables": [table for table in found if table.rows], "pictures": pictures}
