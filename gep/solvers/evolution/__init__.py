"""Differential evolution and its opposition-based forms, after Karthikeyan et al. (2013)."""

from gep.solvers.evolution.run import Run, Step
from gep.solvers.evolution.search import search, warm_up_mapping
from gep.solvers.evolution.settings import METHODS, SETTINGS, EvolutionSettings

__all__ = ["METHODS", "SETTINGS", "EvolutionSettings", "Run", "Step", "search", "warm_up_mapping"]
