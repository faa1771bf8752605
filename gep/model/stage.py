"""One stage of a case as arrays: its load, its plants and their prices."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from gep.case import Case
from gep.case.fields import KINDS, Demand, Fuel, Plant, Settings
from gep.case.profiles import load_shape

CREDIT_HOURS = 88
MOST_GRID_POINTS = 40_000  # for fractional unit sizes; whole megawatts are always exact
_LEVEL_WEIGHTS = (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006)


@dataclass(frozen=True, eq=False)
class Stage:
    """Arrays run over all plants, existing first. A fleet is the units built of each candidate."""

    settings: Settings
    demand: Demand
    fuels: tuple[Fuel, ...]
    plants: tuple[Plant, ...]
    load: np.ndarray  # MW, by level of the forecast and hour
    level_weights: np.ndarray
    existing_units: np.ndarray  # in service
    unit_mw: np.ndarray
    outage: np.ndarray
    firm_mw: np.ndarray  # per unit
    fixed_cost: np.ndarray  # per unit and year
    variable_cost: np.ndarray  # per MWh, with fuel
    co2_rate: np.ndarray
    running_cost: np.ndarray  # per MWh, with fuel and CO₂
    fossil: np.ndarray  # 1 for thermal plants that are not renewable
    output: dict[int, np.ndarray]  # by variable or hydro plant: hourly share of its pooled power
    merit_order: np.ndarray  # the thermal plants, cheapest first
    grid_mw: float

    @property
    def year(self) -> int:
        return self.demand.year

    @property
    def hours(self) -> int:
        return self.load.shape[1]

    @property
    def first_candidate(self) -> int:
        return len(self.existing_units)

    @cached_property
    def demand_mwh(self) -> float:
        return float(self.level_weights @ self.load.sum(axis=1))

    @cached_property
    def grid_points(self) -> int:
        """Capacity above the highest load never matters, so the grid ends there."""
        return int(self.load.max() / self.grid_mw) + 2

    @property
    def is_thermal(self) -> np.ndarray:
        """By candidate."""
        return np.array([p.kind == "thermal" for p in self.plants[self.first_candidate :]], bool)

    def units(self, fleet: np.ndarray) -> np.ndarray:
        """Units in service of every plant."""
        return np.concatenate([self.existing_units, fleet])

    def rows(self, table: str) -> tuple[object, ...]:
        """The rows of a table of the case that hold in this stage."""
        return {"settings": (self.settings,), "demand": (self.demand,), "fuels": self.fuels}[table]

    def of_kind(self, kind: str) -> list[int]:
        return self._by_kind[kind]

    @cached_property
    def _by_kind(self) -> dict[str, list[int]]:
        return {k: [i for i, plant in enumerate(self.plants) if plant.kind == k] for k in KINDS}


@lru_cache(maxsize=4)
def stages_of(case: Case) -> tuple[Stage, ...]:
    settings, plants = case.settings, case.plants
    shape = load_shape(settings.load_shape, settings.base_load_pct, case.profiles)
    spread = settings.load_uncertainty_pct / 100
    levels = 1 + spread * np.arange(-3, 4) if spread else np.ones(1)
    output = {
        index: _output(case, plant, len(shape))
        for index, plant in enumerate(plants)
        if plant.kind in ("variable", "hydro")
    }
    peak_hours = np.argsort(-shape, kind="stable")[:CREDIT_HOURS]
    credit = [_credit(plant, output.get(i), peak_hours) for i, plant in enumerate(plants)]
    unit_mw = np.array([plant.unit_mw for plant in plants], dtype=float)
    outage = np.array([plant.outage_pct / 100 for plant in plants], dtype=float)
    co2_rate = np.array([plant.co2_t_per_mwh for plant in plants], dtype=float)
    fossil = np.array([p.kind == "thermal" and not p.renewable for p in plants], dtype=float)
    thermal = [index for index, plant in enumerate(plants) if plant.kind == "thermal"]
    grid_mw = _grid(unit_mw[thermal], max(row.peak_mw for row in case.demand) * levels[-1])

    def stage(demand: Demand) -> Stage:
        year = demand.year
        variable_cost = np.array([case.running_cost(plant, year) for plant in plants], dtype=float)
        running_cost = variable_cost + co2_rate * demand.co2_price_per_t
        fixed = [case.value_in(year, plant, "fixed_cost_per_kw_year") for plant in plants]
        in_service = [
            p.units
            * ((p.first_year or 0) <= year and (p.retire_year is None or year < p.retire_year))
            for p in case.existing
        ]
        return Stage(
            settings=settings,
            demand=demand,
            fuels=case.fuels,
            plants=plants,
            load=np.outer(levels, _hourly_load(shape, demand)),
            level_weights=np.array(_LEVEL_WEIGHTS) if spread else np.ones(1),
            existing_units=np.array(in_service, dtype=np.int64),
            unit_mw=unit_mw,
            outage=outage,
            firm_mw=unit_mw * credit,
            fixed_cost=unit_mw * 1000 * fixed,
            variable_cost=variable_cost,
            co2_rate=co2_rate,
            running_cost=running_cost,
            fossil=fossil,
            output=output,
            merit_order=_merit_order(thermal, running_cost),
            grid_mw=grid_mw,
        )

    return tuple(map(stage, case.demand))


def _hourly_load(shape: np.ndarray, demand: Demand) -> np.ndarray:
    load = shape * demand.peak_mw
    if demand.energy_gwh is None:
        return load
    dips = demand.peak_mw - load
    stretch = (demand.peak_mw * len(load) - demand.energy_gwh * 1000) / dips.sum()
    return np.clip(demand.peak_mw - stretch * dips, 0, demand.peak_mw)


def _output(case: Case, plant: Plant, hours: int) -> np.ndarray:
    profile = case.profiles[plant.profile] if plant.profile else np.ones(hours)
    if plant.capacity_factor_pct is None or not profile.any():
        return profile.copy()
    return np.minimum(profile * (plant.capacity_factor_pct / 100 / profile.mean()), 1)


def _credit(plant: Plant, output: np.ndarray | None, peak_hours: np.ndarray) -> float:
    if plant.capacity_credit_pct is not None:
        return plant.capacity_credit_pct / 100
    if output is None:
        return 1.0
    return (1 - plant.outage_pct / 100) * float(output[peak_hours].mean())


def _merit_order(thermal: list[int], cost: np.ndarray) -> np.ndarray:
    """Cheapest first; costs within 1e-9 of each other keep their table order."""
    tier, tier_cost = {}, -math.inf
    for index in sorted(thermal, key=cost.__getitem__):
        if cost[index] - tier_cost > 1e-9:
            tier_cost = cost[index]
        tier[index] = tier_cost
    return np.array(sorted(thermal, key=tier.__getitem__), dtype=np.int64)


def _grid(sizes: np.ndarray, highest_load: float) -> float:
    """The sizes' common divisor or, if fractions make that too fine, a round step up to 1 MW."""
    finest = highest_load / MOST_GRID_POINTS
    in_watts = sizes * 1e6
    if len(sizes) and np.allclose(in_watts, in_watts.round(), rtol=1e-13, atol=0):
        divisor = math.gcd(*(round(watts) for watts in in_watts)) / 1e6
        if divisor >= min(finest, 1):
            return divisor
    steps = (digit / 10**power for power in range(6, 0, -1) for digit in (1, 2, 5))
    return next((step for step in steps if step >= finest), 1.0)
