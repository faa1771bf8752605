"""An earlier plan in a changed case: as a start for the search, and costed as it stands."""

from threading import Event

import numpy as np

from gep.case import Case
from gep.model import Evaluation, evaluate
from gep.model.chronological.fleet_run import run_fleet
from gep.model.chronological.size import check_memory, stages_at_once
from gep.model.chronological.stage import chronological_stages
from gep.model.plan import Plan, plan_array
from gep.model.threads import side_by_side
from gep.solvers.methods import is_chronological
from gep.solvers.watch import Stopped, Watch
from gep.studies.differences import Schedule


def fitted(plan: Schedule | None, case: Case) -> np.ndarray | None:
    """The plan, cut to the case's stages, plants and limits on building and closing.

    None if it has no stage or no plant in common with the case.
    """
    names = [plant.name for plant in case.planned]
    if not plan or not any(name in plan.get(year, ()) for year in case.years for name in names):
        return None
    columns = [
        _within(
            plan, new.name, {y: case.build_range(new, y) for y in case.years}, new.max_units_total
        )
        for new in case.candidates
    ]
    for old in case.closable:
        ranges = {year: (0, old.units * old.may_close_in(year)) for year in case.years}
        columns.append(_within(plan, old.name, ranges, old.units))
    return np.array(columns, dtype=np.int64).T.copy()


def _within(
    plan: Schedule, name: str, ranges: dict[int, tuple[int, int]], total: int | None
) -> list[int]:
    """A plant's units by stage. What a limit holds back is done as soon as it may be."""
    wanted, units = 0, list[int]()
    for year, (fewest, most) in ranges.items():
        wanted += plan.get(year, {}).get(name, 0)
        left = (wanted if total is None else min(wanted, total)) - sum(units)
        units.append(min(max(left, fewest), most))
    return units


def recosted(case: Case, plan: Plan, cancel: Event | None = None) -> Evaluation | None:
    """As `evaluate`, but None if `cancel` is set: dispatching every hour takes seconds."""
    if is_chronological(case):
        check_memory(case)
        check, fleets = Watch(cancel=cancel).check, plan_array(case, plan).cumsum(axis=0)
        try:
            side_by_side(
                lambda stage, fleet: run_fleet(stage, stage.units(fleet), check),
                chronological_stages(case),
                fleets,
                most=stages_at_once(case),
            )
        except Stopped:
            return None
    return evaluate(case, plan)
