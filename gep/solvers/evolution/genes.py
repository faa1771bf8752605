"""How a row of genes stands for a plan.

Genes are real numbers. A choice among the whole numbers a to b is a gene from a − ½ to b + ½,
rounded, so that every choice has the same room.
"""

from abc import ABC, abstractmethod

import numpy as np

from gep.case import Case
from gep.model.build_limits import BuildLimits, build_limits
from gep.model.probabilistic.stage import probabilistic_stages
from gep.solvers.evolution.ranking import MOST_LEVELS, Ranking

_MOST_COUNTS = 10_000_000  # in the tables of all rankings together


class Encoding(ABC):
    """Every plan that comes out is within the construction limits, if any plan can be."""

    low: np.ndarray  # by gene
    high: np.ndarray

    def __init__(self, case: Case) -> None:
        self._limits = limits = build_limits(case)
        # A fleet must leave room under the total for the builds that later stages require.
        required = limits.fewest.cumsum(axis=0)
        self._largest = np.maximum(limits.total - (required[-1] - required), required)

    def plans(self, genes: np.ndarray) -> np.ndarray:
        """Units built, by member, stage and candidate."""
        stages, candidates = self._largest.shape
        fleets = np.zeros((stages + 1, len(genes), candidates), dtype=np.int64)
        for stage, largest in enumerate(self._largest):
            wanted = fleets[stage] + self._builds(genes, stage, fleets[stage])
            np.minimum(wanted, largest, out=fleets[stage + 1])
            if self._limits.retired[stage].any():
                np.maximum(fleets[stage + 1], self._limits.gone[stage], out=fleets[stage + 1])
        return (fleets[1:] - fleets[:-1]).swapaxes(0, 1)

    @abstractmethod
    def _builds(self, genes: np.ndarray, stage: int, fleets: np.ndarray) -> np.ndarray:
        """What each member wants to add to its fleet in a stage."""


class UnitGenes(Encoding):
    """No mapping: a gene for each candidate, and each plant that may close, in each stage."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.low, self.high = self._limits.fewest.ravel() - 0.5, self._limits.most.ravel() + 0.5

    def _builds(self, genes: np.ndarray, stage: int, fleets: np.ndarray) -> np.ndarray:
        own = genes.reshape(len(genes), *self._largest.shape)[:, stage]
        return _nearest(own, self._limits.fewest[stage], self._limits.most[stage])


class RankGenes(Encoding):
    """The paper's virtual mapping: a stage's gene is the rank of its builds by added MW."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        unit_mw = np.array([candidate.unit_mw for candidate in case.candidates], dtype=float)
        self._rankings = _rankings(self._limits, unit_mw)
        self.high = np.array([ranking.count + 0.5 for ranking in self._rankings])
        self.low = np.full_like(self.high, 0.5)

    def _builds(self, genes: np.ndarray, stage: int, fleets: np.ndarray) -> np.ndarray:
        ranking = self._rankings[stage]
        return ranking.builds(_nearest(genes[:, stage], 1, ranking.count))


class BandGenes(Encoding):
    """Our mapping: a stage's gene, from 0 to 1, runs over only those builds that put the member's
    own fleet inside the reserve band. A change in one stage then leaves the later ones in it."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        stages, settings = probabilistic_stages(case), case.settings
        first = stages[0].first_candidate
        self._firm_mw = stages[0].firm_mw[first:]
        self._rankings = _rankings(self._limits, self._firm_mw)
        least, most = settings.reserve_min_pct, settings.reserve_max_pct
        band = np.array([-np.inf if least is None else least, np.inf if most is None else most])
        self._wanted_mw = [
            stage.demand.peak_mw * (1 + band / 100) - stage.firm_mw[:first] @ stage.existing_units
            for stage in stages
        ]
        self.low, self.high = np.zeros(len(stages)), np.ones(len(stages))

    def _builds(self, genes: np.ndarray, stage: int, fleets: np.ndarray) -> np.ndarray:
        ranking, built_mw = self._rankings[stage], fleets @ self._firm_mw
        first, last = ranking.between(*(self._wanted_mw[stage][:, None] - built_mw))
        ranks = first - 0.5 + genes[:, stage] * (last - first + 1)
        return ranking.builds(_nearest(ranks, first, last))


def _nearest(genes: np.ndarray, least: np.ndarray | int, most: np.ndarray | int) -> np.ndarray:
    return np.minimum(np.maximum(np.rint(genes).astype(np.int64), least), most)


def _rankings(limits: BuildLimits, unit_mw: np.ndarray) -> list[Ranking]:
    """By stage; stages with the same construction limits share one."""
    ranges = np.stack([limits.fewest, limits.most], axis=1)
    distinct = {pair.tobytes(): pair for pair in ranges}
    levels = min(_MOST_COUNTS // (len(distinct) * (len(unit_mw) + 1)), MOST_LEVELS)
    rankings = {key: Ranking(pair[0], pair[1], unit_mw, levels) for key, pair in distinct.items()}
    return [rankings[pair.tobytes()] for pair in ranges]
