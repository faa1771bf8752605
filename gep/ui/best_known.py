"""A search may start afresh, so its news is merged with what was known before."""

from dataclasses import replace

from gep.solvers import Result
from gep.solvers.watch import Progress


def better_progress(progress: Progress, before: Progress) -> Progress:
    cost = min(_known(progress.cost, before.cost), default=None)
    bound = max(_known(progress.bound, before.bound), default=None)
    return replace(progress, cost=cost, bound=bound)


def better_result(result: Result, before: Result | None) -> Result:
    """The cheaper plan of the two, with the higher bound."""
    if before is None or result.status in ("optimal", "infeasible"):
        return result
    cheapest = min(_known(result.total_cost, before.total_cost), default=None)
    best = result if result.total_cost == cheapest else before
    bound = max(_known(result.lower_bound, before.lower_bound), default=None)
    return replace(best, lower_bound=bound, seconds=result.seconds + before.seconds)


def _known(*values: float | None) -> list[float]:
    return [value for value in values if value is not None]
