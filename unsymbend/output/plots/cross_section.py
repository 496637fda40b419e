"""The section to scale, with its stress field, neutral axis and the directions of load and deflection."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patches import FancyArrowPatch, PathPatch
from matplotlib.path import Path

from ...analysis.result import Result
from ...deflection.loads import DistributedLoad, PointLoad
from ...geometry.region import size_of
from ...geometry.ring import xy
from ...properties.summary import Part
from ...section import Section
from ...stress.field import StressField
from ...stress.shear import Patch, Torques, shear_stress
from ...torsion.constants import TorsionConstants
from ..printer import Printer, digits
from ..tables import letter
from .labels import Labels
from .style import AXIS, COMPRESSION, FAINT, INK, LOAD, MOVED, STRESS_MAP, TENSION, fitted

MOST_LETTERS = 40
_FILLS = ("#d0d7de", "#e7cfa5", "#b6d7c9", "#d5c4e8", "#f2c4c4", "#c3d9f0")


def _colouring(scale: ScalarMappable) -> dict[str, Any]:
    return {"cmap": scale.cmap, "norm": scale.norm}


class Drawing:
    """Axes set up for a section. Points are given in the section's units, and drawn in the printed ones."""

    def __init__(
        self, ax: Axes, section: Section, say: Printer, margin: float = 0.36, also: Sequence[complex] = ()
    ) -> None:
        self.ax, self.section, self.say, self.k = ax, section, say, say.factor("section")
        self.labels, p = Labels(ax), section.properties
        self.centroid = p._centroid
        y0, z0, y1, z1 = section.bounds if section._parts else (-1, -1, 1, 1)
        corners = xy(np.array([complex(y0, z0), complex(y1, z1), *also]))
        self.size, middle = (
            float(np.ptp(corners, axis=0).max()),
            (corners.min(axis=0) + corners.max(axis=0)) / 2,
        )
        self.middle, self.half = complex(*middle), self.size * (0.5 + margin)
        ax.set_aspect("equal")
        ax.set_xlim(self.k * (middle[0] - self.half), self.k * (middle[0] + self.half))
        ax.set_ylim(self.k * (middle[1] - self.half), self.k * (middle[1] + self.half))
        ax.locator_params(nbins=6)
        if section._parts:
            ax.set(xlabel=say.heading("y", "section"), ylabel=say.heading("z", "section"))
        else:
            ax.set(xlabel="y (the outline is not known)", ylabel="z", xticks=[], yticks=[])

    def path(self, parts: Sequence[Part], turn: complex = 1, shift: complex = 0) -> Path:
        chord = 2e-4 * size_of([part.region for part in parts])
        loops = [ring.flattened(chord).points * turn + shift for part in parts for ring in part.region.rings]
        return Path.make_compound_path(
            *(Path(xy(np.append(loop, loop[0]) * self.k), closed=True) for loop in loops)
        )

    def outline(self, filled: bool) -> None:
        materials = list(self.section.properties._hulls)
        for index, material in enumerate(materials):
            parts = [part for part in self.section._parts if part.material == material]
            fill = _FILLS[index % len(_FILLS)] if filled else "none"
            name = (
                fitted(material.name, 24)
                if filled and len(materials) > 1 and material and material.name
                else None
            )
            self.ax.add_patch(
                PathPatch(self.path(parts), fc=fill, ec=INK, lw=0.6, zorder=3, label=name and f" {name}")
            )
            for part in parts[:200]:
                self.labels.avoid(part.region.placed(self.k).polygon(1e-3 * self.k * self.size))

    def line(self, through: complex, degrees: float, **style: Any) -> list[complex]:
        """A line right across the view. Returns its ends there, if it is in view."""
        way, edge = cmath.rect(1, math.radians(degrees)), complex(self.half, self.half)
        nearest = through + way * ((self.middle - through) / way).real
        across = shapely.linestrings(xy(nearest + way * self.half * np.array([-2, 2])))
        seen = across.intersection(
            shapely.box(*xy(np.array([self.middle - edge, self.middle + edge])).ravel())
        )
        ends = shapely.get_coordinates(seen) * self.k
        self.ax.plot(*ends.T, **style)
        if len(ends) == 2:
            self.labels.avoid(shapely.linestrings(ends))
        return list(ends @ [1, 1j] / self.k)

    def mark(
        self, point: complex, marker: str, colour: str, label: str | None = None, size: float = 6
    ) -> None:
        point *= self.k
        self.ax.plot(
            point.real, point.imag, marker, ms=size, mec=colour, mfc="white", mew=1.3, zorder=9, label=label
        )

    def axes(self) -> None:
        for number, turn in ((1, 0), (2, 90)):
            angle = self.section.properties.principal_angle + turn
            name = "principal axes 1, 2" if number == 1 else None
            ends = self.line(self.centroid, angle, color=FAINT, lw=0.7, ls="-.", zorder=4, label=name)
            end = self.centroid + 0.92 * (ends[-1] - self.centroid)
            self.labels.add(str(number), end * self.k, 1j * (end - self.centroid), FAINT, optional=True)
        self.mark(self.centroid, "P", INK, "centroid")

    def arrow(
        self, start: complex, way: complex, colour: str, text: str, length: float, width: float
    ) -> None:
        way /= abs(way)
        offset = start - self.middle
        room = min(
            (self.half - math.copysign(1, w) * o) / abs(w)
            for o, w in ((offset.real, way.real), (offset.imag, way.imag))
            if w
        )
        ends = xy(np.array([start, start + way * min(length * self.size, room - 0.16 * self.half)]) * self.k)
        self.ax.add_patch(
            FancyArrowPatch(
                *ends,
                arrowstyle="-|>",
                mutation_scale=12 + 2 * width,
                lw=width,
                color=colour,
                shrinkA=0,
                shrinkB=0,
                zorder=8,
            )
        )
        self.labels.avoid(shapely.linestrings(ends).buffer(0.025 * self.size * self.k))
        self.labels.add(text, complex(*ends[1]), way, colour, fontsize=9, fontweight="bold")

    def arrows(self, start: complex, load: complex, moved: complex, words: str = "") -> None:
        """The two directions, and the angle between them."""
        apart = cmath.phase(moved / load) if load and moved else 0
        if abs(apart) > math.radians(0.5):
            arc = start + 0.4 * self.size * load / abs(load) * np.exp(1j * np.linspace(0, apart, 30))
            self.ax.fill(*xy(np.append(arc, start) * self.k).T, color=MOVED, alpha=0.15, lw=0, zorder=2)
            words += f"\n{digits(abs(math.degrees(apart)), 3)}° off the load"
        if load:
            self.arrow(start, load, LOAD, "load", 0.55 if abs(apart) > 0.2 else 0.42, 3.0)
        if moved:
            self.arrow(start, moved, MOVED, "deflection" + words, 0.6, 2.0)

    def colours(self, scale: ScalarMappable, name: str) -> None:
        bar = self.ax.figure.colorbar(scale, cax=self.ax.inset_axes((1.03, 0.0, 0.035, 1.0)))
        bar.set_label(self.say.heading(name, "stress"))

    def field(self, field: StressField) -> None:
        scale = self._scale(max(field.max.value, -field.min.value))
        y0, z0, y1, z1 = self.section.bounds
        steps = (np.arange(200) + 0.5) / 200
        y, z = np.meshgrid(y0 + (y1 - y0) * steps, z0 + (z1 - z0) * steps)
        for material, name in field._labels.items():
            image = self.ax.imshow(
                field(y, z, name) * self.say.factor("stress"),
                extent=(y0 * self.k, y1 * self.k, z0 * self.k, z1 * self.k),
                origin="lower",
                **_colouring(scale),
                interpolation="none",
                zorder=2.5,
            )
            image.set_clip_path(
                self.path([p for p in self.section._parts if p.material == material]), self.ax.transData
            )

    def mesh(self, patches: Sequence[Patch], values: Sequence[Any], scale: ScalarMappable) -> None:
        for patch, own in zip(patches, values):
            y, z = xy(patch.points * self.k).T
            shown = own * self.say.factor("stress")
            self.ax.tripcolor(
                y,
                z,
                patch.triangles,
                shown,
                shading="gouraud",
                **_colouring(scale),
                zorder=2.5,
                rasterized=True,
            )

    def _scale(self, largest: float) -> ScalarMappable:
        limit = largest * self.say.factor("stress") or 1
        scale = ScalarMappable(Normalize(-limit, limit), STRESS_MAP)
        self.colours(scale, "σxx, tension +")
        return scale

    def peak(self, point: complex, text: str, colour: str) -> None:
        self.mark(point, "o", colour)
        self.labels.add(text, point * self.k, point - self.middle, colour, fontsize=9, fontweight="bold")

    def legend(self) -> None:
        self.ax.legend(
            loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4.6, ncols=2, columnspacing=1.5
        )


def draw_section(
    ax: Axes,
    section: Section,
    say: Printer,
    field: StressField | None = None,
    result: Result | None = None,
    x: float | None = None,
    torsion: TorsionConstants | None = None,
    lettered: bool = False,
) -> None:
    """Without x, a beam is drawn at its largest stress, with the direction of its largest deflection."""
    patches: Sequence[Patch] = ()
    lines: list[tuple[complex, complex]] = []
    load = moved = 0j
    words = ""
    if result:
        peak = result.deflection.max
        moved = complex(peak.v, peak.w) if x is None else complex(result.v(x), result.w(x))
        words = " " + say(abs(moved), "deflection", 3)
        field = (
            (result.stress._governing_field if x is None else result.stress.at(x)) if result._drawn else None
        )
        x = x if x is not None else result.stress.peak.x if field else peak.x
        section, load = field.section if field else result.section_at(x), _load_direction(result)
        if result._twist and field:
            torsion, lines = (
                result._twist.constants[result.beam._sections.index(section)],
                _load_lines(result),
            )
            bimoment = max((result.bimoment(x, side) for side in ("left", "right")), key=abs)
            patches = shear_stress(x, field, torsion, 0, Torques(0, 0, bimoment))._patches if bimoment else ()
        ax.set_title(f"Section at x = {say(x, 'length')}")
    elif field:
        # A sagging moment comes from a load toward -z, and the beam moves against its curvature.
        load, moved = -complex(field.Mz, field.My), -complex(*field._curvature())
        ax.set_title(
            fitted(", ".join(f"{key} = {say(getattr(field, key), key)}" for key in ("N", "My", "Mz")), 52, 2)
        )

    centre = complex(torsion.ys, torsion.zs) if torsion else section.properties._centroid
    drawing = Drawing(
        ax, section, say, also=[centre, *(point for point, _ in lines)] if section._parts else ()
    )
    drawing.outline(filled=field is None)
    if field:
        _stress(drawing, field, patches)
    if torsion:
        drawing.mark(centre, "D", AXIS, "shear centre")
    for index, (point, force) in enumerate(lines):
        drawing.line(
            point,
            math.degrees(cmath.phase(force)),
            color=LOAD,
            lw=1.2,
            ls=":",
            zorder=5,
            label=None if index else "load's line",
        )
        drawing.mark(point, "o", LOAD, size=4)
    if lettered and field:
        vertices = field.vertices
        for index, vertex in list(enumerate(vertices))[
            :: 1 if len(vertices) <= MOST_LETTERS else len(vertices) // 16
        ]:
            point = complex(vertex.y, vertex.z)
            drawing.mark(point, ".", INK, size=3)
            drawing.labels.add(letter(index), point * drawing.k, point - drawing.centroid)
    else:
        drawing.arrows(centre, load, moved, words)
    drawing.axes()
    drawing.legend()


def _stress(drawing: Drawing, field: StressField, patches: Sequence[Patch]) -> None:
    peaks = [(peak.value, complex(peak.y, peak.z)) for peak in (field.max, field.min)]
    if patches:
        values, points = (
            np.concatenate([getattr(patch, key) for patch in patches]) for key in ("sigma", "points")
        )
        peaks = [(values[i], points[i]) for i in (values.argmax(), values.argmin())]
        drawing.mesh(patches, [patch.sigma for patch in patches], drawing._scale(np.abs(values).max()))
    else:
        drawing.field(field)
    for name, (value, point) in zip(("max", "min"), peaks if peaks[0][0] != peaks[1][0] else ()):
        drawing.peak(point, f"{name} {drawing.say(value, 'stress')}", TENSION if value > 0 else COMPRESSION)
    if axis := field.neutral_axis:
        name = f"neutral axis{' (bending)' * bool(patches)}, {digits(round(axis.angle, 6), 3)}°"
        name += "" if axis.crosses else ", outside"
        drawing.line(complex(axis.y, axis.z), axis.angle, color=AXIS, lw=1.6, ls="--", zorder=6, label=name)


def _load_direction(result: Result) -> complex:
    """Of the resultant force; 0 if the forces cancel."""
    loading = result._bending.loading
    h = loading.lengths[:, None]
    forces = np.vstack((loading.jumps[:, 1], loading.q[:, 0] * h + loading.q[:, 1] * h**2 / 2)) @ [1, 1j]
    return complex(forces.sum()) if abs(forces.sum()) > 1e-9 * np.abs(forces).sum() else 0j


def _load_lines(result: Result) -> list[tuple[complex, complex]]:
    """A point on the line of each load with `through`, and its direction."""
    lines = {}
    for load, factor in result._loads:
        if isinstance(load, PointLoad | DistributedLoad) and load.through and factor:
            sizes = (load.Fy, load.Fz) if isinstance(load, PointLoad) else (np.sum(load.qy), np.sum(load.qz))
            lines[complex(*load.through)] = complex(*sizes)
    return list(lines.items())[:6]
