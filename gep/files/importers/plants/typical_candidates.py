"""Candidates to start from. Their figures are round and illustrative, in US dollars."""

from typing import Any

from gep.files.importers.plants.technologies import technology_of

# By name: the fuel, the usual unit in MW, capital cost per kW, and life in years.
TYPICAL_CANDIDATES = {
    "Combined cycle": ("Gas", 400, 1100, 30),
    "Gas turbine": ("Gas", 150, 750, 25),
    "Diesel engines": ("Oil", 20, 1200, 25),
    "Coal steam": ("Coal", 600, 2200, 40),
    "Nuclear": ("Nuclear", 1100, 6500, 60),
    "Biomass": ("Biomass", 50, 3000, 25),
    "Geothermal": ("Geothermal", 50, 4500, 30),
    "Hydro": ("Hydro", 200, 3000, 60),
    "Onshore wind": ("Wind", 200, 1500, 25),
    "Solar farm": ("Solar", 200, 900, 30),
    "Battery": ("Storage", 200, 1200, 15),
}
_LARGEST_SHARE_OF_PEAK = 0.1
_UNITS_PER_STAGE = 3
_AS_TYPICAL = (
    "outage_pct",
    "fixed_cost_per_kw_year",
    "co2_t_per_mwh",
    "capacity_factor_pct",
    "capacity_credit_pct",
    "storage_hours",
    "efficiency_pct",
)


def typical_candidate(name: str, peak_mw: float | None) -> tuple[dict[str, Any], list[str]]:
    """A row of `candidates` with units that suit this peak, and its columns to review."""
    fuel, unit_mw, capital, life = TYPICAL_CANDIDATES[name]
    usual = technology_of(fuel, name)
    suitable = float(f"{peak_mw * _LARGEST_SHARE_OF_PEAK:.1g}") if peak_mw else unit_mw
    running = usual.upkeep_per_mwh + usual.heat_rate_gj_per_mwh * usual.price_per_gj
    figures = {column: getattr(usual, column) for column in _AS_TYPICAL} | {
        "unit_mw": min(unit_mw, suitable),
        "variable_cost_per_mwh": round(running, 2),
        "capital_cost_per_kw": capital,
        "life_years": life,
    }
    row = {"name": name, "fuel": fuel, "kind": usual.kind, "renewable": usual.renewable}
    row |= figures | {"max_units_per_stage": _UNITS_PER_STAGE}
    return row, [column for column, value in figures.items() if value]
