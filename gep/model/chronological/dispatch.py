"""The least-cost dispatch of one fleet, by plant and hour."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gep.model.chronological.program.economy import Economy
from gep.model.chronological.program.fleet_program import FleetProgram
from gep.model.chronological.program.solving import solve_fleet
from gep.model.chronological.program.stages import StageSolution
from gep.model.chronological.system import HourlySystem, StoreSchedule

_NOISE = 1e-8  # of the peak: an interior point stays about this far from 0


@dataclass(frozen=True, eq=False)
class DispatchedYear:
    """Hourly MW. Dictionaries are by plant, and leave out those that never have such a figure."""

    # What a plant generates, a store discharges, a line is sent, or a buyer abroad takes.
    output_mw: dict[int, np.ndarray]
    back_mw: dict[int, np.ndarray]  # what a store charges, or a line is sent in reverse
    level_mwh: dict[int, np.ndarray]  # of stores and reservoirs, at the end of each hour
    shed_mw: np.ndarray  # by area and hour
    dumped_mw: np.ndarray  # by area and hour: must-run output that nobody takes
    prices: np.ndarray  # by area and hour: the cost of one more MWh, with the caps' prices

    def schedule(self) -> StoreSchedule:
        nothing = np.zeros(self.shed_mw.shape[1])
        flows = {
            store: self.output_mw.get(store, nothing) - self.back_mw.get(store, nothing)
            for store in self.level_mwh
        }
        return StoreSchedule(flows, self.level_mwh)


@dataclass(frozen=True, eq=False)
class Dispatch:
    years: list[DispatchedYear]
    broken: np.ndarray  # by cap: must-run output passes it, so the dispatch runs without it
    cap_prices: np.ndarray  # by cap: what a little more room would save, per unit of its sum
    problem: FleetProgram
    solution: StageSolution


def dispatch(
    system: HourlySystem,
    economy: Economy,
    units: np.ndarray,
    check: Callable[[], None] = lambda: None,
    step: int = 1,
) -> Dispatch:
    """`units` are those in service of every plant. `check` is called often, and may raise.
    For `step`, see `step_starts`."""
    problem = FleetProgram(system, economy, units, step)
    allowed = problem.allowed_excess
    broken = problem.must_run_rows() @ problem.program.fleet > allowed
    while True:
        if broken.any():
            problem = FleetProgram(system, economy.with_caps(~broken), units, step)
        solution = solve_fleet(problem.program, check)
        passed = problem.program.excess(solution) > allowed[~broken]
        if not passed.any():
            break
        broken[np.flatnonzero(~broken)[passed]] = True
    cap_prices = np.zeros(len(broken))
    cap_prices[~broken] = np.minimum(solution.cap_prices, problem.economy.highest_cap_prices())
    cap_prices[cap_prices < 1e-5 * problem.program.typical_price] = 0
    years = [_by_plant(problem, solution, year) for year in range(len(system.years))]
    return Dispatch(years, broken, cap_prices, problem, solution)


def _by_plant(problem: FleetProgram, solution: StageSolution, year: int) -> DispatchedYear:
    """Plants that share a flow share it in proportion to their bounds."""
    system, written, program = problem.system, problem.written[year], problem.program.years[year]
    (used, balances), fleet, lengths = problem.in_use[year], solution.fleet, program.step_hours
    roles = [role for role, kept in zip(written.roles, used, strict=True) if kept]
    areas, bounds = np.flatnonzero(balances[: len(system.areas)]), program.bounds
    whole, flows = bounds.at(fleet, len(roles)), solution.flows[year]
    shares = np.divide(flows, whole, out=np.zeros_like(whole), where=whole > 0).clip(0, 1)
    output = {plant: fleet[plant] * mw for plant, mw in written.must_run.items() if fleet[plant]}
    back: dict[int, np.ndarray] = {}
    levels: dict[int, np.ndarray] = {}
    shed, dumped, prices = np.zeros((3, *system.years[year].load.shape))
    for plant, flow, size, row in zip(*(column.tolist() for column in bounds[:4]), strict=True):
        if not fleet[plant] or (role := roles[flow]) == "inflow":
            continue
        energy = shares[flow] * (fleet[plant] * size) * bounds.series[row]
        if role == "level":
            ends = np.append(0, lengths.cumsum())
            levels[plant] = np.interp(np.arange(ends[-1]) + 1, ends, np.append(energy[-1], energy))
            continue
        power = (energy / lengths).repeat(lengths)
        if role in ("shed", "dump"):
            area = areas[program.entries.balance[flow, 0]]
            (shed if role == "shed" else dumped)[area] += power * (power > _NOISE * system.peak_mw)
        elif role in ("charge", "send back"):
            back[plant] = power
        else:
            output[plant] = output.get(plant, 0) + power
    economy = problem.economy
    # Under a renewable target, serving one more MWh also makes room for more fossil output.
    room = solution.cap_prices @ economy.rates[:, -1]
    served = solution.prices[year][: len(areas)].clip(0, economy.unserved_cost + room) - room
    prices[areas] = served.repeat(lengths, axis=1)
    return DispatchedYear(output, back, levels, shed, dumped, prices)
