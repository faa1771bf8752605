"""Guesses at the simulation's figures between the fleets that were tried.

A shortage falls about exponentially with capacity, so its logarithm is taken as linear near each
trial. Nothing here is proven, and no bound rests on it.
"""

from dataclasses import dataclass

import numpy as np

from gep.solvers.chronological.stage_record import StageRecord, Trial

_RECENT = 15  # trials
_SHIFTS = (-1.0, 0.0, 1.0, 2.0)  # of the logarithm, at which the cost of outages gets a tangent
_SURELY_MET = -2.0


@dataclass(eq=False)
class Guess:
    """A stage for the master problem, as `StageRecord` is, with rows that had better hold."""

    low: np.ndarray
    high: np.ndarray
    costs: list[np.ndarray]
    rows: list[np.ndarray]
    soft_rows: np.ndarray

    def cost(self, fleet: np.ndarray) -> float:
        """Infinite for a fleet that breaks a limit, or seems to by a unit."""
        point = np.append(fleet, 1)
        broken = any(row @ point > 1e-9 for row in self.rows) or (self.soft_rows @ point > 1).any()
        return np.inf if broken else float((np.array(self.costs) @ point).max())


def guess(record: StageRecord, margin: float) -> Guess:
    """`margin` keeps that far inside the limits on reliability, as a logarithm."""
    trials = list((record.tried or record.drafts).values())
    feasible = [trial for trial in trials if trial.feasible]
    costs, rows = list(record.costs), []
    for trial in trials[-_RECENT:]:
        if not trial.decay.any():
            continue
        fall = np.append(-trial.decay, trial.decay @ trial.fleet)
        for shift in _SHIFTS if trial.outage_cost else ():
            tangent = np.append(fall[:-1], fall[-1] + 1 + shift)
            costs.append(trial.cut + trial.outage_cost * np.exp(-shift) * tangent)
        if (row := _reliability_row(trial, fall, feasible, margin)) is not None:
            rows.append(row / np.abs(row[:-1]).max())
    soft_rows = np.reshape(rows, (len(rows), len(record.low) + 1))
    return Guess(record.low, record.high, costs, record.rows, soft_rows)


def _reliability_row(
    trial: Trial, fall: np.ndarray, feasible: list[Trial], margin: float
) -> np.ndarray | None:
    """The line through a trial, made steeper if a feasible fleet shows that it must be. None if no
    steepness would do, or the trial is too far inside the limits to say where they are."""
    if trial.overshoot < 1.5 * _SURELY_MET:
        return None
    steepness = 1.0
    for other in feasible:
        fallen = -fall @ np.append(other.fleet, 1)
        if trial.overshoot - fallen > 0:
            if fallen < 0.1 * trial.overshoot or trial.overshoot <= 0:
                return None
            steepness = max(
                steepness, (trial.overshoot - max(other.overshoot, _SURELY_MET)) / fallen
            )
    return np.append(steepness * fall[:-1], steepness * fall[-1] + trial.overshoot + margin)
