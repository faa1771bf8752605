"""A power system and its future."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from typing import Any, NamedTuple

import numpy as np

from gep.case.fields import (
    PLANT_TABLES,
    ROW_TABLES,
    STEPPED_TRENDS,
    TABLES,
    Area,
    Candidate,
    Demand,
    ExistingPlant,
    Fuel,
    Plant,
    Settings,
    Target,
    Trend,
    Weather,
)
from gep.case.formats import as_fingerprinted, decision_columns
from gep.case.problems import InputError
from gep.case.profiles import Profiles

# A case as plain data: "settings" is a dict, "profiles" a dict of hourly columns, and every
# other table a list of rows, each a dict by column name.
Tables = dict[str, Any]


def ready_year(first_year: int | None, build_years: int | None, base_year: int) -> int:
    """A first year overrides the construction time: the project may be under way already."""
    if first_year is not None:
        return first_year
    return base_year + build_years if build_years else 0


class WeightedYear(NamedTuple):
    label: str
    weight: float  # those of all years add up to 1
    rows: slice  # of the profiles


@dataclass(frozen=True)
class Case:
    """A validated, immutable case. Get one from `load_case` or `build_case`."""

    settings: Settings
    demand: tuple[Demand, ...]
    existing: tuple[ExistingPlant, ...]
    candidates: tuple[Candidate, ...]
    fuels: tuple[Fuel, ...]
    trends: tuple[Trend, ...]
    profiles: Profiles
    whole_case_peak_mw: float | None = None  # set only by `truncated`
    areas: tuple[Area, ...] = ()
    weather: tuple[Weather, ...] = ()
    targets: tuple[Target, ...] = ()

    @property
    def plants(self) -> tuple[Plant, ...]:
        """Existing plants, then candidates."""
        return self.existing + self.candidates

    @cached_property
    def closable(self) -> tuple[ExistingPlant, ...]:
        """The existing plants that a plan may close early."""
        return tuple(plant for plant in self.existing if plant.earliest_retire_year is not None)

    @property
    def planned(self) -> tuple[Plant, ...]:
        """The plants that have a column in a plan: candidates, then those that may close."""
        return self.candidates + self.closable

    @cached_property
    def has_further_decisions(self) -> bool:
        """Closures, budgets, construction times, sites, requirements, groups or targets."""
        return self.settings.format > 1 and bool(self.targets or decision_columns(self.tables()))

    def numbered_plants(self) -> Iterator[tuple[str, int, Plant]]:
        """Each plant after its table and row."""
        for table in PLANT_TABLES:
            yield from ((table, n, plant) for n, plant in enumerate(getattr(self, table), 1))

    @cached_property
    def weather_years(self) -> tuple[WeightedYear, ...]:
        """Those that have weight, in the order of the profiles."""
        years = self.profiles.years
        weights = {row.weather_year: row.weight for row in self.weather} or dict.fromkeys(years, 1)
        total = sum(weights.values())
        return tuple(WeightedYear(x, weights[x] / total, years[x]) for x in years if weights[x])

    @cached_property
    def years(self) -> tuple[int, ...]:
        """The first year of each stage."""
        return tuple(stage.year for stage in self.demand)

    @property
    def end_year(self) -> int:
        """The first year past the horizon."""
        return self.years[-1] + self.settings.last_stage_years

    @cached_property
    def stage_lengths(self) -> tuple[int, ...]:
        return tuple(np.diff([*self.years, self.end_year]).tolist())

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content: equal cases share it, whatever file they came from."""
        content = as_fingerprinted(self.tables()) | {"profiles": self.profiles.digest}
        if self.whole_case_peak_mw is not None:
            content["whole_case_peak_mw"] = self.whole_case_peak_mw
        return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]

    def tables(self) -> Tables:
        """A fresh copy as plain data, to edit and pass to `build_case`."""

        def cells(table: str, row: object) -> dict[str, Any]:
            return {column: getattr(row, column) for column in TABLES[table].columns}

        rows = {table: [cells(table, row) for row in getattr(self, table)] for table in ROW_TABLES}
        settings = cells("settings", self.settings)
        return {"settings": settings, **rows, "profiles": dict(self.profiles)}

    def first_stages(self, count: int) -> "Case":
        """The case cut after `count` stages, each at its own length, as a case of its own."""
        if not 1 <= count <= len(self.demand):
            raise InputError(f"stages: expected 1 to {len(self.demand)}, found {count}")
        settings = replace(self.settings, last_stage_years=self.stage_lengths[count - 1])
        return replace(self, settings=settings, demand=self.demand[:count])

    def truncated(self, count: int) -> "Case":
        """As `first_stages`, but on the whole case's capacity grid. Each stage then has the very
        same figures in both, so a proof that these stages have no plan holds for the whole.

        `tables` doesn't carry the grid: edit a case first, and truncate it afterwards.
        """
        return replace(self.first_stages(count), whole_case_peak_mw=self.grid_peak_mw)

    @property
    def grid_peak_mw(self) -> float:
        """The peak load that the capacity grid is sized for."""
        return self.whole_case_peak_mw or max(stage.peak_mw for stage in self.demand)

    def value_in(self, year: int, row: Plant | Fuel | Area, column: str) -> float:
        """A plant's, fuel's or area's figure in a calendar year, with its trend applied."""
        start, key = getattr(row, column), (row.name, column)
        if key not in self._trend_points:
            return start
        # Thousands of plants may ask for one fuel's price.
        if (known := self._trend_values.get((key, year, start))) is None:
            known = self._trend_values[key, year, start] = self._on_trend(key, year, start)
        return known

    def _on_trend(self, key: tuple[str, str], year: int, start: float) -> float:
        points, column = self._trend_points[key], key[1]
        if column in STEPPED_TRENDS:
            return next((value for since, value in reversed(points) if since <= year), start)
        years, values = zip((self.settings.base_year, start), *points, strict=True)
        return float(np.interp(year, years, values))

    @cached_property
    def _trend_values(self) -> dict[tuple[tuple[str, str], int, float], float]:
        return {}

    @cached_property
    def _trend_points(self) -> dict[tuple[str, str], list[tuple[int, float]]]:
        points: dict[tuple[str, str], list[tuple[int, float]]] = {}
        for trend in sorted(self.trends, key=lambda trend: trend.year):
            points.setdefault((trend.name, trend.column), []).append((trend.year, trend.value))
        return points

    def running_cost(self, plant: Plant, year: int) -> float:
        """Variable cost and fuel per MWh in a calendar year, without the CO₂ price."""
        fuel = self._fuel_named.get(plant.fuel)
        price = self.value_in(year, fuel, "price_per_gj") if fuel else 0.0
        fuel_cost = plant.heat_rate_gj_per_mwh * price
        return self.value_in(year, plant, "variable_cost_per_mwh") + fuel_cost

    @cached_property
    def _fuel_named(self) -> dict[str, Fuel]:
        return {fuel.name: fuel for fuel in self.fuels}

    def overnight_cost(self, candidate: Candidate, year: int) -> float:
        """The capital of one unit that enters service in a calendar year, without interest."""
        return self.value_in(year, candidate, "capital_cost_per_kw") * candidate.unit_mw * 1000

    def targets_in(self, year: int) -> tuple[Target, ...]:
        """Each name's latest row up to that year."""
        begun = sorted((row for row in self.targets if row.year <= year), key=lambda row: row.year)
        return tuple({row.name: row for row in begun}.values())

    def ready_year(self, candidate: Candidate) -> int:
        """It can't be built for a stage that starts sooner; 0 if nothing holds it back."""
        return ready_year(candidate.first_year, candidate.build_years, self.settings.base_year)

    def build_range(self, candidate: Candidate, year: int) -> tuple[int, int]:
        """The fewest and most units that may be built for a stage starting in `year`."""
        if year < self.ready_year(candidate):
            return 0, 0
        fewest, most = (int(self.value_in(year, candidate, column)) for column in STEPPED_TRENDS)
        return fewest, most
