"""An evolutionary run from start to end, under a watch."""

from contextlib import suppress

import numpy as np

from gep.case import Case
from gep.solvers.evolution.ranking import Ranking
from gep.solvers.evolution.run import Run
from gep.solvers.evolution.settings import EvolutionSettings
from gep.solvers.outcome import SearchOutcome
from gep.solvers.watch import Stopped, Watch

_REPORT_SECONDS = 0.1


def search(
    case: Case,
    method: str,
    settings: EvolutionSettings | None,
    seed: int,
    watch: Watch,
    plans: int = 1,
) -> SearchOutcome:
    """The cheapest feasible plans met before the budget ends or the watch stops. Never a proof."""
    due = 0.0

    def check() -> None:
        nonlocal due
        watch.check()
        if watch.seconds >= due:
            due = watch.seconds + _REPORT_SECONDS
            watch.report(run.activity, run.evaluations / run.budget, run.best_cost)

    run = Run(case, method, settings or EvolutionSettings(), seed, check, plans)
    with suppress(Stopped):
        for _ in run.steps():
            run.hurry = watch.remaining < watch.seconds  # half of the time limit has passed
    cut_short = not run.finished or (run.hurry and run.evaluations < run.budget)
    return run.outcome((watch.stop or "time") if cut_short else None)


def warm_up_mapping() -> None:
    """Compile the mapping's kernel, or load it from disk, before any clock starts."""
    one = np.ones(1, dtype=np.int64)
    Ranking(one, one, np.ones(1))
