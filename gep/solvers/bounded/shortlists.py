"""A bound, and a plan, from the stages' shortlists together.

Part of each unit's price is moved from the builds onto the fleets, so that every stage can be
judged alone. A plan then passes, in each stage, through a listed fleet or through some other one.
Charging the other ones their threshold, and letting them follow and precede anything, can only
make plans cheaper. As the thresholds rise, the bound rises to the optimum.
"""

from concurrent.futures import Executor

import numpy as np

from gep.model.plan_costing import PlanCosting
from gep.solvers.bounded.master import fleet_prices
from gep.solvers.bounded.shortlist import Shortlist
from gep.solvers.bounded.stage_cuts import StageCuts
from gep.solvers.paths import Paths
from gep.solvers.transition import cheapest_arrivals
from gep.solvers.watch import Watch

_FIRST_WORK = 20_000
_MOST_COUNTS = 30_000_000  # fleets × candidates, in one stage's list
_TRIES = 4


class Shortlists:
    """`build_prices` is the part of the unit prices that stays on the builds; any is valid."""

    def __init__(
        self,
        costing: PlanCosting,
        cuts: list[StageCuts],
        build_prices: np.ndarray,
        money: float,
        watch: Watch,
    ) -> None:
        self._costing, self._build_prices, self._watch = costing, build_prices, watch
        prices = fleet_prices(costing.prices - build_prices)
        self._lists = [
            Shortlist(costing, index, stage, prices[index], money, watch)
            for index, stage in enumerate(cuts)
        ]
        self._work, self._most_work = _FIRST_WORK // 2, _MOST_COUNTS // max(prices.shape[1], 10)
        self._steps = [np.inf] * len(cuts)  # the last rise of each threshold
        self._money, self._slack = money, 0.0

    def widen(self, builds: np.ndarray | None, gap: float, pool: Executor) -> bool:
        """Raise the thresholds a round, given the best plan and its `gap` in money. False when
        they can rise no further.

        First each rises to its stage's best fleet, since that lifts the bound one for one.
        Beyond it, they gain only where the best fleets of two stages don't fit together.
        """
        best = np.array([each.values.min(initial=np.inf) for each in self._lists])
        if builds is not None:
            fleets = builds.cumsum(axis=0)
            best = np.minimum(best, [s.value(fleets[[t]])[0] for t, s in enumerate(self._lists)])
        before = np.array([each.threshold for each in self._lists])
        if builds is None:
            self._slack = np.inf
        elif self._slack == np.inf:
            self._slack = 0
        elif (before >= best + self._slack).all():
            self._slack = max(1.5 * self._slack, gap / 4, (before - best).min() + gap / 4)
        else:
            self._work = min(2 * self._work, self._most_work)
        if builds is None:
            self._work = min(4 * self._work, self._most_work)
        targets = best + self._slack
        hardest_first = np.argsort(-np.minimum(targets, 1e300) + np.minimum(before, 1e300))
        risen = list(pool.map(self._raise, hardest_first, targets[hardest_first]))
        return any(risen) or self._work < self._most_work

    def _raise(self, index: int, target: float) -> bool:
        shortlist = self._lists[index]
        if shortlist.threshold >= target:
            return False
        if target == np.inf and shortlist.widen(target, self._work):
            return True
        step = min(target - shortlist.threshold, 2 * self._steps[index], 1e3 * self._money)
        for _ in range(_TRIES):
            if shortlist.widen(min(shortlist.threshold + step * (1 + 1e-9), target), self._work):
                self._steps[index] = max(
                    step, self._steps[index] if shortlist.threshold >= target else 0
                )
                return step > 1e-3 * self._money or shortlist.threshold >= target
            self._steps[index] = step = step / 3
        return False

    def bound(self) -> float:
        """No plan costs less; infinite if there is none. Raises TooLarge."""
        limits, order = self._costing.limits, self._costing.order
        fleets, costs = np.zeros((1, len(order)), dtype=np.int32), np.zeros(1)
        unlisted = np.inf  # the least cost so far of a plan whose latest fleet is not listed
        for index, shortlist in enumerate(self._lists):
            self._watch.check()
            prices, window = self._build_prices[index], (limits.fewest[index], limits.most[index])
            cheapest_build = np.minimum(prices * window[0], prices * window[1]).sum()
            useful = costs < unlisted
            arrivals = cheapest_arrivals(
                fleets[useful], costs[useful], shortlist.fleets, window, prices, order
            )
            best = min(costs.min(initial=np.inf), unlisted)
            costs = np.minimum(arrivals, unlisted + cheapest_build) + shortlist.values
            fleets, unlisted = shortlist.fleets, best + cheapest_build + shortlist.threshold
        return float(min(costs.min(initial=np.inf), unlisted))

    def plan(self, builds: np.ndarray | None) -> np.ndarray | None:
        """The cheapest plan through the listed fleets and those of `builds`. Raises TooLarge."""
        order = self._costing.order
        paths = Paths(self._costing.limits, self._build_prices, order)
        for index, shortlist in enumerate(self._lists):
            self._watch.check()
            fleets, values = shortlist.fleets, shortlist.values
            own = fleets[:0] if builds is None else builds.cumsum(axis=0)[[index]].astype(np.int32)
            if len(own) and not (fleets == own).all(axis=1).any():
                fleets, values = np.vstack([fleets, own]), np.append(values, shortlist.value(own))
                rank = np.lexsort(fleets.T[order[::-1]]) if len(order) else [0]
                fleets, values = fleets[rank], values[rank]
            if not paths.extend(fleets, values):
                return None
        return paths.cheapest()[0]
