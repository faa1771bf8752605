"""What every possible first-stage decision costs, with the later stages planned at their best."""

from threading import Event

from gep.case import Case
from gep.solvers.exact.search import ExactSearch
from gep.solvers.exact.transition import TooLarge
from gep.solvers.watch import Stopped, Watch

Decision = tuple[int, ...]  # units built in the first stage, by candidate


def decision_costs(case: Case, cancel: Event | None = None) -> dict[Decision, float] | None:
    """The least total cost after each decision that leads to a plan.

    None if the case is too large for the exact method, or if `cancel` is set.
    """
    try:
        builds, costs = ExactSearch(case).first_builds(Watch(cancel=cancel))
    except (Stopped, TooLarge):
        return None
    return dict(zip(map(tuple, builds.tolist()), costs.tolist(), strict=True))
