"""How two results differ: in cost, allowing for their gaps, and in what they build."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from gep.case import Case
from gep.model import Evaluation, evaluate
from gep.solvers import Result

Schedule = Mapping[int, Mapping[str, int]]  # units built, by year and candidate

NOISE = 1e-9  # costs this close, relatively, are equal


@dataclass(frozen=True)
class CostDifference:
    """One plan's cost less another's, and what the gaps of their searches leave open."""

    amount: float
    base: float  # the cost that it is measured from
    gap_below: float = 0.0  # the true optima may differ by this much less
    gap_above: float = 0.0  # or by this much more
    floor: float = -math.inf  # 0 if the other case only takes choices away
    ceiling: float = math.inf  # 0 if it only adds some

    @property
    def least(self) -> float:
        """It is proven that the two least costs differ by at least this."""
        return max(self.amount - self.gap_below, self.floor)

    @property
    def most(self) -> float:
        return min(self.amount + self.gap_above, self.ceiling)

    @property
    def pct(self) -> float | None:
        return 100 * self.amount / abs(self.base) if self.base else None

    @property
    def is_exact(self) -> bool:
        return not (self.gap_below or self.gap_above)

    @property
    def is_proven(self) -> bool:
        """False if the true difference may be 0, or the other way."""
        return self.is_exact or not -self.gap_above <= self.amount <= self.gap_below


def open_gap(result: Result) -> float:
    """How much cheaper than the result's plan the optimum may be."""
    if result.total_cost is None or result.lower_bound is None:
        return math.inf
    return max(float(result.total_cost - result.lower_bound), 0.0)


def cost_difference(
    base: Result | None, other: Result | None, floor: float = -math.inf, ceiling: float = math.inf
) -> CostDifference | None:
    """None unless both have a plan. `floor` and `ceiling` are what is known without solving."""
    if base is None or other is None or base.total_cost is None or other.total_cost is None:
        return None
    if other is base:
        return CostDifference(0.0, base.total_cost)
    amount = without_noise(other.total_cost - base.total_cost, base.total_cost)
    return CostDifference(amount, base.total_cost, open_gap(other), open_gap(base), floor, ceiling)


def without_noise(amount: float, cost: float) -> float:
    return 0.0 if abs(amount) <= NOISE * abs(cost) else amount


@dataclass(frozen=True)
class UnitChange:
    """Units that move; or appear, if `was` is None; or go, if `now` is."""

    candidate: str
    units: int
    was: int | None
    now: int | None

    @property
    def year(self) -> int:
        """When the difference is first felt."""
        return min(year for year in (self.was, self.now) if year is not None)


def unit_changes(before: Schedule, after: Schedule) -> list[UnitChange]:
    """What turns one schedule into the other, earliest first. Units move as little as they can."""
    names = dict.fromkeys(name for plan in (before, after) for row in plan.values() for name in row)
    found = []
    for name in names:
        old, new = (Counter({y: r.get(name, 0) for y, r in p.items()}) for p in (before, after))
        gone, added = old - new, new - old
        for _, was, now in sorted((abs(now - was), was, now) for was in gone for now in added):
            if units := min(gone[was], added[now]):
                found.append(UnitChange(name, units, was, now))
                gone[was] -= units
                added[now] -= units
        found += [UnitChange(name, units, year, None) for year, units in gone.items() if units]
        found += [UnitChange(name, units, None, year) for year, units in added.items() if units]
    return sorted(found, key=lambda change: change.year)


@dataclass(frozen=True)
class Shift:
    """What becomes of an earlier plan when the case changes."""

    result: Result  # of the changed case
    kept: Evaluation  # the earlier plan, costed in the changed case
    changes: tuple[UnitChange, ...]  # none unless the earlier plan is proven to be beaten


def plan_shift(earlier: Result | None, case: Case, result: Result | None) -> Shift | None:
    """None unless both results have a plan.

    Ties and gaps make a solver's plans wander, so a change counts only if the earlier plan now
    breaks a limit, or costs more than the new one by more than its gap.
    """
    if earlier is None or earlier.plan is None or result is None or result.evaluation is None:
        return None
    changes = tuple(unit_changes(earlier.plan, result.evaluation.plan))
    kept = evaluate(case, earlier.plan) if changes else result.evaluation
    loss = without_noise(kept.total_cost - result.evaluation.total_cost, kept.total_cost)
    if not kept.feasible or loss > open_gap(result):
        return Shift(result, kept, changes)
    if changes and loss <= 0:
        bound = kept.total_cost if result.status == "optimal" else result.lower_bound
        result = replace(result, evaluation=kept, lower_bound=bound)
    return Shift(result, kept, ())
