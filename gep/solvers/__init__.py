"""Searches for the least-cost plan."""

from gep.solvers.evolution import EvolutionSettings
from gep.solvers.result import Result
from gep.solvers.solve import solve

__all__ = ["EvolutionSettings", "Result", "solve"]
