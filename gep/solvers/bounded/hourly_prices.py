"""Hourly prices at which hydro and storage would rest if they were run for least cost.

Any prices give a valid bound, so nothing here has to be exact: closer only means tighter.
"""

import numpy as np

from gep.model.probabilistic.price_taking import PriceCurve, price_hours
from gep.model.probabilistic.stage import ProbabilisticStage

_SWEEPS = 3


def hourly_prices(
    stage: ProbabilisticStage,
    units: np.ndarray,
    weights: np.ndarray,
    prices: np.ndarray,
    step: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Prices by level of the forecast and hour, and the hours spent in each cell of `prices`."""
    power = units * stage.unit_mw * (1 - stage.outage)
    load = stage.load - sum(power[p] * stage.output[p] for p in stage.variable)
    # Levels are found from prices, so the curve must rise everywhere.
    rising = prices + np.linspace(0, 1e-7 * (1 + prices[-1]), len(prices))
    curve = PriceCurve((np.arange(len(prices)) - 0.5) * step, rising, step)
    shifting = [p for p in stage.shifting if power[p] > 0]
    flows = {index: np.zeros_like(load) for index in shifting}
    for index in shifting * (_SWEEPS if len(shifting) > 1 else 1):
        rule, flow = stage.shifting[index], flows[index]
        load += flow
        rule.follow_prices(stage, index, power[index], weights[index], curve, load, flow)
        load -= flow
    hourly, hours = np.empty_like(load), np.zeros(len(prices))
    price_hours(load, stage.level_weights, prices, step, hourly, hours)
    return hourly, hours
