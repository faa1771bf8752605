"""A thermal case with flat load as PyPSA's integer model: derated units, and no LOLP limit.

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
    years, weights = case["years"], case["operating_weights"]
    network = pypsa.Network()
    network.set_snapshots(pd.MultiIndex.from_product([years, [0]]))
    network.investment_periods = years
    network.investment_period_weightings["objective"] = weights
    network.snapshot_weightings.loc[:, :] = 8760.0
    network.add("Bus", "grid")
    network.add("Load", "demand", bus="grid", p_set=pd.Series(case["peaks"], network.snapshots))
    shedding = {"p_nom": max(case["peaks"]), "marginal_cost": case["unserved_cost_per_mwh"]}
    network.add("Generator", "unserved", bus="grid", **shedding)

    def add(name: str, plant: dict[str, Any], **more: Any) -> None:
        running = {"marginal_cost": plant["variable_cost_per_mwh"], "carrier": plant["fuel"]}
        derated = 1 - plant["outage_pct"] / 100
        network.add("Generator", name, bus="grid", p_max_pu=derated, **running, **more)

    for plant in case["existing"]:
        add(plant["name"], plant, p_nom=plant["units"] * plant["unit_mw"])
    for stage, year in enumerate(years):
        for plant, price in zip(case["candidates"], case["unit_prices"][stage], strict=True):
            yearly = price / plant["unit_mw"] / sum(weights[stage:])
            add(
                f"{plant['name']} {year}",
                plant,
                build_year=year,
                lifetime=1000,
                p_nom_extendable=True,
                p_nom_mod=plant["unit_mw"],
                p_nom_max=plant["unit_mw"] * plant["max_units_per_stage"],
                capital_cost=yearly + 1000 * plant["fixed_cost_per_kw_year"],
            )
    return network


def add_limits(network: pypsa.Network, case: dict[str, Any]) -> None:
    """The reserve band and the fuel mix."""
    model, built = network.model, network.model["Generator-p_nom"]

    def capacity(year: int, share: float = 0, fuel: str | None = None) -> Any:
        """Of a fuel, or of all, less that share of all."""

        def weight(plant: dict[str, Any]) -> float:
            return (fuel in (None, plant["fuel"])) - share

        new = {
            f"{p['name']} {y}": weight(p)
            for p in case["candidates"]
            for y in case["years"]
            if y <= year
        }
        weights = pd.Series(new).rename_axis(built.dims[0])
        old = sum(weight(p) * p["units"] * p["unit_mw"] for p in case["existing"])
        return (built.loc[list(new)] * weights).sum() + old

    for year, peak in zip(case["years"], case["peaks"], strict=True):
        model.add_constraints(capacity(year) >= peak * (1 + case["reserve_min_pct"] / 100))
        model.add_constraints(capacity(year) <= peak * (1 + case["reserve_max_pct"] / 100))
        for fuel in case["fuels"]:
            if fuel["min_share_pct"]:
                model.add_constraints(
                    capacity(year, fuel["min_share_pct"] / 100, fuel["name"]) >= 0
                )
            if fuel["max_share_pct"]:
                model.add_constraints(
                    capacity(year, fuel["max_share_pct"] / 100, fuel["name"]) <= 0
                )


def solve(case: dict[str, Any]) -> dict[str, Any]:
    start = time.perf_counter()
    network = network_of(case)
    network.optimize.create_model(multi_investment_periods=True)
    add_limits(network, case)
    solving = time.perf_counter()
    status = network.optimize.solve_model(solver_name="highs")
    assert status == ("ok", "optimal"), status
    end, built = time.perf_counter(), network.generators.p_nom_opt
    plan = [
        [round(built[f"{plant['name']} {year}"] / plant["unit_mw"]) for plant in case["candidates"]]
        for year in case["years"]
    ]
    return {"plan": plan, "seconds": end - start, "solver_seconds": end - solving}


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    target.write_text(json.dumps(solve(json.loads(source.read_text()))))
