"""From a case to a result."""

from collections.abc import Callable
from threading import Event

from gep.case import Case, InputError
from gep.model import evaluate
from gep.model.checks import Violation
from gep.solvers.exact import ExactSearch
from gep.solvers.result import Result
from gep.solvers.watch import Progress, Stopped, Watch

METHODS = ("auto", "exact")
MOST_ALTERNATIVES = 1000


def solve(
    case: Case,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    alternatives: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: Event | None = None,
) -> Result:
    """The proven least-cost plan, and the `alternatives` next-cheapest ones.

    The status is `unknown` if `time_limit` seconds pass or `cancel` is set first.
    Raises InputError for a case that is too large.
    """
    if method not in METHODS:
        raise InputError(f"method: expected one of {', '.join(METHODS)}, found '{method}'")
    if not 0 <= alternatives <= MOST_ALTERNATIVES:
        raise InputError(f"alternatives: expected 0 to {MOST_ALTERNATIVES}, found {alternatives}")
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"time limit: expected seconds above 0, found {time_limit}")
    watch = Watch(time_limit, on_progress, cancel)
    try:
        finding = ExactSearch(case).run(watch, alternatives + 1)
    except Stopped:
        return Result("unknown", "exact", seconds=watch.seconds, notes=("Stopped early.",))
    if finding.failing_stage is not None:
        why = _why_no_plan(case, finding.failing_stage)
        return Result("infeasible", "exact", seconds=watch.seconds, violations=why)
    best, *others = (evaluate(case, plan) for plan in finding.plans)
    runners_up = tuple(others) if alternatives else None
    return Result("optimal", "exact", best, best.total_cost, watch.seconds, alternatives=runners_up)


def _why_no_plan(case: Case, stage: int) -> tuple[Violation, ...]:
    """The first year that fails, with the limits that the existing plants alone break then."""
    year = case.years[stage]
    checks = evaluate(case.first_stages(stage + 1)).stages[-1].checks
    message = f"No plan meets every limit in {year}, the first year that fails."
    broken = dict.fromkeys(check.limit for check in checks if check.broken)
    return tuple(Violation(year, limit, message) for limit in broken or [checks[0].limit])
