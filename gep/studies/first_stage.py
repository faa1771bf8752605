"""What every possible first-stage decision costs, with the later stages planned at their best.

The exact method run backward gives them all in one pass, where pinning would take a run each.
"""

from threading import Event

import numpy as np

from gep.case import Case
from gep.model.money import net_unit_prices, operating_weights
from gep.solvers.exact import ExactSearch
from gep.solvers.transition import TooLarge, cheapest_arrivals
from gep.solvers.watch import Stopped, Watch

Decision = tuple[int, ...]  # units built in the first stage, by candidate


def decision_costs(case: Case, cancel: Event | None = None) -> dict[Decision, float] | None:
    """The least total cost after each decision that leads to a plan.

    None if the case is too large for the exact method, or if `cancel` is set.
    """
    try:
        return _BackwardSearch(case).decision_costs(Watch(cancel=cancel))
    except (Stopped, TooLarge):
        return None


class _BackwardSearch(ExactSearch):
    def decision_costs(self, watch: Watch) -> dict[Decision, float]:
        if not all(self._counts):
            return {}
        prices, weights = net_unit_prices(self._case), operating_weights(self._case)
        limits, stages = self._limits, len(weights)
        later = np.zeros((0, 0), np.int32), np.zeros(0)
        for stage in reversed(range(stages)):
            watch.check()
            costed = self._costed(stage, watch.check)
            # Counted down from the most that can be built, fleets grow as time runs backward.
            unbuilt = np.ascontiguousarray((limits.total - costed.fleets)[::-1], dtype=np.int32)
            costs = weights[stage] * costed.yearly_cost[::-1]
            if stage < stages - 1:
                window = limits.fewest[stage + 1], limits.most[stage + 1]
                costs += cheapest_arrivals(*later, unbuilt, window, prices[stage + 1], self._order)
            later = unbuilt, costs
        builds = limits.total - unbuilt
        totals = (costs + builds @ prices[0]).tolist()
        return {tuple(b): c for b, c in zip(builds.tolist(), totals, strict=True) if c < np.inf}
