"""Each operator against a case worked out on paper."""

import numpy as np
import pytest

from gep.solvers.evolution.operators import binomial, exponential, mutate, opposite, pick_donors
from gep.solvers.evolution.population import Population

GENES = np.array([[10.0, 0], [20, 4], [12, 8], [40, 2], [30, 6], [2, 100], [7, 50]])


# Member 0 mutates with F = 0.5; r1 to r5 are members 1 to 5, and the best is member 6.
# r1 − r2 = (8, −4) and r3 − r4 = (10, −4).
@pytest.mark.parametrize(
    ("strategy", "donors", "mutant"),
    [
        ("best/1", 2, [7 + 4, 50 - 2]),
        ("rand/1", 3, [40 + 4, 2 - 2]),
        ("rand-to-best/1", 2, [10 + (-3 + 8) / 2, 0 + (50 - 4) / 2]),
        ("best/2", 4, [7 + 9, 50 - 4]),
        ("rand/2", 5, [2 + 9, 100 - 4]),
    ],
)
def test_mutation(strategy, donors, mutant):
    chosen = (np.arange(7)[:, None] + 1 + np.arange(donors)) % 7
    assert mutate(strategy, GENES, 6, chosen, 0.5)[0].tolist() == mutant


def test_donors_differ_from_each_other_and_from_their_target():
    donors = pick_donors(np.random.default_rng(0), 6, 5)
    assert [sorted([member, *row]) for member, row in enumerate(donors)] == [list(range(6))] * 6


def test_every_order_of_donors_is_equally_likely():
    rng = np.random.default_rng(0)
    draws = np.array([pick_donors(rng, 4, 3)[1] for _ in range(1800)])
    _, counts = np.unique(draws, axis=0, return_counts=True)
    assert len(counts) == 6
    assert np.abs(counts - 300).max() < 60  # four standard deviations


DRAWS = np.array([[0.1, 0.2, 0.9, 0.3, 0.8], [0.9, 0.1, 0.9, 0.9, 0.9]])
STARTS = np.array([4, 2])


def test_binomial_crossover_takes_each_low_draw_and_the_start():
    assert binomial(DRAWS, STARTS, 0.5).tolist() == [[1, 1, 0, 1, 1], [0, 1, 1, 0, 0]]


def test_exponential_crossover_takes_one_run_round_the_end():
    assert exponential(DRAWS, STARTS, 0.5).tolist() == [[1, 1, 0, 0, 1], [0, 0, 1, 0, 0]]


@pytest.mark.parametrize("crossover", [binomial, exponential])
def test_crossover_takes_one_gene_at_rate_0_and_all_at_rate_1(crossover):
    assert crossover(DRAWS, STARTS, 0).sum(axis=1).tolist() == [1, 1]
    assert crossover(DRAWS, STARTS, 1).all()


def test_opposite():
    assert opposite(np.array([190, 3]), np.array([1, 2]), np.array([1920, 7])).tolist() == [1731, 6]


def members(names, cost, violation):
    """Each member's one gene is its name."""
    return Population(np.array(names)[:, None], np.array(cost, float), np.array(violation, float))


def names(population):
    return "".join(population.genes[:, 0])


# With a penalty of 100 their fitness is 10, 20, 25, 60 and 30.
OWN = members(list("abcde"), [10, 20, 5, 50, 30], [0, 0, 0.2, 0.1, 0])


def test_selection_keeps_the_fitter_of_trial_and_target():
    trials = members(list("ABCD"), [11, 20, 26, 1], [0, 0, 0, 0.5])  # 11, 20, 26 and 51
    assert names(OWN.after_selection(trials, 100)) == "aBcDe"


def test_opposition_keeps_the_fittest_of_both():
    opposites = members(list("ABCDE"), [11, 70, 22, 1, 90], [0, 0, 0, 0.5, 0])
    assert names(OWN.fittest_with(opposites, 100)) == "aAbCc"


def test_tournament_prefers_feasible_then_cheap_then_less_violation():
    opposites = members(list("ABCDE"), [9, 1, 99, 99, 31], [0, 0.01, 0, 0.05, 0])
    assert names(OWN.after_tournament(opposites)) == "AbCDe"
