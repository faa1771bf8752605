"""The whole horizon as a linear or integer program over the stages' cuts.

Its columns are the cumulative unit counts, then each stage's yearly cost.
"""

import highspy
import numpy as np

from gep.model.money import fleet_prices
from gep.model.probabilistic.plan_costing import PlanCosting
from gep.solvers.bounded.highs import ModelStatus, add_rows, new_program
from gep.solvers.bounded.incumbent import Incumbent
from gep.solvers.bounded.stage_cuts import StageCuts
from gep.solvers.watch import Watch

_SAFETY = 1e-6  # a bound is lowered by this share, for the solver's tolerances
_BREAKING = 5e3  # what breaking a wish by one unit costs, in the program's money


class NoPlan(Exception):
    """Proven: no plan meets the limits."""

    def __init__(self, first_stage: int | None = None) -> None:
        self.first_stage = first_stage  # that fails, where it is known


class Master:
    def __init__(self, costing: PlanCosting, cuts: list[StageCuts], watch: Watch) -> None:
        self._cuts, self._watch, self._weights = cuts, watch, costing.weights
        self._fleet_columns = np.arange(costing.prices.size).reshape(costing.prices.shape)
        self._taken = np.zeros((len(cuts), 2), dtype=int)  # how many costs and rows are in
        # The unit of money that keeps the program's numbers near 1,000.
        stage_costs = self._weights * [cut.costs[-1] @ np.append(cut.high, 1) for cut in cuts]
        self.money = max(np.abs(costing.prices).max(initial=0), stage_costs.max(), 1e-6) / 1e3
        low, high = costing.limits.fleet_box()
        self._program = new_program(
            np.append(fleet_prices(costing.prices) / self.money, np.ones(len(cuts))),
            np.append(low, np.zeros(len(cuts))),
            np.append(high, np.full(len(cuts), np.inf)),
        )
        steps = np.column_stack([self._fleet_columns[1:].ravel(), self._fleet_columns[:-1].ravel()])
        fewest, most = costing.limits.fewest[1:].ravel(), costing.limits.most[1:].ravel()
        add_rows(self._program, steps, np.tile([1.0, -1.0], (len(steps), 1)), most, fewest)

    def solve_relaxation(self) -> tuple[float, np.ndarray] | None:
        """The bound and fleets if units could be divided; None if HiGHS fails. Raises NoPlan."""
        if self._run() != ModelStatus.kOptimal:
            self._program.clearSolver()  # a warm start can go astray
            if self._run() != ModelStatus.kOptimal:
                return None
        return self._safe(self._program.getObjectiveValue()), self._fleets()

    def solve_integer(self, watch: Watch, incumbent: Incumbent) -> tuple[np.ndarray | None, bool]:
        """The best fleets of whole units that HiGHS finds before `watch` stops, and whether it
        finished. Its bound goes to `incumbent` as it rises. Raises NoPlan."""
        columns = self._fleet_columns.ravel().astype(np.int32)
        kinds, proven = np.ones(len(columns), dtype=np.uint8), -np.inf

        def listen(event: highspy.HighsCallbackEvent) -> None:
            nonlocal proven
            if (bound := self._safe(event.data_out.mip_dual_bound)) > proven and np.isfinite(bound):
                incumbent.note(proven := bound)
            event.interrupt(bool(watch.stopped or incumbent.close_enough))

        # HiGHS doesn't listen while it solves the subproblems of these heuristics.
        for heuristic in ("rins", "rens", "root_reduced_cost"):
            self._program.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
        self._program.changeColsIntegrality(len(columns), columns, kinds)
        self._program.cbMipInterrupt.subscribe(listen)
        try:
            finished, info = self._run() == ModelStatus.kOptimal, self._program.getInfo()
            if finished and len(columns):
                incumbent.note(self._safe(info.mip_dual_bound))
            found = info.primal_solution_status == highspy.kSolutionStatusFeasible
            return (self._fleets() if found else None), finished
        finally:
            self._program.cbMipInterrupt.clear()
            self._program.changeColsIntegrality(len(columns), columns, 0 * kinds)

    def add_soft_rows(self, stage: int, rows: np.ndarray) -> None:
        """Add rows that may be broken at a high price. Unless they are proven, the program's
        optimum is then no bound."""
        self._program.addCol(_BREAKING, 0, np.inf, 0, np.empty(0, np.int32), np.empty(0))
        columns = np.append(self._fleet_columns[stage], self._program.getNumCol() - 1)
        weights = np.column_stack([rows[:, :-1], -np.ones(len(rows))])
        add_rows(self._program, columns, weights, -rows[:, -1])

    def build_limit_prices(self) -> np.ndarray:
        """By stage and candidate, the shadow prices of the construction limits.

        They are seldom unique. An interior-point method finds those in the middle, which set
        the most fleets apart.
        """
        self._program.setOptionValue("solver", "ipm")
        self._program.setOptionValue("run_crossover", "off")
        self._run()
        prices = np.zeros(self._fleet_columns.shape)
        if (solution := self._program.getSolution()).dual_valid:
            prices[1:].flat[:] = np.nan_to_num(solution.row_dual[: prices[1:].size]) * self.money
        return prices

    def _run(self) -> ModelStatus:
        self._watch.check()
        for stage, cuts in enumerate(self._cuts):
            costs, rows = cuts.costs[self._taken[stage, 0] :], cuts.rows[self._taken[stage, 1] :]
            self._taken[stage] += len(costs), len(rows)
            columns = self._fleet_columns[stage]
            if costs:
                table = np.array(costs) * self._weights[stage] / self.money
                weights = np.column_stack([table[:, :-1], -np.ones(len(table))])
                yearly = self._fleet_columns.size + stage
                add_rows(self._program, np.append(columns, yearly), weights, -table[:, -1])
            if rows:
                add_rows(self._program, columns, np.array(rows)[:, :-1], -np.array(rows)[:, -1])
        deadline = self._program.getRunTime() + max(self._watch.remaining, 1e-3)
        self._program.setOptionValue("time_limit", deadline)  # its clock runs on across solves
        self._program.run()
        if (status := self._program.getModelStatus()) == ModelStatus.kInfeasible:
            raise NoPlan
        return status

    def _fleets(self) -> np.ndarray:
        return np.array(self._program.getSolution().col_value)[self._fleet_columns]

    def _safe(self, bound: float) -> float:
        return (bound - _SAFETY * max(abs(bound), 1)) * self.money
