"""The steps of differential evolution, each on a whole population: a row of genes per member."""

import numpy as np

# By strategy: how many other members a mutant is made from.
DONORS = {"best/1": 2, "rand/1": 3, "rand-to-best/1": 2, "best/2": 4, "rand/2": 5}


def pick_donors(rng: np.random.Generator, members: int, count: int) -> np.ndarray:
    """For each member, `count` others, all different."""
    # Draw from ever fewer places, then shift each draw past the places taken before it.
    picks = rng.integers(members - 1 - np.arange(count)[:, None], size=(count, members))
    for earlier in reversed(range(count - 1)):
        picks[earlier + 1 :] += picks[earlier + 1 :] >= picks[earlier]
    return (picks + (picks >= np.arange(members))).T


def mutate(
    strategy: str, genes: np.ndarray, best: int, donors: np.ndarray, scale_factor: float
) -> np.ndarray:
    """Equations (13) to (17) of the paper; the columns of `donors` are its r1, r2 and so on."""
    donor = genes[donors.T]
    difference = donor[0] - donor[1]
    if strategy.endswith("/2"):
        difference += donor[2] - donor[3]
    if strategy == "rand-to-best/1":
        return genes + scale_factor * (genes[best] - genes + difference)
    base = genes[best] if strategy.startswith("best") else donor[-1]
    return base + scale_factor * difference


def binomial(draws: np.ndarray, start: np.ndarray, rate: float) -> np.ndarray:
    """Which genes come from the mutant: the one at `start`, and each whose draw is below `rate`."""
    return (draws < rate) | (np.arange(draws.shape[1]) == start[:, None])


def exponential(draws: np.ndarray, start: np.ndarray, rate: float) -> np.ndarray:
    """Which genes come from the mutant: a run from `start`, round the end if need be, that grows
    by one for each leading draw below `rate`."""
    further = np.logical_and.accumulate(draws < rate, axis=1).sum(axis=1)
    width = draws.shape[1]
    return (np.arange(width) - start[:, None]) % width <= further[:, None]


CROSSOVERS = {"binomial": binomial, "exponential": exponential}


def opposite(genes: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    return low + high - genes


def wins_tournament(
    cost: np.ndarray, violation: np.ndarray, rival_cost: np.ndarray, rival_violation: np.ndarray
) -> np.ndarray:
    """Of two feasible plans the cheaper wins; otherwise the one that breaks limits by less."""
    both_feasible = (violation == 0) & (rival_violation == 0)
    return np.where(both_feasible, cost < rival_cost, violation < rival_violation)
