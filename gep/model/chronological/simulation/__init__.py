"""Sequential Monte Carlo simulation of outages; docs/simulation.md has the method."""

from gep.model.chronological.simulation.results import ShortageEvents, Simulated
from gep.model.chronological.simulation.run import least_shortage, simulate

__all__ = ["ShortageEvents", "Simulated", "least_shortage", "simulate"]
