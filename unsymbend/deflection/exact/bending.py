"""From the states at the nodes to polynomials on every piece.

v'' = (Mz Iy - My Iyz) / (E D)      w'' = (My Iz - Mz Iyz) / (E D)      D = Iy Iz - Iyz²
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...curves.polynomials import powers
from ...model.beam import sections_of
from ...tolerances import ROUND_OFF
from ...validate import Array
from ..response import Bending, Y, Z
from .layout import Layout
from .state import ACTIONS, INVERSE_FACTORIALS, MOVEMENTS, transfer

if TYPE_CHECKING:
    from .particular import Particular


def bending_curves(layout: Layout, loaded: Particular, states: Array) -> Bending:
    """`states` is (node, 8, 1). Each curve is a Taylor series about the start of its piece."""
    total, element = loaded.tally, loaded.element
    compliance = layout.compliance.take(element, axis=0)
    from_node = total.breaks[:-1] - layout.nodes[element]
    carried = transfer(from_node, compliance) @ states.take(element, axis=0)
    start = carried.reshape(-1, 4, 2) + loaded.starts

    # Derivatives, as (piece, order, plane): M, V, q and q'; and the deflection with its first five.
    actions = np.concatenate((start[:, ACTIONS], total.q), axis=1)
    straining = actions
    if total.is_heated:
        straining = actions.copy()
        straining[:, 0] -= total.thermal
    if layout.beam.restrained:
        straining[:, :, Y] = 0.0
    movements = np.concatenate((start[:, MOVEMENTS], straining @ compliance), axis=1)
    if layout.beam.restrained:
        actions[:, :, Y] = straining[:, :, Z] * sideways_ratio(layout)[element, None]
        actions[:, 0, Y] += total.thermal[:, Y]

    bending = taylor_series(total.lengths, movements, actions)
    if total.is_heated:  # a gradient along z bends it along z alone, but for round-off
        _clear_idle_plane(bending.deflection, bending.slope)
        _clear_idle_plane(bending.curvature)
    return bending


def taylor_series(lengths: Array, movements: Array, actions: Array) -> Bending:
    """From the deflection's six derivatives and the moment's four, at the start of each piece."""
    weights = (powers(lengths, 6) * INVERSE_FACTORIALS)[:, :, None].repeat(2, axis=2)  # hᵏ / k!
    deflection = movements * weights
    slope = movements[:, 1:] * weights[:, :5]
    curvature = movements[:, 2:] * weights[:, :4]
    return Bending(deflection, slope, curvature, actions * weights[:, :4], actions[:, 1:] * weights[:, :3])


def sideways_ratio(layout: Layout) -> Array:
    """Mz / My in each element of a restrained beam, without heat: Iyz / Iy."""
    ratios = [section.properties.Iyz / section.properties.Iy for section in sections_of(layout.beam)]
    return np.array(ratios)[layout.section_index]


def _clear_idle_plane(*curves: Array) -> None:
    """The first of the curves decides which plane that is."""
    sizes = np.abs(curves[0]).max(axis=(0, 1))
    for coefficients in curves:
        coefficients[:, :, sizes <= ROUND_OFF * sizes.max()] = 0.0
