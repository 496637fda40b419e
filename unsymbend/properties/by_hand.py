"""A solid split into the pieces that a hand calculation would use."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry.region import Region
from ..geometry.ring import Ring
from .moments import Moments, ring_moments


class Piece(NamedTuple):
    """`size` is a rectangle's width and height, or a radius. What is taken away has a negative area."""

    kind: str
    size: tuple[float, ...]
    moments: Moments


def pieces(region: Region) -> Iterator[Piece]:
    """Rectangles and rounded corners where the outline is made of them; otherwise each ring whole."""
    for ring in region.rings:
        hole = ring is not region.outline
        square = _squared(ring) if len(ring.points) <= 32 else None
        if square:
            yield from _rectangles(square[0], -1 if hole else 1)
            yield from square[1]
        elif len(ring.points) == 2 and abs(ring.bulges.prod() - 1) < 1e-9:
            yield Piece(
                "round hole, radius" if hole else "circle, radius", (ring.arcs.radius[0],), ring_moments(ring)
            )
        else:
            yield Piece("hole" if hole else "outline", (), ring_moments(ring))


def _squared(ring: Ring) -> tuple[list[complex], list[Piece]] | None:
    """The corners of the ring with its fillets made sharp, and the fillets; None if a side slopes."""
    corners, fillets, noise = [], [], 1e-12 * ring.size
    for start, end, bulge in zip(ring.points.tolist(), ring.ends.tolist(), ring.bulges.tolist()):
        corners.append(start)
        if bulge:
            if abs(abs(bulge) - np.tan(np.pi / 8)) > 1e-12:
                return None
            corners.append(start + (end - start) * (1 - 1j * np.sign(bulge)) / 2)
            sliver = ring_moments(Ring(np.array([start, end, corners[-1]]), np.array([bulge, 0, 0])))
            fillets.append(
                Piece(
                    "fillet, radius" if sliver.A > 0 else "rounding, radius",
                    (abs(corners[-1] - start),),
                    sliver,
                )
            )
    sides = np.diff([*corners, corners[0]])
    return (corners, fillets) if (np.minimum(abs(sides.real), abs(sides.imag)) <= noise).all() else None


def _rectangles(corners: list[complex], sign: int) -> Iterator[Piece]:
    """Level strips, joined where one continues the one below."""
    noise = 1e-11 * max(abs(corner - corners[0]) for corner in corners)
    uprights = [(a.real, *sorted((a.imag, b.imag))) for a, b in pairwise([*corners, corners[0]])]
    boxes: list[list[float]] = []
    for low, high in pairwise(sorted({corner.imag for corner in corners})):
        walls = sorted(y for y, bottom, top in uprights if bottom < (low + high) / 2 < top)
        for left, right in zip(walls[::2], walls[1::2]) if high - low > noise else ():
            below = [
                box
                for box in boxes
                if abs(box[0] - left) + abs(box[1] - right) + abs(box[3] - low) < 3 * noise
            ]
            if below:
                below[0][3] = high
            elif right - left > noise:
                boxes.append([left, right, low, high])
    for left, right, low, high in boxes:
        b, h = right - left, high - low
        moments = Moments(b * h, complex(left + right, low + high) / 2, b * h**3 / 12, h * b**3 / 12, 0.0)
        yield Piece("rectangle" if sign > 0 else "hole", (b, h), moments.scaled(sign))
