"""Solves the many variants of a case that a study asks for, each only once."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from threading import Event, Lock
from typing import Any, TypeVar

from cachetools import LRUCache

from gep.case import Case
from gep.solvers import Result, solve
from gep.solvers.solve import expected_seconds
from gep.studies.levers import adjusted
from gep.studies.runner import Runner

Outcome = TypeVar("Outcome")

RUN_SECONDS = 15.0  # for each run on a large case
_WORTH_WORKERS_SECONDS = 20.0  # for less work, starting them takes longer than it saves
_MOST_KEPT = 500

_kept: LRUCache[Hashable, Any] = LRUCache(_MOST_KEPT)
_lock = Lock()


def is_large(case: Case) -> bool:
    """Whether its variants run into the time limit, and so end with a gap instead of a proof."""
    return run_seconds(case) >= RUN_SECONDS


@lru_cache(maxsize=32)
def run_seconds(case: Case) -> float:
    """Roughly what solving one variant of the case takes."""
    # Nudged, because the solver's estimate leaves out the stages that it has costed already.
    return min(expected_seconds(adjusted(case, {"demand": 1e-6})) + 0.02, RUN_SECONDS)


@dataclass(frozen=True)
class Solver(Runner):
    """A runner for solves. Finished runs stay in memory, so a stopped study resumes.

    `time_limit` is for each run; without it, only large cases get one. `on_unproven` is called
    when a run has ended without a proof, so that more time can be offered.
    """

    time_limit: float | None = None
    on_unproven: Callable[[], None] | None = None

    def solve(
        self, cases: Sequence[Case], alternatives: int = 0, explain: bool = False
    ) -> list[Result | None]:
        """By case: its result, or None if the study was stopped first."""
        results = self.each(_solve, cases, self.time_limit, alternatives, explain)
        if self.on_unproven and any(r.status in ("feasible", "unknown") for r in results if r):
            self.on_unproven()
        return results

    def each(
        self, function: Callable[..., Outcome], cases: Sequence[Case], *options: Hashable
    ) -> list[Outcome | None]:
        """`function(case, *options, cancel)` of each case."""
        keys = [(function, case.fingerprint, options) for case in cases]
        with _lock:
            found = {key: _kept[key] for key in keys if key in _kept}
        left = {key: case for key, case in zip(keys, cases, strict=True) if key not in found}
        if left:
            runner, known = self._placed(list(left.values())), len(found)
            if report := self.on_progress:
                runner = replace(runner, on_progress=lambda n, of: report(known + n, known + of))
            # Only a run in this process can see the event; a worker's is ended from outside.
            here = runner.workers == 1 and runner.scheduler is None and runner.journal is None
            run = partial(_run, cancel=self.cancel) if here else _run
            outcomes = runner.map(run, [(function, case, options) for case in left.values()])
            for key, outcome in zip(left, outcomes, strict=True):
                if outcome is not None:
                    found[key] = outcome
                    _keep(key, outcome)
        return [found.get(key) for key in keys]

    def _placed(self, cases: list[Case]) -> "Solver":
        """Short batches stay here, where the exact method has every core and its costed stages."""
        if self.workers is not None or self.scheduler is not None:
            return self
        short = len(cases) == 1 or len(cases) * run_seconds(cases[0]) < _WORTH_WORKERS_SECONDS
        return replace(self, workers=1) if short else self


def remember(case: Case, result: Result, time_limit: float | None = None) -> None:
    """Let studies use a result from elsewhere, so that they quote the same baseline."""
    if result.status == "infeasible" or result.gap_pct is not None:
        _keep((_solve, case.fingerprint, (time_limit, 0, False)), result)


def _keep(key: Hashable, outcome: Any) -> None:
    with _lock:
        _kept[key] = outcome


def _run(task: tuple[Callable[..., Any], Case, tuple], cancel: Event | None = None) -> Any:
    function, case, options = task
    outcome = function(case, *options, cancel)
    return None if cancel and cancel.is_set() else outcome  # it may have been cut short


def _solve(
    case: Case, time_limit: float | None, alternatives: int, explain: bool, cancel: Event | None
) -> Result:
    if time_limit is None and expected_seconds(case) >= RUN_SECONDS:
        time_limit = RUN_SECONDS
    return solve(
        case, time_limit=time_limit, alternatives=alternatives, explain=explain, cancel=cancel
    )
