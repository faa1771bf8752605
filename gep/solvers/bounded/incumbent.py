"""The best plan and the best bound so far."""

import numpy as np

from gep.model.probabilistic.plan_costing import PlanCosting
from gep.solvers.result import gap_pct
from gep.solvers.watch import Watch

_ROUNDING = 1e-10
_GAP_PCT, _SOON = 0.1, 5.0  # seconds


class CloseEnough(Exception):
    """The plan is proven to be as near the optimum as was asked."""


class Incumbent:
    """Reports every change to `watch`, and raises CloseEnough within `wanted_pct`.

    Left open, that is a proof if one comes soon, and else a small gap.
    """

    def __init__(self, costing: PlanCosting, watch: Watch, wanted_pct: float | None) -> None:
        self._costing, self._watch, self._wanted_pct = costing, watch, wanted_pct
        self.task = ""
        self.builds: np.ndarray | None = None  # always feasible
        self.cost, self._bound = np.inf, -np.inf

    @property
    def bound(self) -> float | None:
        return float(min(self._bound, self.cost)) if np.isfinite(self._bound) else None

    @property
    def gap(self) -> float:
        return float(self.cost - self._bound)

    @property
    def proven(self) -> bool:
        return self._within(0)

    @property
    def close_enough(self) -> bool:
        if self._wanted_pct is None:
            return self._within(_GAP_PCT if self._watch.seconds > _SOON else 0)
        return self._within(self._wanted_pct)

    def offer(self, builds: np.ndarray) -> None:
        cost, violation = self._costing.plan(builds)
        if not violation and cost < self.cost:
            self.builds, self.cost = builds, cost
        self.prove(self._bound)

    def prove(self, bound: float) -> None:
        self.note(bound)
        if self.close_enough:
            raise CloseEnough

    def note(self, bound: float) -> None:
        """As `prove`, for places where nothing may be raised."""
        self._bound = max(self._bound, bound)
        self._watch.report(self.task, None, None if self.builds is None else self.cost, self.bound)

    def _within(self, pct: float) -> bool:
        if self.builds is None:
            return False
        return gap_pct(self.cost, self._bound + _ROUNDING * abs(self.cost)) <= pct
