"""How a chronological solve grows with stages, weather years, areas and candidates."""

from functools import partial
from typing import Any

import numpy as np

import gep
from benchmarks.hourly_solves import timed_solve
from benchmarks.measuring import alone, print_table

# Stages, weather years, areas and candidates.
_SIZES = ((1, 1, 1, 6), (10, 1, 1, 6), (1, 10, 1, 6), (1, 30, 1, 6), (1, 1, 10, 40), (1, 1, 3, 300))


def main() -> None:
    header = ["Stages", "Weather years", "Areas", "Candidates"]
    print_table(
        [*header, "First plan", "Final gap", "Time in all", "Peak memory"], map(_row, _SIZES)
    )


def _row(size: tuple[int, int, int, int]) -> list[str]:
    run = alone(timed_solve, partial(sized, *size), 1, 90)
    return [*map(str, size), run.first_plan, run.gap, f"{run.result.seconds:.1f} s", run.memory]


def sized(stages: int, years: int, areas: int, candidates: int) -> gep.Case:
    """Areas in a chain, each with old gas plants, and turbines, a battery and sites for wind and
    solar to choose from. The profiles are the national example's, moved by whole days."""
    random, given = np.random.default_rng(0), gep.load_case("national").tables()["profiles"]
    names = [f"Area {number}" for number in range(areas)]
    profiles = {"weather_year": np.arange(years).repeat(len(given["load"]))}

    def profile(name: str, like: str) -> str:
        days = random.integers(-12, 13, years)
        profiles[name] = np.concatenate([np.roll(given[like], 24 * day) for day in days])
        return name

    plant: dict[str, Any] = {
        "outage_pct": 0,
        "variable_cost_per_mwh": 0,
        "fixed_cost_per_kw_year": 20,
    }
    gas = plant | {"fuel": "Gas", "unit_mw": 100, "outage_pct": 5, "co2_t_per_mwh": 0.45}
    line = plant | {"fuel": "Line", "kind": "line", "unit_mw": 300, "loss_pct": 2, "units": 1}
    new: dict[str, Any] = {"max_units_per_stage": 30, "life_years": 25, "unit_mw": 100}
    existing: list[dict[str, Any]] = []
    built: list[dict[str, Any]] = []
    for number, area in enumerate(names):
        running = {"area": area, "variable_cost_per_mwh": random.uniform(50, 70)}
        existing.append(gas | running | {"name": f"Old {area}", "units": 18})
        if number:
            existing.append(
                line | {"name": f"To {area}", "area": names[number - 1], "to_area": area}
            )
        turbine = {"name": f"Turbine {area}", "variable_cost_per_mwh": 90, "area": area}
        store: dict[str, Any] = {
            "name": f"Battery {area}",
            "fuel": "Storage",
            "kind": "storage",
            "area": area,
        }
        store |= {"storage_hours": 4, "efficiency_pct": 86}
        built += [
            each | new | {"capital_cost_per_kw": 850} for each in (gas | turbine, plant | store)
        ]
    for site in range(candidates - len(built)):
        fuel, price = (("wind", 1400), ("solar", 800))[site // areas % 2]
        own = {
            "name": f"Site {site}",
            "fuel": fuel,
            "kind": "variable",
            "area": names[site % areas],
        }
        own |= {"profile": profile(f"Site {site}", fuel)}
        built.append(plant | new | own | {"capital_cost_per_kw": price * random.uniform(0.9, 1.2)})
    peaks = 2000 * areas * 1.02 ** np.arange(stages)
    settings: dict[str, Any] = {"base_year": 2030, "last_stage_years": 1, "discount_rate_pct": 6}
    settings |= {"unserved_cost_per_mwh": 5000, "lole_max_hours": 8, "load_shape": "hourly"}
    return gep.build_case(
        {
            "settings": settings | {"operation": "chronological"},
            "demand": [
                {"year": 2030 + stage, "peak_mw": peak, "co2_cap_kt": 1200 * areas}
                for stage, peak in enumerate(peaks)
            ],
            "areas": [
                {"name": area, "share_pct": 1, "profile": profile(f"load {area}", "load")}
                for area in names
            ],
            "existing": existing,
            "candidates": built,
            "profiles": profiles,
        }
    )
