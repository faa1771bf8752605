"""What a stage's dispatch minimises, and the caps that it keeps to."""

from dataclasses import dataclass, replace

import numpy as np

_PENALTY = 100  # times the highest price that a cap can have


@dataclass(frozen=True, eq=False)
class Economy:
    """Arrays by plant are per MWh of its output: a store's discharge, or what a line is sent."""

    variable_cost: np.ndarray  # with fuel; an export's is what the buyer pays
    carbon_cost: np.ndarray
    unserved_cost: float
    rates: np.ndarray  # by cap, and by plant then shed load: what a MWh adds to its sum
    caps: np.ndarray  # the most that each sum may be in the mean year

    def typical_price(self, present: np.ndarray) -> float:
        """Per MWh, among the marked plants. It only sets scales."""
        costs = (self.variable_cost + self.carbon_cost)[present]
        if not (paid := costs[(costs > 0) & (costs < self.unserved_cost)]).size:
            return 1e-3 * self.unserved_cost or 1.0
        return float(np.quantile(paid, 0.5, method="lower"))

    def highest_cap_prices(self) -> np.ndarray:
        """By cap: from this price on, shedding is cheaper than any plant that it holds back."""
        savings = self.rates[:, :-1] - self.rates[:, -1:]
        least = savings.min(axis=1, where=savings > 1e-9, initial=np.inf)
        dearest = max(self.unserved_cost, (self.variable_cost + self.carbon_cost).max(initial=0))
        return (dearest or 1.0) / np.where(least < np.inf, least, 1)

    def cap_penalties(self) -> np.ndarray:
        return _PENALTY * self.highest_cap_prices()

    def with_caps(self, kept: np.ndarray) -> "Economy":
        return replace(self, rates=self.rates[kept], caps=self.caps[kept])
