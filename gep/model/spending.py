"""When a plan's capital is spent, before discounting and interest."""

from dataclasses import dataclass
from typing import Literal

from gep.case import Case
from gep.case.fields import Plant
from gep.model.plan import Plan, plan_array


@dataclass(frozen=True)
class Outlay:
    """Units of one plant that enter service, or close, at the start of `year`."""

    plant: Plant
    kind: Literal["build", "rebuild", "closure"]  # only a build counts against a budget
    units: int
    year: int
    order_year: int  # construction must begin by the start of this year
    amount: float

    @property
    def by_year(self) -> dict[int, float]:
        """Evenly over the calendar years of construction or, with none, all in `year`."""
        years = range(self.order_year, self.year) or (self.year,)
        return dict.fromkeys(years, self.amount / len(years))


def outlays(case: Case, plan: Plan | None) -> list[Outlay]:
    """Every build, rebuild and early closure of a plan, the soonest to be ordered first."""
    found, first = [], len(case.candidates)
    rebuilds = case.settings.accounting == "standard"
    for year, row in zip(case.years, plan_array(case, plan).tolist(), strict=True):
        for candidate, units in zip(case.candidates, row[:first], strict=True):
            for when in range(year, case.end_year if rebuilds else year + 1, candidate.life_years):
                amount, order = (
                    units * case.overnight_cost(candidate, when),
                    when - candidate.build_years,
                )
                kind: Literal["build", "rebuild"] = "build" if when == year else "rebuild"
                found.append(Outlay(candidate, kind, units, when, order, amount))
        for plant, units in zip(case.closable, row[first:], strict=True):
            if not plant.has_retired_by(year):
                amount = units * plant.closing_cost
                found.append(Outlay(plant, "closure", units, year, year, amount))
    return sorted((each for each in found if each.units), key=lambda each: each.order_year)
