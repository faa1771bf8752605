"""The smallest changes that give a case a plan. Each comes from a plan that was really found."""

from dataclasses import replace

import numpy as np

from gep.case import Case
from gep.model import evaluate
from gep.solvers.diagnosis.conflict import Conflict
from gep.solvers.diagnosis.easings import CONSTRUCTION, Easing, eased, easings_of, lifted, listed
from gep.solvers.diagnosis.trial import try_case
from gep.solvers.result import Remedy
from gep.solvers.watch import Watch

_MOST = 6

Change = tuple[Easing, float]


def find_remedies(case: Case, conflict: Conflict, watch: Watch) -> tuple[Remedy, ...]:
    """Changes of one limit or, if none is enough, one change of several."""
    named = {(easing.limit, easing.subject) for easing in conflict.easings}
    easings = [easing for easing in easings_of(case) if (easing.limit, easing.subject) in named]
    remedies: list[Remedy] = []
    for position, easing in enumerate(easings):
        if len(remedies) == _MOST or watch.stopped:
            break
        watch.report(f"Trying to ease {easing.name}")
        if plans := try_case(lifted(case, [easing]), watch).plans:
            share = watch.within(watch.remaining / min(len(easings) - position, 3))
            value, plan = _least(case, easing, plans[0], conflict.stages, share)
            remedies.append(_remedy(case, [(easing, value)], plan))
    return tuple(remedies or _several_at_once(case, watch))


def _several_at_once(case: Case, watch: Watch) -> list[Remedy]:
    """Lift every rule, put back those that can be kept, and ease the rest as little as needed."""
    watch.report("Trying to ease several limits together")
    easings = easings_of(case)
    to_lift = [e for e in easings if e.limit not in CONSTRUCTION or e.limit == "max_units_total"]
    if watch.stopped or not (plans := try_case(lifted(case, to_lift), watch).plans):
        return []
    plan = plans[0]
    for easing in reversed(to_lift.copy()):
        rest = [other for other in to_lift if other != easing]
        if plans := try_case(lifted(case, rest), watch.within(watch.remaining / 4)).plans:
            to_lift, plan = rest, plans[0]
    changes = [(easing, easing.values[-1]) for easing in to_lift]
    for position, easing in enumerate(to_lift):
        others = eased(case, (change for change in changes if change[0] != easing))
        share = watch.within(watch.remaining / (len(to_lift) - position))
        value, plan = _least(others, easing, plan, len(case.years), share)
        changes[position] = easing, value
    return [_remedy(case, changes, plan)] if changes else []


def _least(
    case: Case, easing: Easing, plan: np.ndarray, stages: int, watch: Watch
) -> tuple[float, np.ndarray]:
    """The first of the easing's values that has a plan, given a plan for its last.

    The first `stages` are quicker to solve than all, and often decide it.
    """
    too_strict, enough = -1, _first_kept(case, easing, plan)
    if stages < len(case.years):
        short, share = case.first_stages(stages), watch.within(watch.remaining / 2)
        too_strict = _bisect(short, easing, plan[:stages], -1, enough, share)[0]
    _, enough, plan = _bisect(
        case, easing, plan, too_strict, enough, watch, hopeful=too_strict >= 0
    )
    return easing.values[enough], plan


def _bisect(
    case: Case,
    easing: Easing,
    plan: np.ndarray,
    too_strict: int,
    enough: int,
    watch: Watch,
    hopeful: bool = False,
) -> tuple[int, int, np.ndarray]:
    """Narrows two positions among the easing's values. If `hopeful`, starts at the strictest."""
    while enough - too_strict > 1 and not watch.stopped:
        middle, hopeful = too_strict + 1 if hopeful else (too_strict + enough) // 2, False
        trial = try_case(eased(case, [(easing, easing.values[middle])]), watch)
        if trial.plans:
            plan = trial.plans[0]
            enough = min(middle, _first_kept(case, easing, plan))
        elif not watch.stopped:
            too_strict = middle
    return min(too_strict, enough - 1), enough, plan


def _first_kept(case: Case, easing: Easing, plan: np.ndarray) -> int:
    """The position of the first value that a plan keeps to."""
    values = np.array(easing.values)
    for check in _broken(case, easing, plan):
        wanted = check.year if easing.limit == "first_year" else check.value
        kept = (
            values >= wanted * (1 - 1e-12 * np.sign(wanted))
            if easing.rises
            else values <= wanted + 1e-10
        )
        values = values[kept] if kept.any() else values[-1:]
    return len(easing.values) - len(values)


def _broken(case: Case, easing: Easing, plan: np.ndarray) -> list:
    checks = (check for stage in evaluate(case, plan).stages for check in stage.checks)
    return [
        c for c in checks if c.broken and (c.limit, c.subject) == (easing.limit, easing.subject)
    ]


def _remedy(case: Case, changes: list[Change], plan: np.ndarray) -> Remedy:
    """A yearly limit is eased only in the years in which the plan needs it."""
    changes = [
        (
            replace(e, years=tuple(check.year for check in _broken(case, e, plan)))
            if e.years
            else e,
            value,
        )
        for e, value in changes
    ]
    words = listed(easing.describe(value) for easing, value in changes)
    return Remedy(f"{words[0].upper()}{words[1:]}.", eased(case, changes))
