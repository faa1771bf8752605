"""A year of one new area under a CO₂ cap as PyPSA's linear model: every hour, in divided units.

Runs in PyPSA's own environment; see pypsa_runs.py.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import pandas as pd
import pypsa


def network_of(case: dict[str, Any]) -> pypsa.Network:
    network, load = pypsa.Network(), pd.Series(case["load"])
    network.set_snapshots(load.index)
    network.add("Bus", "grid")
    network.add("Load", "demand", bus="grid", p_set=load)
    shedding = {"p_nom": load.max(), "marginal_cost": case["unserved_cost_per_mwh"]}
    network.add("Generator", "unserved", bus="grid", **shedding)
    for plant, price in zip(case["candidates"], case["unit_prices"], strict=True):
        name = plant["name"]
        network.add("Carrier", name, co2_emissions=plant["co2_t_per_mwh"])
        shared = {
            "bus": "grid",
            "carrier": name,
            "p_nom_extendable": True,
            "p_nom_max": plant["unit_mw"] * plant["max_units_per_stage"],
            "capital_cost": price / plant["unit_mw"] + 1000 * plant["fixed_cost_per_kw_year"],
            "marginal_cost": plant["variable_cost_per_mwh"],
        }
        if plant["kind"] == "storage":
            size = {"max_hours": plant["storage_hours"], "cyclic_state_of_charge": True}
            efficiency = plant["efficiency_pct"] / 100
            network.add("StorageUnit", name, efficiency_store=efficiency, **size, **shared)
        else:
            available = pd.Series(case["profiles"][plant["profile"]]) if plant["profile"] else 1.0
            network.add("Generator", name, p_max_pu=available, **shared)
    cap = {"carrier_attribute": "co2_emissions", "sense": "<=", "constant": case["co2_cap_t"]}
    network.add("GlobalConstraint", "cap", **cap)
    return network


def solve(case: dict[str, Any]) -> dict[str, Any]:
    start = time.perf_counter()
    network = network_of(case)
    status = network.optimize(solver_name="highs")
    assert status == ("ok", "optimal"), status
    return {"cost": network.objective, "seconds": time.perf_counter() - start}


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    target.write_text(json.dumps(solve(json.loads(source.read_text()))))
