"""Rows of `existing` from a list of power plants."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from gep.case import InputError
from gep.case.columns import LONGEST_TEXT, tidy
from gep.case.fields import MOST_UNITS, TABLES
from gep.case.kinds import KINDS
from gep.files.importers.plants.plant_list import PlantList, read_plant_list
from gep.files.importers.plants.technologies import UNKNOWN, Technology, technology_of
from gep.files.tabular.grid import key_of, words_of

_EXISTING = TABLES["existing"]
_TINY_SHARE, _TINY_MW = 0.005, (0.1, 10)  # tiny is this share of all capacity, within these bounds
_CLOSED = (
    r"retired|cancel|shelved|decommission|closed|mothball|shut ?down|^(re|cn|ip|os)\b"  # EIA codes
)
_NOT_YET = r"planned|proposed|announced|construction|permit"
# By kind: a technology to stand in for one that doesn't fit it, and the figures taken from either.
_BY_KIND = {
    "thermal": ("", ("co2_t_per_mwh",)),
    "variable": ("wind", ("capacity_factor_pct", "capacity_credit_pct")),
    "hydro": ("hydro", ("capacity_factor_pct", "capacity_credit_pct")),
    "storage": ("battery", KINDS["storage"].needs),
}


@dataclass(frozen=True)
class PlantImport:
    plants: list[dict[str, Any]]  # rows of `existing`, with every column
    typical: dict[str, tuple[str, ...]]  # by plant name, the columns to review
    notes: tuple[str, ...]  # everything that was assumed, changed or left out


@dataclass
class _Plant:
    cells: dict[str, Any]
    typical: set[str] = field(default_factory=set)

    @property
    def mw(self) -> float:
        return self.cells["units"] * self.cells["unit_mw"]

    def assume(self, column: str, value: Any) -> None:
        if self.cells.get(column) is None and value is not None:
            self.cells[column] = value
            self.typical.add(column)


def import_plants(data: bytes, name: str, hourly: bool = True) -> PlantImport:
    """The plants in a file. Raises InputError.

    The rows suit any load shape, except that storage needs hourly load: without `hourly`, it is
    left out with a note.
    """
    listed = read_plant_list(data, name)
    notes = listed.notes
    plants = [_complete(row) for row in _in_service(listed)]
    if stores := [plant for plant in plants if KINDS[plant.cells["kind"]].stores_energy]:
        fate = "it can't be used with a flat or linear one" if hourly else "it was left out"
        notes.append(f"Storage needs an hourly load shape, so {fate}: {_named(stores)}.")
        plants = [
            plant for plant in plants if hourly or not KINDS[plant.cells["kind"]].stores_energy
        ]
    if not plants:
        raise InputError(f"{name} lists no plant that is in service and has a capacity")
    total = math.fsum(plant.mw for plant in plants)
    notes.insert(0, f"Read {len(plants):,} plants with {total:,.1f} MW in all.")
    _note_assumptions(plants, listed, notes)
    plants = _with_tiny_grouped(plants, total, notes)
    if len(plants) > _EXISTING.most_rows:
        limit = f"the limit is {_EXISTING.most_rows:,} rows"
        raise InputError(f"{name} has {len(plants):,} plants after grouping tiny ones; {limit}")
    _make_names_unique(plants, notes)
    _note_typical(plants, notes)
    columns = _EXISTING.columns
    return PlantImport(
        [{c: rule.parse(plant.cells.get(c)) for c, rule in columns.items()} for plant in plants],
        {p.cells["name"]: tuple(c for c in columns if c in p.typical) for p in plants if p.typical},
        tuple(notes),
    )


def _in_service(listed: PlantList) -> list[dict[str, Any]]:
    """The rows that count, each with a name, one spelling of its fuel, and its units' size."""
    count = key_of(listed.headings.get("units", ""))
    is_total = re.search("total|plant|installed", key_of(listed.headings.get("capacity", "")))
    per_unit = count in ("count", "quantity", "qty") and not is_total
    if count and "unit_mw" not in listed.headings:
        whose = "one unit" if per_unit else "all of a row's units together"
        listed.notes.append(f"'{listed.headings['capacity']}' was taken as that of {whose}.")
    fuels: dict[str, str] = {}
    rows, left_out = [], defaultdict(list)
    for row in listed.plants:
        fuel = row.get("fuel") or row.get("technology") or "Unknown"
        row["fuel"] = fuels.setdefault(key_of(fuel), fuel[:LONGEST_TEXT])
        row.setdefault("name", row["fuel"])
        status = " ".join(words_of(row.get("status", "")))
        if not (row.get("unit_mw") or row.get("capacity")) or row.get("units") == 0:
            left_out["they have no capacity"].append(row)
        elif re.search(_CLOSED, status) or row.get("retire_year", 1e9) <= row.get("first_year", 0):
            left_out["they are closed or cancelled"].append(row)
        elif re.search(_NOT_YET, status) and "first_year" not in row:
            left_out["they are not built yet and have no first year"].append(row)
        else:
            if not row.get("unit_mw"):
                row["unit_mw"] = row["capacity"] / (1 if per_unit else row.get("units", 1))
            elif "units" not in row and row.get("capacity"):
                row["units"] = min(max(1, round(row["capacity"] / row["unit_mw"])), MOST_UNITS)
                row["unit_mw"] = row["capacity"] / row["units"]
            rows.append(row)
    for reason, dropped in left_out.items():
        listed.notes.append(f"Left out because {reason}: {_named([*map(_Plant, dropped)])}.")
    return rows


def _complete(row: dict[str, Any]) -> _Plant:
    """The plant with typical figures in place of the missing ones."""
    usual = _technology(row)
    plant = _Plant(row | {"kind": row.get("kind", usual.kind), "profile": None})
    if "units" not in row:
        # One huge unit would fail all at once, which no station of several units does.
        units = math.ceil(row["unit_mw"] / (usual.largest_unit_mw or math.inf)) or 1
        plant.cells |= {"units": units, "unit_mw": row["unit_mw"] / units}
        plant.typical |= {"units", "unit_mw"} if units > 1 else set()
    for column in ("outage_pct", "fixed_cost_per_kw_year", *_BY_KIND[usual.kind][1]):
        plant.assume(column, getattr(usual, column))
    if KINDS[usual.kind].burns_fuel:
        plant.cells.setdefault("renewable", usual.renewable)
    if "variable_cost_per_mwh" not in row:
        _add_running_cost(plant, usual)
    return plant


def _technology(row: dict[str, Any]) -> Technology:
    usual = technology_of(row["fuel"], row.get("technology", ""))
    kind = row.get("kind", usual.kind)
    return usual if kind == usual.kind else technology_of(_BY_KIND[kind][0])


def _add_running_cost(plant: _Plant, usual: Technology) -> None:
    """Upkeep and fuel in one figure, so that the rows need no table of fuel prices."""
    cells = plant.cells
    heat_rate = cells.pop("heat_rate_gj_per_mwh", None) or cells.get("heat_rate")
    given = [cells.get("upkeep"), heat_rate, cells.get("fuel_price")]
    if not KINDS[usual.kind].burns_fuel:
        given[1:] = 0, 0
    typical = (usual.upkeep_per_mwh, usual.heat_rate_gj_per_mwh, usual.price_per_gj)
    upkeep, heat_rate, price = (b if a is None else a for a, b in zip(given, typical, strict=True))
    cells["variable_cost_per_mwh"] = round(upkeep + heat_rate * price, 4)
    if None in given:
        plant.typical.add("variable_cost_per_mwh")


def _with_tiny_grouped(plants: list[_Plant], total: float, notes: list[str]) -> list[_Plant]:
    tiny = min(max(total * _TINY_SHARE, _TINY_MW[0]), _TINY_MW[1])
    groups: dict[tuple[Any, ...], list[_Plant]] = defaultdict(list)
    for number, plant in enumerate(plants):
        cells = plant.cells
        future = max(cells.get("first_year", 0), date.today().year)
        alike = (cells["fuel"], cells["kind"], cells.get("renewable"), cells.get("retire_year"))
        groups[(*alike, future) if plant.mw < tiny else (number,)].append(plant)
    merged = [group for group in groups.values() if len(group) > 1]
    if merged:
        notes.append(
            f"{sum(map(len, merged)):,} plants under {tiny:.3g} MW were grouped by fuel into "
            f"{len(merged)} of the rows; the total capacity is unchanged."
        )
    return [group[0] for group in groups.values() if len(group) == 1] + [*map(_merged, merged)]


def _merged(group: list[_Plant]) -> _Plant:
    """One row with the group's capacity, and its figures weighted by capacity."""
    total = math.fsum(plant.mw for plant in group)
    cells = dict(group[0].cells)
    for name, column in _EXISTING.columns.items():
        values = [plant.cells.get(name, column.default) for plant in group]
        if column.type is float and None not in values and len(set(values)) > 1:
            mean = math.fsum(v * plant.mw for v, plant in zip(values, group, strict=True)) / total
            cells[name] = float(f"{mean:.10g}")
    units = sum(plant.cells["units"] for plant in group) if KINDS[cells["kind"]].burns_fuel else 1
    cells["units"] = min(units, MOST_UNITS)
    cells["unit_mw"] = float(f"{total / cells['units']:.15g}")
    cells["name"] = f"Small {cells['fuel']} ({len(group):,} plants)"
    cells["first_year"] = min(plant.cells.get("first_year", 0) for plant in group) or None
    return _Plant(cells, set().union(*(plant.typical for plant in group)))


def _make_names_unique(plants: list[_Plant], notes: list[str]) -> None:
    taken: set[str] = set()
    uses: Counter[str] = Counter()
    renamed = []
    for plant in plants:
        plant.cells["name"] = tidy(plant.cells["name"])
        name = stem = plant.cells["name"][: LONGEST_TEXT - 10].strip()
        while name in taken:
            uses[stem] += 1
            name = f"{stem} ({uses[stem] + 1})"
        taken.add(name)
        if name != plant.cells["name"]:
            plant.cells["name"] = name
            renamed.append(plant)
    if renamed:
        notes.append(f"Repeated or overlong names were changed: {_named(renamed)}.")


def _note_assumptions(plants: list[_Plant], listed: PlantList, notes: list[str]) -> None:
    kinds = dict.fromkeys(f"{plant.cells['fuel']} is {plant.cells['kind']}" for plant in plants)
    if "kind" not in listed.headings:
        notes.append(f"The kind was set from the fuel: {', '.join(list(kinds)[:30])}.")
    if unknown := sorted({p.cells["fuel"] for p in plants if _technology(p.cells) is UNKNOWN}):
        notes.append(f"Unfamiliar fuels were taken as thermal: {', '.join(unknown[:30])}.")
    if split := [plant for plant in plants if "units" in plant.typical]:
        notes.append(f"Stations too large for one unit were split evenly: {_named(split)}.")
    if any("profile" in row for row in listed.plants):
        notes.append("Profile names were left out, because a plant list has no profiles.")
    if any(plant.cells.get("heat_rate_gj_per_mwh") for plant in plants):
        notes.append("Heat rates were kept: give their fuels a price.")
    if len(countries := {key_of(row["country"]) for row in listed.plants if "country" in row}) > 1:
        notes.append(f"The list covers {len(countries)} countries, and all were read as one grid.")


def _note_typical(plants: list[_Plant], notes: list[str]) -> None:
    counts = Counter(column for plant in plants for column in plant.typical - {"units", "unit_mw"})
    notes += [
        f"{column.title}: typical values{' in US dollars' * ('$' in column.unit)} were filled in "
        f"for {counts[name]:,} of the {len(plants):,} rows. Review them."
        for name, column in _EXISTING.columns.items()
        if counts[name]
    ]


def _named(plants: list[_Plant]) -> str:
    more = f" and {len(plants) - 5:,} more" if len(plants) > 5 else ""
    return ", ".join(plant.cells["name"] for plant in plants[:5]) + more
