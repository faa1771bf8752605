"""The published experiments with differential evolution, on the benchmark or on any case."""

from gep.studies.experiments.catalogue import EXPERIMENTS, Experiment, find_experiment
from gep.studies.experiments.study import NoPlanExists, Study, run_experiment

__all__ = [
    "EXPERIMENTS",
    "Experiment",
    "NoPlanExists",
    "Study",
    "find_experiment",
    "run_experiment",
]
