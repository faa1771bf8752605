"""Dynamic programming over lists of fleets, one list per stage."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass

import numpy as np

from gep.model.build_limits import BuildLimits
from gep.solvers.exact.budgeted import arrivals_within
from gep.solvers.exact.transition import cheapest_arrivals, in_box


@dataclass(frozen=True)
class Steps:
    """The steps from one stage's fleets to the next's. `check` is called often, and may raise."""

    limits: BuildLimits
    prices: np.ndarray  # of a unit, by stage and column
    order: np.ndarray  # in which lists of fleets are sorted
    check: Callable[[], None]

    def arrivals(
        self, stage: int, before: np.ndarray, cost_before: np.ndarray, after: np.ndarray
    ) -> np.ndarray:
        """By fleet of `after`: the least cost so far plus investment; infinite if out of reach."""
        window = self.limits.fewest[stage], self.limits.most[stage]
        step = before, cost_before, after, window, self.prices[stage]
        costs = cheapest_arrivals(*step, self.order)
        if budget := self.limits.budgets.get(stage):
            return arrivals_within(budget, *step, costs, self.check)
        return costs


class Paths:
    """The least cost of reaching and running every fleet, grown a stage at a time."""

    def __init__(self, steps: Steps) -> None:
        self._steps, self.limits, self.prices = steps, steps.limits, steps.prices
        nothing_built = np.zeros((1, len(steps.order)), dtype=np.int32)
        self._fleets, self._running, self._costs = [nothing_built], [np.zeros(1)], [np.zeros(1)]

    @property
    def latest(self) -> tuple[np.ndarray, np.ndarray]:
        """The last stage's fleets, and the least cost so far of each."""
        return self._fleets[-1], self._costs[-1]

    def only(self, rows: np.ndarray) -> "Paths":
        """A copy that keeps these of the last stage's fleets."""
        paths = copy(self)
        paths._fleets, paths._running, paths._costs = (
            [*stages[:-1], stages[-1].take(rows, axis=0)]
            for stages in (self._fleets, self._running, self._costs)
        )
        return paths

    def extend(self, fleets: np.ndarray, running_cost: np.ndarray) -> bool:
        """Add the next stage's sorted fleets. False if none of them can be reached."""
        costs = self._steps.arrivals(len(self._fleets) - 1, *self.latest, fleets)
        costs += running_cost
        self._fleets.append(fleets)
        self._running.append(running_cost)
        self._costs.append(costs)
        return bool(len(costs)) and bool(costs.min() < np.inf)

    def cheapest(self, count: int = 1) -> list[np.ndarray]:
        """The `count` cheapest plans, in order, or all there are.

        Walks backward with the best `count` endings. The cost of the best start of each ending
        is known exactly, so no plan among the cheapest is dropped on the way.
        """
        # Each ending: what it costs after its first fleet's stage, and its fleets' positions.
        endings = [(0.0, [at]) for at in _smallest(self._costs[-1], count)]
        for stage in reversed(range(len(self._fleets) - 1)):
            longer = []
            for later, path in endings:
                fleet = self._fleets[stage + 1][path[0]]
                box = fleet - self.limits.most[stage], fleet - self.limits.fewest[stage]
                sources = np.flatnonzero(in_box(self._fleets[stage], *box))
                builds = fleet - self._fleets[stage][sources]
                step = builds @ self.prices[stage]
                step[~self.limits.within_budget(stage, builds)] = np.inf
                rest = step + self._running[stage + 1][path[0]] + later
                totals = self._costs[stage][sources] + rest
                longer += [
                    (totals[i], rest[i], [sources[i], *path]) for i in _smallest(totals, count)
                ]
            longer.sort(key=lambda ending: ending[0])
            endings = [ending[1:] for ending in longer[:count]]
        chains = ([f[at] for f, at in zip(self._fleets, p, strict=True)] for _, p in endings)
        return [np.diff(chain, axis=0).astype(np.int64) for chain in chains]


def _smallest(costs: np.ndarray, count: int) -> list[int]:
    """Positions of the least finite costs, in order."""
    if count == 1 and len(costs):
        best = [int(costs.argmin())]
    else:
        best = np.argsort(costs, kind="stable")[:count].tolist()
    return [at for at in best if costs[at] < np.inf]
