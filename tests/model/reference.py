"""The planning model a second time: plain, slow, and sharing no code with gep.model.

It was written from the model's rules alone. It lists outage states and finds levels by bisection.
"""

import math
from collections import Counter
from functools import cmp_to_key

import numpy as np

FORECAST_WEIGHTS = {-3: 0.006, -2: 0.061, -1: 0.242, 0: 0.382, 1: 0.242, 2: 0.061, 3: 0.006}
TOLERANCE = 1e-9


def evaluate(case, plan):
    """`costs`, `total_cost`, the figures of `stages`, and the (year, limit) pairs `broken`."""
    tables = case.tables()
    settings, demand = tables["settings"], tables["demand"]
    growth, base = 1 + settings["discount_rate_pct"] / 100, settings["base_year"]
    starts = [stage["year"] for stage in demand]
    end = starts[-1] + settings["last_stage_years"]
    timing = -0.5 if settings["accounting"] == "benchmark" else 0.5
    costs, stages, broken = Counter(investment=0, salvage=0), [], set()
    for index, (stage, until) in enumerate(zip(demand, [*starts[1:], end], strict=True)):
        year, built = stage["year"], np.sum(plan[: index + 1], axis=0, dtype=int)
        plants = fleet(tables, year, built)
        figures = one_year(tables, stage, plants)
        stages.append(figures)
        for calendar_year in range(year, until):
            for part, cost in figures["costs"].items():
                costs[part] += cost * growth ** -(calendar_year - base + timing)
        for candidate, new, total in zip(tables["candidates"], plan[index], built, strict=True):
            investment, salvage = _capital(tables, candidate, year, end)
            costs.update(investment=new * investment, salvage=new * salvage)
            broken |= {(year, limit) for limit in _overbuilt(tables, candidate, year, new, total)}
        broken |= {(year, limit) for limit in _broken(tables, stage, plants, figures)}
    total = sum(costs.values()) - 2 * costs["salvage"]
    return {"total_cost": total, "costs": dict(costs), "stages": stages, "broken": broken}


def fleet(tables, year, built):
    def units(plant):
        serves = (plant["first_year"] or 0) <= year < (plant["retire_year"] or math.inf)
        return plant["units"] if serves else 0

    old = [plant | {"units": units(plant)} for plant in tables["existing"]]
    return old + [p | {"units": int(n)} for p, n in zip(tables["candidates"], built, strict=True)]


def one_year(tables, stage, plants):
    settings, year, load = tables["settings"], stage["year"], hourly_load(tables, stage)
    spread = settings["load_uncertainty_pct"] / 100
    energy, generated, curtailed, lole, eens = Counter(), Counter(), Counter(), 0, 0
    for step, weight in FORECAST_WEIGHTS.items() if spread else [(0, 1)]:
        left, outputs, spilt = net_load(tables, plants, load * (1 + step * spread))
        served, short_hours, unserved = _thermal(tables, merit_order(tables, stage, plants), left)
        lole, eens = lole + weight * short_hours, eens + weight * unserved
        for name, output in (outputs | served).items():
            energy[name] += weight * np.sum(output)
            generated[name] += weight * np.sum(np.maximum(output, 0))
            curtailed[name] += weight * spilt.get(name, 0)
    co2 = sum(p["co2_t_per_mwh"] * generated[p["name"]] for p in plants)
    fossil = sum(energy[p["name"]] for p in plants if p["kind"] == "thermal" and not p["renewable"])
    firm = sum(_megawatts(plant) * _credit(tables, plant, load) for plant in plants)
    delivered = load.sum() - eens
    return {
        "capacity_mw": sum(map(_megawatts, plants)),
        "reserve_pct": 100 * (firm / stage["peak_mw"] - 1),
        "demand_mwh": load.sum(),
        "lole_hours": lole,
        "lolp": lole / len(load),
        "eens_mwh": eens,
        "co2_t": co2,
        "renewable_pct": max(100 * (1 - fossil / delivered), 0) if delivered > 1e-6 else None,
        "energy_mwh": dict(energy),
        "generated_mwh": dict(generated),
        "curtailed_mwh": dict(curtailed),
        "costs": {
            "fixed": sum(
                1000 * _megawatts(p) * _trended(tables, p, "fixed_cost_per_kw_year", year)
                for p in plants
            ),
            "variable": sum(running_cost(tables, p, year) * generated[p["name"]] for p in plants),
            "carbon": co2 * stage["co2_price_per_t"],
            "unserved": eens * settings["unserved_cost_per_mwh"],
        },
    }


def hourly_load(tables, stage):
    settings, peak = tables["settings"], stage["peak_mw"]
    if settings["load_shape"] == "hourly":
        load = peak * tables["profiles"]["load"] / tables["profiles"]["load"].max()
    elif settings["load_shape"] == "linear":
        load = peak * (1 - (1 - settings["base_load_pct"] / 100) * np.arange(8760) / 8759)
    else:
        load = np.full(8760, float(peak))
    if stage["energy_gwh"] is None:
        return load
    factor = (peak * len(load) - 1000 * stage["energy_gwh"]) / (peak - load).sum()
    return peak - factor * (peak - load)


def net_load(tables, plants, load):
    """The load left for thermal units, the others' hourly output, and the energy curtailed."""
    outputs = {}
    for kind, rule in (("variable", _variable), ("hydro", _hydro), ("storage", _storage)):
        for plant in plants:
            if plant["kind"] == kind:
                outputs[plant["name"]] = rule(tables, plant, load)
                load = load - outputs[plant["name"]]
    variable = [plant["name"] for plant in plants if plant["kind"] == "variable"]
    offered, curtailed = sum(outputs[name] for name in variable), {}
    for name in variable:
        lost = np.maximum(-load, 0) * outputs[name] / np.where(offered > 0, offered, 1)
        outputs[name], curtailed[name] = outputs[name] - lost, lost.sum()
    return np.maximum(load, 0), outputs, curtailed


def merit_order(tables, stage, plants):
    def price(plant):
        carbon = plant["co2_t_per_mwh"] * stage["co2_price_per_t"]
        return running_cost(tables, plant, stage["year"]) + carbon

    def compare(one, other):
        difference = price(one) - price(other)
        return 0 if abs(difference) <= TOLERANCE else difference

    return sorted((p for p in plants if p["kind"] == "thermal"), key=cmp_to_key(compare))


def running_cost(tables, plant, year):
    unlisted = {"name": plant["fuel"], "price_per_gj": 0}
    fuel = next((fuel for fuel in tables["fuels"] if fuel["name"] == plant["fuel"]), unlisted)
    burnt = plant["heat_rate_gj_per_mwh"] * _trended(tables, fuel, "price_per_gj", year)
    return _trended(tables, plant, "variable_cost_per_mwh", year) + burnt


def pooled_power(plant):
    return _megawatts(plant) * (1 - plant["outage_pct"] / 100)


def output_per_mw(tables, plant, hours):
    factor = plant["capacity_factor_pct"]
    if plant["profile"] is None:
        return np.full(hours, factor / 100)
    profile = tables["profiles"][plant["profile"]]
    return profile if factor is None else np.minimum(profile * factor / 100 / profile.mean(), 1)


def _megawatts(plant):
    return plant["units"] * plant["unit_mw"]


def _lowest(holds, low, high):
    """The lowest level from `low` to `high` at which `holds`, which it does from there up."""
    for _ in range(60):
        middle = (low + high) / 2
        fits = holds(middle)
        low, high = np.where(fits, low, middle), np.where(fits, middle, high)
    return high


def _variable(tables, plant, load):
    return pooled_power(plant) * output_per_mw(tables, plant, len(load))


def _hydro(tables, plant, load):
    hours, inflow = len(load), _variable(tables, plant, load)
    block = 12 * (np.arange(hours) // 24) // (hours // 24)
    if tables["settings"]["load_shape"] != "hourly":
        block[:] = 0

    def output(levels):
        return np.clip(load - levels[block], 0, pooled_power(plant))

    def has_water(levels):
        return np.bincount(block, output(levels) - inflow, 12) <= 1e-9

    return output(_lowest(has_water, np.zeros(12), np.full(12, max(load.max(), 0))))


def _storage(tables, plant, load):
    days, power, efficiency = (
        load.reshape(-1, 24),
        pooled_power(plant),
        plant["efficiency_pct"] / 100,
    )

    def discharge(level):
        return np.clip(days - level[:, None], 0, power)

    def charge(level):
        return np.clip(level[:, None] - days, 0, power)

    def can_shave_to(level):
        # Charging up to the discharge level is the most that the store may take in.
        most = np.minimum(plant["storage_hours"] * power, efficiency * charge(level).sum(axis=1))
        return discharge(level).sum(axis=1) <= most + 1e-12

    top = _lowest(can_shave_to, np.zeros(len(days)), np.maximum(days.max(axis=1), 0))
    needed = discharge(top).sum(axis=1) / efficiency
    floor = np.minimum(days.min(axis=1), top)
    bottom = _lowest(lambda level: charge(level).sum(axis=1) >= needed - 1e-11, floor, top)
    return (discharge(top) - charge(bottom)).ravel()


def _thermal(tables, merit, load):
    """Energy by plant, LOLE and EENS."""
    states, served = {0.0: 1.0}, {}  # the chance of each available capacity
    unserved = load.sum()
    for plant in merit:
        out = plant["outage_pct"] / 100
        for _ in range(plant["units"]):
            before, states = states, Counter()
            for capacity, chance in before.items():
                states[capacity] += chance * out
                states[round(capacity + plant["unit_mw"], 7)] += chance * (1 - out)
        left = sum(chance * np.maximum(load - mw, 0).sum() for mw, chance in states.items())
        served[plant["name"]], unserved = unserved - left, left
    tie, load = 0.5 * (tables["settings"]["accounting"] == "benchmark"), load.round(7)
    lole = sum(p * ((mw < load).sum() + tie * (mw == load).sum()) for mw, p in states.items())
    return served, lole, unserved


def _credit(tables, plant, load):
    if plant["capacity_credit_pct"] is not None:
        return plant["capacity_credit_pct"] / 100
    if plant["kind"] == "thermal":
        return 1
    highest = np.argsort(-load, kind="stable")[:88]
    return (1 - plant["outage_pct"] / 100) * output_per_mw(tables, plant, len(load))[highest].mean()


def _trended(tables, row, column, year):
    trend = [t for t in tables["trends"] if (t["name"], t["column"]) == (row["name"], column)]
    since, value = tables["settings"]["base_year"], row[column]
    for point in sorted(trend, key=lambda point: point["year"]):
        if year < point["year"]:
            if column.endswith("units_per_stage") or year <= since:
                return value
            return value + (point["value"] - value) * (year - since) / (point["year"] - since)
        since, value = point["year"], point["value"]
    return value


def _capital(tables, candidate, year, end):
    """The present value of one unit's investment and salvage."""
    settings, life = tables["settings"], candidate["life_years"]
    growth, base = 1 + settings["discount_rate_pct"] / 100, settings["base_year"]

    def price(year):
        return (
            1000 * candidate["unit_mw"] * _trended(tables, candidate, "capital_cost_per_kw", year)
        )

    if settings["accounting"] == "benchmark":
        salvage = price(year) * candidate["salvage_pct"] / 100 * growth ** -(end - year)
        return price(year) * growth ** -(year - base), salvage
    builds = range(year, end, life)
    age = end - builds[-1]
    used = age / life if growth == 1 else (growth**age - 1) / (growth**life - 1)
    investment = sum(price(built) * growth ** -(built - base) for built in builds)
    return investment, price(builds[-1]) * (1 - used) * growth ** -(end - base)


def _overbuilt(tables, candidate, year, new, total):
    if year < (candidate["first_year"] or 0):
        if new:
            yield "first_year"
    elif new < _trended(tables, candidate, "min_units_per_stage", year):
        yield "min_units_per_stage"
    elif new > _trended(tables, candidate, "max_units_per_stage", year):
        yield "max_units_per_stage"
    if candidate["max_units_total"] is not None and total > candidate["max_units_total"]:
        yield "max_units_total"


def _broken(tables, stage, plants, figures):
    in_points = [
        (tables["settings"], "reserve_min_pct", figures["reserve_pct"]),
        (tables["settings"], "reserve_max_pct", figures["reserve_pct"]),
        (stage, "renewable_min_pct", figures["renewable_pct"] or 0),
    ]
    for fuel in tables["fuels"]:
        installed = sum(_megawatts(plant) for plant in plants if plant["fuel"] == fuel["name"])
        share = 100 * installed / (figures["capacity_mw"] or 1)
        in_points += [(fuel, "min_share_pct", share), (fuel, "max_share_pct", share)]
    for row, limit, value in in_points:
        if row[limit] is not None:
            excess = row[limit] - value if "min" in limit else value - row[limit]
            if excess > TOLERANCE:
                yield limit
    for row, limit, value in (
        (tables["settings"], "lolp_max_pct", 100 * figures["lolp"]),
        (tables["settings"], "lole_max_hours", figures["lole_hours"]),
        (tables["settings"], "eens_max_pct", 100 * figures["eens_mwh"] / figures["demand_mwh"]),
        (stage, "co2_cap_kt", round(figures["co2_t"], 9) / 1000),  # noise would break a cap of 0
    ):
        if row[limit] is not None and value > row[limit] * (1 + TOLERANCE):
            yield limit
