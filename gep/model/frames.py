"""A costed plan as tidy tables, for notebooks and scripts."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from gep.model.evaluation import Evaluation

_STAGES = (
    *("year", "length_years", "peak_mw", "demand_mwh", "capacity_mw", "firm_mw", "reserve_pct"),
    *("lolp", "lole_hours", "eens_mwh", "co2_t", "renewable_pct"),
)
_BUILDS = {"year": int, "plant": str, "fuel": str, "units": int, "added_mw": float}
_ENERGY = {"year": int, "plant": str, "fuel": str, "kind": str} | dict.fromkeys(
    ("installed_mw", "energy_mwh", "generated_mwh", "curtailed_mwh"), float
)
_COSTS = {"year": int, "component": str, "present_value": float}


def frames_of(plan: Evaluation) -> dict[str, pd.DataFrame]:
    """See `Evaluation.to_frames`."""
    plants = {plant.name: plant for plant in plan.plants}
    stages = [
        {name: getattr(stage, name) for name in _STAGES} | {"total_cost": stage.costs.total}
        for stage in plan.stages
    ]
    builds = [
        (stage.year, name, plants[name].fuel, units, units * plants[name].unit_mw)
        for stage in plan.stages
        for name, units in stage.builds.items()
    ]
    energy = [
        (
            *(stage.year, name, plant.fuel, plant.kind, stage.installed_mw[name]),
            *(stage.energy_mwh[name], stage.generated_mwh[name], stage.curtailed_mwh.get(name, 0)),
        )
        for stage in plan.stages
        for name, plant in plants.items()
    ]
    components = plan.cost_components
    costs = [
        (stage.year, component, 0 - value if component in ("salvage", "exports") else value)
        for stage in plan.stages
        for component, value in asdict(stage.costs).items()
        if component in components
    ]
    frames = {
        "stages": pd.DataFrame(stages),
        "builds": pd.DataFrame(builds, columns=list(_BUILDS)).astype(_BUILDS),
        "energy": pd.DataFrame(energy, columns=list(_ENERGY)).astype(_ENERGY),
        "costs": pd.DataFrame(costs, columns=list(_COSTS)).astype(_COSTS),
    }
    if closed := [
        (stage.year, name, plants[name].fuel, units, units * plants[name].unit_mw)
        for stage in plan.stages
        for name, units in stage.retirements.items()
    ]:
        columns = ["year", "plant", "fuel", "units", "closed_mw"]
        frames["retirements"] = pd.DataFrame(closed, columns=columns)
    return frames
