"""A small hourly case with every table, as plain data to spoil."""

import numpy as np
import pytest

from gep.case import InputError, build_case

_COSTS = {"outage_pct": 5, "variable_cost_per_mwh": 20, "fixed_cost_per_kw_year": 30}
_NEW = _COSTS | {"max_units_per_stage": 3, "capital_cost_per_kw": 1000, "life_years": 20}


def tables():
    day = np.r_[np.full(12, 50.0), np.full(12, 100.0)]
    return {
        "settings": {
            "base_year": 2025,
            "last_stage_years": 5,
            "discount_rate_pct": 10,
            "unserved_cost_per_mwh": 3000,
            "load_shape": "hourly",
        },
        "demand": [{"year": 2030, "peak_mw": 1000}, {"year": 2040, "peak_mw": 2000}],
        "existing": [
            {"name": "Old", "fuel": "Coal", "units": 4, "unit_mw": 200} | _COSTS,
            {"name": "Bay", "fuel": "Gas", "units": 2, "unit_mw": 100} | _COSTS,
        ],
        "candidates": [
            {"name": "Turbine", "fuel": "Gas", "unit_mw": 100, "heat_rate_gj_per_mwh": 10} | _NEW,
            {"name": "Sun", "fuel": "Solar", "unit_mw": 50, "kind": "variable", "profile": "sun"}
            | _NEW,
        ],
        "fuels": [{"name": "Gas", "price_per_gj": 6}],
        "trends": [
            {"name": "Gas", "column": "price_per_gj", "year": 2035, "value": 8},
            {"name": "Sun", "column": "capital_cost_per_kw", "year": 2035, "value": 600},
        ],
        "profiles": {"load": np.tile(day, 365), "sun": np.tile(day / 100 - 0.5, 365)},
    }


def changed(table, row=1, base=None, **cells):
    """The tables with new cells in a row, counted from 1."""
    result = base or tables()
    (result[table] if table in ("settings", "profiles") else result[table][row - 1]).update(cells)
    return result


def problems(spoilt):
    with pytest.raises(InputError) as caught:
        build_case(spoilt)
    return caught.value.problems
