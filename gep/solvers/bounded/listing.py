"""Lists the fleets of one stage that its cuts don't rule out.

Fleets are built up one candidate at a time. Where there are many beginnings, a few of them are
tried in the stage's linear program, and the rows that rule those out rule out many others.
"""

from collections.abc import Callable

import numpy as np

from gep.model.kernel import kernel
from gep.solvers.bounded.hard_days import HardDays
from gep.solvers.bounded.stage_cuts import StageCuts
from gep.solvers.bounded.stage_program import CONSTANT, NEEDED, THRESHOLD, StageProgram

# Work is counted in beginnings. These take about as long as so many of them.
_MIX_WORK, _PROGRAM_WORK = 60, 600
_SAMPLES = 6
_RECENT_ROWS = 120
_WORTH_SCREENING = 300  # fleets


class TooMany(Exception):
    """Listing would take more work than is allowed."""


class Listing:
    def __init__(
        self, cuts: StageCuts, program: StageProgram, typical: np.ndarray, check: Callable[[], None]
    ) -> None:
        stage, self._cuts, self._program, self._check = cuts.stage, cuts, program, check
        thermal = stage.is_thermal
        # A mix of non-thermal units is settled first. Small units have most choices, and come last.
        self._order = np.lexsort([-stage.unit_mw[stage.first_candidate :], thermal])
        self._mix_levels = int((~thermal).sum())
        self._hard_days = cuts.reliability and HardDays(stage, cuts.reliability, typical, check)
        self._needed: dict[bytes, float] = {}  # by mix
        self._learnt: list[list[np.ndarray]] = [[] for _ in range(len(thermal) + 1)]  # by level
        self._random = np.random.default_rng(stage.year)
        self._programs_left = 0.0

    def fleets(self, threshold: float, most_work: float) -> np.ndarray:
        """Every feasible fleet with a value below the threshold, and others. Raises TooMany."""
        starts, needed = np.empty((1, 0), dtype=np.int32), np.zeros(1)
        self._programs_left = most_work / _PROGRAM_WORK
        for level in range(len(self._order) + 1):
            if level:
                starts, needed = self._extend(starts, needed, threshold, most_work)
            starts, needed = self._sift(starts, needed, threshold)
            if level == self._mix_levels:
                if len(starts) * _MIX_WORK > max(most_work, _MIX_WORK * len(self._needed)):
                    raise TooMany
                starts, needed = self._sift(starts, self._needed_mw(starts), threshold)
        fleets = starts[:, np.argsort(self._order)]
        if self._hard_days and self._mix_levels and len(fleets) > _WORTH_SCREENING:
            return fleets[self._hard_days.may_be_reliable(fleets)]
        return fleets

    def _extend(
        self, starts: np.ndarray, needed: np.ndarray, threshold: float, most_work: float
    ) -> tuple[np.ndarray, np.ndarray]:
        before, after = self._learnt[starts.shape[1] : starts.shape[1] + 2]
        rows = [*after[-_RECENT_ROWS:], *before[-_RECENT_ROWS:], *self._program.rows]
        first, count = self._ranges(starts, needed, rows, threshold, onward=True)
        if count.sum() > most_work:
            raise TooMany
        units = np.arange(count.sum()) + np.repeat(first - count.cumsum() + count, count)
        longer = np.column_stack([np.repeat(starts, count, axis=0), units.astype(np.int32)])
        return longer, np.repeat(needed, count)

    def _sift(
        self, starts: np.ndarray, needed: np.ndarray, threshold: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Drop hopeless beginnings for as long as that is quicker than carrying them on."""
        level = starts.shape[1]
        worth = (_MIX_WORK if level <= self._mix_levels else 2) / _PROGRAM_WORK
        rows, dropped = self._learnt[level][-_RECENT_ROWS:] or [self._program.rows[0]], len(starts)
        for attempt in range(100):
            alive = self._ranges(starts, needed, rows, threshold, onward=False)[1] > 0
            dropped = len(starts) - int(alive.sum()) if attempt else dropped
            starts, needed = starts[alive], needed[alive]
            if min(dropped, len(starts)) * worth < _SAMPLES or threshold == np.inf:
                break
            if (left := self._programs_left - _SAMPLES) < 0:
                break
            self._programs_left = left
            sample = self._random.integers(len(starts), size=_SAMPLES)
            rows = [self._try(starts[at], needed[at], threshold) for at in sample]
            self._learnt[level] += rows
        return starts, needed

    def _try(self, start: np.ndarray, needed: float, threshold: float) -> np.ndarray:
        """The row that says most about one beginning, with a new cut if it survives the old."""
        self._check()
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
        rows: list[np.ndarray],
        threshold: float,
        onward: bool,
    ) -> tuple[np.ndarray, np.ndarray]:
        """By beginning: the next candidate's fewest units, and how many counts are open to it.

        If not `onward`, the count is 1 for a beginning that the rows allow, and else 0.
        """
        level, table = starts.shape[1], np.array(rows)
        if threshold == np.inf:
            table, threshold = table[table[:, THRESHOLD] == 0], 0
        weights = table[:, self._order]
        low, high = self._cuts.low[self._order], self._cuts.high[self._order]
        later = np.minimum(weights * low, weights * high)[:, level + onward :].sum(axis=1)
        rounding = 1e-11 * (np.abs(table[:, CONSTANT]) + np.abs(weights) @ high + abs(threshold))
        room = rounding - later - table[:, CONSTANT] - table[:, THRESHOLD] * threshold
        known = np.ascontiguousarray(np.column_stack([table[:, NEEDED], weights[:, :level]]).T)
        following = weights[:, level].copy() if onward else np.zeros(len(table))
        span = (int(low[level]), int(high[level])) if onward else (0, 0)
        ranges = np.zeros((2, len(starts)), dtype=np.int64)
        for start in range(0, len(starts), 1 << 16):
            self._check()
            part = slice(start, start + (1 << 16))
            found = ranges[0, part], ranges[1, part]
            some = np.ascontiguousarray(starts[part])
            _open_ranges(some, needed[part], known, following, room, *span, *found)
        return ranges[0], ranges[1]

    def _needed_mw(self, mixes: np.ndarray) -> np.ndarray:
        if not self._hard_days:
            return np.zeros(len(mixes))
        fleet = self._cuts.low.copy()
        for mix in mixes:
            if mix.tobytes() not in self._needed:
                fleet[self._order[: len(mix)]] = mix
                self._needed[mix.tobytes()] = self._hard_days.needed_mw(fleet)
        return np.array([self._needed[mix.tobytes()] for mix in mixes], dtype=float)


@kernel
def _open_ranges(
    starts: np.ndarray,
    needed: np.ndarray,
    known: np.ndarray,
    following: np.ndarray,
    room: np.ndarray,
    low: int,
    high: int,
    firsts: np.ndarray,
    counts: np.ndarray,
) -> None:
    """A beginning carries on from the levels that it shares with the one before."""
    levels, rows = starts.shape[1], len(room)
    left = np.empty((levels + 1, rows))
    for at in range(len(starts)):
        shared = 0
        if at and needed[at] == needed[at - 1]:
            while shared < levels and starts[at, shared] == starts[at - 1, shared]:
                shared += 1
        else:
            for row in range(rows):
                left[0, row] = room[row] - known[0, row] * needed[at]
        for level in range(shared, levels):
            before, after, weights = left[level], left[level + 1], known[level + 1]
            units = float(starts[at, level])
            for row in range(rows):
                after[row] = before[row] - weights[row] * units
        first, last, rest = float(low), float(high), left[levels]
        for row in range(rows):
            if max(following[row] * last, following[row] * first) > rest[row]:
                if following[row] > 0:
                    last = np.floor(rest[row] / following[row])
                elif following[row] < 0:
                    first = np.ceil(rest[row] / following[row])
                else:
                    last = -1.0
                if first > last:
                    break
        if first <= last:
            firsts[at], counts[at] = int(first), int(last - first) + 1
