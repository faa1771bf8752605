"""A fleet's reliability: the simulation, and what only the dispatch can see."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gep.model.chronological.dispatch import DispatchedYear
from gep.model.chronological.simulation import Simulated, simulate
from gep.model.chronological.stage import ChronologicalStage

_ROUNDING = 1e-6  # of what is shed


@dataclass(frozen=True, eq=False)
class Reliability:
    """The simulation knows no caps and no dry year's end. `starved_mwh` is what the dispatch sheds
    for those reasons, and it is added as the fewest hours that it could take."""

    simulated: Simulated
    shed_mwh: float
    peak_mw: float

    @property
    def starved_mwh(self) -> float:
        starved = self.shed_mwh - self.simulated.mean_unserved_mwh
        return starved if starved > _ROUNDING * (self.shed_mwh + self.peak_mw) else 0.0

    @property
    def eens_mwh(self) -> float:
        return max(self.simulated.eens_mwh + self.starved_mwh, self.shed_mwh)

    @property
    def lole_hours(self) -> float:
        return self.simulated.lole_hours + self.starved_mwh / self.peak_mw

    @property
    def lole_days(self) -> float:
        return self.simulated.lole_days + self.starved_mwh / self.peak_mw / 24

    def error_of(self, figure: str) -> float:
        """The standard error of `eens_mwh`, `lole_hours` or `lole_days`."""
        return getattr(self.simulated, figure.replace("_", "_error_"))


def reliability_of(
    stage: ChronologicalStage,
    units: np.ndarray,
    years: Sequence[DispatchedYear],
    samples: int,
    seed: int,
    check: Callable[[], None],
) -> Reliability:
    system = stage.system
    simulated = simulate(
        system,
        units,
        [year.schedule() for year in years],
        samples,
        load_levels=stage.load_levels,
        seed=seed,
        check=check,
    )
    shed = sum(w.weight * year.shed_mw.sum() for w, year in zip(system.years, years, strict=True))
    return Reliability(simulated, float(shed), system.peak_mw)
