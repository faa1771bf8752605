"""One weather year's share of an interior point, and of Newton's equations there.

With the flows eliminated, the changes Δy in the year's prices and Δb in the border (the free unit
counts, then the caps' multipliers) satisfy

    M Δy + C Δb = −r        Cᵀ Δy + K Δb = −s + what lies outside the year

so the year adds K − Cᵀ M⁻¹ C to the border's matrix, and s − Cᵀ M⁻¹ r to its residual.
"""

import numpy as np

from gep.model.chronological.barrier import sweeps
from gep.model.chronological.barrier.normal_matrix import NormalMatrix
from gep.model.chronological.program.year import YearProgram


class YearPoint:
    """Prices and costs are in the objective's money: the year's own, times its weight.

    `free` are the plants whose counts are variables; `cap_share` is the year's weight in the caps.
    """

    def __init__(
        self, program: YearProgram, free: np.ndarray, cap_share: float, stiffness: float
    ) -> None:
        self.program, self._free, self._stiffness = program, free, stiffness
        self._entries, self._rates = program.entries, cap_share * program.rates
        self._fleet_rates = cap_share * program.fleet_rates
        self._bounds, self._supply = program.bounds.of(free), program.supply.of(free)
        self._width = len(free) + len(self._rates)
        self._matrix = NormalMatrix(program.areas, program.balances, program.shape[1])
        self._lay_out()
        self._spare = np.empty((4, program.shape[1]))
        self.point, self._direction, self._trial = np.zeros((3, 4, *program.shape))
        self.prices, self._price_step, self._trial_prices, self._residual = np.zeros(
            (4, program.balances, program.shape[1])
        )

    def start(
        self,
        fleet: np.ndarray,
        prices: np.ndarray,
        margins: np.ndarray,
        product: float,
        widening: float,
    ) -> None:
        """At the point where every value times its price is `product`, and only the balances
        fail. `widening` is added to every bound."""
        self.prices[:] = prices
        self._supplied = self.program.supply.at(fleet, self.program.balances)
        bound = self.program.bounds.at(fleet, len(margins)) + widening
        pull = np.abs(margins) * bound / (2 * product)
        near = bound / (1 + pull + np.sqrt(1 + pull * pull))
        v, w, z, u = self.point
        v[:] = np.where(margins > 0, near, bound - near)
        w[:] = np.where(margins > 0, bound - near, near)
        z[:], u[:] = product / v, product / w

    def factor(self, fleet: np.ndarray) -> np.ndarray:
        """The year's part of the border's matrix."""
        matrix, free, corner = self._matrix, len(self._free), np.zeros((self._width, self._width))
        if free:
            self._supplied = self.program.supply.at(fleet, self.program.balances)
        self._fleet_sums = self._fleet_rates @ fleet
        matrix.clear()
        self._pieces[:] = 0
        for plant, balance, size, row in zip(*self._supply[:4], strict=True):
            self._pieces[self._piece_of[balance, plant]] += size * self._supply.series[row]
        corner[free:, :free] = self._fleet_rates[:, self._free]
        corner[:free, free:] = corner[free:, :free].T
        flows = (
            self.point,
            self._stiffness,
            self._entries,
            self._rates,
            self._bounds,
            self._piece_of,
        )
        sweeps.weigh(*flows, matrix.blocks, matrix.links, self._pieces, corner, self._spare)
        matrix.factor()
        self._earned = self._supply.per_unit(self.prices)
        if self._width:
            corner -= matrix.border(self._pieces, self._places, self._width)
        return corner

    def propose(self, rule: sweeps.Rule, widen: float, cap_prices: np.ndarray) -> np.ndarray:
        """Starts a trial direction that adds `widen` to every bound, and gives the year's part of
        the border's residual."""
        earned = self._earned - cap_prices @ self._fleet_rates[:, self._free]
        border = np.concatenate([earned, self._fleet_sums])
        self._residual[:], self._widen = self._supplied, widen
        flows = self._stiffness, self._widen, self._entries, self._rates, self._bounds
        sweeps.push(
            self.point,
            self._direction,
            rule,
            *flows,
            self._trial,
            self._residual,
            border,
            self._spare,
        )
        if self._width:
            np.negative(self._residual, out=self._trial_prices)
            self._matrix.solve(self._trial_prices)
            sweeps.sum_pieces(self._pieces, self._places, self._trial_prices, border)
        return border

    def complete(self, border: np.ndarray) -> np.ndarray:
        """Completes the trial direction, given the border's. Returns as `sweeps.finish` does."""
        prices = np.negative(self._residual, out=self._trial_prices)
        sweeps.add_pieces(self._pieces, self._places, -border, prices)
        self._matrix.solve(prices)
        flows = self._stiffness, self._widen, self._entries, self._rates, self._bounds
        found = np.zeros(5)
        sweeps.finish(self.point, *flows, prices, border, self._trial, found, self._spare)
        return found

    def accept(self) -> None:
        self._direction, self._trial = self._trial, self._direction
        self._price_step, self._trial_prices = self._trial_prices, self._price_step

    def reach(self, primal: float, dual: float, kept: float) -> tuple[float, float]:
        """Tries a step along the accepted direction, and returns as `sweeps.reach` does."""
        return sweeps.reach(self.point, self._direction, primal, dual, kept, self._trial)

    def advance(self, dual: float) -> None:
        """Takes the step that was last tried."""
        self.prices += dual * self._price_step
        self.point, self._trial = self._trial, self.point

    def _lay_out(self) -> None:
        """Marks where the normal matrix and its border have entries."""
        balance, weight, _ = self._entries
        touches = np.zeros((len(balance), self.program.balances))
        flows, sides = np.nonzero(weight)
        touches[flows, balance[flows, sides]] = 1
        self._matrix.filled[:] = np.tril(touches.T @ touches)
        columns = np.zeros((len(balance), self._width))
        columns[self._bounds.target, self._bounds.plant] = 1
        columns[:, len(self._free) :] = self._rates.T != 0
        used = touches.T @ columns
        used[self._supply.target, self._supply.plant] = 1
        self._places = np.ascontiguousarray(np.argwhere(used))
        self._piece_of = (used > 0).cumsum().reshape(used.shape) - 1
        self._pieces = np.empty((len(self._places), self.program.shape[1]))
