"""Searches for the least-cost plan."""

from gep.solvers.result import Result
from gep.solvers.solve import solve

__all__ = ["Result", "solve"]
