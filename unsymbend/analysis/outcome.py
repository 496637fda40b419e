"""One beam under one mix of loads: its response, and what is worked out from that on first use."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..curves.curve import Deflection
from ..deflection.response import Response
from ..errors import InputError
from ..frozen import frozen
from ..model.beam import Beam, supports_with_options
from ..stress.along_beam import BeamStress, has_stress
from .study import Study, Term


@frozen
class Reaction:
    """What a support does to the beam. `closed` says whether a gap has closed, and is None without one."""

    x: float
    Fy: float
    Fz: float
    My: float
    Mz: float
    Mx: float
    closed: bool | None


@frozen(eq=False)
class Outcome:
    """`terms` are what acts, on every beam of the study. `name` is this beam's, empty for the main one."""

    study: Study
    terms: Sequence[Term]
    response: Response
    name: str = ""

    @property
    def beam(self) -> Beam:
        return self.response.beam

    @property
    def has_stress(self) -> bool:
        return has_stress(self.beam)

    @cached_property
    def stress(self) -> BeamStress:
        return BeamStress(self.response)

    @cached_property
    def deflection(self) -> Deflection:
        return Deflection(self.response.curve("v"), self.response.curve("w"))

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        x = [float(support.x) for support in self.beam.supports]
        Fy, Fz, Mz, My, Mx = self.response.reactions.T.tolist()
        closed: list[bool | None] = [None] * len(x)
        for index, support in supports_with_options(self.beam):
            if support.gap is not None:
                closed[index] = index not in self.response.open_gaps
        return tuple(map(Reaction, x, Fy, Fz, My, Mz, Mx, closed))

    @cached_property
    def under(self) -> dict[str, Outcome]:
        """Those of the beams that it rests on."""
        responses = self.response.under.items()
        return {name: Outcome(self.study, self.terms, response, name) for name, response in responses}


def outcome_under(study: Study, terms: Sequence[Term]) -> Outcome:
    return Outcome(study, terms, study.respond(terms))


def of_main_beam(outcome: Outcome) -> Outcome:
    """Under the same loads, whichever beam `outcome` is of."""
    return outcome_under(outcome.study, outcome.terms) if outcome.name else outcome


def shares_of(whole: Outcome) -> list[tuple[Term, Outcome]]:
    """What each load and each settlement gives by itself. A load that is listed twice has one share."""
    if whole.study.has_gaps:
        raise InputError("loads have no shares on a beam with gaps, where superposition doesn't hold")
    if not whole.study.is_linear:
        raise InputError("loads have no shares at order = 2, where superposition doesn't hold")
    by_source: dict[tuple[str, int], list[Term]] = {}
    for term in whole.terms:
        by_source.setdefault((term.beam, id(term.source)), []).append(term)
    shares = []
    for terms in by_source.values():
        alone = outcome_under(whole.study, terms)
        shares.append((terms[0], alone.under[whole.name] if whole.name else alone))
    return shares
