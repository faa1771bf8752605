"""The smallest changes that give a case a plan. Each comes from a plan that was really found."""

from dataclasses import replace

import numpy as np

from gep.case import Case
from gep.case.problems import listed
from gep.model import evaluate
from gep.model.checks import LimitCheck
from gep.solvers.diagnosis.conflict import Conflict
from gep.solvers.diagnosis.easings import CONSTRUCTION, Easing, eased, easings_of, lifted
from gep.solvers.diagnosis.trial import try_case
from gep.solvers.result import Remedy
from gep.solvers.watch import Watch

_MOST = 4
_SECURITY = ("lolp_max_pct", "lole_max_hours", "reserve_min_pct")

Change = tuple[Easing, float]


def find_remedies(case: Case, conflict: Conflict, watch: Watch) -> tuple[Remedy, ...]:
    """Changes of one limit or, if none is enough, one change of several."""
    named = {(easing.limit, easing.subject) for easing in conflict.easings}
    easings = [easing for easing in easings_of(case) if (easing.limit, easing.subject) in named]
    working: list[tuple[Easing, np.ndarray]] = []
    sifting = watch.within(watch.remaining / 3)
    for easing in easings:
        if len(working) == _MOST or sifting.stopped:
            break
        watch.report(f"Checking whether easing {easing.name} is enough")
        without, share = lifted(case, [easing]), sifting.within(sifting.remaining / 2)
        begun = try_case(without.first_stages(conflict.stages), share).plans
        if begun and (plans := try_case(without, watch).plans):
            working.append((easing, plans[0]))
    remedies = []
    for position, (easing, plan) in enumerate(working):
        watch.report(f"Easing {easing.name} as little as possible")
        # The first ones get most time: they are the rules, and the largest units.
        share = watch.within(watch.remaining / min(len(working) - position, 2))
        value, plan = _least(case, easing, plan, conflict.stages, share)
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
    # The rules that keep the lights on are put back first, so they are the last to be eased.
    readiest_first = sorted(to_lift, key=lambda easing: easing.limit in _SECURITY)
    for easing in reversed(readiest_first):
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
    too_strict, enough, start = -1, _first_kept(case, easing, plan), None
    if stages < len(case.years):
        short, share = case.first_stages(stages), watch.within(watch.remaining / 2)
        hoped, begun = _bisect(short, easing, plan[:stages], -1, enough, share)
        too_strict = hoped - 1
        fleets = np.maximum(plan.cumsum(axis=0)[stages:], begun.sum(axis=0))
        start = np.diff(np.vstack([begun.cumsum(axis=0), fleets]), axis=0, prepend=0)
    enough, plan = _bisect(case, easing, plan, too_strict, enough, watch, start)
    return easing.values[enough], plan


def _bisect(
    case: Case,
    easing: Easing,
    plan: np.ndarray,
    too_strict: int,
    enough: int,
    watch: Watch,
    hope: np.ndarray | None = None,
) -> tuple[int, np.ndarray]:
    """The first position between two that has a plan. `hope` may be near a plan for the first."""
    while enough - too_strict > 1 and not watch.stopped:
        if hope is None:
            # About half of the trials still to come will use up their time.
            seconds = 2 * watch.remaining / (enough - too_strict).bit_length()
            middle, start = (too_strict + enough) // 2, plan
        else:
            seconds, middle, start, hope = 0.7 * watch.remaining, too_strict + 1, hope, None
        changed = eased(case, [(easing, easing.values[middle])])
        if plans := try_case(changed, watch.within(seconds), start).plans:
            plan = plans[0]
            enough = min(middle, _first_kept(case, easing, plan))
        elif not watch.stopped:
            too_strict = middle
    return enough, plan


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


def _broken(case: Case, easing: Easing, plan: np.ndarray) -> list[LimitCheck]:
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
