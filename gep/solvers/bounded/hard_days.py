"""A quick test of reliability on the days that are hardest to serve.

A store works day by day, so the hours short on some days are known without the others, and they
are at most those of the year.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gep.model.limits import LOLE, Limits
from gep.model.probabilistic.fleet_costing import FleetCosting
from gep.model.probabilistic.net_load import net_load
from gep.model.probabilistic.stage import ProbabilisticStage
from gep.solvers.bounded.reliability_bound import ReliabilityBound

_FEWEST_DAYS = 40
_DAYS_PER_HOUR_SHORT = 4
_MEGABYTES = 300


class HardDays:
    """The days are chosen for the `typical` fleet."""

    def __init__(
        self,
        stage: ProbabilisticStage,
        bound: ReliabilityBound,
        typical: np.ndarray,
        check: Callable[[], None],
    ) -> None:
        self._bound, self._check, self._most_lole = bound, check, Limits(stage).most_lole
        self._stage = stage
        day_by_day = all(rule.day_by_day for rule in stage.shifting.values())
        if stage.settings.load_shape == "hourly" and day_by_day:
            load = net_load(stage, stage.units(typical)).remaining[-1].reshape(-1, 24)
            hours_short = self._most_lole if self._most_lole < np.inf else 0
            count = int(max(_FEWEST_DAYS, _DAYS_PER_HOUR_SHORT * hours_short))
            days = np.argsort(-load.max(axis=1))[:count]
            hours = (24 * days[:, None] + np.arange(24)).ravel()
            output = {plant: profile[hours] for plant, profile in stage.output.items()}
            load = np.ascontiguousarray(stage.load[:, hours])
            self._stage = replace(stage, load=load, output=output)

    def needed_mw(self, fleet: np.ndarray) -> float:
        """The thermal capacity that the fleets with this one's non-thermal units need."""
        self._check()
        return self._bound.needed_mw(net_load(self._stage, self._stage.units(fleet)).remaining)

    def may_be_reliable(self, fleets: np.ndarray) -> np.ndarray:
        """Quick where many mixes of non-thermal units share their thermal ones."""
        if self._most_lole == np.inf:  # only unserved energy is limited
            return np.ones(len(fleets), dtype=bool)
        costing = FleetCosting(
            self._stage, len(self._stage.merit_order), _MEGABYTES, lole_only=True
        )
        most = self._most_lole * (1 + 1e-9)
        return costing.figures(fleets, self._check, most)[:, LOLE] <= most
