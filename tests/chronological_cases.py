"""A small chronological case that has some of everything, and is solved in a moment.

Its profiles hold for hours at a time, and the dispatch takes a run of equal hours as one step.
"""

import numpy as np

import gep

_PLANT = {"outage_pct": 0, "variable_cost_per_mwh": 0, "fixed_cost_per_kw_year": 10}
_NEW = _PLANT | {"life_years": 25}


def blocks(values, hours=8736):
    """A year in which each value lasts as long as the others."""
    return np.repeat(values, hours // len(values))


def small_tables(stages=2):
    """Two areas and a line, a reservoir, a store, an export, a CO₂ cap and two weather years."""
    season = np.cos(np.linspace(0, 2 * np.pi, 26, endpoint=False)).repeat(8)
    spell = np.tile([0.7, 0.75, 0.9, 0.95, 0.85, 1, 0.9, 0.75], 26)
    wind = (0.35 + 0.1 * season + 0.3 * np.sin(np.arange(208) * 2.3)).clip(0, 1)
    gas = {"fuel": "Gas", "unit_mw": 50, "outage_pct": 5, "co2_t_per_mwh": 0.5}
    line = {"fuel": "Line", "kind": "line", "area": "Hills", "to_area": "City", "loss_pct": 2}
    return {
        "settings": {
            "name": "Hills and city",
            "base_year": 2030,
            "last_stage_years": 5,
            "discount_rate_pct": 5,
            "unserved_cost_per_mwh": 3000,
            "lole_max_hours": 12,
            "load_shape": "hourly",
            "operation": "chronological",
            "outage_samples": 40,
        },
        "demand": [
            {"year": 2030, "peak_mw": 400, "co2_cap_kt": 800},
            {"year": 2035, "peak_mw": 470, "co2_cap_kt": 650},
        ][:stages],
        "areas": [{"name": "City", "share_pct": 80}, {"name": "Hills", "share_pct": 20}],
        "existing": [
            _PLANT
            | gas
            | {"name": "Old gas", "area": "City", "units": 5, "variable_cost_per_mwh": 70},
            _PLANT | line | {"name": "Old line", "units": 1, "unit_mw": 80},
            _PLANT
            | {"name": "Dam", "fuel": "Water", "kind": "hydro", "area": "Hills", "units": 1}
            | {"unit_mw": 150, "profile": "river", "storage_hours": 800},
            _PLANT
            | {"name": "Abroad", "fuel": "Export", "kind": "export", "area": "Hills", "units": 1}
            | {"unit_mw": 30, "variable_cost_per_mwh": 25},
        ],
        "candidates": [
            _NEW
            | gas
            | {"name": "New gas", "area": "City", "max_units_per_stage": 4}
            | {"variable_cost_per_mwh": 60, "capital_cost_per_kw": 900},
            _NEW
            | {"name": "Wind", "fuel": "Wind", "kind": "variable", "area": "Hills", "unit_mw": 100}
            | {"profile": "wind", "max_units_per_stage": 3, "capital_cost_per_kw": 1900},
            _NEW
            | {"name": "Store", "fuel": "Storage", "kind": "storage", "area": "City", "unit_mw": 40}
            | {"storage_hours": 60, "efficiency_pct": 70}
            | {"max_units_per_stage": 1, "capital_cost_per_kw": 1200},
            _NEW
            | line
            | {"name": "New line", "unit_mw": 100, "max_units_per_stage": 1}
            | {"capital_cost_per_kw": 400},
        ],
        "profiles": {
            "weather_year": np.repeat(["wet", "dry"], 8736),
            "load": np.tile(blocks(spell * (0.9 + 0.1 * season)), 2),
            "wind": np.append(blocks(wind), blocks(wind[::-1])),
            "river": np.append(blocks(0.6 - 0.35 * season), blocks(0.35 - 0.2 * season)),
        },
    }


def small_case(stages=2):
    return gep.build_case(small_tables(stages))
