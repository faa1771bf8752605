"""The ways in which each limit of a case can be eased, a round step at a time."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gep.case import Case, Tables, build_case
from gep.case.edits import cells_of
from gep.case.fields import MOST_UNITS
from gep.case.problems import listed

CONSTRUCTION = ("max_units_per_stage", "max_units_total", "first_year", "min_units_per_stage")

# By limit: what it is called, and its unit.
_WORDS = {
    "reserve_min_pct": ("the minimum reserve", "%"),
    "reserve_max_pct": ("the maximum reserve", "%"),
    "lolp_max_pct": ("the LOLP limit", "%"),
    "lole_max_hours": ("the LOLE limit", " hours a year"),
    "min_share_pct": ("the minimum share of {}", "%"),
    "max_share_pct": ("the maximum share of {}", "%"),
    "co2_cap_kt": ("the CO₂ cap", " kt"),
    "renewable_min_pct": ("the renewable target", "%"),
    "max_units_per_stage": ("the construction limit of {}", " per stage"),
    "min_units_per_stage": ("the minimum build of {}", " per stage"),
    "max_units_total": ("the total limit of {}", ""),
    "first_year": ("the first year of {}", ""),
}


@dataclass(frozen=True)
class Relaxation:
    table: str
    limit: str  # the setting or column
    subject: str  # the fuel or candidate, if the limit has one
    values: tuple[float, ...]  # from the smallest change to one that leaves no limit to speak of
    years: tuple[int, ...] = ()  # the stages that it changes, for a column of the demand table

    @property
    def name(self) -> str:
        return _WORDS[self.limit][0].format(self.subject)

    @property
    def rises(self) -> bool:
        return not self.limit.startswith("first") and "min_" not in self.limit

    def apply(self, tables: Tables, value: float) -> None:
        """Ease the limit to `value` wherever it is stricter."""
        for row, column in cells_of(tables, self.table, self.limit, self.subject):
            if row[column] is not None and (self.table != "demand" or row["year"] in self.years):
                row[column] = (max if self.rises else min)(row[column], value)

    def describe(self, value: float) -> str:
        if self.limit == "first_year":
            return f"bring {self.name} forward to {value:.0f}"
        change = f"{'raise' if self.rises else 'lower'} {self.name} to {value:,.12g}"
        when = f" in {listed(map(str, self.years))}" if self.years else ""
        return change + _WORDS[self.limit][1] + when


def eased(case: Case, changes: Iterable[tuple[Relaxation, float]]) -> Case:
    tables = case.tables()
    for relaxation, value in changes:
        relaxation.apply(tables, value)
    return build_case(tables)


def lifted(case: Case, relaxations: Iterable[Relaxation]) -> Case:
    """The case with these limits eased all the way."""
    return eased(case, ((relaxation, relaxation.values[-1]) for relaxation in relaxations))


def relaxations_of(case: Case) -> list[Relaxation]:
    """The limits that could stand in a plan's way. Rules come first, then construction limits."""
    peak = max(stage.peak_mw for stage in case.demand)
    dirtiest = max((plant.co2_t_per_mwh for plant in case.plants), default=0)
    loosest = {"reserve_min_pct": -100, "reserve_max_pct": 100_000, "lolp_max_pct": 100}
    loosest |= {"lole_max_hours": 8784, "max_share_pct": 100, "min_share_pct": 0}
    loosest |= {"renewable_min_pct": 0, "co2_cap_kt": math.ceil(40 * peak * dirtiest)}
    found = []

    def add(table: str, limit: str, subject: str, now: Iterable[float | None], end: float) -> None:
        years = case.years if table == "demand" else ()
        rises = Relaxation(table, limit, subject, ()).rises
        given = [value for value in now if value is not None]
        start = (min if rises else max)(given, default=end)
        if end > start if rises else end < start:
            found.append(Relaxation(table, limit, subject, _steps(case, limit, start, end), years))

    for limit in ("reserve_max_pct", "reserve_min_pct", "lolp_max_pct", "lole_max_hours"):
        add("settings", limit, "", [getattr(case.settings, limit)], loosest[limit])
    for limit in ("co2_cap_kt", "renewable_min_pct"):
        add("demand", limit, "", (getattr(stage, limit) for stage in case.demand), loosest[limit])
    for fuel in case.fuels:
        for limit in ("max_share_pct", "min_share_pct"):
            add("fuels", limit, fuel.name, [getattr(fuel, limit)], loosest[limit])
    for plant in sorted(case.candidates, key=lambda plant: -plant.unit_mw):
        plenty = min(math.ceil(3 * peak / plant.unit_mw), MOST_UNITS)
        open_years = [year for year in case.years if year >= (plant.first_year or 0)]
        ranges = [case.build_range(plant, year) for year in open_years]
        add("candidates", "max_units_per_stage", plant.name, (most for _, most in ranges), plenty)
        add("candidates", "min_units_per_stage", plant.name, (least for least, _ in ranges), 0)
        add("candidates", "max_units_total", plant.name, [plant.max_units_total], MOST_UNITS)
        add("candidates", "first_year", plant.name, [plant.first_year], case.years[0])
    return found


def _steps(case: Case, limit: str, start: float, end: float) -> tuple[float, ...]:
    """Round values after `start`, up to and with `end`."""
    if limit == "first_year":
        values = np.array(case.years)
    elif limit in CONSTRUCTION:
        values = np.arange(MOST_UNITS + 1)
    elif limit in ("lolp_max_pct", "lole_max_hours", "co2_cap_kt"):
        values = np.array(
            [float(f"{n}e{power}") for power in range(-8, 8) for n in range(100, 1000)]
        )
    else:
        values = np.append(np.arange(-1000, 2000) / 10, np.arange(200, 2000))
    between = values[(values > min(start, end)) & (values < max(start, end))].tolist()
    return (*(between if end > start else between[::-1]), end)
