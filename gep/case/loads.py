"""A stage's load by weather year, area and hour, under chronological operation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gep.case.case import Case
from gep.case.fields import Demand


@dataclass(frozen=True, eq=False)
class LoadPattern:
    """Load before a forecast scales it. Lists run over `Case.weather_years`."""

    shares: np.ndarray  # by area; they add up to 1
    by_area: list[np.ndarray]  # by area and hour
    weights: np.ndarray

    @cached_property
    def totals(self) -> list[np.ndarray]:
        return [load.sum(axis=0) for load in self.by_area]

    @cached_property
    def peak(self) -> float:
        """The mean of the years' highest totals."""
        return float(self.weights @ [total.max() for total in self.totals])

    @cached_property
    def _energy_at_peak(self) -> float:
        return float(self.weights @ [total.max() * len(total) for total in self.totals])

    @cached_property
    def dips(self) -> float:
        """The mean year's sum of each hour's distance below that year's highest total."""
        return float(self.weights @ [(total.max() - total).sum() for total in self.totals])

    def energy_range_gwh(self, peak_mw: float) -> tuple[float, float]:
        """At the least, some hour's load reaches 0; at the most, every year is flat."""
        deepest = max(1 - total.min() / total.max() for total in self.totals if total.any())
        scale = peak_mw / self.peak / 1000
        return scale * (self._energy_at_peak - self.dips / deepest), scale * self._energy_at_peak

    def scaled(self, demand: Demand) -> list[np.ndarray]:
        """MW by area and hour."""
        scale = demand.peak_mw / self.peak
        if demand.energy_gwh is None:
            return [load * scale for load in self.by_area]
        stretch = (self._energy_at_peak - demand.energy_gwh * 1000 / scale) / self.dips
        loads = []
        for load, total in zip(self.by_area, self.totals, strict=True):
            stretched = np.clip(total.max() - stretch * (total.max() - total), 0, total.max())
            # An hour without load has no shares of its own, so it takes the year's.
            shares = np.repeat(self.shares[:, None], len(total), axis=1)
            np.divide(load, total, out=shares, where=total > 0)
            loads.append(shares * (stretched * scale))
        return loads


def area_shares(case: Case, year: int) -> tuple[float, ...]:
    """As given, before they are scaled to 100. A case without areas has one."""
    return tuple(case.value_in(year, area, "share_pct") for area in case.areas) or (100.0,)


def load_pattern(case: Case, shares: tuple[float, ...]) -> LoadPattern:
    fractions = np.array(shares) / sum(shares)
    columns = [area.profile for area in case.areas] or ["load"]
    load = np.zeros((len(columns), case.profiles.rows))
    for area in np.flatnonzero(fractions):  # a hub needs no profile
        profile = case.profiles[columns[area]]
        load[area] = profile * (fractions[area] / profile.mean())
    years = case.weather_years
    weights = np.array([year.weight for year in years])
    return LoadPattern(fractions, [load[:, year.rows] for year in years], weights)
