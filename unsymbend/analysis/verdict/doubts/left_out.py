"""The doubt that a load case is in no combination that is checked for stress, though others are."""

from collections.abc import Iterator, Mapping, Sequence

from ....errors import UnstableError
from ...outcome import outcome_under
from ...study import Study
from ...traffic.states import States
from ..checks.every import checks_of
from ..criteria import Criteria
from ..entries import NOT_JUDGED, Check, Doubt, nearest_its_limit, where_of
from ..loading import beam_loadings

_ON_STRESS = ("stress", "von_mises")


def left_out_doubts(
    criteria: Criteria,
    checks: Sequence[Check],
    states: Mapping[str | None, States],
    factors: Mapping[str, Mapping[str, float]],
) -> Iterator[Doubt]:
    """The figure is the stress that comes nearest its limit, in the combinations that do have the case."""
    judged = {check.combination for check in checks if check.name in _ON_STRESS}
    if not judged or not factors:
        return
    names = sorted({check.name for check in checks if check.name in _ON_STRESS})
    covered = {case for name in factors if name in judged for case, factor in factors[name].items() if factor}
    study = next(iter(states.values())).study
    for case in dict.fromkeys([*study.cases, *(case for own in factors.values() for case in own)]):
        if case in covered:
            continue
        having: dict[str | None, States] = {name: states[name] for name in factors if factors[name].get(case)}
        found = [
            check
            for loading in beam_loadings(having or _alone(study, case))
            for check in checks_of(criteria, loading, names)
        ]
        if worst := nearest_its_limit(found):
            where = where_of(worst)
            yield Doubt(
                name=NOT_JUDGED, value=worst.value, limit=worst.limit, check=worst.name, case=case, **where
            )


def _alone(study: Study, case: str) -> dict[str | None, States]:
    """A case that is in no combination, if it can stand by itself."""
    if case not in study.cases:
        return {}
    try:
        return {None: States(outcome_under(study, study.of_cases({case: 1.0})))}
    except UnstableError:
        return {}
