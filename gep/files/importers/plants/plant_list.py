"""Reads a list of power plants, whatever its columns are called, in the planner's units."""

import re
from collections import defaultdict
from dataclasses import dataclass
from math import isclose
from typing import Any

from gep.case import InputError, Problem
from gep.case.columns import Column
from gep.case.fields import TABLES
from gep.files.cases.headings import column_named
from gep.files.cases.tables import TableReader, shortened
from gep.files.tabular.grid import (
    HEADER_ROWS,
    Cell,
    Grid,
    is_empty,
    is_total,
    key_of,
    text_of,
    words_of,
)
from gep.files.tabular.numbers import is_number
from gep.files.tabular.reading import best_grid

MOST_PLANTS = 50_000
_EXISTING = TABLES["existing"].columns
_POWER = r"(net|gross)?([kmg]w(e|p|ac|el)?)?"
_MONEY = r"(usd|eur|gbp)?(per)?"

# Patterns for each figure's heading without spaces and punctuation; the earlier is preferred.
_HEADINGS = {
    "name": r"(power)?(plant|station|project)(name)?|(unit|generator|facility)name"
    r"|nombre|nom|kraftwerk(sname)? genuid|generator|facility|unit|group|(plant|unit|generator)?id",
    "fuel": r"(primary|main)?fuel(type|1|source|category)?|(primary)?energysource1?"
    r"|combustible|energietrager|brennstoff (production|resource)(type)?",
    "technology": r"tech(nology)?(type)?|(plant|unit|generation)?type|category|carrier",
    "unit_mw": rf"unit(size|capacity|rating){_POWER}|unit[kmg]w|(capacity|[kmg]w)perunit{_POWER}",
    "capacity": rf"(total|plant)?(installed|nameplate|rated|net|gross|electrical)*"
    rf"(capacity|cap){_POWER} "
    rf"((capacidad|potencia|puissance)(instalada|installee)?|(netto)?(nenn)?leistung){_POWER} "
    rf"(installed|total|nameplate|size|power|rating|pmax|pnom|(net)?summercapacity){_POWER}|[kmg]we?",
    "units": r"(numberof|noof|num|n)units|unitcount|count|quantity|qty",
    "outage_pct": r"(equivalent)?(forced)?outage(rate)?(pct)?|e?ford?(pct)?",
    "variable_cost_per_mwh": rf"(variable|marginal|running)cost{_MONEY}([km]wh)?|srmc",
    "upkeep": rf"(vom|var(iable)?om)(cost)?{_MONEY}([km]wh)?",
    "fixed_cost_per_kw_year": rf"(fixed(om)?(cost)?|fom){_MONEY}([km]w(per)?(year|yr|y|a|month))?",
    "heat_rate": r"(heatrate|hravg0?)((gj|mmbtu)(per)?mwh|(btu|kj)(per)?kwh)?",
    "fuel_price": rf"fuel(price|cost){_MONEY}(gj|mmbtu)",
    "capacity_factor_pct": r"(capacityfactor|cf)(pct)?",
    "first_year": r"(commission(ing|ed)?|start|online|operating|build|inservice)(year|date)"
    r"|commissioned|year(built|commissioned)|cod|datein",
    "retire_year": r"(planned)?(retire(ment|d)?|decommission(ing|ed)?|closure)(year|date)?|dateout",
    "status": r"(operating|operational|plant|unit)?status",
    "country": r"country(name|code)?",
}
_TEXTS = ("name", "fuel", "technology", "status", "country")
_GJ_PER_MMBTU = 1.055056
# What a heading's ending multiplies a figure by, to give the planner's unit.
_FACTORS: dict[str, dict[str, float]] = {
    "unit_mw": {"kw": 0.001, "gw": 1000},
    "capacity": {"kw": 0.001, "gw": 1000},
    "variable_cost_per_mwh": {"kwh": 1000},
    "upkeep": {"kwh": 1000},
    "fixed_cost_per_kw_year": {"mw": 0.001, "month": 12},
    "heat_rate": {"mmbtu": _GJ_PER_MMBTU, "btu(per)?kwh": _GJ_PER_MMBTU / 1000, "kj": 0.001},
    "fuel_price": {"mmbtu": 1 / _GJ_PER_MMBTU},
}
_NO_VALUE = ("", "na", "nan", "null", "none", "unknown", "notfound", "tbd")


@dataclass
class PlantList:
    plants: list[dict[str, Any]]  # the cells that are given, by figure
    headings: dict[str, str]  # the file's heading for each figure
    notes: list[str]


def read_plant_list(data: bytes, name: str) -> PlantList:
    grid = best_grid(data, name, lambda grid: _header(grid)[1])
    top, _ = _header(grid)
    header = grid.rows[top] if grid.rows else []
    positions = _positions(header)
    _check_essentials(positions, header, name)
    body = [row for row in grid.rows[top + 1 :] if not is_empty(row)]
    if len(body) > MOST_PLANTS:
        raise InputError(f"{name} has {len(body):,} rows; the limit is {MOST_PLANTS:,} plants")
    headings = {figure: text_of(header[position]) for figure, position in positions.items()}
    size = positions.get("unit_mw", positions.get("capacity", 0))
    if body and not any(map(is_number, body[0])) and len(body[0]) > size:
        unit = key_of(body[0][size])  # a row of units under the headings
        if re.fullmatch("[kmg]w|", unit) and not any(len(key_of(c)) > 8 for c in body[0]):
            units = body.pop(0) + [""] * len(header)
            headings = {f: f"{h} {units[positions[f]]}".strip(" -") for f, h in headings.items()}
    reader = TableReader(grid, name)
    labels = [f"{position}" for position in range(len(header))]  # headings may repeat
    while labels and header[len(labels) - 1] == "":
        labels.pop()
    cells = reader.columns(top, labels, body)
    notes = [*grid.notes, "Columns used: " + "; ".join(headings.values()) + "."]
    columns = {
        figure: _figures(reader, figure, headings[figure], cells[f"{position}"], notes)
        for figure, position in positions.items()
    }
    rows = (zip(columns, row, strict=True) for row in zip(*columns.values(), strict=True))
    plants = [{figure: cell for figure, cell in row if cell is not None} for row in rows]
    totals = _totals(plants)
    if problems := [problem for problem in reader.problems if problem.row not in totals]:
        raise InputError(shortened(problems))
    if totals:
        notes.append(
            f"Left out as totals of others: row {', '.join(map(str, sorted(totals)[:30]))}."
        )
    return PlantList([p for n, p in enumerate(plants, 1) if n not in totals], headings, notes)


def _totals(plants: list[dict[str, Any]]) -> set[int]:
    """The numbers of the rows that add up others. A plant's own name may hold "Total" too."""
    everything = sum(_size(plant) for plant in plants if not _mentions_total(plant))
    by_fuel: dict[str | None, float] = defaultdict(float)
    so_far = since_total = 0.0
    totals = set()
    for number, plant in enumerate(plants, 1):
        size, fuel = _size(plant), plant.get("fuel")
        sums = everything, so_far, since_total, by_fuel[fuel]
        if _mentions_total(plant) and (
            any(isclose(size, mw, rel_tol=2e-3) for mw in sums)  # lists round their figures
            or not (fuel or "technology" in plant)
            or is_total(plant.get("name") or fuel or plant["technology"])
        ):
            totals.add(number)
            since_total = 0
        else:
            so_far, since_total = so_far + size, since_total + size
            by_fuel[fuel] += size
    return totals


def _mentions_total(plant: dict[str, Any]) -> bool:
    return any(is_total(word) for figure in _TEXTS for word in words_of(plant.get(figure, "")))


def _size(plant: dict[str, Any]) -> float:
    given = plant.get("capacity", plant.get("unit_mw"))
    return given if isinstance(given, int | float) else 0


def _header(grid: Grid) -> tuple[int, int]:
    """The row that names the most figures, and how many."""
    counts = [len(_positions(row)) for row in grid.rows[:HEADER_ROWS]] or [0]
    return counts.index(max(counts)), max(counts)


def _positions(header: list[Cell]) -> dict[str, int]:
    """Where each figure is. The planner's own names come before any other."""
    found: dict[str, int] = {}
    for position, cell in enumerate(header):
        if cell != "" and (name := column_named(cell, "existing")):
            found.setdefault(name, position)
    keys = [key_of(cell) for cell in header]
    for figure, patterns in _HEADINGS.items():
        for pattern in patterns.split():
            for position, key in enumerate(keys):
                if position not in found.values() and re.fullmatch(pattern, key):
                    found.setdefault(figure, position)
    # A bare "Heat rate" comes without the fuel prices that the planner's own column needs.
    if (
        key_of(header[found["heat_rate_gj_per_mwh"]] if "heat_rate_gj_per_mwh" in found else "")
        == "heatrate"
    ):
        found["heat_rate"] = found.pop("heat_rate_gj_per_mwh")
    return found


def _check_essentials(positions: dict[str, int], header: list[Cell], name: str) -> None:
    found = ", ".join(text_of(cell)[:40] for cell in header[:30] if cell != "") or "none"
    problems = [
        Problem(f"found no {noun} column, such as '{example}'. The headings are: {found}", name)
        for noun, example, figures in (
            ("capacity", "capacity_mw", {"capacity", "unit_mw"}),
            ("fuel", "fuel", {"fuel", "technology"}),
        )
        if not figures & set(positions)
    ]
    if problems:
        raise InputError(problems)


def _figures(
    reader: TableReader, figure: str, heading: str, cells: list[Cell], notes: list[str]
) -> list[Any]:
    """A column's values in the planner's unit, with None where there is none."""
    if figure in _TEXTS:
        return reader.cells(cells, heading, None)
    rule = _EXISTING.get(figure) or Column(figure, float, False, None, "", "")
    if figure in ("capacity", "unit_mw"):
        rule = Column(figure, float, False, None, "", "", "MW", high=_EXISTING["unit_mw"].high)
    cells = ["" if key_of(cell) in _NO_VALUE else cell for cell in cells]
    if figure.endswith("_year") and rule.type is int:  # a date, or a mean year such as 1987.4
        years = (re.search(r"\b(1[89]|2[01])\d\d\b", text_of(cell)) for cell in cells)
        cells = [year[0] if year else cell for year, cell in zip(years, cells, strict=True)]
    values = reader.cells(cells, heading, rule)
    factor = _factor(figure, heading, cells, values)
    if factor != 1:
        notes.append(f"'{heading}' was multiplied by {factor:.6g} to give the planner's unit.")
    elif figure in ("capacity", "unit_mw") and "mw" not in key_of(heading):
        notes.append(f"'{heading}' gives no unit; MW was assumed.")
    for row, value in enumerate(values):
        if factor != 1 and isinstance(value, int | float):
            value = float(f"{value * factor:.12g}")
        try:
            values[row] = None if value is None else rule.parse(value)
        except ValueError as error:
            reader.problems.append(Problem(str(error), reader.table, row + 1, heading))
    return values


def _factor(figure: str, heading: str, cells: list[Cell], values: list[Any]) -> float:
    key = key_of(heading)
    highest = max((value for value in values if isinstance(value, int | float)), default=0)
    if figure in ("outage_pct", "capacity_factor_pct"):
        in_percent = "pct" in key or any(str(cell).endswith("%") for cell in cells)
        return 100 if 0 < highest <= 1 and not in_percent else 1
    factor = 1.0
    for unit, multiple in _FACTORS.get(figure, {}).items():
        factor *= multiple if re.search(unit, key) else 1
    if figure == "heat_rate" and factor == 1 and highest > 1000:
        return _GJ_PER_MMBTU / 1000  # Btu per kWh
    return factor
