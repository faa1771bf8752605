"""A stage's dispatch by HiGHS: far slower, for when the interior point stalls."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from gep.model.chronological.program.stages import StageProgram, StageSolution
from gep.model.chronological.program.year import YearProgram
from gep.model.highs import HighsError, Program

_SECONDS_AT_A_TIME = 2.0


def solve_with_highs(stage: StageProgram, check: Callable[[], None]) -> StageSolution:
    """In units of the peak and the typical price, since HiGHS's tolerances are absolute."""
    years, weights, fleet = stage.years, stage.year_weights, stage.fleet
    energy, money, caps = stage.peak_mw / 1e3, stage.typical_price / 1e3, len(stage.cap_penalties)
    costs = [w * y.costs(stage.detour_cost).ravel() for w, y in zip(weights, years, strict=True)]
    upper = np.concatenate([y.bounds.at(fleet, y.shape[0]).ravel() for y in years]) / energy
    program = Program(
        np.concatenate([*costs, stage.cap_penalties]) / money,
        np.zeros(len(upper) + caps),
        np.append(upper, np.full(caps, np.inf)),
    )
    needed = -np.concatenate([y.supply.at(fleet, y.balances).ravel() for y in years]) / energy
    program.add_matrix(sparse.block_diag([_balances(year) for year in years]), needed, needed)
    rates = [w * y.rates.repeat(y.shape[1], axis=1) for w, y in zip(weights, years, strict=True)]
    room = -weights @ np.array([year.fleet_rates @ fleet for year in years]) / energy
    program.add_matrix(np.hstack([*rates, -np.eye(caps)]), room)
    # The simplex method carries on from where it was stopped.
    while (found := program.solve(_SECONDS_AT_A_TIME)).ending == "stopped":
        check()
        program.set_options(presolve="off")
    if found.values is None or found.duals is None:
        raise HighsError("HiGHS could not solve the dispatch")
    flows = np.split(found.values.clip(0) * energy, np.cumsum([len(cost) for cost in costs]))
    duals = np.split(found.duals * money, np.cumsum([y.balances * y.shape[1] for y in years]))
    return StageSolution(
        fleet,
        [flows[at].reshape(year.shape) for at, year in enumerate(years)],
        [duals[at].reshape(year.balances, -1) / weights[at] for at, year in enumerate(years)],
        np.maximum(-duals[-1], 0),
    )


def _balances(year: YearProgram) -> sparse.csr_array:
    flows, steps = year.shape
    flow, side = np.nonzero(year.entries.weight)
    balance, weight, lag = (column[flow, side, None] for column in year.entries)
    step = np.arange(steps)
    rows, columns = balance * steps + (step + lag) % steps, flow[:, None] * steps + step
    entries = weight.repeat(steps), (rows.ravel(), columns.ravel())
    return sparse.csr_array(entries, shape=(year.balances * steps, flows * steps))
