"""What a set of runs shows, and how sure that is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from gep.studies.experiments.trial import Outcome

AXES = ("generations", "evaluations")  # the first two columns of an outcome's gains
SIGNIFICANT = 0.05
_SAME = 1e-9  # costs this close, relatively, are those of one plan


def reaches(cost: np.ndarray | float, target: float) -> np.ndarray:
    return np.isfinite(cost) & (np.asarray(cost) <= target + _SAME * abs(target))


def error_pct(cost: float, reference: float) -> float | None:
    """How far above the reference a cost lies; None where that has no percentage."""
    if reaches(cost, reference):
        return 0.0
    return 100 * (cost - reference) / abs(reference) if reference and np.isfinite(cost) else None


def success_interval(successes: int, runs: int) -> tuple[float, float]:
    """Wilson's 95% confidence interval, in per cent."""
    low, high = stats.binomtest(successes, runs).proportion_ci(method="wilson")
    return 100 * float(low), 100 * float(high)


def work_to_reach(outcome: Outcome, target: float, axis: str) -> float:
    """Infinite if the run never did."""
    there = outcome.gains[reaches(outcome.gains[:, 2], target), AXES.index(axis)]
    return float(there.min(initial=np.inf))


def quartile_curves(outcomes: Sequence[Outcome], axis: str, points: int = 200) -> np.ndarray:
    """Four rows: the work done, then the quartiles of the best cost by then.

    A quartile is NaN while too few runs have a feasible plan to give it.
    """
    column = AXES.index(axis)
    work = np.unique(np.linspace(0, max(o.gains[-1, column] for o in outcomes), points).round())
    work[-1] = np.ceil(max(o.gains[-1, column] for o in outcomes))
    best = [
        np.concatenate([[np.inf], o.gains[:, 2]])[
            np.searchsorted(o.gains[:, column], work, "right")
        ]
        for o in outcomes
    ]
    return np.vstack([work, [quantile(np.array(best), share) for share in (0.25, 0.5, 0.75)]])


def quantile(values: np.ndarray, share: float) -> np.ndarray:
    """Along the first axis. Infinite values count as the largest; NaN if one is needed."""
    ordered, place = np.sort(values, axis=0), share * (len(values) - 1)
    ordered = np.where(np.isfinite(ordered), ordered, np.nan)
    below, above = ordered[int(place)], ordered[int(np.ceil(place))]
    return below + (above - below) * (place % 1)


@dataclass(frozen=True)
class RankSum:
    """A two-sided Wilcoxon rank-sum test of two variants' runs, where lower is better."""

    first: str
    second: str
    measure: str  # "cost", or the "evaluations" or "generations" it took to reach a cost
    first_wins: float  # the chance that a run of the first beats one of the second; ties are half
    p_value: float  # after Holm's correction for the tests made with it

    @property
    def better(self) -> str | None:
        if self.p_value >= SIGNIFICANT:
            return None
        return self.first if self.first_wins > 0.5 else self.second


def rank_sum(first: Sequence[float], second: Sequence[float]) -> tuple[float, float]:
    """The chance that a value of the first is the lower, and the p-value."""
    pooled = np.array([*first, *second], dtype=float)
    levels = np.unique(pooled)
    # One plan's cost can differ in its last digits from run to run. That is a tie.
    is_new = np.concatenate([[True], ~np.isclose(levels[1:], levels[:-1], rtol=_SAME, atol=0)])
    if is_new.sum() == 1:
        return 0.5, 1.0
    ranks = is_new.cumsum()[np.searchsorted(levels, pooled)]
    test = stats.mannwhitneyu(ranks[: len(first)], ranks[len(first) :])
    return 1 - float(test.statistic) / (len(first) * len(second)), float(test.pvalue)


def holm(p_values: Sequence[float]) -> list[float]:
    """P-values adjusted so that several tests together keep the error rate of one."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1).tolist()
