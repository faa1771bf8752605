"""One seeded run of an experiment, as a worker does it."""

import time
from dataclasses import dataclass

import numpy as np

from gep.case import Case
from gep.solvers.evolution import EvolutionSettings, Run, warm_up_mapping
from gep.solvers.warm_up import warm_up


@dataclass(frozen=True)
class Trial:
    case: Case
    method: str
    settings: EvolutionSettings
    seed: int


@dataclass(frozen=True, eq=False)
class Outcome:
    seed: int
    cost: float  # infinite if no feasible plan was found
    seconds: float  # of processor time, which other work on the machine distorts less
    evaluations: int
    corridor_fleets: int
    # Rows of generation, evaluations and best cost: one for each gain, and one for the end.
    gains: np.ndarray


def run_trial(trial: Trial) -> Outcome:
    warm_up(trial.case)
    warm_up_mapping()
    start = time.thread_time()
    run = Run(trial.case, trial.method, trial.settings, trial.seed)
    steps = np.array([(step.generation, step.work, step.best_cost) for step in run.steps()])
    seconds = time.thread_time() - start
    best = steps[:, 2] = np.nan_to_num(steps[:, 2], nan=np.inf)
    is_kept = best < np.concatenate([[np.inf], best[:-1]])
    is_kept[-1] = True
    return Outcome(
        trial.seed, float(best[-1]), seconds, run.evaluations, run.corridor_fleets, steps[is_kept]
    )
