"""One weather year's linear program.

The year is cut into steps of one or more hours. Each step has a balance for every area, then for
every store and reservoir. A *flow* is a variable in every step, in MWh, between 0 and a bound; it
enters one or two balances. Bounds, and the energy that a balance must take, are linear in a
*fleet*: the units of every plant and, last, a 1 for what is constant.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gep.model.chronological.program.terms import Terms


class Entries(NamedTuple):
    """By flow and side: its balance, its weight there (0 if none), and 1 if in the next step."""

    balance: np.ndarray
    weight: np.ndarray
    lag: np.ndarray


@dataclass(frozen=True, eq=False)
class YearProgram:
    areas: int  # the first balances; the others are stores
    balances: int
    step_hours: np.ndarray
    entries: Entries
    bounds: Terms  # onto flows
    supply: Terms  # onto balances: must-run output, and load as a negative supply
    cost: np.ndarray  # by flow, per MWh, before `price_factors`
    price_factors: dict[int, np.ndarray]  # by flow and step
    carbon_cost: np.ndarray  # by flow, per MWh
    is_detour: np.ndarray  # by flow: a charge or a line's flow, which can go round in circles
    rates: np.ndarray  # by cap and flow: what a MWh adds to the capped sum
    fleet_cost: np.ndarray  # a year's cost of must-run output, per unit
    fleet_rates: np.ndarray  # by cap: the same for the capped sums, less the cap itself

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.cost), len(self.step_hours)

    def costs(self, detour_cost: float = 0) -> np.ndarray:
        """Per MWh, by flow and step."""
        costs = np.repeat(self.cost[:, None], self.shape[1], axis=1)
        for flow, factors in self.price_factors.items():
            costs[flow] *= factors
        costs += (self.carbon_cost + detour_cost * self.is_detour)[:, None]
        return costs

    def margins(self, prices: np.ndarray, cap_prices: np.ndarray, detour_cost: float) -> np.ndarray:
        """The reduced costs: what one more MWh of a flow costs beyond its worth at these prices."""
        margins = self.costs(detour_cost)
        margins += (cap_prices @ self.rates)[:, None]
        for flow, side in np.argwhere(self.entries.weight).tolist():
            balance, weight, lag = (column[flow, side] for column in self.entries)
            margins[flow] -= weight * (np.roll(prices[balance], -1) if lag else prices[balance])
        return margins

    def imbalance(self, flows: np.ndarray, fleet: np.ndarray) -> np.ndarray:
        """By balance and step, the MWh that are left over."""
        left = self.supply.at(fleet, self.balances)
        for flow, side in np.argwhere(self.entries.weight).tolist():
            balance, weight, lag = (column[flow, side] for column in self.entries)
            left[balance] += weight * (np.roll(flows[flow], 1) if lag else flows[flow])
        return left

    def cut(self, prices: np.ndarray, cap_prices: np.ndarray, detour_cost: float = 0) -> np.ndarray:
        """The Lagrangian cut: `cut @ fleet` is at most the year's cost of any fleet, plus the
        priced excess over its caps. It holds for any prices."""
        losses = np.minimum(self.margins(prices, cap_prices, detour_cost), 0)
        hourly = self.bounds.per_unit(losses) - self.supply.per_unit(prices)
        return self.fleet_cost + cap_prices @ self.fleet_rates + hourly

    def part(self, flows: np.ndarray, balances: np.ndarray) -> "YearProgram":
        """With only the marked flows and balances."""
        kept, number = np.flatnonzero(flows), np.maximum(balances.cumsum() - 1, 0)
        balance, weight, lag = (column[kept] for column in self.entries)
        return replace(
            self,
            areas=int(balances[: self.areas].sum()),
            balances=int(balances.sum()),
            entries=Entries(number[balance], weight * balances[balance], lag),
            bounds=self.bounds.onto(flows),
            supply=self.supply.onto(balances),
            cost=self.cost[kept],
            price_factors={
                new: self.price_factors[old]
                for new, old in enumerate(kept.tolist())
                if old in self.price_factors
            },
            carbon_cost=self.carbon_cost[kept],
            is_detour=self.is_detour[kept],
            rates=np.ascontiguousarray(self.rates[:, kept]),
        )

    def in_use(self, present: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Marks the flows and balances that a fleet has, given which of its counts are above 0."""
        flows, balances = np.zeros(self.shape[0], bool), np.zeros(self.balances, bool)
        flows[self.bounds.target[present[self.bounds.plant]]] = True
        balances[self.entries.balance[flows][self.entries.weight[flows] != 0]] = True
        return flows, balances
