"""What variable plants, hydro and storage leave for the thermal units, hour by hour."""

from dataclasses import dataclass

import numpy as np

from gep.model.kernel import kernel
from gep.model.stage import Stage


@dataclass(frozen=True)
class NetLoad:
    """Hourly arrays are in MW, by level of the forecast and hour."""

    stage: Stage
    remaining: np.ndarray  # for the thermal units; never negative
    offered: dict[int, np.ndarray]  # by variable plant, before curtailment; by hour only
    curtailed_share: np.ndarray  # of each hour's variable output
    dispatched: dict[int, np.ndarray]  # by hydro plant or store; negative while charging

    def generated(self) -> np.ndarray:
        """Expected MWh by plant: a store's discharge, and 0 for thermal plants."""
        weights = self.stage.level_weights
        energy = np.zeros(len(self.stage.plants))
        used = 1 - weights @ self.curtailed_share
        for plant, offer in self.offered.items():
            energy[plant] = offer @ used
        for plant, flow in self.dispatched.items():
            energy[plant] = weights @ np.maximum(flow, 0).sum(axis=1)
        return energy


def hydro_blocks(stage: Stage) -> np.ndarray:
    """The first hour of each block in which water can be shifted, and the end of the last."""
    if stage.settings.load_shape != "hourly":
        return np.array([0, stage.hours])
    days = stage.hours // 24
    return 24 * np.searchsorted(12 * np.arange(days) // days, np.arange(13))


def net_load(stage: Stage, units: np.ndarray) -> NetLoad:
    """Dispatch the non-thermal plants, given the units in service of every plant."""
    power = units * stage.unit_mw * (1 - stage.outage)
    offered = {p: power[p] * stage.output[p] for p in stage.of_kind("variable") if power[p] > 0}
    variable = sum(offered.values(), np.zeros(stage.hours))
    load = stage.load - variable
    dispatched = {}
    for index in stage.of_kind("hydro") + stage.of_kind("storage"):
        if power[index] <= 0:
            continue
        plant, flow = stage.plants[index], np.empty_like(load)
        if plant.kind == "hydro":
            blocks = hydro_blocks(stage)
            inflow = power[index] * np.add.reduceat(stage.output[index], blocks[:-1])
            _shave_peaks(load, power[index], blocks, inflow, flow)
        else:
            energy = (plant.storage_hours or 0) * power[index]
            efficiency = (plant.efficiency_pct or 0) / 100
            _level_days(
                load.reshape(-1, 24), power[index], energy, efficiency, flow.reshape(-1, 24)
            )
        load -= flow
        dispatched[index] = flow
    remaining = np.maximum(load, 0)
    curtailed_share = np.minimum((remaining - load) / np.maximum(variable, 1e-300), variable > 0)
    return NetLoad(stage, remaining, offered, curtailed_share, dispatched)


@kernel
def _level(load: np.ndarray, power: float, give: float, take: float, target: float) -> float:
    """A level L at which give × discharge above L − take × charge below L equals the target.

    That balance is piecewise linear and falls as L rises, so Newton's method lands on the root
    once it is on the right piece; bisection keeps it in the bracket.
    """
    low = high = load[0]
    for value in load:
        low, high = min(low, value), max(high, value)
    low, high = low - power, high + power
    noise = 4e-16 * len(load) * max(abs(low), abs(high))
    level = (low + high) / 2
    for _ in range(200):
        excess, slope = -target, 0.0
        for hour in range(len(load)):
            above = load[hour] - level
            weight = give if above > 0 else take
            excess += weight * min(max(above, -power), power)
            slope += weight if abs(above) < power else 0.0
        if abs(excess) <= noise or high - low <= noise / len(load):
            break
        if excess > 0:
            low = level
        else:
            high = level
        step = level + excess / slope if slope > 0 else low
        level = step if low < step < high else (low + high) / 2
    return level


@kernel
def _discharge(load: np.ndarray, level: float, power: float, flow: np.ndarray) -> float:
    total = 0.0
    for hour in range(len(load)):
        flow[hour] = min(max(load[hour] - level, 0.0), power)
        total += flow[hour]
    return total


@kernel
def _shave_peaks(
    load: np.ndarray, power: float, blocks: np.ndarray, inflow: np.ndarray, flow: np.ndarray
) -> None:
    for row in range(len(load)):
        for block in range(len(inflow)):
            hours = load[row, blocks[block] : blocks[block + 1]]
            given = flow[row, blocks[block] : blocks[block + 1]]
            if _discharge(hours, 0.0, power, given) > inflow[block]:
                _discharge(hours, _level(hours, power, 1.0, 0.0, inflow[block]), power, given)


@kernel
def _level_days(
    days: np.ndarray, power: float, energy: float, efficiency: float, flow: np.ndarray
) -> None:
    for day in range(len(days)):
        hours, given = days[day], flow[day]
        level = max(_level(hours, power, 1.0, efficiency, 0.0), 0.0)
        discharged = _discharge(hours, level, power, given)
        if discharged > energy:
            discharged = _discharge(hours, _level(hours, power, 1.0, 0.0, energy), power, given)
        if discharged > 0:
            level = _level(hours, power, 0.0, 1.0, -discharged / efficiency)
            for hour in range(24):
                given[hour] -= min(max(level - hours[hour], 0.0), power)
