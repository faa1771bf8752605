"""Cuts a weather year into the steps of its program."""

import numpy as np

from gep.model.chronological.system import WeatherYear

_FEWEST = 4  # a store's ring of levels needs distinct neighbours
_CALM = 0.1  # of the mean change: what even an hour without any counts for


def step_starts(year: WeatherYear, step: int = 1, power_mw: np.ndarray | None = None) -> np.ndarray:
    """The first hour of each step. A run of equal hours is one step, which changes nothing.

    With a `step` above 1, steps are that many hours on average: short where load, or the output of
    plants of that power, changes fast.
    """
    changes = np.zeros(year.hours, bool)
    for series in (*year.load, *year.shapes.values(), *year.price_factors.values()):
        changes[1:] |= series[1:] != series[:-1]
    if power_mw is not None and changes.sum() > year.hours / step:
        net = year.load.sum(axis=0) - sum(power_mw[p] * shape for p, shape in year.shapes.items())
        # The error of averaging is least where steps are this dense.
        density = np.abs(np.diff(net, prepend=net[0])) ** (2 / 3)
        progress = (density + _CALM * density.mean() + 1e-9).cumsum()
        changes = np.diff(np.floor(progress / progress[-1] * year.hours / step), prepend=0) > 0
    return np.union1d(np.flatnonzero(changes), np.arange(_FEWEST) * year.hours // _FEWEST)
