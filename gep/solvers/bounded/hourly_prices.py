"""Hourly prices at which hydro and storage would rest if they were run for least cost.

Any prices give a valid bound, so nothing here has to be exact: closer only means tighter.
"""

import numpy as np

from gep.model.kernel import kernel
from gep.model.probabilistic.net_load import hydro_blocks
from gep.model.stage import Stage

_HALVINGS = 17
_SWEEPS = 3


def hourly_prices(
    stage: Stage, units: np.ndarray, weights: np.ndarray, prices: np.ndarray, step: float
) -> tuple[np.ndarray, np.ndarray]:
    """Prices by level of the forecast and hour, and the hours spent in each cell of `prices`."""
    power = units * stage.unit_mw * (1 - stage.outage)
    load = stage.load - sum(power[p] * stage.output[p] for p in stage.of_kind("variable"))
    # Levels are found from prices, so the curve must rise everywhere.
    rising = prices + np.linspace(0, 1e-7 * (1 + prices[-1]), len(prices))
    loads = (np.arange(len(prices)) - 0.5) * step
    shifting = [p for p in stage.of_kind("hydro") + stage.of_kind("storage") if power[p] > 0]
    flows = {index: np.zeros_like(load) for index in shifting}
    for index in shifting * (_SWEEPS if len(shifting) > 1 else 1):
        plant, flow = stage.plants[index], flows[index]
        load += flow
        if plant.kind == "hydro":
            blocks = hydro_blocks(stage)
            inflow = power[index] * np.add.reduceat(stage.output[index], blocks[:-1])
            lowest = np.interp(weights[index], rising, loads)
            _run_hydro(load, power[index], blocks, inflow, lowest, flow)
        else:
            efficiency = (plant.efficiency_pct or 0) / 100
            worth = (rising - weights[index]) * efficiency
            fill_to = np.interp(worth, rising, loads, left=load.min())
            size = power[index], (plant.storage_hours or 0) * power[index], efficiency
            _run_store(load.reshape(-1, 24), *size, fill_to, step, flow.reshape(-1, 24))
        load -= flow
    hourly, hours = np.empty_like(load), np.zeros(len(prices))
    _place(load, stage.level_weights, prices, step, hourly, hours)
    return hourly, hours


@kernel
def _cell(load: float, step: float, cells: int) -> tuple[int, float]:
    """A load's cell, and the share of it that belongs to the next one."""
    position = min(max(load / step + 0.5, 0.0), cells - 1.000001)
    return int(position), position - int(position)


@kernel
def _place(
    load: np.ndarray,
    level_weights: np.ndarray,
    prices: np.ndarray,
    step: float,
    hourly: np.ndarray,
    hours: np.ndarray,
) -> None:
    for level in range(len(load)):
        for hour in range(load.shape[1]):
            cell, share = _cell(load[level, hour], step, len(prices))
            hourly[level, hour] = prices[cell] * (1 - share) + prices[cell + 1] * share
            hours[cell] += level_weights[level] * (1 - share)
            hours[cell + 1] += level_weights[level] * share


@kernel
def _beyond(load: np.ndarray, level: float, side: float, power: float) -> float:
    """The energy that can be moved above a level (side 1) or below it (side -1)."""
    total = 0.0
    for hour in range(len(load)):
        gap = side * (load[hour] - level)
        gap = gap if gap > 0.0 else 0.0
        total += gap if gap < power else power
    return total


@kernel
def _level_for(
    load: np.ndarray, energy: float, side: float, power: float, much: float, little: float
) -> float:
    """The level, between one that moves much and one that moves little, that moves `energy`."""
    for _ in range(_HALVINGS):
        level = (much + little) / 2
        if _beyond(load, level, side, power) > energy:
            much = level
        else:
            little = level
    return (much + little) / 2


@kernel
def _run_hydro(
    load: np.ndarray,
    power: float,
    blocks: np.ndarray,
    inflow: np.ndarray,
    lowest: float,
    flow: np.ndarray,
) -> None:
    for row in range(len(load)):
        for block in range(len(inflow)):
            hours = load[row, blocks[block] : blocks[block + 1]]
            level = _level_for(hours, inflow[block], 1.0, power, lowest, max(hours.max(), lowest))
            for hour in range(len(hours)):
                flow[row, blocks[block] + hour] = min(max(hours[hour] - level, 0.0), power)


@kernel
def _run_store(
    days: np.ndarray,
    power: float,
    energy: float,
    efficiency: float,
    fill_to: np.ndarray,
    step: float,
    flow: np.ndarray,
) -> None:
    """`fill_to` gives, by the cell it discharges down to, the level up to which charging pays."""
    for day in range(len(days)):
        hours = days[day]
        least = most = hours[0]
        for value in hours:
            least, most = min(least, value), max(most, value)
        low, high, top, bottom = least - power, most, most, least
        for _ in range(_HALVINGS):
            top = (low + high) / 2
            cell, share = _cell(top, step, len(fill_to))
            bottom = fill_to[cell] * (1 - share) + fill_to[cell + 1] * share
            if _beyond(hours, top, 1.0, power) > efficiency * _beyond(hours, bottom, -1.0, power):
                low = top
            else:
                high = top
        moved = _beyond(hours, top, 1.0, power)
        if moved > energy:
            top, moved = _level_for(hours, energy, 1.0, power, top, most), energy
        bottom = _level_for(hours, moved / efficiency, -1.0, power, most + power, least)
        for hour in range(24):
            given = min(max(hours[hour] - top, 0.0), power)
            flow[day, hour] = given - min(max(bottom - hours[hour], 0.0), power)
