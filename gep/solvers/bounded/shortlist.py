"""Every feasible fleet of one stage whose value is within a threshold, truly costed.

Fleets are listed one candidate at a time. Where there are many beginnings, a few of them are
tried in the stage's linear program, and the rows that rule those out rule out many others.
"""

import numpy as np

from gep.model.kernel import kernel
from gep.model.plan_costing import PlanCosting
from gep.solvers.bounded.stage_cuts import StageCuts
from gep.solvers.bounded.stage_program import CONSTANT, NEEDED, THRESHOLD, StageProgram
from gep.solvers.watch import Watch

_MIX_WORK = 100  # a new mix of non-thermal units takes as long as this many fleets
_SAMPLES = 6


class _TooMany(Exception):
    pass


class Shortlist:
    """A fleet's value is its running cost plus `prices` @ fleet.

    A feasible fleet that is not in `fleets` has a value of at least `threshold`.
    """

    def __init__(
        self,
        costing: PlanCosting,
        index: int,
        cuts: StageCuts,
        prices: np.ndarray,
        money: float,
        watch: Watch,
    ) -> None:
        self._costing, self._index, self._cuts, self._watch = costing, index, cuts, watch
        self._prices, self._money, self._order = prices, money, costing.order
        self._program = StageProgram(cuts, costing.weights[index], prices, money)
        candidates = cuts.stage.plants[cuts.stage.first_candidate :]
        self._mix_levels = sum(plant.kind != "thermal" for plant in candidates)
        self._needed: dict[bytes, float] = {}  # by mix
        self._learnt: dict[int, list[np.ndarray]] = {}  # rows, by how many candidates were fixed
        self._random = np.random.default_rng(index)
        self.threshold = self._program.best(self._order[:0], prices[:0], 0)[0] * money
        self.fleets, self.values = np.empty((0, len(prices)), dtype=np.int32), np.empty(0)

    def value(self, fleets: np.ndarray) -> np.ndarray:
        """Infinite for a fleet that breaks a limit."""
        running, violation = self._costing.fleets(self._index, fleets)
        return np.where(violation > 0, np.inf, running + fleets @ self._prices)

    def widen(self, threshold: float, most_work: int) -> bool:
        """Raise the threshold, unless that takes more work than costing so many fleets."""
        try:
            fleets = self._list(threshold / self._money, most_work)
        except _TooMany:
            return False
        values = self.value(fleets)
        within = values < threshold
        self.fleets, self.values, self.threshold = fleets[within], values[within], threshold
        return True

    def _list(self, threshold: float, most_work: int) -> np.ndarray:
        starts, needed = np.empty((1, 0), dtype=np.int32), np.zeros(1)
        for level in range(len(self._order) + 1):
            starts, needed = self._sift(starts, needed, threshold)
            if level == self._mix_levels:
                if (len(starts) - len(self._needed)) * _MIX_WORK > most_work:
                    raise _TooMany
                if self._cuts.reliability:
                    needed = np.array([self._needed_mw(mix) for mix in starts])
                    starts, needed = self._sift(starts, needed, threshold)
            if level == len(self._order):
                break
            rows = [
                *self._program.rows,
                *self._learnt.get(level, ()),
                *self._learnt.get(level + 1, ()),
            ]
            first, count = self._ranges(starts, needed, np.array(rows), threshold)
            if count.sum() > most_work:
                raise _TooMany
            units = np.arange(count.sum()) + np.repeat(first - count.cumsum() + count, count)
            starts = np.column_stack([np.repeat(starts, count, axis=0), units.astype(np.int32)])
            needed = np.repeat(needed, count)
        return starts[:, np.argsort(self._order)]

    def _sift(
        self, starts: np.ndarray, needed: np.ndarray, threshold: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Drop hopeless beginnings for as long as that is quicker than carrying them on."""
        level, tried = starts.shape[1], 0
        learnt = self._learnt.setdefault(level, [])
        worth = 1 / 10 if level <= self._mix_levels else 1 / 300  # of a beginning, in programs
        rows = learnt
        while True:
            self._watch.check()
            if rows:
                alive = self._ranges(starts, needed, np.array(rows), threshold, False)[1] > 0
                starts, needed = starts[alive], needed[alive]
                if tried and (~alive).sum() * worth < _SAMPLES / 2:
                    break
            if len(starts) * worth < _SAMPLES or threshold == np.inf:
                break
            sample = self._random.integers(len(starts), size=_SAMPLES)
            rows = [self._try(starts[at], needed[at], threshold) for at in sample]
            learnt += rows
            tried += _SAMPLES
        return starts, needed

    def _try(self, start: np.ndarray, needed: float, threshold: float) -> np.ndarray:
        fixed = self._order[: len(start)]
        value, fleet, row = self._program.best(fixed, start, needed)
        if value <= threshold and self._cuts.refine(fleet):
            self._program.take_cuts()
            row = self._program.best(fixed, start, needed)[2]
        return row

    def _ranges(
        self,
        starts: np.ndarray,
        needed: np.ndarray,
        rows: np.ndarray,
        threshold: float,
        onward: bool = True,
    ) -> tuple[np.ndarray, np.ndarray]:
        """By beginning: the next candidate's fewest units, and how many counts are open to it.

        If not `onward`, the count is 1 for a beginning that the rows allow, and else 0.
        """
        level = starts.shape[1]
        if threshold == np.inf:
            rows, threshold = rows[rows[:, THRESHOLD] == 0], 0
        weights = rows[:, self._order]
        low, high = self._cuts.low[self._order], self._cuts.high[self._order]
        later = np.minimum(weights * low, weights * high)[:, level + onward :].sum(axis=1)
        rounding = 1e-11 * (np.abs(rows[:, CONSTANT]) + np.abs(weights) @ high + abs(threshold))
        room = rounding - later - rows[:, CONSTANT] - rows[:, THRESHOLD] * threshold
        known = np.ascontiguousarray(np.column_stack([weights[:, :level], rows[:, NEEDED]]).T)
        following = weights[:, level].copy() if onward else np.zeros(len(rows))
        span = (int(low[level]), int(high[level])) if onward else (0, 0)
        return _open_ranges(np.ascontiguousarray(starts), needed, known, following, room, *span)

    def _needed_mw(self, mix: np.ndarray) -> float:
        if (key := mix.tobytes()) not in self._needed and self._cuts.reliability:
            self._watch.check()
            fleet = self._cuts.low.copy()
            fleet[self._order[: len(mix)]] = mix
            self._needed[key] = self._cuts.reliability.needed_mw(fleet)
        return self._needed[key]


@kernel
def _open_ranges(
    starts: np.ndarray,
    needed: np.ndarray,
    known: np.ndarray,
    following: np.ndarray,
    room: np.ndarray,
    low: int,
    high: int,
) -> tuple[np.ndarray, np.ndarray]:
    firsts, counts = np.zeros(len(starts), np.int64), np.zeros(len(starts), np.int64)
    left = np.empty(len(room))
    for at in range(len(starts)):
        for row in range(len(room)):
            left[row] = room[row] - known[-1, row] * needed[at]
        for level in range(starts.shape[1]):
            units = starts[at, level]
            for row in range(len(room)):
                left[row] -= known[level, row] * units
        first, last = float(low), float(high)
        for row in range(len(room)):
            if following[row] * last > left[row] or following[row] * first > left[row]:
                if following[row] > 0:
                    last = np.floor(left[row] / following[row])
                elif following[row] < 0:
                    first = np.ceil(left[row] / following[row])
                else:
                    last = -1.0
                if first > last:
                    break
        if first <= last:
            firsts[at], counts[at] = int(first), int(last - first) + 1
    return firsts, counts
