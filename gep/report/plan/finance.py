"""A plan's money by calendar year, not discounted: what must be financed, and when."""

from dataclasses import dataclass

import numpy as np

from gep.case import Case
from gep.case.fields import Candidate
from gep.model import Evaluation
from gep.model.money import operating_weights
from gep.report.plan.measures import costs_per_mwh, signed_costs

# Unserved energy is a cost to customers, and no payment.
RUNNING_PARTS = ("fixed", "variable", "carbon", "exports")


@dataclass(frozen=True)
class Outlay:
    """Capital spent in `year` on units that enter service in `service_year`."""

    year: int
    service_year: int
    plant: Candidate
    units: int
    amount: float
    is_rebuild: bool


def capital_schedule(case: Case, plan: Evaluation) -> list[Outlay]:
    """All capital, in order of time. It is paid as the units enter service, at that year's price.

    Every figure of spending by year, and the year in which a build is ordered, comes from here.
    """
    outlays = []
    for stage in plan.stages:
        for plant in case.candidates:
            if not (units := stage.builds[plant.name]):
                continue
            lives = range(stage.year, case.end_year, plant.life_years)
            for year in lives if case.settings.accounting == "standard" else lives[:1]:
                price = case.value_in(year, plant, "capital_cost_per_kw") * plant.unit_mw * 1000
                outlays.append(Outlay(year, year, plant, units, units * price, year > stage.year))
    return sorted(outlays, key=lambda outlay: outlay.year)


@dataclass(frozen=True)
class YearlyMoney:
    """Arrays by calendar year. Every year of a stage runs like its first."""

    years: list[int]
    new_plant: np.ndarray
    rebuilds: np.ndarray
    running_parts: dict[str, np.ndarray]  # export revenue is negative
    per_mwh_parts: dict[str, np.ndarray]  # as `costs_per_mwh`; NaN where nothing is served

    @property
    def capital(self) -> np.ndarray:
        return self.new_plant + self.rebuilds

    @property
    def running(self) -> np.ndarray:
        return np.sum([*self.running_parts.values()], axis=0)

    @property
    def per_mwh(self) -> np.ndarray:
        return np.sum([*self.per_mwh_parts.values()], axis=0)


def yearly_money(case: Case, plan: Evaluation) -> YearlyMoney:
    outlays = capital_schedule(case, plan)
    start = min([case.years[0], *(outlay.year for outlay in outlays)])
    years = list(range(start, case.end_year))
    capital = np.zeros((2, len(years)))
    for outlay in outlays:
        capital[int(outlay.is_rebuild), outlay.year - start] += outlay.amount

    def by_year(by_stage: np.ndarray, before: float) -> np.ndarray:
        return np.append([before] * (case.years[0] - start), by_stage.repeat(case.stage_lengths))

    costs, weights = [signed_costs(s.costs) for s in plan.stages], operating_weights(case)
    running = {p: by_year(np.array([c[p] for c in costs]) / weights, 0) for p in RUNNING_PARTS}
    prices = {part: by_year(each, np.nan) for part, each in costs_per_mwh(case, plan).items()}
    return YearlyMoney(years, capital[0], capital[1], running, prices)


@dataclass(frozen=True)
class Order:
    """One build of the plan. It is ordered in the first year in which it costs money."""

    year: int
    service_year: int
    plant: Candidate
    units: int
    capital: float


def orders(case: Case, plan: Evaluation) -> list[Order]:
    """Earliest first, without rebuilds."""
    builds: dict[tuple[str, int], list[Outlay]] = {}
    for outlay in capital_schedule(case, plan):
        if not outlay.is_rebuild:
            builds.setdefault((outlay.plant.name, outlay.service_year), []).append(outlay)
    return [
        Order(paid[0].year, year, paid[0].plant, paid[0].units, sum(each.amount for each in paid))
        for (_, year), paid in builds.items()
    ]
