"""The smallest changes that give a case a plan. Each comes from a plan that was really found."""

from dataclasses import replace

import numpy as np

from gep.case import Case
from gep.case.problems import listed
from gep.model import evaluate
from gep.model.checks import LimitCheck
from gep.solvers.diagnosis.conflict import Conflict
from gep.solvers.diagnosis.relaxations import (
    CONSTRUCTION,
    Relaxation,
    eased,
    lifted,
    relaxations_of,
)
from gep.solvers.diagnosis.trial import try_case
from gep.solvers.result import Remedy
from gep.solvers.watch import Watch

_MOST = 4
_SECURITY = ("lolp_max_pct", "lole_max_hours", "reserve_min_pct")

Adjustment = tuple[Relaxation, float]


def find_remedies(case: Case, conflict: Conflict, watch: Watch) -> tuple[Remedy, ...]:
    """Changes of one limit or, if none is enough, one change of several."""
    named = {(relaxation.limit, relaxation.subject) for relaxation in conflict.relaxations}
    relaxations = [
        relaxation
        for relaxation in relaxations_of(case)
        if (relaxation.limit, relaxation.subject) in named
    ]
    working: list[tuple[Relaxation, np.ndarray]] = []
    sifting = watch.within(watch.remaining / 3)
    for relaxation in relaxations:
        if len(working) == _MOST or sifting.stopped:
            break
        watch.report(f"Checking whether easing {relaxation.name} is enough")
        without, share = lifted(case, [relaxation]), sifting.within(sifting.remaining / 2)
        begun = try_case(without.first_stages(conflict.stages), share).plans
        if begun and (plans := try_case(without, watch).plans):
            working.append((relaxation, plans[0]))
    remedies = []
    for position, (relaxation, plan) in enumerate(working):
        watch.report(f"Easing {relaxation.name} as little as possible")
        # The first ones get most time: they are the rules, and the largest units.
        share = watch.within(watch.remaining / min(len(working) - position, 2))
        value, plan = _least(case, relaxation, plan, conflict.stages, share)
        remedies.append(_remedy(case, [(relaxation, value)], plan))
    return tuple(remedies or _several_at_once(case, watch))


def _several_at_once(case: Case, watch: Watch) -> list[Remedy]:
    """Lift every rule, put back those that can be kept, and ease the rest as little as needed."""
    watch.report("Trying to ease several limits together")
    relaxations = relaxations_of(case)
    to_lift = [
        e for e in relaxations if e.limit not in CONSTRUCTION or e.limit == "max_units_total"
    ]
    if watch.stopped or not (plans := try_case(lifted(case, to_lift), watch).plans):
        return []
    plan = plans[0]
    # The rules that keep the lights on are put back first, so they are the last to be eased.
    readiest_first = sorted(to_lift, key=lambda relaxation: relaxation.limit in _SECURITY)
    for relaxation in reversed(readiest_first):
        rest = [other for other in to_lift if other != relaxation]
        if plans := try_case(lifted(case, rest), watch.within(watch.remaining / 4)).plans:
            to_lift, plan = rest, plans[0]
    changes = [(relaxation, relaxation.values[-1]) for relaxation in to_lift]
    for position, relaxation in enumerate(to_lift):
        others = eased(case, (change for change in changes if change[0] != relaxation))
        share = watch.within(watch.remaining / (len(to_lift) - position))
        value, plan = _least(others, relaxation, plan, len(case.years), share)
        changes[position] = relaxation, value
    return [_remedy(case, changes, plan)] if changes else []


def _least(
    case: Case, relaxation: Relaxation, plan: np.ndarray, stages: int, watch: Watch
) -> tuple[float, np.ndarray]:
    """The first of the relaxation's values that has a plan, given a plan for its last.

    The first `stages` are quicker to solve than all, and often decide it.
    """
    too_strict, enough, start = -1, _first_kept(case, relaxation, plan), None
    if stages < len(case.years):
        short, share = case.first_stages(stages), watch.within(watch.remaining / 2)
        hoped, begun = _bisect(short, relaxation, plan[:stages], -1, enough, share)
        too_strict = hoped - 1
        fleets = np.maximum(plan.cumsum(axis=0)[stages:], begun.sum(axis=0))
        start = np.diff(np.vstack([begun.cumsum(axis=0), fleets]), axis=0, prepend=0)
    enough, plan = _bisect(case, relaxation, plan, too_strict, enough, watch, start)
    return relaxation.values[enough], plan


def _bisect(
    case: Case,
    relaxation: Relaxation,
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
        changed = eased(case, [(relaxation, relaxation.values[middle])])
        if plans := try_case(changed, watch.within(seconds), start).plans:
            plan = plans[0]
            enough = min(middle, _first_kept(case, relaxation, plan))
        elif not watch.stopped:
            too_strict = middle
    return enough, plan


def _first_kept(case: Case, relaxation: Relaxation, plan: np.ndarray) -> int:
    """The position of the first value that a plan keeps to."""
    values = np.array(relaxation.values)
    for check in _broken(case, relaxation, plan):
        wanted = check.year if relaxation.limit == "first_year" else check.value
        kept = (
            values >= wanted * (1 - 1e-12 * np.sign(wanted))
            if relaxation.rises
            else values <= wanted + 1e-10
        )
        values = values[kept] if kept.any() else values[-1:]
    return len(relaxation.values) - len(values)


def _broken(case: Case, relaxation: Relaxation, plan: np.ndarray) -> list[LimitCheck]:
    checks = (check for stage in evaluate(case, plan).stages for check in stage.checks)
    return [
        c
        for c in checks
        if c.broken and (c.limit, c.subject) == (relaxation.limit, relaxation.subject)
    ]


def _remedy(case: Case, changes: list[Adjustment], plan: np.ndarray) -> Remedy:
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
    words = listed(relaxation.describe(value) for relaxation, value in changes)
    return Remedy(f"{words[0].upper()}{words[1:]}.", eased(case, changes))
