"""Seeded small cases that use every feature of the model, and brute force over their plans."""

import itertools
import math

import numpy as np

import gep

FUELS = ("Coal", "Gas", "Oil")
_OTHER_KINDS = ("variable", "hydro", "storage")


def random_case(seed, most_plans=150):
    """A case with at most `most_plans` plans. About nine in ten have a feasible one.

    The limits are drawn close round one random plan, so that they usually bind.
    """
    rng = np.random.default_rng(seed)
    settings = _settings(rng)
    hourly = settings["load_shape"] == "hourly"
    years = (settings["base_year"] + rng.integers(-2, 4) + rng.integers(1, 6, 3).cumsum()).tolist()
    years = years[: _pick(rng, 1, 2, 2, 3, 3)]
    step = _pick(rng, 1, 5, 10)  # the common divisor of unit sizes
    tables = {
        "settings": settings,
        "profiles": _profiles(rng) if hourly else {},
        "existing": _existing(rng, years, hourly, step),
        "candidates": _candidates(rng, years, hourly, step),
        "fuels": [{"name": fuel, "price_per_gj": rng.uniform(1, 9)} for fuel in FUELS],
    }
    tables["demand"] = _demand(rng, years, tables)
    tables["trends"] = _trends(rng, tables)
    case = _within(most_plans, tables)
    return _with_limits(rng, case, gep.evaluate(case, _pick(rng, *every_plan(case))))


def deciding_case(seed, most_plans=400):
    """A case that mixes closures, budgets, construction times, sites, requirements and targets."""
    rng = np.random.default_rng([seed, 2])
    settings = _settings(rng)
    hourly = settings["load_shape"] == "hourly" and rng.random() < 0.4
    if settings["load_shape"] == "hourly" and not hourly:
        settings["load_shape"] = "linear"
    years = (settings["base_year"] + rng.integers(0, 3) + rng.integers(1, 6, 3).cumsum()).tolist()
    years, step = years[: _pick(rng, 1, 2, 2, 2, 3)], _pick(rng, 1, 5, 10)
    tables = {
        "settings": settings,
        "profiles": _profiles(rng) if hourly else {},
        "existing": _existing(rng, years, hourly, step),
        "candidates": _candidates(rng, years, hourly, step),
        "fuels": [{"name": fuel, "price_per_gj": rng.uniform(1, 9)} for fuel in FUELS],
    }
    tables["demand"] = _demand(rng, years, tables)
    tables["trends"] = _trends(rng, tables)
    add_closures_and_construction(rng, tables)
    case = _within(most_plans, tables)
    plan = _pick(rng, *every_plan(case))
    if rng.random() < 0.6:
        case = _with_limits(rng, case, gep.evaluate(case, plan))
    return with_decision_limits(rng, case, plan)


def add_closures_and_construction(rng, tables):
    years = [row["year"] for row in tables["demand"]]
    for row in rng.permutation(tables["existing"])[: _pick(rng, 0, 1, 1, 1, 2, 2)]:
        earliest = _pick(rng, years[0], *years) - _pick(rng, 0, 1)
        row["earliest_retire_year"] = max(earliest, row.get("first_year") or 0)
        row["retire_cost_per_kw"] = _maybe(rng, 0.7, rng.uniform(0, 400))
        row["fixed_cost_per_kw_year"] *= _pick(rng, 1, 4, 12)
        if len(years) > 1 and earliest < years[-1] and (row.get("first_year") or 0) < years[-1]:
            row["retire_year"] = _maybe(rng, 0.35, years[-1])
    for row in tables["candidates"]:
        if tables["settings"].get("accounting") != "benchmark":
            row["build_years"] = _maybe(rng, 0.6, int(rng.integers(1, 6)))


def with_decision_limits(rng, case, plan):
    """Budgets, ties and targets, drawn close round a plan so that they usually bind."""
    tables, stages = case.tables(), gep.evaluate(case, plan).stages
    slack = _pick(rng, -0.2, 0, 0, *rng.uniform(0, 0.2, 4))
    for row, stage in zip(tables["demand"], stages, strict=True):
        spent = sum(
            case.overnight_cost(c, stage.year) * stage.builds[c.name] for c in case.candidates
        )
        row["budget_millions"] = _maybe(rng, 0.6, spent / 1e6 * (1 + slack))

    def is_built(row, stage=stages[-1]):
        return stage.installed_mw[row["name"]] > 0

    candidates = rng.permutation(tables["candidates"]).tolist()
    for number, row in enumerate(candidates):
        for other in candidates[:number]:
            suits = all(is_built(other, stage) or not is_built(row, stage) for stage in stages)
            if rng.random() < (0.35 if suits else 0.05):
                row["requires"] = other["name"]
            elif rng.random() < (0.1 if is_built(row) and is_built(other) else 0.6):
                row["site"] = other["site"] = other["site"] or f"Site {number}"
    plants = tables["existing"] + tables["candidates"]
    for row in plants:
        row["group"] = _pick(rng, None, "North", "South")
    for name in sorted({row[column] for row in plants for column in ("group", "fuel")} - {None}):
        members = [row["name"] for row in plants if name in (row["group"], row["fuel"])]
        for stage in stages:
            mw = sum(stage.installed_mw[member] for member in members)
            side = _pick(rng, {"min_mw": mw * (1 - slack)}, {"max_mw": mw * (1 + slack)}, {})
            if rng.random() < 0.25 or any(row["name"] == name for row in tables["targets"]):
                tables["targets"].append({"name": name, "year": stage.year} | side)
    return gep.build_case(tables)


def extreme_case(seed):
    """A case of a shape, or with numbers of a size, that strain a linear or integer program."""
    rng = np.random.default_rng([seed, 1])
    tables = _lumpy(rng) if seed % 2 else _ordinary(rng)
    strains = (_dear_unserved_energy, _other_money, _other_size, _odd_prices, _no_outages)
    for strain in strains:
        if rng.random() < (0.15 if seed % 2 else 0.4):
            strain(rng, tables)
    return gep.build_case(tables)


def every_plan(case):
    """Each plan within the construction limits of a stage, as rows by stage."""
    shape = len(case.years), len(case.planned)
    return [np.array(units, int).reshape(shape) for units in itertools.product(*_choices(case))]


def brute_force(case):
    """Every feasible plan's evaluation, cheapest first."""
    evaluations = (gep.evaluate(case, plan) for plan in every_plan(case))
    return sorted((e for e in evaluations if e.feasible), key=lambda e: e.total_cost)


def random_plan(case, seed):
    """A plan that may break any limit."""
    return np.random.default_rng(seed).integers(0, 3, (len(case.years), len(case.candidates)))


def _choices(case):
    ranges = []
    for year in case.years:
        ranges += [case.build_range(unit, year) for unit in case.candidates]
        ranges += [(0, plant.units * plant.may_close_in(year)) for plant in case.closable]
    return [range(fewest, most + 1) for fewest, most in ranges]


def _pick(rng, *options):
    return options[rng.integers(len(options))]


def _maybe(rng, chance, value):
    return value if rng.random() < chance else None


def _settings(rng):
    return {
        "base_year": 2030,
        "last_stage_years": int(rng.integers(1, 9)),
        "discount_rate_pct": _pick(rng, 0, *rng.uniform(2, 12, 4)),
        "unserved_cost_per_mwh": _pick(rng, 60, 300, 1000, 5000),
        "load_shape": _pick(rng, "flat", "linear", "linear", *["hourly"] * 5),
        "base_load_pct": rng.uniform(30, 80),
        "load_uncertainty_pct": _maybe(rng, 0.2, rng.uniform(1, 8)),
        "accounting": _pick(rng, "standard", "standard", "benchmark"),
    }


def _profiles(rng):
    hour = np.arange(_pick(rng, 8736, 8760, 8784))
    day, season = np.sin(2 * np.pi * (hour - 6) / 24), np.cos(2 * np.pi * hour / len(hour))

    def by_day(low, high):
        return rng.uniform(low, high, len(hour) // 24).repeat(24)

    load = (7 + 1.5 * np.roll(day, 4) + season) * by_day(0.9, 1.1) + rng.random(len(hour))
    return {
        "load": load.round(_pick(rng, 1, 6)),  # coarse readings give equal hours
        "wind": (by_day(-0.2, 0.9) + 0.3 * rng.random(len(hour))).clip(0, 1),
        "sun": day.clip(0) * by_day(0.2, 1),
        "river": 0.4 + 0.35 * season * by_day(0.5, 1),
    }


def _plant(rng, name, kind, hourly, step):
    kind = "variable" if kind == "storage" and not hourly else kind
    plant = {
        "name": name,
        "kind": kind,
        "fuel": kind.title(),
        "unit_mw": step * int(rng.integers(20 // step, 50 // step + 1)),
        "outage_pct": _pick(rng, 0, *rng.uniform(1, 15, 5)),
        "variable_cost_per_mwh": rng.uniform(0, 6),
        "fixed_cost_per_kw_year": rng.uniform(5, 60),
        "co2_t_per_mwh": _maybe(rng, 0.15, rng.uniform(0, 0.1)),
        "capacity_credit_pct": rng.uniform(20, 100),
    }
    if kind == "thermal":
        return plant | {
            "fuel": _pick(rng, *FUELS),
            "variable_cost_per_mwh": _pick(rng, 40, 40, rng.uniform(5, 90)),  # with ties
            "heat_rate_gj_per_mwh": _maybe(rng, 0.6, rng.uniform(6, 12)),
            "co2_t_per_mwh": _maybe(rng, 0.75, rng.uniform(0.3, 1.1)),
            "capacity_credit_pct": _maybe(rng, 0.2, rng.uniform(70, 100)),
            "renewable": bool(rng.random() < 0.2),
        }
    plant["unit_mw"] *= _pick(rng, 0.47, 1, 2)
    if kind == "storage":
        hours = _pick(rng, 1, 4, rng.uniform(0.5, 10))
        return plant | {"storage_hours": hours, "efficiency_pct": _pick(rng, 100, 85, 62.5)}
    shapes = ("wind", "sun") if kind == "variable" else ("river", "wind")
    profile = _maybe(rng, 0.85 * hourly, _pick(rng, *shapes))
    factor = _maybe(rng, 0.4 if profile else 1, rng.uniform(15, 60))
    if kind == "variable":
        plant["capacity_credit_pct"] = _maybe(rng, 0.4, rng.uniform(0, 40))
    return plant | {"profile": profile, "capacity_factor_pct": factor}


def _existing(rng, years, hourly, step):
    if rng.random() < 0.08:
        return []
    kinds = ["thermal"] * _pick(rng, 2, 3) + [kind for kind in _OTHER_KINDS if rng.random() < 0.4]
    plants = []
    for number, kind in enumerate(rng.permutation(kinds).tolist()):
        first = _maybe(rng, 0.15, _pick(rng, *years) - _pick(rng, 0, 1))
        retire = _maybe(rng, 0.25, max(first or 0, _pick(rng, *years)) + _pick(rng, 1, 2, 3))
        dates = {"first_year": first, "retire_year": retire}
        units = int(rng.integers(1, 4 if kind == "thermal" else 3))
        plants.append(_plant(rng, f"Old {number}", kind, hourly, step) | dates | {"units": units})
    return plants


def _candidates(rng, years, hourly, step):
    count = _pick(rng, 2, 2, 3) if len(years) == 3 else _pick(rng, 2, 3, 3, 4)
    kinds = ["thermal"] + [_pick(rng, "thermal", *_OTHER_KINDS) for _ in range(count - 1)]
    return [
        _plant(rng, f"New {number}", kind, hourly, step)
        | {
            "max_units_per_stage": int(rng.integers(2, 5)),
            "min_units_per_stage": _maybe(rng, 0.1, 1),
            "first_year": _maybe(rng, 0.2, years[-1] - _pick(rng, 0, 1)),
            "capital_cost_per_kw": rng.uniform(400, 3000),
            "life_years": _pick(rng, 2, 5, 12, 25, 40),
            "salvage_pct": rng.uniform(0, 40),
        }
        for number, kind in enumerate(rng.permutation(kinds).tolist())
    ]


def _demand(rng, years, tables):
    thermal = sum(p["units"] * p["unit_mw"] for p in tables["existing"] if p["kind"] == "thermal")
    peak, rows = max(thermal, 40) * rng.uniform(0.8, 1.1), []
    for year in years:
        peak = _pick(rng, 10 * round(peak / 10), peak)  # round peaks can equal a capacity
        shaped = tables["settings"]["load_shape"] != "flat"
        energy = _maybe(rng, 0.35 * shaped, peak * 8.76 * rng.uniform(0.62, 0.85))
        price = _maybe(rng, 0.5, rng.uniform(5, 120))
        rows.append({"year": year, "peak_mw": peak, "energy_gwh": energy, "co2_price_per_t": price})
        peak *= rng.uniform(0.95, 1.3)
    return rows


def _trends(rng, tables):
    figures = [(fuel, "price_per_gj") for fuel in tables["fuels"]]
    figures += [(plant, "capital_cost_per_kw") for plant in tables["candidates"]]
    for plant in tables["existing"] + tables["candidates"]:
        figures.append((plant, _pick(rng, "variable_cost_per_mwh", "fixed_cost_per_kw_year")))
    points = [
        (row["name"], column, year, row[column] * rng.uniform(0.4, 2.2))
        for row, column in figures
        if rng.random() < 0.35
        for year in rng.choice(range(2031, 2050), _pick(rng, 1, 2), replace=False).tolist()
    ]
    for plant in tables["candidates"]:
        if rng.random() < 0.3:
            column = _pick(rng, "min_units_per_stage", "max_units_per_stage")
            points.append((plant["name"], column, int(rng.integers(2031, 2040)), 1))
    return [dict(zip(("name", "column", "year", "value"), p, strict=True)) for p in points]


def _within(most_plans, tables):
    while math.prod(map(len, _choices(case := gep.build_case(tables)))) > most_plans:
        widest = max(tables["candidates"], key=lambda plant: plant["max_units_per_stage"])
        closable = [p for p in tables["existing"] if p.get("earliest_retire_year")]
        if closable and len(tables["candidates"]) < 3 and widest["max_units_per_stage"] < 2:
            closable[0].update(
                {"units": 1} if closable[0]["units"] > 1 else {"earliest_retire_year": None}
            )
        elif widest["max_units_per_stage"] > 1:
            widest["max_units_per_stage"] -= 1
        else:
            tables["candidates"].remove(widest)
            tables["trends"] = [row for row in tables["trends"] if row["name"] != widest["name"]]
    return case


def _with_limits(rng, case, evaluation):
    tables, stages = case.tables(), evaluation.stages
    # Negative slack shuts the drawn plan out, and perhaps every other.
    slack = _pick(rng, -0.2, 0, *rng.uniform(0, 0.15, 5))
    reserves = [stage.reserve_pct for stage in stages]
    lolp, lole = max(s.lolp for s in stages), max(s.lole_hours for s in stages)
    least_reserve = max(min(reserves) - 100 * slack, -100)
    tables["settings"] |= {
        "reserve_min_pct": _maybe(rng, 0.5, least_reserve),
        "reserve_max_pct": _maybe(rng, 0.3, max(least_reserve, max(reserves) + 100 * slack)),
        "lolp_max_pct": _maybe(rng, 0.35, min(100 * lolp * (1 + 3 * slack), 100)),
        "lole_max_hours": _maybe(rng, 0.45, min(lole * (1 + 3 * slack), 8784)),
    }
    for row, stage in zip(tables["demand"], stages, strict=True):
        row["co2_cap_kt"] = _maybe(rng, 0.3, stage.co2_t / 1000 * (1 + slack))
        row["renewable_min_pct"] = _maybe(rng, 0.3, min(stage.renewable_pct * (1 - slack), 100))
    for fuel in tables["fuels"]:
        names = [plant.name for plant in case.plants if plant.fuel == fuel["name"]]
        shares = [sum(s.installed_mw[n] for n in names) / (s.capacity_mw or 1) for s in stages]
        least = min(100 * min(shares) * (1 - slack), 100)
        fuel["min_share_pct"] = _maybe(rng, 0.15, least)
        fuel["max_share_pct"] = _maybe(
            rng, 0.2, np.clip(100 * max(shares) * (1 + slack), least, 100)
        )
    for row in tables["candidates"]:
        built = sum(stage.builds[row["name"]] for stage in stages)
        row["max_units_total"] = _maybe(rng, 0.25, built + _pick(rng, 0, 1))
    unserved = max(100 * stage.eens_mwh / stage.demand_mwh for stage in stages)
    tables["settings"]["eens_max_pct"] = _maybe(rng, 0.3, min(unserved * (1 + 3 * slack), 100))
    return gep.build_case(tables)


def _ordinary(rng):
    """One of `random_case`'s, but less often on hourly load, which takes longest to solve."""
    while True:
        seed = int(rng.integers(10**9))
        if _settings(np.random.default_rng(seed))["load_shape"] != "hourly":
            return random_case(seed, 5000).tables()
        if rng.random() < 0.15:
            return random_case(seed, 500).tables()


def _lumpy(rng):
    """Large units that seldom fail, on a flat load: the cuts are then all but exact, so that the
    integer program decides the proof."""
    outage, growth = _pick(rng, 0, 0, 0.1, 1), rng.uniform(1.1, 1.3)

    def plant(name, unit_mw, cost):
        figures = {"unit_mw": unit_mw, "outage_pct": outage, "variable_cost_per_mwh": cost}
        return {"name": name, "fuel": name, "fixed_cost_per_kw_year": 20, **figures}

    designs = (500, 25, 2100), (350, 50, 1000), (100, 100, 700), (50, 76, 800), (400, 25, 2160)
    candidates = [
        plant(f"New {number}", 10 * round(size * rng.uniform(0.08, 0.12)), cost)
        | {
            "capital_cost_per_kw": capital * rng.uniform(0.9, 1.1),
            "life_years": 30,
            "max_units_per_stage": int(rng.integers(1, 5)),
        }
        for number, (size, cost, capital) in enumerate(designs[: rng.integers(3, 6)])
    ]
    settings = {"base_year": 2030, "last_stage_years": 5, "discount_rate_pct": 8}
    settings |= {"load_shape": "flat", "unserved_cost_per_mwh": 1000}
    settings |= {"reserve_min_pct": _maybe(rng, 0.8, 10), "reserve_max_pct": _pick(rng, 20, 30, 40)}
    stages = range(rng.integers(3, 7))
    return {
        "settings": settings,
        "demand": [{"year": 2030 + 5 * t, "peak_mw": round(1000 * growth**t)} for t in stages],
        "existing": [plant("Old", 100, 20) | {"units": int(rng.integers(5, 10))}],
        "candidates": candidates,
    }


def _scale(tables, factor, columns):
    rows = [tables["settings"]]
    rows += [
        row for t in ("demand", "existing", "candidates", "fuels") for row in tables.get(t, ())
    ]
    for row in rows:
        row |= {column: factor * row[column] for column in columns if row.get(column)}
    for point in tables.get("trends", ()):
        point["value"] *= factor if point["column"] in columns else 1


def _dear_unserved_energy(rng, tables):
    tables["settings"]["unserved_cost_per_mwh"] = 10 ** rng.uniform(5, 15)


def _other_money(rng, tables):
    room = 1e15 / tables["settings"]["unserved_cost_per_mwh"]
    costs = ("unserved_cost_per_mwh", "variable_cost_per_mwh", "fixed_cost_per_kw_year")
    prices = ("capital_cost_per_kw", "price_per_gj", "co2_price_per_t")
    _scale(tables, min(10 ** rng.uniform(-9, 9), room / 2), costs + prices)


def _other_size(rng, tables):
    _scale(tables, _pick(rng, 0.001, 0.1, 50), ("unit_mw", "peak_mw", "energy_gwh", "co2_cap_kt"))


def _odd_prices(rng, tables):
    """A candidate that is free, priced out of reach, or worth all its cost at the end."""
    dear = {"capital_cost_per_kw": 10 ** rng.uniform(6, 13)}
    cheap = {"capital_cost_per_kw": _pick(rng, 0, 1e-6), "fixed_cost_per_kw_year": 0}
    _pick(rng, *tables["candidates"]).update(_pick(rng, dear, cheap, {"salvage_pct": 100}))


def _no_outages(rng, tables):
    for plant in tables["existing"] + tables["candidates"]:
        plant["outage_pct"] = _pick(rng, 0, 0, 1e-6)
