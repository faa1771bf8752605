"""Plans that evolve together, and who survives."""

from dataclasses import dataclass

import numpy as np

from gep.solvers.evolution.operators import wins_tournament


@dataclass(frozen=True)
class Population:
    """A challenger meets the member at its own position. When the budget runs out there are fewer
    challengers than members, and the other members stay."""

    genes: np.ndarray
    cost: np.ndarray
    violation: np.ndarray  # 0 for a feasible plan

    def fitness(self, penalty: float) -> np.ndarray:
        """Lower is better."""
        return self.cost + penalty * self.violation

    def after_selection(self, trials: "Population", penalty: float) -> "Population":
        """A trial that is no worse replaces its target."""
        own = self.fitness(penalty)[: len(trials.cost)]
        return self._replaced(trials, trials.fitness(penalty) <= own)

    def after_tournament(self, rivals: "Population") -> "Population":
        met = slice(len(rivals.cost))
        wins = wins_tournament(rivals.cost, rivals.violation, self.cost[met], self.violation[met])
        return self._replaced(rivals, wins)

    def fittest_with(self, others: "Population", penalty: float) -> "Population":
        """The fittest of both, as many as there are now."""
        fitness = np.concatenate([self.fitness(penalty), others.fitness(penalty)])
        return self._chosen(others, np.argsort(fitness, kind="stable")[: len(self.cost)])

    def _replaced(self, challengers: "Population", wins: np.ndarray) -> "Population":
        chosen = np.arange(len(self.cost))
        chosen[: len(wins)] += len(chosen) * wins
        return self._chosen(challengers, chosen)

    def _chosen(self, others: "Population", positions: np.ndarray) -> "Population":
        """`positions` count through this population and then the other."""
        return Population(
            np.concatenate([self.genes, others.genes])[positions],
            np.concatenate([self.cost, others.cost])[positions],
            np.concatenate([self.violation, others.violation])[positions],
        )
