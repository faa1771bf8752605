"""Cases small enough to work out on paper: whatever is not given is free and never fails."""

import numpy as np

import gep


def plant(name, unit_mw, **cells):
    free = {"outage_pct": 0, "variable_cost_per_mwh": 0, "fixed_cost_per_kw_year": 0}
    return {"name": name, "fuel": name, "unit_mw": unit_mw} | free | cells


def store(unit_mw, hours, efficiency_pct, **cells):
    sizes = {"storage_hours": hours, "efficiency_pct": efficiency_pct, "capacity_credit_pct": 100}
    return plant("Store", unit_mw, kind="storage", **sizes, **cells)


def every_day(*spells, days=365):
    """A year of equal days, from (hours, value) pairs."""
    hours, values = zip(*spells, strict=True)
    return np.tile(np.repeat(values, hours), days)


def small_case(existing=(), candidates=(), years=(2030,), demand=None, tables=None, **settings):
    """A peak of 100 MW, flat unless `tables` has profiles, and no discounting."""
    tables, new = (
        tables or {},
        {"max_units_per_stage": 9, "capital_cost_per_kw": 0, "life_years": 30},
    )
    usual = {
        "base_year": 2030,
        "last_stage_years": 1,
        "discount_rate_pct": 0,
        "unserved_cost_per_mwh": 0,
        "load_shape": "hourly" if "profiles" in tables else "flat",
    }
    return gep.build_case(
        {
            "settings": usual | settings,
            "demand": [{"year": year, "peak_mw": 100} | (demand or {}) for year in years],
            "existing": [{"units": 1} | row for row in existing],
            "candidates": [new | row for row in candidates],
            **tables,
        }
    )


def one_year(*existing, profiles=None, demand=None, **settings):
    tables = {"profiles": profiles} if profiles else None
    return gep.evaluate(small_case(existing, demand=demand, tables=tables, **settings)).stages[0]
