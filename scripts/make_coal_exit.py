"""Writes the example data/coal-exit: python -m scripts.make_coal_exit

Everything here is invented. It is the first case that a new user sees, so it is small enough to be
proven at once, and has no hydro or storage, whose kernels would have to be compiled first.
"""

from dataclasses import replace
from pathlib import Path

import gep
from gep.case import Case
from scripts.make_profiles import PLACES, profiles

FOLDER = Path(__file__).resolve().parents[1] / "data" / "coal-exit"
PLACE = replace(PLACES["national"], seed=2026, latitude=38, wind_speed=7.4)
YEARS, PEAK_MW, GROWTH = range(2029, 2042, 3), 2400, 1.022

_PLANT = (
    *("name", "fuel", "unit_mw", "outage_pct", "variable_cost_per_mwh", "fixed_cost_per_kw_year"),
    *("heat_rate_gj_per_mwh", "co2_t_per_mwh"),
)
# The figures of _PLANT, then units and the year of retirement.
EXISTING = [
    ("Harbour coal", "Coal", 200, 9, 4, 55, 10.6, 1.00, 3, 2032),
    ("Valley coal", "Coal", 300, 7, 4, 48, 9.6, 0.91, 2, 2038),
    ("Estuary combined cycle", "Gas", 300, 5, 3, 24, 7.2, 0.40, 4, None),
    ("City gas turbines", "Gas", 100, 5, 5, 14, 10.8, 0.61, 5, None),
    ("Ridge wind", "Wind", 100, 0, 0, 40, 0, 0, 3, None),
    ("Plains solar", "Solar", 100, 0, 0, 17, 0, 0, 3, None),
]
# The figures of _PLANT, then the most units in a stage, capital cost and life.
CANDIDATES = [
    ("Combined cycle", "Gas", 300, 4, 3, 24, 6.4, 0.36, 2, 1300, 30),
    ("Gas turbine", "Gas", 150, 4, 5, 13, 9.7, 0.54, 4, 850, 25),
    ("Wind farm", "Wind", 400, 0, 0, 40, 0, 0, 2, 1550, 25),
    ("Solar farm", "Solar", 400, 0, 0, 16, 0, 0, 2, 850, 30),
]
WEATHER = {
    "Wind": {"profile": "wind", "capacity_credit_pct": 10},
    "Solar": {"profile": "solar", "capacity_factor_pct": 24, "capacity_credit_pct": 10},
}


def _plants(rows: list, *own: str) -> list[dict]:
    plants = [dict(zip((*_PLANT, *own), row, strict=True)) for row in rows]
    for plant in plants:
        if plant["fuel"] in WEATHER:
            plant |= {"kind": "variable", **WEATHER[plant["fuel"]]}
    return plants


def made() -> Case:
    settings = {"name": "Leaving coal", "base_year": YEARS[0], "last_stage_years": YEARS.step}
    settings |= {"discount_rate_pct": 7, "lole_max_hours": 3, "unserved_cost_per_mwh": 8000}
    demand = [
        {
            "year": year,
            "peak_mw": round(PEAK_MW * GROWTH ** (year - YEARS[0]), -1),
            "co2_price_per_t": 20 + 10 * stage,
        }
        for stage, year in enumerate(YEARS)
    ]
    cheaper = {"Wind farm": 1400, "Solar farm": 620}
    return gep.build_case(
        {
            "settings": settings | {"load_shape": "hourly"},
            "demand": demand,
            "existing": _plants(EXISTING, "units", "retire_year"),
            "candidates": _plants(
                CANDIDATES, "max_units_per_stage", "capital_cost_per_kw", "life_years"
            ),
            "fuels": [{"name": "Coal", "price_per_gj": 3.5}, {"name": "Gas", "price_per_gj": 8}],
            "trends": [
                {"name": name, "column": "capital_cost_per_kw", "year": YEARS[-1], "value": value}
                for name, value in cheaper.items()
            ],
            "profiles": {name: hours.to_numpy() for name, hours in profiles(PLACE).items()},
        }
    )


if __name__ == "__main__":
    gep.save_case(made(), FOLDER)
    print(f"Wrote {FOLDER}")
