"""One year of one fleet: probabilistic production costing."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gep.model.probabilistic.convolution import add_units, grid_units, no_capacity, shortfall_curves
from gep.model.probabilistic.net_load import NetLoad, net_load
from gep.model.stage import Stage


@dataclass(frozen=True)
class Operation:
    net: NetLoad
    generated_mwh: np.ndarray  # by plant; a store's discharge
    lole_hours: float
    eens_mwh: float


def available_capacity(
    stage: Stage, units: np.ndarray, order: np.ndarray | None = None
) -> Iterator[tuple[int, np.ndarray, slice]]:
    """Each thermal plant in service, in merit order, with the chance of each grid point of
    capacity once it has joined, and the part of the grid where that is not 0.

    The array is reused from one plant to the next.
    """
    chance, span = no_capacity(stage.grid_points)
    scratch, on_grid = np.empty_like(chance), grid_units(stage)
    for plant in (stage.merit_order if order is None else order).tolist():
        if units[plant]:
            add_units(chance, span, on_grid[plant], int(units[plant]), scratch)
            yield plant, chance, slice(*span.tolist())


def capacity_chances(stage: Stage, fleet: np.ndarray) -> np.ndarray:
    """The chance of each grid point of thermal capacity, with every unit of the fleet."""
    joined = list(available_capacity(stage, stage.units(fleet)))
    return joined[-1][1] if joined else no_capacity(stage.grid_points)[0]


def operate(stage: Stage, fleet: np.ndarray) -> Operation:
    units = stage.units(fleet)
    net = net_load(stage, units)
    curves = shortfall_curves(stage, net.remaining)
    generated = net.generated()
    unserved, hours_short = curves[:, 0]
    for plant, chance, span in available_capacity(stage, units):
        left, hours_short = np.einsum("ij,j", curves[:, span], chance[span])
        generated[plant] = max(unserved - left, 0)
        unserved = left
    return Operation(net, generated, float(hours_short), float(unserved))
