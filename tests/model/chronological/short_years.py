"""Seeded systems whose years are a few days long, and their dispatch as a plain linear program."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from gep.model.chronological.program.economy import Economy
from gep.model.chronological.system import HourlySystem, WeatherYear

KINDS = ("thermal", "thermal", "thermal", "variable", "variable", "hydro", "storage", "export")


def random_system(seed):
    """A system, its economy and its units. Sizes and money span many powers of ten."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    areas, size, money = pick(1, 1, 2, 3, 5), pick(0.01, 1, 1, 300), pick(1, 1, 1e-3, 1e4)
    kinds = [pick(*KINDS) for _ in range(rng.integers(1, 6) * areas + 1)]
    kinds += ["line"] * int(rng.integers(0, 2 * areas) * (areas > 1))
    kind, count = np.array(kinds), len(kinds)

    def draw(*options):
        return np.array([pick(*options) for _ in kinds], dtype=float)

    area = rng.integers(areas, size=count)
    to_area = np.where(kind == "line", (area + rng.integers(1, max(areas, 2), count)) % areas, -1)
    shares = np.append(1, [pick(0, 0.3, 1) for _ in range(areas - 1)])
    weights = rng.uniform(0.1, 1, pick(1, 1, 2, 3))
    years = []
    for weight in weights / weights.sum():
        hours, run = pick(48, 72, 120), pick(1, 1, 1, 12)
        day = np.sin(np.arange(hours) * np.pi / 12)

        def series(low, high, hours=hours, run=run, day=day):
            hourly = rng.uniform(low, high, hours) + 0.3 * (high - low) * day
            return hourly[::run].repeat(run).clip(0)

        shapes, factors = {}, {}
        for plant, name in enumerate(kinds):
            if name == "hydro":
                shapes[plant] = series(-0.2, pick(0.5, 1.6))
            elif name == "variable" or (name in ("thermal", "export") and plant % 2):
                shapes[plant] = series(-0.3 if name == "variable" else 0.6, 1).clip(0, 1)
            if name in ("thermal", "export") and plant % 3 == 0:
                factors[plant] = series(0, 1.5)
        load = np.array([share * 100 * size * series(0.6, 1) for share in shares])
        years.append(WeatherYear("", weight, load, shapes, factors))
    unit_mw, thermal = size * rng.uniform(10, 50, count), kind == "thermal"
    system = HourlySystem(
        areas=tuple(map(str, range(areas))),
        years=tuple(years),
        peak_mw=max(year.load.sum(axis=0).max() for year in years),
        names=tuple(map(str, range(count))),
        kinds=tuple(kinds),
        area=area,
        to_area=to_area,
        unit_mw=unit_mw,
        back_mw=unit_mw * draw(1, 1, 0.4, 0),
        outage=draw(0, 0, 0.05, 0.1, 0.1, 0.2, 0.3, 1),
        repair_hours=np.full(count, 10.0),
        storage_hours=np.isin(kind, ("hydro", "storage")) * draw(0, 1, 4, 4, 100, 3000),
        efficiency=np.where(np.isin(kind, ("line", "storage")), draw(1, 0.97, 0.85, 0.4), 1),
        min_output=np.isin(kind, ("thermal", "hydro")) * draw(0, 0, 0, 0.3, 1),
    )
    cost = np.where(thermal | (kind == "export"), draw(0, 20, 20, 35, 80), draw(0, 0, 0.5, 3))
    co2, fossil = thermal * draw(0, 0.04, 0.4, 1), thermal * draw(0, 1, 1, 1)
    demand, share = sum(year.weight * year.load.sum() for year in years), pick(0.1, 0.5, 1)
    caps = [
        (np.append(co2, 0), demand * pick(0, 0.02, 0.1, 0.3)),
        (np.append(fossil, 1 - share), demand * (1 - share)),
        (np.append(thermal * draw(0, 8), 0), demand * pick(0.5, 3)),
    ]
    caps = [cap for cap in caps if rng.random() < 0.3]
    economy = Economy(
        variable_cost=money * cost,
        carbon_cost=money * co2 * pick(0, 30),
        unserved_cost=money * pick(170, 3000, 50_000, 1e6),
        rates=np.array([rates for rates, _ in caps]).reshape(len(caps), count + 1),
        caps=np.array([cap for _, cap in caps]),
    )
    return system, economy, rng.integers(0, 5, count) * pick(1, 1, 3)


def least_cost(system, economy, units):
    """The rules written out one by one. None if must-run output leaves no solution."""
    costs, bounds, rows, sides, capped = [], [], [], [], [{} for _ in economy.caps]

    def variable(cost, low, high):
        costs.append(cost)
        bounds.append((low, high))
        return len(costs) - 1

    def count(column, plant, weight):
        for row, rates in zip(capped, economy.rates, strict=True):
            row[column] = weight * rates[plant]
        return column

    scale = system.peak_mw / 100
    for year in system.years:
        weight, hours = year.weight, range(year.hours)
        balance = [[{} for _ in hours] for _ in system.areas]
        for area, load in enumerate(year.load / scale):
            for t in hours:
                shed = count(variable(weight * economy.unserved_cost, 0, load[t]), -1, weight)
                balance[area][t] |= {shed: 1, variable(0, 0, None): -1}
        for p, kind in enumerate(system.kinds):
            pooled = units[p] * (1 - system.outage[p]) / scale
            power, back = pooled * system.unit_mw[p], pooled * system.back_mw[p]
            shape = year.shapes.get(p, np.ones(year.hours))
            price = economy.variable_cost[p] * year.price_factors.get(p, np.ones(year.hours))
            cost, here = weight * (price + economy.carbon_cost[p]), balance[system.area[p]]
            level = [variable(0, 0, power * system.storage_hours[p]) for _ in hours]
            for t in hours:
                if kind == "export":
                    here[t][variable(-weight * price[t], 0, power * shape[t])] = -1
                elif kind == "line":
                    there = balance[system.to_area[p]]
                    for source, sink, most in ((here, there, power), (there, here, back)):
                        sent = variable(cost[t], 0, most)
                        source[t][sent], sink[t][sent] = -1, system.efficiency[p]
                elif kind in ("thermal", "variable"):
                    most = power * shape[t]
                    here[t][
                        count(variable(cost[t], most * system.min_output[p], most), p, weight)
                    ] = 1
                else:
                    least = power * min(system.min_output[p], shape[t])
                    given = variable(cost[t], least, power)
                    here[t][given] = 1
                    row = {level[t]: 1, level[t - 1]: -1, given: 1}
                    if kind == "hydro":
                        row[variable(0, 0, None)] = 1
                    else:
                        taken = variable(0, 0, back)
                        here[t][taken], row[taken] = -1, -system.efficiency[p]
                    rows.append(row)
                    sides.append(power * shape[t] if kind == "hydro" else 0)
        rows += [row for area in balance for row in area]
        sides += (year.load / scale).ravel().tolist()

    def matrix(rows):
        entries = [(x, i, j) for i, row in enumerate(rows) for j, x in row.items()]
        values, *places = zip(*entries, strict=True)
        return sparse.csr_array((values, places), shape=(len(rows), len(costs)))

    money = economy.unserved_cost / 1e5
    caps = (matrix(capped), economy.caps / scale) if capped else (None, None)
    found = linprog(np.array(costs) / money, *caps, matrix(rows), sides, bounds)
    assert found.status in (0, 2)
    return found.fun * money * scale if found.status == 0 else None
