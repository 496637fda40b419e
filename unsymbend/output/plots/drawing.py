"""Axes that hold a section to scale, and the things that can be drawn on it."""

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
from matplotlib.tri import Triangulation

from ...geometry.region import size_of
from ...geometry.ring import xy
from ...properties.summary import Part
from ...section import Section
from ...stress.field import StressField
from ...stress.shear import Patch
from ..printer import Printer, digits
from .labels import Labels
from .style import FAINT, INK, MOVED, STRESS_MAP, fitted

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
        # On a thin sheet, an ordinary line would leave no room for the colours.
        perimeter = sum(
            abs(r.ends - r.points).sum() for part in self.section._parts for r in part.region.rings
        )
        width = min(0.6, 50 * (self.section.properties.A or 0) / (perimeter * self.half or 1))
        for index, material in enumerate(materials):
            parts = [part for part in self.section._parts if part.material == material]
            fill = _FILLS[index % len(_FILLS)] if filled else "none"
            name = (
                fitted(material.name, 24)
                if filled and len(materials) > 1 and material and material.name
                else None
            )
            self.ax.add_patch(
                PathPatch(
                    self.path(parts),
                    fc=fill,
                    ec=INK,
                    lw=max(width, 0.15),
                    zorder=3,
                    label=name and f" {name}",
                )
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

    def arrow(self, start: complex, tip: complex, colour: str, text: str) -> None:
        """Bold behind the section, and a hairline across it, so that it hides none of the stress."""
        ends = xy(np.array([start, tip]) * self.k)
        style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 18, "shrinkA": 0, "shrinkB": 0}
        self.ax.add_patch(FancyArrowPatch(*ends, lw=2.6, color=colour, zorder=2.2, **style))
        self.ax.plot(*ends.T, lw=0.7, color=colour, zorder=8)
        self.labels.avoid(shapely.linestrings(ends).buffer(0.02 * self.size * self.k), weight=4)
        self.labels.add(text, tip * self.k, tip - start, colour, fontsize=9, fontweight="bold")

    def wedge(self, start: complex, first: complex, second: complex, name: str) -> None:
        """The angle between two directions."""
        apart = cmath.phase(second / first)
        if abs(apart) > math.radians(0.05):
            arc = start + 0.3 * self.size * first / abs(first) * np.exp(1j * np.linspace(0, apart, 30))
            name = f"{name} {digits(abs(math.degrees(apart)), 3)}° apart"
            self.ax.fill(*xy(np.append(arc, start) * self.k).T, fc=MOVED, alpha=0.18, zorder=2, label=name)

    def colours(self, scale: ScalarMappable, name: str) -> None:
        bar = self.ax.figure.colorbar(scale, cax=self.ax.inset_axes((1.03, 0.0, 0.035, 1.0)))
        bar.set_label(self.say.heading(name, "stress"))

    def field(self, field: StressField) -> None:
        scale = self.stress_scale(max(field.max.value, -field.min.value))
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
                Triangulation(y, z, patch.triangles),
                shown,
                shading="gouraud",
                **_colouring(scale),
                zorder=2.5,
                rasterized=True,
            )

    def stress_scale(self, largest: float) -> ScalarMappable:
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
