"""The closed-form solver: bending in both planes, and then any twist by itself.

Its parts are imported late: one plain span needs none, and most beams have no gaps, sheeting or twist.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from ...errors import located
from ...model.applied import AtPoint, LoadSet
from ...model.beam import Beam
from ...model.seats import beam_label
from ...validate import Array, Progress
from ..response import Bending, Carried, Force, Response, Z, refuse_overflow
from .bending import bending_curves
from .layout import Layout

if TYPE_CHECKING:
    from .equations import AtNodes
    from .particular import Particular
    from .structure import Gap, Structure, System

_FORCES = len(Force)


class ExactSolver:
    """For beams of uniform stretches, held at the shear centre, whose twist doesn't bend them."""

    def __init__(self, beam: Beam, twists: Sequence[bool], progress: Progress | None = None) -> None:
        self.beam = beam
        self.twists = twists
        self.progress = progress

    @cached_property
    def structure(self) -> Structure:
        from .structure import structure_of

        return structure_of(self.beam)

    @cached_property
    def system(self) -> System:
        """With every gap closed."""
        from .structure import System

        self.structure.refuse_mechanism()
        return System(self.structure)

    def respond(self, loads: Sequence[LoadSet]) -> Response:
        from .particular import particular

        structure = self.structure
        loaded = []
        for name, layout, own in zip(structure.names, structure.layouts, loads):
            with located(beam_label(name)):
                loaded.append(particular(layout, own))
        solved, opened = self._at_nodes(loaded, loads)

        responses = []
        for member, name in enumerate(structure.names):
            with located(beam_label(name)):
                responses.append(self._response(member, loads[member], loaded[member], solved, opened))
        main, *others = responses
        return replace(main, under=dict(zip(structure.names[1:], others))) if others else main

    def _at_nodes(
        self, loaded: list[Particular], loads: Sequence[LoadSet]
    ) -> tuple[list[AtNodes], list[Gap]]:
        """Each member's solution, and the gaps that are open in it."""
        arriving = [each.arriving.reshape(-1, 8, 1) for each in loaded]
        settlement = list(map(_settlement, self.structure.layouts, loads))
        if not self.structure.gaps:
            return self.system.solve(arriving, settlement), []
        from ..contact import open_gaps
        from .gaps import LoadedStructure

        self.structure.refuse_mechanism()
        for gap in self.structure.gaps:
            settlement[gap.member][gap.node, Z] -= gap.size
        loaded_structure = LoadedStructure(self.structure, arriving, settlement)
        opened = open_gaps(loaded_structure)
        return loaded_structure.solved, loaded_structure.chosen(opened)

    def _response(
        self, member: int, loads: LoadSet, loaded: Particular, solved: list[AtNodes], opened: list[Gap]
    ) -> Response:
        layout, at_nodes = self.structure.layouts[member], solved[member]
        refuse_overflow(at_nodes.states)
        find_bending: Callable[[], Bending] = partial(bending_curves, layout, loaded, at_nodes.states)
        reactions = _reactions(layout, at_nodes)

        restraints: tuple[Carried, ...] = ()
        if layout.beam.restrained:
            from .sheeting import sideways_forces

            sideways = sideways_forces(layout, loaded, find_bending())
            reactions[:, [Force.Fy, Force.Mz]] = sideways.reactions
            restraints = (sideways.carried,)
        twisting = None
        notes: tuple[str, ...] = ()
        if self.twists[member]:
            from ..twist.solver import twist_of

            twisting, reactions[:, Force.Mx], notes = twist_of(
                layout.beam, loads, loaded.tally, self.progress
            )
        return Response(
            layout.beam,
            loads,
            loaded.tally.pieces,
            reactions + 0.0,
            find_bending,
            twisting,
            restraints,
            open_gaps=frozenset(gap.support for gap in opened if gap.member == member),
            from_above=self._from_above(member, solved),
            notes=notes,
        )

    def _from_above(self, member: int, solved: list[AtNodes]) -> tuple[AtPoint, ...]:
        forces = []
        for seat in self.structure.seats:
            if seat.lower == member:
                x = self.structure.layouts[member].nodes[seat.lower_node]
                reaction = solved[seat.upper].reactions[seat.upper_node, Force.Fz, 0]
                forces.append(AtPoint(float(x), Fz=-float(reaction)))
        return tuple(forces)


def _settlement(layout: Layout, loads: LoadSet) -> Array:
    """(node, v and w, 1)."""
    table = np.zeros((len(layout.nodes), 2, 1))
    for support, movement in loads.settlements.items():
        table[layout.support_nodes[support], :, 0] += movement
    return table


def _reactions(layout: Layout, at_nodes: AtNodes) -> Array:
    """(support, Force), as yet without Mx. Of two supports at one node, each takes what it holds."""
    reactions = np.zeros((len(layout.support_nodes), _FORCES))
    at_own_node = at_nodes.reactions[..., 0].take(layout.support_nodes, axis=0)
    np.copyto(reactions[:, :-1], at_own_node, where=layout.support_stiffness > 0)
    return reactions
