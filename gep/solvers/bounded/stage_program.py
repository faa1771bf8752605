"""One stage as a small linear program, which shows cheaply where no good fleet can be.

A row weighs the fleet, the thermal capacity that reliability needs, a constant, and a threshold.
Its sum is at most 0 for every feasible fleet whose value is within the threshold. Any sum of such
rows is another, so what the solver returns is valid however well it has done.
"""

import numpy as np

from gep.solvers.bounded.highs import add_rows, new_program
from gep.solvers.bounded.stage_cuts import StageCuts

NEEDED, CONSTANT, THRESHOLD = -3, -2, -1
_BREAKING = 1e5  # the price of breaking a limit by one unit, which keeps the program feasible


class StageProgram:
    """A fleet's value is `weight` × its yearly cost + `prices` @ fleet, in units of `money`."""

    def __init__(self, cuts: StageCuts, weight: float, prices: np.ndarray, money: float) -> None:
        self._cuts, self._weight, self._prices, self._money = cuts, weight, prices, money
        self._taken = 0, 0
        width = len(prices)
        self._columns = np.arange(width + 1, dtype=np.int32)
        self._program = new_program(
            np.append(np.zeros(width + 1), [1, _BREAKING]),
            np.append(cuts.low, [0, -np.inf, 0]),
            np.append(cuts.high, [0, np.inf, np.inf]),
        )
        self._program.setOptionValue("presolve", "off")
        self.rows = np.empty((0, width + 3))
        if bound := cuts.reliability:
            row = np.append(-bound.mean_mw, [1, bound.mean_mw @ cuts.low, 0])
            self._add(row[None] / bound.mean_mw.max(initial=1))
        self.take_cuts()

    def take_cuts(self) -> None:
        costs, rows = self._cuts.costs[self._taken[0] :], self._cuts.rows[self._taken[1] :]
        self._taken = len(self._cuts.costs), len(self._cuts.rows)
        values = [(self._weight * cut + np.append(self._prices, 0)) / self._money for cut in costs]
        new = [[*cut[:-1], 0, cut[-1], -1] for cut in values]
        new += [[*row[:-1], 0, row[-1], 0] for row in rows]
        if new:
            self._add(np.array(new))

    def least_value(self) -> float:
        """No feasible fleet has a lower value."""
        value = self.best(self._columns[:0], self._columns[:0], 0)[0]
        free_to_run = np.minimum(self._prices * self._cuts.low, self._prices * self._cuts.high)
        return max(value, free_to_run.sum() / self._money)

    def best(
        self, columns: np.ndarray, units: np.ndarray, needed: float
    ) -> tuple[float, np.ndarray, np.ndarray]:
        """With some candidates fixed: the least value, its fleet, and the row that proves it."""
        lower, upper = np.append(self._cuts.low, needed), np.append(self._cuts.high, needed)
        lower[columns] = upper[columns] = units
        self._program.changeColsBounds(len(lower), self._columns, lower, upper)
        self._program.run()
        solution = self._program.getSolution()
        if not solution.dual_valid:
            return -np.inf, lower[:-1], np.zeros(self.rows.shape[1])
        row = np.maximum(-np.nan_to_num(solution.row_dual), 0) @ self.rows
        fleet = np.clip(solution.col_value[: len(lower)], lower, upper)[:-1]
        ends = np.minimum(row[:CONSTANT] * lower, row[:CONSTANT] * upper).sum() + row[CONSTANT]
        return (ends / -row[THRESHOLD] if row[THRESHOLD] < 0 else -np.inf), fleet, row

    def _add(self, rows: np.ndarray) -> None:
        self.rows = np.vstack([self.rows, rows])
        breakable = -1.0 * (rows[:, THRESHOLD] == 0)
        weights = np.column_stack([rows[:, :CONSTANT], rows[:, THRESHOLD], breakable])
        add_rows(self._program, np.arange(weights.shape[1]), weights, -rows[:, CONSTANT])
