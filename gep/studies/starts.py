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
    """The plan, cut to the case's stages, candidates and construction limits.

    None if it has no stage or no candidate in common with the case.
    """
    names = [candidate.name for candidate in case.candidates]
    if not plan or not any(name in plan.get(year, ()) for year in case.years for name in names):
        return None
    builds = np.zeros((len(case.years), len(names)), dtype=np.int64)
    for column, candidate in enumerate(case.candidates):
        total, wanted, built = candidate.max_units_total, 0, 0
        for row, year in enumerate(case.years):
            fewest, most = case.build_range(candidate, year)
            # What a limit holds back is built as soon as it may be.
            wanted += plan.get(year, {}).get(candidate.name, 0)
            left = (wanted if total is None else min(wanted, total)) - built
            builds[row, column] = units = min(max(left, fewest), most)
            built += units
    return builds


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
