"""Labels that find a free place for themselves each time the figure is drawn."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Annotation, Text

from .style import INK

_TURNS = np.exp(1j * np.radians([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180]))
_REACHES = np.array([4, 11, 20, 32, 48, 70, 100])  # in points


class _Label(NamedTuple):
    note: Annotation
    way: complex
    optional: bool


class Labels(Artist):
    """Each label stays inside the axes and clear of the others, and off the drawing where it can.

    An optional label with no such place nearby is left out.
    """

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self._labels: list[_Label] = []
        self._obstacles: list[Any] = []
        self.set_zorder(-100)  # so that it is drawn, and places the labels, before they are
        self.set_in_layout(False)
        ax.add_artist(self)

    def add(
        self, text: str, at: complex, way: complex, colour: str = INK, optional: bool = False, **font: Any
    ) -> None:
        """`way` is the direction from `at` in which the label would rather lie."""
        font.setdefault("fontsize", 8)
        note = self._ax.annotate(
            text,
            (at.real, at.imag),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            zorder=20,
            annotation_clip=False,
            arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.6, "shrinkA": 0, "shrinkB": 2},
            bbox={"boxstyle": "round,pad=0.12", "fc": "white", "ec": "none", "alpha": 0.8},
            **font,
        )
        note.set_in_layout(False)
        self._labels.append(_Label(note, way / abs(way) if way else 1j, optional))

    def avoid(self, geometry: Any, weight: int = 1) -> None:
        """A Shapely geometry in data coordinates. The more `weight`, the further a label goes to miss it."""
        self._obstacles += [geometry] * weight

    def draw(self, renderer: Any) -> None:
        point, frame = renderer.points_to_pixels(1.0), self._ax.bbox
        frame = frame.padded(-2.5 * point, 0)  # against the axis, a minus sign would pass for a tick
        obstacles = shapely.transform(np.array(self._obstacles, dtype=object), self._ax.transData.transform)
        shapely.prepare(obstacles)
        taken, drawn = np.zeros((0, 4)), np.zeros(0, dtype=object)
        for note, way, optional in sorted(
            self._labels, key=lambda label: (label.optional, -len(label.note.get_text()))
        ):
            note.set_visible(True)
            note.update_positions(renderer)
            extent = Text.get_window_extent(note, renderer)
            half = np.array([extent.width, extent.height]) / 2 + 1.5 * point
            reach, turn = (grid.ravel() for grid in np.meshgrid(_REACHES[: 4 if optional else None], _TURNS))
            ways = np.column_stack(((way * turn).real, (way * turn).imag))
            anchor = self._ax.transData.transform(note.xy)
            wanted = (
                anchor + ways * point * reach[:, None] + ways / np.abs(ways).max(axis=1, keepdims=True) * half
            )
            centres = np.clip(wanted, frame.min + half, frame.max - half)
            boxes = np.hstack((centres - half, centres + half))

            meets: Any = (boxes[:, None, :2] < taken[:, 2:]) & (boxes[:, None, 2:] > taken[:, :2])
            clashes = meets.all(axis=2).any(axis=1)
            covers = shapely.intersects(obstacles[:, None], shapely.box(*boxes.T)).sum(axis=0)
            covers = covers + 6 * (np.abs(centres - anchor) < half + 2.5 * point).all(axis=1)
            leaders = shapely.linestrings(np.stack(np.broadcast_arrays(anchor, centres), axis=1))
            covers += 2 * shapely.intersects(shapely.box(*taken.T)[:, None], leaders).sum(axis=0)
            covers += 2 * shapely.intersects(drawn[:, None], shapely.box(*boxes.T)).sum(axis=0)
            best = (1e4 * clashes + 60 * covers + reach + 6 * np.abs(np.angle(turn))).argmin()
            if optional and clashes[best]:
                note.set_visible(False)
                continue
            note.xyann = tuple((centres[best] - anchor) / point)
            if note.arrow_patch:
                note.arrow_patch.set_visible(bool((np.abs(centres[best] - anchor) - half).max() > 7 * point))
            taken, drawn = np.vstack((taken, boxes[best])), np.append(drawn, leaders[best])
