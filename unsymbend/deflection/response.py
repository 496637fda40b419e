"""What every solver gives. Stress, limits, envelopes and pictures read this, and never ask which one ran."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from ..curves.peaks import largest
from ..curves.piecewise import Piecewise
from ..errors import InputError
from ..frozen import frozen
from ..model.applied import AtPoint, LoadSet
from ..model.beam import Beam
from ..validate import Array

Y, Z = 0, 1
"""Along an axis of planes: x-y has v, Mz and Vy; x-z has w, My and Vz."""


NO_FORCE = 1e-11
"""A reaction below this share of the largest force in the beam is round-off."""
_TOO_LARGE = 1e100
"""Beyond this, the squares that peaks are found from would overflow."""


class Force(IntEnum):
    """The columns of a table of reactions."""

    Fy = 0
    Fz = 1
    Mz = 2
    My = 3
    Mx = 4


class Pieces(NamedTuple):
    """The beam cut at `breaks`, with what is constant on each piece.

    `section_index` counts in `sections_of(beam)`; on a taper it is the section that the taper starts from.
    `heat` is (piece, dT and dT_dy and dT_dz).
    """

    breaks: Array
    section_index: Array
    N: Array
    heat: Array


class Bending(NamedTuple):
    """Coefficients on the response's pieces, as (piece, power of t, plane).

    `deflection` is the shear centre's. `slope` is the section's rotation, which differs from dv/dx and
    dw/dx by any shear strain. `curvature` is what strains the section: ε = ε0 - y κv - z κw.
    """

    deflection: Array
    slope: Array
    curvature: Array
    moment: Array
    shear: Array


class Twisting(NamedTuple):
    """Curves on one set of breaks, which include the response's own.

    `warping_torque` is the part of `torque` that warping carries. The warping stress is E ω times
    `warping_strain`, which is φ'' in Vlasov's theory.
    """

    twist: Piecewise
    torque: Piecewise
    bimoment: Piecewise
    warping_torque: Piecewise
    warping_strain: Piecewise


class Carried(NamedTuple):
    """What a restraint applies to the beam: per length, over its own stretch, and at points."""

    qy: Piecewise
    qz: Piecewise
    mx: Piecewise
    points: tuple[AtPoint, ...] = ()


class SecondOrder(NamedTuple):
    """What a second-order response started from.

    `first` is the response at first order, and `factor` its buckling factor, if it has one. The imperfection
    moves a point of the section by `bow`, at `x`.
    """

    first: Response
    factor: float | None
    bow: float = 0.0
    x: float | None = None

    @property
    def buckles(self) -> bool:
        """If so, there is no answer at second order, and the response is only that of the first."""
        return self.factor is not None and self.factor <= 1


@frozen(eq=False)
class Response:
    """One beam under one set of loads.

    `reactions` is (support, Force). `restraints` are in the order of `restraints_of(beam)`. `from_above`
    are the forces of beams that rest on this one, and `under` the responses of those that it rests on.
    `error` is the estimated relative error, which is 0 in closed form. `notes` state any convention used.
    """

    beam: Beam
    loads: LoadSet
    pieces: Pieces
    reactions: Array
    find_bending: Callable[[], Bending]
    """Called on first use, so that reactions alone cost no curves."""
    twisting: Twisting | None = None
    restraints: tuple[Carried, ...] = ()
    open_gaps: frozenset[int] = frozenset()
    from_above: tuple[AtPoint, ...] = ()
    under: Mapping[str, Response] = field(default_factory=dict)
    error: float = 0.0
    notes: tuple[str, ...] = ()
    second_order: SecondOrder | None = None

    @property
    def is_second_order(self) -> bool:
        """A beam that buckles has only its first-order response to show."""
        return self.second_order is not None and not self.second_order.buckles

    @cached_property
    def bending(self) -> Bending:
        return self.find_bending()

    def curve(self, name: str) -> Piecewise:
        """By its name in results: one of `BENDING_CURVES`, or a field of `Twisting`."""
        if name not in BENDING_CURVES:
            return getattr(self.twisting, name)
        if name not in self._curves:
            quantity, plane = BENDING_CURVES[name]
            self._curves[name] = Piecewise(self.pieces.breaks, getattr(self.bending, quantity)[:, :, plane])
        return self._curves[name]

    @cached_property
    def _curves(self) -> dict[str, Piecewise]:
        """Those asked for so far, each of which keeps its peaks."""
        return {}


BENDING_CURVES = {
    "v": ("deflection", Y),
    "w": ("deflection", Z),
    "slope_v": ("slope", Y),
    "slope_w": ("slope", Z),
    "curvature_v": ("curvature", Y),
    "curvature_w": ("curvature", Z),
    "Mz": ("moment", Y),
    "My": ("moment", Z),
    "Vy": ("shear", Y),
    "Vz": ("shear", Z),
}


class Solver(Protocol):
    """A beam and those under it, set up once to answer any number of loadings."""

    def respond(self, loads: Sequence[LoadSet]) -> Response:
        """`loads` has a set for each of `named_beams(beam)`. The others' responses are `under` the first."""
        ...


def refuse_overflow(unknowns: Array) -> None:
    if not largest(np.abs(unknowns)) < _TOO_LARGE:
        raise InputError("the results are too large to compute with; check the units of the input")
