"""What a plan may build and close in each stage.

A plan's columns are the candidates, then the plants that may close. Both count upward: units
built, and units closed. A fleet is their sum over the stages so far.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gep.case import Case
from gep.model.limit_types import TOLERANCE


@dataclass(frozen=True)
class Budget:
    """A stage's builds must keep to `costs @ builds <= most`."""

    costs: np.ndarray  # overnight, of one unit, by column
    most: float  # with the tolerance


@dataclass(frozen=True)
class BuildLimits:
    """By stage and column.

    To a solver, a plant that reaches its `retire_year` closes what is left of it, for nothing.
    Plans that closed it at different times then meet in one fleet. `with_retirements` and
    `without_retirements` turn a user's plan into a solver's, and back.
    """

    fewest: np.ndarray
    most: np.ndarray
    total: np.ndarray  # by column
    retired: np.ndarray  # whether a plant that may close has reached its `retire_year`
    budgets: dict[int, Budget]  # by stage, where one could bind

    def fleet_box(self) -> tuple[np.ndarray, np.ndarray]:
        """The smallest and largest cumulative unit counts, by stage and column."""
        most = self.most.copy()
        for stage, budget in self.budgets.items():
            paid = budget.costs > 0
            affordable = np.minimum(budget.most // budget.costs[paid], most[stage, paid])
            most[stage, paid] = np.maximum(affordable, self.fewest[stage, paid])
        low = np.maximum(self.fewest.cumsum(axis=0), self.gone)
        return low, np.minimum(most.cumsum(axis=0), self.total)

    @cached_property
    def gone(self) -> np.ndarray:
        """The counts that retirement forces."""
        return self.retired * self.total

    def with_retirements(self, builds: np.ndarray) -> np.ndarray:
        fleets = np.where(self.retired, self.total, builds.cumsum(axis=0))
        return np.diff(fleets, axis=0, prepend=0)

    def without_retirements(self, builds: np.ndarray) -> np.ndarray:
        return builds * ~self.retired

    def within_budget(self, stage: int, builds: np.ndarray) -> np.ndarray:
        """By row of one stage's builds."""
        if budget := self.budgets.get(stage):
            return builds @ budget.costs <= budget.most
        return np.ones(builds.shape[:-1], dtype=bool)

    def overspending(self, builds: np.ndarray) -> np.ndarray | float:
        """By plan, given by plan, stage and column: the sum of its relative excesses."""
        return sum(
            np.maximum(builds[:, stage] @ budget.costs - budget.most, 0)
            / (budget.most or budget.costs.max())
            for stage, budget in self.budgets.items()
        )

    def trimmed(self, stage: int, builds: np.ndarray) -> np.ndarray:
        """One stage's builds, cut back in proportion to its budget, but not below the minimum."""
        if self.within_budget(stage, builds):
            return builds
        budget, fewest = self.budgets[stage], self.fewest[stage]
        room, optional = budget.most - budget.costs @ fewest, (builds - fewest) * (budget.costs > 0)
        share = max(room, 0) / (budget.costs @ optional or 1)
        kept = builds - optional + np.floor(share * optional).astype(np.int64)
        for column in np.argsort(-(share * optional % 1), kind="stable"):
            has_room = budget.costs @ kept + budget.costs[column] <= budget.most
            kept[column] += has_room and kept[column] < builds[column]
        return kept

    def cheapest_build(self, stage: int, prices: np.ndarray) -> float:
        """No build that a stage allows costs less at these prices."""
        fewest, most = self.fewest[stage], self.most[stage]
        if not (budget := self.budgets.get(stage)):
            return float(np.minimum(prices * fewest, prices * most).sum())
        # Any price on the budget gives a bound. The best is one at which a column breaks even.
        paid = (budget.costs > 0) & (prices < 0)
        shadow = np.append(-prices[paid] / budget.costs[paid], 0)
        charged = prices + shadow[:, None] * budget.costs
        least = np.minimum(charged * fewest, charged * most).sum(axis=1)
        return float((least - shadow * budget.most).max())

    def budget_rows(self) -> tuple[np.ndarray, np.ndarray]:
        """As `rows @ fleets.ravel() <= ceilings`, each in units of its dearest candidate."""
        rows, ceilings = np.zeros((len(self.budgets), *self.most.shape)), []
        for row, (stage, budget) in zip(rows, self.budgets.items(), strict=True):
            row[stage] = budget.costs / budget.costs.max()
            if stage:
                row[stage - 1] = -row[stage]
            ceilings.append(budget.most / budget.costs.max())
        return rows.reshape(len(rows), self.most.size), np.array(ceilings)


def build_limits(case: Case) -> BuildLimits:
    closable, first = case.closable, len(case.candidates)
    shape = len(case.years), first + len(closable)
    fewest, most = np.zeros((2, *shape), dtype=np.int64)
    retired, budgets = np.zeros(shape, dtype=bool), {}
    for stage, demand in enumerate(case.demand):
        year = demand.year
        for column, candidate in enumerate(case.candidates):
            fewest[stage, column], most[stage, column] = case.build_range(candidate, year)
        most[stage, first:] = [plant.units * plant.may_close_in(year) for plant in closable]
        retired[stage, first:] = [plant.has_retired_by(year) for plant in closable]
        if demand.budget_millions is not None:
            costs = [case.overnight_cost(candidate, year) for candidate in case.candidates]
            ceiling = demand.budget_millions * 1e6 * (1 + TOLERANCE)
            budget = Budget(np.append(costs, np.zeros(len(closable))), ceiling)
            if budget.costs @ most[stage] > ceiling:
                budgets[stage] = budget
    totals = [np.inf if c.max_units_total is None else c.max_units_total for c in case.candidates]
    totals += [plant.units for plant in closable]
    total = np.minimum(totals, most.sum(axis=0)).astype(np.int64)
    retiring = np.diff(retired, axis=0, prepend=False)
    return BuildLimits(fewest, np.where(retiring, total, most), total, retired, budgets)
