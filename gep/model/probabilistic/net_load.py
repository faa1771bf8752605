"""What variable plants, hydro and storage leave for the thermal units, hour by hour."""

from dataclasses import dataclass

import numpy as np

from gep.model.probabilistic.stage import ProbabilisticStage


@dataclass(frozen=True)
class NetLoad:
    """Hourly arrays are in MW, by level of the forecast and hour."""

    stage: ProbabilisticStage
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


def net_load(stage: ProbabilisticStage, units: np.ndarray) -> NetLoad:
    """Dispatch the non-thermal plants, given the units in service of every plant."""
    power = units * stage.unit_mw * (1 - stage.outage)
    offered = {p: power[p] * stage.output[p] for p in stage.variable if power[p] > 0}
    variable = sum(offered.values(), np.zeros(stage.hours))
    load = stage.load - variable
    dispatched = {}
    for index, rule in stage.shifting.items():
        if power[index] <= 0:
            continue
        flow = np.empty_like(load)
        rule.dispatch(stage, index, power[index], load, flow)
        load -= flow
        dispatched[index] = flow
    remaining = np.maximum(load, 0)
    curtailed_share = np.minimum((remaining - load) / np.maximum(variable, 1e-300), variable > 0)
    return NetLoad(stage, remaining, offered, curtailed_share, dispatched)
