"""What to build first when the future is unknown. Later stages are planned anew in each future."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gep.case import Case
from gep.solvers import Result
from gep.studies.differences import NOISE
from gep.studies.first_stage import Decision, decision_costs
from gep.studies.futures import Future
from gep.studies.levers import adjusted
from gep.studies.pins import with_first_stage
from gep.studies.solving import Solver, is_large

FEWEST_DECISIONS, MOST_DECISIONS = 5, 8  # that the table shows
MOST_DECISIONS_IF_LARGE = 4  # each takes a run in every future


@dataclass(frozen=True, eq=False)
class Regrets:
    """Arrays are by decision and future. A cost is infinite where no plan was found.

    Futures in which no decision has a plan can't tell decisions apart, and are set aside.
    """

    futures: tuple[Future, ...]
    planless: tuple[Future, ...]
    decisions: tuple[dict[str, int], ...]
    costs: np.ndarray
    bounds: np.ndarray  # proven; infinite where it is proven that there is no plan
    least_costs: np.ndarray  # by future, among all the decisions that were weighed
    baseline: int | None  # the baseline's own decision
    considered: int  # how many decisions were weighed
    is_complete: bool  # those were all the possible ones

    @property
    def weights(self) -> np.ndarray:
        return _weights(self.futures)

    @property
    def regrets(self) -> np.ndarray:
        """What a decision costs above the best one for that future."""
        return _regrets(self.costs, self.least_costs)

    @property
    def gaps(self) -> np.ndarray:
        """How much lower each cost may be. A regret below its gap is no finding."""
        found = np.isfinite(self.costs)
        return np.maximum(np.where(found, self.costs, 0) - np.where(found, self.bounds, 0), 0)

    @property
    def expected_costs(self) -> np.ndarray:
        return _expected(self.costs, self.weights)

    @property
    def worst_regrets(self) -> np.ndarray:
        return self.regrets.max(axis=1, initial=0)

    @property
    def lowest_expected(self) -> int | None:
        """None if every decision fails in some future."""
        return _lowest(self.expected_costs, self.worst_regrets)

    @property
    def lowest_regret(self) -> int | None:
        return _lowest(self.worst_regrets, self.expected_costs)

    @property
    def expected_rivals(self) -> list[int]:
        """The other decisions that, within the gaps, may have the lowest expected cost."""
        least = _expected(self.bounds, self.weights)
        return self._rivals(self.lowest_expected, self.expected_costs, least)

    @property
    def regret_rivals(self) -> list[int]:
        least = (self.bounds - self.least_costs).max(axis=1, initial=0)
        most = (self.costs - self.bounds.min(axis=0, initial=np.inf)).max(axis=1, initial=0)
        return self._rivals(self.lowest_regret, most, least)

    def _rivals(self, winner: int | None, most: np.ndarray, least: np.ndarray) -> list[int]:
        if winner is None or self.is_complete:
            return []
        return [at for at in np.flatnonzero(least < most[winner]).tolist() if at != winner]


def regret_table(
    case: Case, best: Result | None, futures: Sequence[Future], solver: Solver
) -> Regrets | None:
    """None if stopped. A case that fits the exact method has every possible decision weighed."""
    cases = [adjusted(case, future.values) for future in futures]
    own = _decision(best)
    tables = [None] if is_large(case) else solver.each(decision_costs, cases)
    complete = [table for table in tables if table is not None]
    is_complete = len(complete) == len(cases)
    if is_complete:
        decisions = sorted(set(own).union(*complete))
        rows = [[table.get(decision, np.inf) for table in complete] for decision in decisions]
        costs = bounds = np.reshape(rows, (len(decisions), len(cases)))
    elif tried := _try_decisions(cases, own, solver):
        decisions, costs, bounds = tried
    else:
        return None
    has_plan = np.isfinite(costs).any(axis=0)
    kept = tuple(future for future, planned in zip(futures, has_plan, strict=True) if planned)
    costs, bounds = costs[:, has_plan], bounds[:, has_plan]
    first = [decisions.index(decision) for decision in own]
    shown = _worth_showing(costs, _weights(kept), first) if is_complete else range(len(decisions))
    shown = list(shown) if kept else []
    names = [candidate.name for candidate in case.candidates]
    return Regrets(
        futures=kept,
        planless=tuple(future for future in futures if future not in kept),
        decisions=tuple(dict(zip(names, decisions[at], strict=True)) for at in shown),
        costs=costs[shown],
        bounds=bounds[shown],
        baseline=0 if own and shown else None,
        considered=len(decisions),
        is_complete=is_complete,
        least_costs=costs.min(axis=0, initial=np.inf),
    )


def regret_runs(case: Case, futures: int) -> int:
    """At most this many."""
    return futures * (1 + min(futures + 1, MOST_DECISIONS_IF_LARGE) if is_large(case) else 1)


def _decision(result: Result | None) -> list[Decision]:
    plan = result.evaluation if result else None
    return [tuple(plan.stages[0].builds.values())] if plan else []


def _try_decisions(
    cases: list[Case], own: list[Decision], solver: Solver
) -> tuple[list[Decision], np.ndarray, np.ndarray] | None:
    """The baseline's decision and the futures' commonest, each pinned in every future."""
    free = solver.solve(cases)
    if None in free:
        return None
    common = Counter(decision for result in free for decision in _decision(result)).most_common()
    decisions = list(dict.fromkeys([*own, *dict(common)]))[:MOST_DECISIONS_IF_LARGE]
    names = [candidate.name for candidate in cases[0].candidates]
    cells = [(row, column) for row in range(len(decisions)) for column in range(len(cases))]
    results = {cell: free[cell[1]] for cell in cells}
    to_pin = [(r, c) for r, c in cells if _decision(free[c]) != [decisions[r]]]
    pinned = [
        with_first_stage(cases[c], dict(zip(names, decisions[r], strict=True))) for r, c in to_pin
    ]
    results |= zip(to_pin, solver.solve(pinned), strict=True)
    costs = np.full((len(decisions), len(cases)), np.inf)
    bounds = -costs
    for cell, result in results.items():
        if result is None:
            return None
        if result.total_cost is not None:
            costs[cell] = result.total_cost
        if result.status == "infeasible" or result.lower_bound is not None:
            bounds[cell] = np.inf if result.lower_bound is None else result.lower_bound
    return decisions, costs, bounds


def _worth_showing(costs: np.ndarray, weights: np.ndarray, first: list[int]) -> list[int]:
    """The baseline's decision, the winners, each future's best, then runners-up."""
    if not costs.size:
        return []
    expected, worst = _expected(costs, weights), _regrets(costs, costs.min(axis=0)).max(axis=1)
    failing = np.isinf(costs)
    ranked = np.lexsort((np.where(failing, 0, costs) @ weights, failing.sum(axis=1))).tolist()
    winners = _lowest(expected, worst), _lowest(worst, expected), ranked[0]
    favourites = dict(Counter(costs.argmin(axis=0).tolist()).most_common())
    rows = dict.fromkeys([*first, *(row for row in winners if row is not None), *favourites])
    runners_up = [row for row in ranked[:FEWEST_DECISIONS] if row not in rows]
    return [*rows, *runners_up][: min(max(len(rows), FEWEST_DECISIONS), MOST_DECISIONS)]


def _weights(futures: Sequence[Future]) -> np.ndarray:
    weights = np.array([future.weight for future in futures])
    return (
        weights / weights.sum() if weights.any() else np.ones(len(weights)) / max(len(weights), 1)
    )


def _regrets(costs: np.ndarray, least: np.ndarray) -> np.ndarray:
    return np.where(costs - least > NOISE * np.abs(least), costs - least, 0)


def _expected(costs: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Infinite for a decision that fails in any future, however unlikely."""
    known = np.where(np.isfinite(costs), costs, 0) @ weights
    known[(costs == -np.inf).any(axis=1)] = -np.inf
    return np.where((costs == np.inf).any(axis=1), np.inf, known)


def _lowest(figures: np.ndarray, tie_break: np.ndarray) -> int | None:
    return int(np.lexsort((tie_break, figures))[0]) if np.isfinite(figures).any() else None
