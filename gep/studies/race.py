"""Evolutionary methods run side by side, for someone who is watching."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from statistics import fmean
from threading import Event

from gep.case import Case
from gep.model import evaluate
from gep.solvers import Result
from gep.solvers.evolution import EvolutionSettings, Run, warm_up_mapping
from gep.solvers.warm_up import warm_up
from gep.solvers.watch import Stopped, Watch

_PASS_SHARE = 0.02  # of the least time, for each corridor pass
_JUDGING_SECONDS = 5


class Race:
    """The methods take turns, level in evaluations; each run is the one that `solve` gives for
    this seed. Another thread may read `runs` meanwhile. Raises InputError."""

    def __init__(
        self, case: Case, methods: Sequence[str], settings: EvolutionSettings, seed: int
    ) -> None:
        self.case, self._watch = case, Watch()
        self.runs = {m: Run(case, m, settings, seed, lambda: self._watch.check()) for m in methods}
        self._seconds = dict.fromkeys(methods, 0.0)

    def go(self, cancel: Event, least_seconds: float = 0) -> None:
        """Until every run ends or `cancel` is set. Pauses stretch it to `least_seconds`."""
        warm_up(self.case)
        warm_up_mapping()
        self._watch = Watch(cancel=cancel)
        going = {method: run.steps() for method, run in self.runs.items()}
        try:
            with suppress(Stopped):
                while going:
                    method = min(going, key=lambda method: self.runs[method].evaluations)
                    self._pause(self.runs[method], least_seconds)
                    start = time.perf_counter()
                    if next(going[method], None) is None:
                        del going[method]
                    self._seconds[method] += time.perf_counter() - start
        finally:
            for steps in going.values():
                steps.close()

    @property
    def share_done(self) -> float:
        return fmean(run.evaluations / run.budget for run in self.runs.values())

    @property
    def seconds_left(self) -> float | None:
        """At the pace so far; None until there has been time to judge it."""
        seconds, share = self._watch.seconds, self.share_done
        return seconds * (1 - share) / share if share and seconds > _JUDGING_SECONDS else None

    @property
    def leader(self) -> str | None:
        """The method with the cheapest feasible plan so far; among equals, the first chosen."""
        costs = {m: cost for m, run in self.runs.items() if (cost := run.best_cost) is not None}
        least = min(costs.values(), default=0.0)
        return next((m for m, cost in costs.items() if math.isclose(cost, least)), None)

    def result(self, method: str) -> Result:
        """A method's best plan so far."""
        finding, seconds = self.runs[method].outcome(), self._seconds[method]
        if not finding.plans:
            return Result("unknown", method, seconds=seconds, notes=finding.notes)
        plan = evaluate(self.case, finding.plans[0])
        return Result("feasible", method, plan, seconds=seconds, notes=finding.notes)

    def _pause(self, run: Run, least_seconds: float) -> None:
        # Most happens early in a run, so its first quarter gets half of the time.
        share = math.sqrt(run.evaluations / run.budget) + _PASS_SHARE * run.corridor_passes
        self._watch.cancel.wait(max(least_seconds * share - self._watch.seconds, 0))
        self._watch.check()
