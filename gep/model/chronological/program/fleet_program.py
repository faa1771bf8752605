"""A stage's programs for every fleet: the one for a given fleet, and the cuts that it gives."""

from dataclasses import replace

import numpy as np

from gep.model.chronological.program.economy import Economy
from gep.model.chronological.program.price_taking import stored_worth
from gep.model.chronological.program.stages import StageProgram, StageSolution
from gep.model.chronological.program.steps import step_starts
from gep.model.chronological.program.writing import write_year
from gep.model.chronological.program.year import YearProgram
from gep.model.chronological.system import HourlySystem
from gep.model.threads import side_by_side

_CAP_TOLERANCE = 1e-6


class FleetProgram:
    """`program` has only the plants that `units` has. For `step`, see `step_starts`."""

    def __init__(
        self, system: HourlySystem, economy: Economy, units: np.ndarray, step: int = 1
    ) -> None:
        self.system, self.economy = system, economy
        power = system.pooled_mw(units) * np.isin(system.kinds, ("variable", "thermal"))
        self.written = [
            write_year(system, year, economy, step_starts(year, step, power))
            for year in system.years
        ]
        fleet = np.append(units, 1.0)
        present = np.append(system.pooled_mw(units) > 0, True)
        self.in_use = [year.program.in_use(present) for year in self.written]
        self.program = StageProgram(
            years=[
                w.program.part(*used) for w, used in zip(self.written, self.in_use, strict=True)
            ],
            year_weights=np.array([year.weight for year in system.years]),
            fleet=fleet,
            peak_mw=system.peak_mw,
            typical_price=economy.typical_price(present[:-1]),
            cap_penalties=economy.cap_penalties(),
        )

    @property
    def allowed_excess(self) -> np.ndarray:
        """By cap: by how much its sum may pass it, for rounding."""
        yearly = self.system.peak_mw * self.system.years[0].hours
        return _CAP_TOLERANCE * np.maximum(self.economy.caps, 1e-3 * yearly)

    def must_run_rows(self) -> np.ndarray:
        """By cap: weights on a fleet whose sum is at most 0 if must-run output keeps to it."""
        rates = np.array([year.program.fleet_rates for year in self.written])
        return np.einsum("i,ijk", self.program.year_weights, rates)

    def cut(self, solution: StageSolution) -> np.ndarray:
        """Weights on the units of every plant, then a constant: at most the mean year's cost of any
        fleet that can keep the caps."""

        def year_cut(year: int) -> np.ndarray:
            whole, (_, balances) = self.written[year].program, self.in_use[year]
            prices = np.zeros((whole.balances, whole.shape[1]))
            prices[balances] = solution.prices[year]
            prices = self._plain(whole, prices, solution)
            if (absent := np.flatnonzero(~balances[whole.areas :]) + whole.areas).size:
                margins = whole.margins(prices, solution.cap_prices, 0)
                bounds = whole.bounds.at(np.ones_like(solution.fleet), len(margins))
                for store in absent.tolist():
                    prices[store] = stored_worth(whole, store, margins, bounds)
            return whole.cut(prices, solution.cap_prices)

        return self.program.year_weights @ side_by_side(year_cut, range(len(self.written)))

    def tolerant_cut(self, solution: StageSolution) -> np.ndarray:
        """The same for fleets whose must-run output passes a cap by no more than is allowed."""
        cut = self.cut(solution)
        if self.must_run_rows()[:, :-1].any():
            cut[-1] -= solution.cap_prices @ self.allowed_excess
        return cut

    def floor_cut(self) -> np.ndarray:
        """The cut at prices of 0: must-run output is paid for, and all that can be sold is sold."""
        wholes, caps = [year.program for year in self.written], np.zeros(len(self.economy.caps))
        cuts = [whole.cut(np.zeros((whole.balances, whole.shape[1])), caps) for whole in wholes]
        return self.program.year_weights @ cuts

    def feasibility_cut(self, solution: StageSolution) -> np.ndarray:
        """The same without costs: its sum is at most 0 for any fleet that can keep the caps."""
        cuts = []
        for year, (_, used), own in zip(self.written, self.in_use, solution.prices, strict=True):
            whole = year.program
            prices = np.zeros((whole.balances, whole.shape[1]))
            prices[used] = own
            nothing = 0 * whole.cost
            free = replace(
                whole, cost=nothing, carbon_cost=nothing, fleet_cost=0 * whole.fleet_cost
            )
            cuts.append(free.cut(prices, solution.cap_prices))
        return self.program.year_weights @ cuts

    def _plain(self, whole: YearProgram, prices: np.ndarray, solution: StageSolution) -> np.ndarray:
        """Where an area has nothing to choose, its price is open and may be wild. One between 0 and
        that of shedding gives a better cut, if it is as close at this fleet."""
        most = self.economy.unserved_cost + solution.cap_prices @ self.economy.rates[:, -1]
        slack = 2 * self.program.detour_cost
        if prices.min() >= -slack and prices.max() <= most + slack:
            return prices
        clipped = prices.clip(0, most)
        wild, plain = (
            whole.cut(p, solution.cap_prices) @ solution.fleet for p in (prices, clipped)
        )
        return clipped if plain >= wild - 1e-8 * abs(wild) else prices
