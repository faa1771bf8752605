"""Other plans that are nearly as good: the runners-up, and those that differ in substance."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gep.case import Case
from gep.model import Evaluation
from gep.solvers import Result
from gep.studies.differences import (
    NOISE,
    CostDifference,
    UnitChange,
    cost_difference,
    open_gap,
    unit_changes,
    without_noise,
)
from gep.studies.effort import is_large
from gep.studies.first_stage import decision_costs
from gep.studies.pins import Pin, with_bans, with_pins
from gep.studies.solving import Solver

MARGIN_PCT = 1.0
ANY_NEW = "any new "


@dataclass(frozen=True)
class RunnerUp:
    plan: Evaluation
    extra: CostDifference
    changes: list[UnitChange]


def next_cheapest(case: Case, best: Result, count: int, solver: Solver) -> list[RunnerUp] | None:
    """The `count` plans after the best, or all there are. None if stopped, or not proven."""
    if best.status != "optimal" or best.evaluation is None:
        return None
    [result] = solver.solve([case], alternatives=count)
    # Other methods may prove the best plan, but their alternatives are only nearby ones.
    if not (
        result and result.evaluation and (result.status, result.method) == ("optimal", "exact")
    ):
        return None
    return _runners_up(best.evaluation, result, count)


def nearby_plans(case: Case, best: Result, count: int, solver: Solver) -> list[RunnerUp] | None:
    """Up to `count` other plans that a search from the best one meets. None if stopped."""
    [result] = solver.solve([case], alternatives=count, start=best)
    return _runners_up(best.evaluation, result, count) if result and best.evaluation else None


def _runners_up(best: Evaluation, result: Result, count: int) -> list[RunnerUp]:
    cost, schedule = best.total_cost, best.plan
    # Among tied plans, the one that this run puts first need not be `best`.
    found = result.evaluation, *(result.alternatives or ())
    plans = [plan for plan in found if plan and plan.plan != schedule]
    return [
        RunnerUp(
            plan,
            CostDifference(without_noise(plan.total_cost - cost, cost), cost),
            unit_changes(schedule, plan.plan),
        )
        for plan in plans[:count]
    ]


@dataclass(frozen=True)
class Without:
    """The cheapest plan that does without a technology."""

    technology: str  # a candidate's name, or ANY_NEW and a fuel's
    case: Case
    result: Result | None  # None if the study was stopped first
    extra: CostDifference | None


def technologies(case: Case, plan: Evaluation) -> dict[str, list[str]]:
    """Each candidate that the plan builds, and its whole fuel if another could stand in for it."""
    built = [c for c in case.candidates if plan.stages[-1].installed_mw[c.name]]
    groups = {candidate.name: [candidate.name] for candidate in built}
    for fuel in dict.fromkeys(candidate.fuel for candidate in built):
        if len(names := [c.name for c in case.candidates if c.fuel == fuel]) > 1:
            groups[ANY_NEW + fuel] = names
    return groups


def without_each(case: Case, best: Result, solver: Solver) -> list[Without]:
    """Cheapest first; those that have no plan come last."""
    groups = technologies(case, best.evaluation) if best.evaluation else {}
    cases = [with_bans(case, names) for names in groups.values()]
    required = {c.name for c in case.candidates for y in case.years if case.build_range(c, y)[0]}
    found = []
    for name, variant, result in zip(groups, cases, solver.solve(cases, start=best), strict=True):
        # A ban can save money only by lifting a minimum build.
        floor = -math.inf if required.intersection(groups[name]) else 0
        found.append(Without(name, variant, result, cost_difference(best, result, floor)))
    return sorted(found, key=lambda each: (each.extra is None, each.extra and each.extra.amount))


@dataclass(frozen=True)
class BuildRange:
    """How many units of a candidate the first stage can build in a plan within the margin."""

    candidate: str
    best: int
    within: list[int]  # in order; a count between two of them need not be one
    extra: dict[int, CostDifference]  # by each count that has a plan
    is_proven: bool  # or else plans were found for this range, but it may be wider

    @property
    def fewest(self) -> int:
        return self.within[0]

    @property
    def most(self) -> int:
        return self.within[-1]


def first_stage_ranges(
    case: Case, best: Result, solver: Solver, margin_pct: float = MARGIN_PCT
) -> list[BuildRange] | None:
    """For each candidate that may be built in the first stage. None if stopped, or no plan."""
    if best.evaluation is None:
        return None
    cost, chosen = best.evaluation.total_cost, best.evaluation.stages[0].builds
    ceiling = cost + abs(cost) * (margin_pct / 100 + NOISE)
    found = _least_costs(case, best, ceiling, solver)
    if found is None:
        return None
    least, doubtful = found
    ranges = []
    for candidate in case.candidates:
        name = candidate.name
        if case.build_range(candidate, case.years[0])[1] and candidate.max_units_total != 0:
            extra = {
                units: CostDifference(without_noise(total - cost, cost), cost, gap, open_gap(best))
                for (each, units), (total, gap) in sorted(least.items())
                if each == name
            }
            near = [units for units in extra if least[name, units][0] <= ceiling]
            proven = name not in doubtful
            ranges.append(BuildRange(name, chosen[name], near, extra, proven))
    return ranges


def first_stage_trials(case: Case, plan: Evaluation) -> Iterator[Pin]:
    """The counts to try on a large case: those near the plan's, and the two extremes."""
    for candidate in case.candidates:
        built = plan.stages[0].builds[candidate.name]
        fewest, most = _first_range(case, candidate.name)
        for units in sorted({fewest, most, *range(built - 2, built + 3)} - {built}):
            if fewest <= units <= most:
                yield Pin(candidate.name, case.years[0], units)


def _first_range(case: Case, name: str) -> tuple[int, int]:
    candidate = next(each for each in case.candidates if each.name == name)
    fewest, most = case.build_range(candidate, case.years[0])
    return fewest, most if candidate.max_units_total is None else min(
        most, candidate.max_units_total
    )


def _least_costs(
    case: Case, best: Result, ceiling: float, solver: Solver
) -> tuple[dict[tuple[str, int], tuple[float, float]], set[str]] | None:
    """By candidate and count, the least cost found and its gap; and whose range is in doubt."""
    assert best.evaluation is not None
    chosen = best.evaluation.stages[0].builds
    least = {build: (best.evaluation.total_cost, open_gap(best)) for build in chosen.items()}
    if best.status == "optimal" and not is_large(case):
        [costs] = solver.each(decision_costs, [case])
        if costs is not None:
            for decision, cost in sorted(costs.items(), key=lambda item: item[1]):
                for build in zip(chosen, decision, strict=True):
                    least.setdefault(build, (cost, 0.0))
            return least, set()
    pins = list(first_stage_trials(case, best.evaluation))
    results = solver.solve([with_pins(case, [pin]) for pin in pins], start=best)
    settled = dict.fromkeys(chosen, 1)
    for pin, result in zip(pins, results, strict=True):
        if result is None:
            return None
        if result.total_cost is not None:
            least[pin.candidate, pin.units] = result.total_cost, open_gap(result)
        within = result.total_cost is not None and result.total_cost <= ceiling
        beyond = result.lower_bound is not None and result.lower_bound > ceiling
        settled[pin.candidate] += within or beyond or result.status == "infeasible"
    sizes = {name: _first_range(case, name) for name in chosen}
    return least, {name for name, (low, high) in sizes.items() if settled[name] <= high - low}
