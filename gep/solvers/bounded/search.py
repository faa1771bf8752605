"""Closes the best plan and the bound on each other, quickest means first."""

from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from gep.case import Case
from gep.model.plan_costing import PlanCosting
from gep.solvers.bounded.guide import guessed_limits
from gep.solvers.bounded.local_search import LocalSearch
from gep.solvers.bounded.master import Master, NoPlan
from gep.solvers.bounded.shortlists import Shortlists
from gep.solvers.bounded.stage_cuts import StageCuts
from gep.solvers.exact import cores
from gep.solvers.finding import Finding
from gep.solvers.result import gap_pct
from gep.solvers.transition import TooLarge
from gep.solvers.watch import Stopped, Watch

_MOST_ROUNDS = 150  # of cuts
_GUESSES = 6


class _CloseEnough(Exception):
    pass


class BoundedSearch:
    """Stops when the plan is proven within `gap` percent of the optimum, or when `watch` does."""

    def __init__(self, case: Case, watch: Watch, gap: float, seed: int = 0) -> None:
        self._watch, self._gap, self._seed = watch, gap, seed
        self._costing = PlanCosting(case, watch.check)
        self._task = "Bounding the cost"
        self._builds: np.ndarray | None = None  # the best feasible plan
        self._cost, self._bound = np.inf, -np.inf
        self._others: list[np.ndarray] = []
        self._plans = 1

    def run(self, plans: int = 1) -> Finding:
        """The best plan, followed by the cheapest others that were met on the way."""
        self._plans = plans
        try:
            with ThreadPoolExecutor(min(cores(), 8)) as pool, suppress(Stopped, _CloseEnough):
                self._search(pool)
        except NoPlan:
            if self._builds is None:
                return Finding(proven=True)
        bound = min(self._bound, self._cost) if np.isfinite(self._bound) else None
        if self._builds is None:
            return Finding(bound=bound)
        others = [plan for plan in self._others if (plan != self._builds).any()]
        proven = self._cost - self._bound <= 1e-10 * abs(self._cost)
        return Finding([self._builds, *others][:plans], proven, bound)

    def _search(self, pool: Executor) -> None:
        low, high = self._costing.limits.fleet_box()
        if (low > high).any():
            raise NoPlan
        self._cuts = list(pool.map(self._first_cuts, range(len(low)), low, high))
        self._master = Master(self._costing, self._cuts, self._watch)
        fleets = self._tighten(pool, (low + high) / 2, 0.02)
        scale = (
            max(abs(self._bound), self._master.money)
            if np.isfinite(self._bound)
            else 1e3 * self._master.money
        )
        self._local = LocalSearch(self._costing, scale, self._seed)
        self._start_from(fleets, patience=4)
        fleets = self._tighten(pool, fleets, 3e-5)
        guide, fleets = self._guided(pool, fleets, scale)
        self._start_from(fleets, patience=15)
        if self._builds is None:
            self._search_whole_units(0.01)
        self._improve(patience=12)
        with suppress(TooLarge):
            self._list_fleets(pool, guide.build_limit_prices())
        self._search_whole_units(1e-5)
        for effort in (3, 10, 30):
            self._improve(patience=20, effort=effort)

    def _first_cuts(self, index: int, low: np.ndarray, high: np.ndarray) -> StageCuts:
        self._watch.check()
        cuts = StageCuts(self._costing.stages[index], low, high)
        cuts.refine(high)
        return cuts

    def _tighten(self, pool: Executor, fleets: np.ndarray, tolerance: float) -> np.ndarray:
        """Add cuts until the relaxed optimum is known to this share, and give its fleets."""
        self._task, close = "Bounding the cost", False
        for number in range(_MOST_ROUNDS):
            if not (relaxed := self._master.relaxed()):
                break
            bound, fleets = relaxed
            self._prove(bound)
            thorough = close or number % 5 == 4
            close = self._refine(pool, fleets, thorough) <= tolerance * abs(bound)
            if close and thorough:
                break
        return fleets

    def _refine(self, pool: Executor, fleets: np.ndarray, thorough: bool = False) -> float:
        def refine(cuts: StageCuts, fleet: np.ndarray) -> float:
            self._watch.check()
            return cuts.refine(np.clip(fleet, cuts.low, cuts.high), thorough)

        return float(self._costing.weights @ list(pool.map(refine, self._cuts, fleets)))

    def _guided(
        self, pool: Executor, fleets: np.ndarray, scale: float
    ) -> tuple[Master, np.ndarray]:
        """A program that also guesses at the true limits, and its fleets."""
        self._task = "Looking for a cheaper plan"
        guide, guesses = Master(self._costing, self._cuts, self._watch), []
        for _ in range(_GUESSES):
            self._watch.check()
            whole = self._local.rounded(fleets).cumsum(axis=0)
            guesses.append(list(pool.map(guessed_limits, self._costing.stages, whole)))
            guide = Master(self._costing, self._cuts, self._watch)
            for stage, rows in enumerate(zip(*guesses[-3:], strict=True)):
                guide.wish(stage, np.vstack(rows), scale / 10)
            for _ in range(2):
                fleets = (guide.relaxed() or (0, fleets))[1]
                self._refine(pool, fleets)
            if not any(len(rows) for rows in guesses[-1]):
                break
        return guide, fleets

    def _start_from(self, fleets: np.ndarray, patience: int) -> None:
        self._task = "Looking for a plan"
        self._offer(self._local.repaired(self._local.rounded(fleets), patience))

    def _improve(self, patience: int, effort: int = 1) -> None:
        self._task, failures = "Looking for a cheaper plan", 0
        while self._builds is not None and failures < patience:
            before = self._cost
            for plan in self._local.step(self._builds, effort):
                self._offer(plan)
            failures = 0 if self._cost < before - 1e-6 * abs(before) else failures + 1

    def _list_fleets(self, pool: Executor, build_prices: np.ndarray) -> None:
        shortlists = Shortlists(
            self._costing, self._cuts, build_prices, self._master.money, self._watch
        )
        self._task, rising = "Ruling out cheaper plans", True
        while rising:
            rising = shortlists.widen(self._builds, self._cost - self._bound, pool)
            if (plan := shortlists.plan(self._builds)) is not None:
                self._offer(plan)
            if (bound := shortlists.bound()) == np.inf:
                raise NoPlan
            self._prove(bound)

    def _search_whole_units(self, gap: float) -> None:
        self._task = "Bounding the cost with whole units"
        enough = (
            self._cost - abs(self._cost) * self._gap / (100 + self._gap)
            if self._builds is not None
            else np.inf
        )
        fleets = self._master.whole(enough, gap, self._note_bound)
        self._report()
        if fleets is not None:
            self._start_from(fleets, patience=15)

    def _offer(self, builds: np.ndarray) -> None:
        cost, violation = (figure[0] for figure in self._costing.plans(builds[None]))
        if not violation and cost < self._cost:
            self._builds, self._cost = builds, float(cost)
            if self._plans > 1:
                self._others = self._local.step(builds, plans=self._plans)
        self._report()

    def _prove(self, bound: float) -> None:
        self._note_bound(bound)
        self._report()

    def _note_bound(self, bound: float) -> None:
        self._bound = max(self._bound, bound)
        cost = self._cost if self._builds is not None else None
        shown = min(self._bound, self._cost) if np.isfinite(self._bound) else None
        self._watch.report(self._task, None, cost, shown)

    def _report(self) -> None:
        self._note_bound(-np.inf)
        if (
            self._builds is not None
            and gap_pct(self._cost, self._bound + 1e-10 * abs(self._cost)) <= self._gap
        ):
            raise _CloseEnough
