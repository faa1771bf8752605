"""A linear lower bound, valid for every fleet, on a weighted sum of a year's energy.

Give every hour a price. The plants together deliver the load, so their cost is the load's value
less what each earns above its own cost, and no plant can earn more than its best use would.
"""

from itertools import pairwise

import numpy as np

from gep.model.probabilistic.net_load import hydro_blocks
from gep.model.stage import Stage
from gep.solvers.bounded.hourly_prices import hourly_prices
from gep.solvers.bounded.supply_curve import SupplyCurve


class DispatchBound:
    """See `SupplyCurve` for `weights` and `floor`."""

    def __init__(self, stage: Stage, weights: np.ndarray, floor: np.ndarray) -> None:
        self._stage, self._weights = stage, weights
        self._curve = SupplyCurve(stage, weights, floor)

    def tangent(self, fleet: np.ndarray) -> np.ndarray:
        """The bound that suits this fleet, whole or not: per unit of each candidate, then a
        constant."""
        stage, curve = self._stage, self._curve
        prices, hours = hourly_prices(
            stage, stage.units(fleet), self._weights, curve.prices(fleet), curve.step
        )
        rents = self._rents_per_mw(prices) * stage.unit_mw * (1 - stage.outage)
        existing, new = np.split(rents, [stage.first_candidate])
        load_value = stage.level_weights @ np.einsum("ij,ij->i", prices, stage.load)
        bound = np.append(-new, load_value - existing @ stage.existing_units)
        return bound - curve.rents(fleet, hours)

    def _rents_per_mw(self, prices: np.ndarray) -> np.ndarray:
        """The most that each non-thermal plant could earn above its cost."""
        stage = self._stage
        rents = np.zeros((len(stage.plants), len(prices)))
        for plant in stage.of_kind("variable"):
            rents[plant] = np.maximum(prices - self._weights[plant], 0) @ stage.output[plant]
        if hydro := stage.of_kind("hydro"):
            for start, end in pairwise(hydro_blocks(stage)):
                dearest = np.sort(prices[:, start:end])[:, ::-1]
                for plant in hydro:
                    water = stage.output[plant][start:end].sum()
                    use = np.clip(water - np.arange(end - start), 0, 1)
                    rents[plant] += np.maximum(dearest - self._weights[plant], 0) @ use
        if stores := stage.of_kind("storage"):
            days = np.sort(prices.reshape(len(prices), -1, 24))
            for plant in stores:
                rents[plant] = self._trade(plant, days).sum(axis=1)
        return rents @ stage.level_weights

    def _trade(self, store: int, days: np.ndarray) -> np.ndarray:
        """By day of sorted prices: the dearest hours paired with the cheapest while that pays."""
        plant = self._stage.plants[store]
        efficiency = (plant.efficiency_pct or 0) / 100
        most = min(plant.storage_hours or 0, 24 * efficiency)
        edges = np.unique(np.minimum(np.outer([1, efficiency], np.arange(25)), most))
        middles = (edges[:-1] + edges[1:]) / 2
        sell = days[..., 23 - middles.astype(int)] - self._weights[store]
        buy = days[..., np.minimum(middles / efficiency, 23).astype(int)] / efficiency
        return np.maximum(sell - buy, 0) @ np.diff(edges)
