"""A plan's money by calendar year, not discounted: what must be financed, and when."""

from dataclasses import dataclass

import numpy as np

from gep.case import Case
from gep.model import Evaluation
from gep.model.money import interest_factor, operating_weights
from gep.model.spending import Outlay, outlays
from gep.report.plan.measures import costs_per_mwh, signed_costs

# Unserved energy is a cost to customers, and no payment.
RUNNING_PARTS = ("fixed", "variable", "carbon", "exports")


@dataclass(frozen=True)
class StageBudget:
    """The overnight capital of the units first built for a stage, whenever it is spent."""

    year: int
    most: float | None
    capital: float
    spent_in: list[int]  # calendar years, rising
    is_broken: bool


@dataclass(frozen=True)
class YearlyMoney:
    """Arrays by calendar year. Every year of a stage runs like its first."""

    years: list[int]
    new_plant: np.ndarray
    rebuilds: np.ndarray
    closures: np.ndarray
    running_parts: dict[str, np.ndarray]  # export revenue is negative
    per_mwh_parts: dict[str, np.ndarray]  # as `costs_per_mwh`; NaN where nothing is served
    interest: float  # during construction, in all; it is in no year's spending
    budgets: list[StageBudget]  # of every stage, or empty if none has one

    @property
    def capital(self) -> np.ndarray:
        return self.new_plant + self.rebuilds + self.closures

    @property
    def running(self) -> np.ndarray:
        return np.sum([*self.running_parts.values()], axis=0)

    @property
    def per_mwh(self) -> np.ndarray:
        return np.sum([*self.per_mwh_parts.values()], axis=0)


def yearly_money(case: Case, plan: Evaluation) -> YearlyMoney:
    """It starts with the first stage, or with the first year of construction if that is sooner."""
    paid = outlays(case, plan.plan)
    start = min([case.years[0], *(outlay.order_year for outlay in paid)])
    years = list(range(start, case.end_year))
    capital = {kind: np.zeros(len(years)) for kind in ("build", "rebuild", "closure")}
    for outlay in paid:
        for year, amount in outlay.by_year.items():
            capital[outlay.kind][year - start] += amount

    def by_year(by_stage: np.ndarray, before: float) -> np.ndarray:
        return np.append([before] * (case.years[0] - start), by_stage.repeat(case.stage_lengths))

    costs, weights = [signed_costs(s.costs) for s in plan.stages], operating_weights(case)
    running = {p: by_year(np.array([c[p] for c in costs]) / weights, 0) for p in RUNNING_PARTS}
    prices = {part: by_year(each, np.nan) for part, each in costs_per_mwh(case, plan).items()}
    return YearlyMoney(
        years=years,
        new_plant=capital["build"],
        rebuilds=capital["rebuild"],
        closures=capital["closure"],
        running_parts=running,
        per_mwh_parts=prices,
        interest=sum(o.amount * (interest_factor(case, o.year - o.order_year) - 1) for o in paid),
        budgets=_budgets(case, plan, paid),
    )


def _budgets(case: Case, plan: Evaluation, paid: list[Outlay]) -> list[StageBudget]:
    broken = {each.year for each in plan.violations if each.limit == "budget_millions"}
    found = []
    for row in case.demand:
        builds = [each for each in paid if each.kind == "build" and each.year == row.year]
        most = None if row.budget_millions is None else row.budget_millions * 1e6
        years = sorted({year for each in builds for year in each.by_year})
        capital = sum(each.amount for each in builds)
        found.append(StageBudget(row.year, most, capital, years, row.year in broken))
    return found if any(stage.most is not None for stage in found) else []
