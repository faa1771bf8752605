"""How ODE-plus ends: the exact method in a corridor that follows the best plan."""

from collections.abc import Iterator

import numpy as np

from gep.model.probabilistic.plan_costing import PlanCosting
from gep.solvers.exact.corridor import best_in_corridor

_SIZES = 2_000, 20_000  # most fleets in a stage, for the corridors after the narrowest
_GROUP = 7  # candidates that move together, where there are too many for one corridor


def corridor_passes(
    costing: PlanCosting, plan: np.ndarray, penalty: float, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, float, float]]:
    """After each pass, the best plan so far with its cost and violation.

    A corridor that brings nothing gives way to the next, and any gain leads back to the first.
    A plan that breaks limits is first moved toward them, with violations at `penalty`.
    """

    def incumbent(builds: np.ndarray) -> tuple[float, float]:
        cost, violation = costing.plan(builds)
        return violation, cost

    reaches = _reaches(costing, rng)
    best, failures = incumbent(plan), 0
    while failures < len(reaches):
        found = best_in_corridor(costing, plan, reaches[failures], penalty if best[0] else None)
        if found and incumbent(found[0]) < best:
            plan, best, failures = found[0], incumbent(found[0]), 0
            reaches = _reaches(costing, rng)  # new groups, where candidates move in groups
        else:
            failures += 1
        yield plan, best[1], best[0]


def _reaches(costing: PlanCosting, rng: np.random.Generator) -> list[np.ndarray]:
    """The corridors to try, narrowest first. With many candidates, some of them move at a time."""
    least, most = costing.limits.fleet_box()
    span = (most - least).max(axis=0).clip(min=0)
    free = np.flatnonzero(span)
    if 3 ** len(free) > _SIZES[-1]:
        groups = (rng.choice(free, _GROUP, replace=False) for _ in free)
        return [np.isin(np.arange(len(span)), group).astype(np.int64) for group in groups]
    stage = costing.stages[0]
    unit_mw, reaches = stage.of_fleet(stage.unit_mw), [np.minimum(span, 1)]
    for size in _SIZES:
        wider = _widened(reaches[-1], span, unit_mw, size)
        if (wider > reaches[-1]).any():
            reaches.append(wider)
    return reaches


def _widened(reach: np.ndarray, span: np.ndarray, unit_mw: np.ndarray, size: int) -> np.ndarray:
    """As wide as `size` fleets allow, and equally so in megawatts: it takes several small units
    to stand in for a large one."""
    while (reach < span).any():
        wider = reach.copy()
        wider[np.where(reach < span, reach * unit_mw, np.inf).argmin()] += 1
        if (2 * wider + 1).prod() > size:
            break
        reach = wider
    return reach
