"""Money over time: present values under standard and benchmark accounting."""

import math

import numpy as np

from gep.case import Case
from gep.case.fields import Candidate


def operating_weights(case: Case) -> np.ndarray:
    """By stage: the present value of paying 1 in each of its years."""
    timing = -0.5 if case.settings.accounting == "benchmark" else 0.5
    return np.array(
        [
            sum(discount(case, year + timing) for year in range(start, start + length))
            for start, length in zip(case.years, case.stage_lengths, strict=True)
        ]
    )


def unit_capital(case: Case) -> tuple[np.ndarray, np.ndarray]:
    """Investment and salvage of one unit, as present values by stage and column of a plan.

    Closing a unit early counts as investment. Once its plant has retired, it costs nothing.
    """
    values = [
        [_unit_capital(case, candidate, year) for candidate in case.candidates]
        + [
            (plant.closing_cost * discount(case, year) * (not plant.has_retired_by(year)), 0)
            for plant in case.closable
        ]
        for year in case.years
    ]
    table = np.array(values, dtype=float).reshape(len(case.years), len(case.planned), 2)
    return table[..., 0], table[..., 1]


def net_unit_prices(case: Case) -> np.ndarray:
    """Investment less salvage. Benchmark accounting can make it negative."""
    investment, salvage = unit_capital(case)
    return investment - salvage


def fleet_prices(unit_prices: np.ndarray) -> np.ndarray:
    """Prices on each stage's fleet that add up to the same as these on its builds."""
    return -np.diff(unit_prices, axis=0, append=0)


def discount(case: Case, year: float) -> float:
    """The present value of paying 1 at that moment."""
    return (1 + case.settings.discount_rate_pct / 100) ** (case.settings.base_year - year)


def interest_factor(case: Case, build_years: int) -> float:
    """What 1 has grown to at the start of service, if spent evenly in the middle of each year of
    construction."""
    growth = 1 + case.settings.discount_rate_pct / 100
    grown = sum(growth ** (k - 0.5) for k in range(1, build_years + 1))
    return grown / build_years if build_years else 1.0


def _unit_capital(case: Case, candidate: Candidate, year: int) -> tuple[float, float]:
    interest = interest_factor(case, candidate.build_years)

    def capital(when: int) -> float:
        return case.overnight_cost(candidate, when) * interest

    end, life = case.end_year, candidate.life_years
    if case.settings.accounting == "benchmark":
        # As published, salvage is discounted over the years in service, not to the base year.
        left = candidate.salvage_pct / 100 * discount(case, end) / discount(case, year)
        return capital(year) * discount(case, year), capital(year) * left
    builds = range(year, end, life)
    age, growth = end - builds[-1], math.log1p(case.settings.discount_rate_pct / 100)
    used = math.expm1(growth * age) / math.expm1(growth * life) if growth else age / life
    investment = sum(capital(when) * discount(case, when) for when in builds)
    return investment, capital(builds[-1]) * (1 - used) * discount(case, end)
