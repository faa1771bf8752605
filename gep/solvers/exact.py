"""The exact method: dynamic programming over every fleet that meets the limits."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np

from gep.case import Case
from gep.model.fleet_costing import FleetCosting, best_cut, costing_order
from gep.model.limits import COST, Limits, build_limits
from gep.model.money import net_unit_prices, operating_weights
from gep.model.stage import stages_of
from gep.solvers.finding import Finding
from gep.solvers.fleets import FleetSpace
from gep.solvers.paths import Paths
from gep.solvers.stage_cache import CostedFleets, keep, recall, stage_key
from gep.solvers.transition import TooLarge
from gep.solvers.watch import Stopped, Watch

MOST_BYTES = 1e9  # for the lists of fleets; the work between stages can take as much again
MOST_SECONDS = 3600
_BATCH = 1 << 15

# Rough seconds of one core, for the estimate: a fleet, a grid point in a dot product or a
# convolution, and an hour of load that one non-thermal plant acts on.
_PER_FLEET, _PER_DOT, _PER_PASS, _PER_HOUR = 1.5e-7, 3e-10, 8e-10, 1.5e-8


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ExactSearch:
    """Counts the fleets first, and raises TooLarge at once if they would not fit.

    `box` narrows the cumulative unit counts by stage; the proof then holds within it.
    """

    def __init__(self, case: Case, box: tuple[np.ndarray, np.ndarray] | None = None) -> None:
        self._case, self._stages, self._limits = case, stages_of(case), build_limits(case)
        self._order = costing_order(self._stages[-1])
        self._spaces: list[FleetSpace] = []
        self._keys: list[bytes] = []
        self._known: dict[int, CostedFleets] = {}
        self._counts: list[int] = []
        self._seconds: list[float] = []
        most = int(MOST_BYTES / (4 * len(self._order) + 24))
        low, high = box or self._limits.fleet_box()
        for index, stage in enumerate(self._stages):
            space = FleetSpace(low[index], high[index], *Limits(stage).capacity_rows(), self._order)
            self._spaces.append(space)
            self._keys.append(stage_key(stage, space))
            if known := recall(self._keys[index], space):
                self._known[index] = known
            count = len(known.fleets) if known else space.count(most - sum(self._counts))
            if count is None or sum(self._counts) + count > most:
                raise TooLarge(
                    f"the case is too large for the exact method: by {stage.year} it passes the "
                    f"limit of {most:,} fleets. Use fewer stages or tighter limits."
                )
            self._counts.append(count)
            self._seconds.append(self._estimate(index))
            if not count:
                break  # no plan gets past this stage
        if self.seconds > MOST_SECONDS:
            raise TooLarge(
                f"the case is too large for the exact method: about {self.seconds / 3600:,.1f} "
                "hours of work, past the limit of one hour. Use fewer stages."
            )

    @property
    def fleets(self) -> int:
        return sum(self._counts)

    @property
    def seconds(self) -> float:
        """A rough estimate of the work, on one core."""
        return sum(self._seconds)

    def run(self, watch: Watch, plans: int = 1) -> Finding:
        """The cheapest plans, or the proof that there is none. Raises Stopped."""
        paths = Paths(self._limits, net_unit_prices(self._case), self._order)
        weights, finished = operating_weights(self._case), Event()

        def check() -> None:
            if finished.is_set() or watch.stopped:
                raise Stopped

        # The longest stage starts first, so that it doesn't finish alone.
        stages = range(len(self._counts))
        longest = max(stages, key=self._seconds.__getitem__)
        queue = sorted(stages, key=lambda index: index != longest)
        with ThreadPoolExecutor(min(cores(), 8)) as pool:
            work = {index: pool.submit(self._costed, index, check) for index in queue}
            try:
                for index in stages:
                    done = sum(self._seconds[:index]) / max(self.seconds, 1e-9)
                    watch.report(f"Costing every fleet of {self._stages[index].year}", done)
                    costed = work[index].result()
                    watch.check()
                    if not paths.extend(costed.fleets, weights[index] * costed.yearly_cost):
                        return Finding(proven=True, failing_stage=index)
            finally:
                finished.set()
        return Finding(paths.cheapest(plans), proven=True)

    def _costed(self, index: int, check: Callable[[], None]) -> CostedFleets:
        if index in self._known:
            return self._known[index]
        check()
        stage, space, count = self._stages[index], self._spaces[index], self._counts[index]
        fleets, yearly_cost, kept = space.fleets(count), np.empty(count), 0
        costing = FleetCosting(stage, best_cut(stage, space.low, space.high, count)[0])
        limits = Limits(stage, costed_only=True)
        for start in range(0, count, _BATCH):
            batch = fleets[start : start + _BATCH]
            figures = costing.figures(batch, check, limits.most_lole)
            passing = np.flatnonzero(limits.violation(batch, figures) == 0)
            fleets[kept : kept + len(passing)] = batch.take(passing, axis=0)
            yearly_cost[kept : kept + len(passing)] = figures[passing, COST]
            kept += len(passing)
        costed = CostedFleets(
            space.low, space.high, fleets[:kept].copy(), yearly_cost[:kept].copy()
        )
        keep(self._keys[index], costed)
        return costed

    def _estimate(self, index: int) -> float:
        stage, space, count = self._stages[index], self._spaces[index], self._counts[index]
        window = (self._limits.most - self._limits.fewest)[index].sum()
        seconds = count * (_PER_FLEET + 2e-9 * window)
        if index in self._known or not count:
            return seconds
        kinds = [plant.kind for plant in stage.plants]
        is_mixed = np.array(kinds[stage.first_candidate :], dtype=str) != "thermal"
        mixes = min(np.prod((space.high - space.low + 1.0)[is_mixed]), count)
        effort = 2 + kinds.count("hydro") + 3 * kinds.count("storage")
        _, passes = best_cut(stage, space.low, space.high, count)
        on_grid = count * _PER_DOT + (passes + 4 * mixes) * _PER_PASS
        return seconds + stage.grid_points * on_grid + mixes * stage.load.size * effort * _PER_HOUR
