from threading import Event

import numpy as np
import pytest

import gep
from gep.report.evolution.race_chart import curve_rows
from gep.studies.race import Race

SETTINGS = gep.EvolutionSettings(evaluations=6000)


@pytest.fixture(scope="module")
def race():
    race = Race(gep.load_case("benchmark-6"), ["de", "ode-plus"], SETTINGS, seed=3)
    race.go(Event())
    return race


def test_each_method_runs_as_it_would_alone(race):
    for method in race.runs:
        alone, raced = gep.solve(race.case, method, seed=3, evolution=SETTINGS), race.result(method)
        assert (raced.plan, raced.notes) == (alone.plan, alone.notes)


def test_no_penalty_reaches_the_chart(race):
    rows = curve_rows(race, "evaluations", 12.009e9, close_up=False)
    assert rows.feasible_share.min() == 0
    assert 12e9 < rows.mean_cost.min() < rows.mean_cost.max() < 14e9
    assert rows.x.max() > 6000  # the finish of ODE-plus is counted


def test_a_close_up_leaves_out_dear_plans(race):
    rows = curve_rows(race, "generations", None, close_up=True)
    assert rows.mean_cost.max() <= 1.03 * rows.best_cost.min()


def test_a_race_that_is_stopped_at_once_has_no_plan_and_no_curve():
    race, cancel = Race(gep.load_case("template"), ["ode"], SETTINGS, seed=0), Event()
    cancel.set()
    race.go(cancel, least_seconds=1000)
    assert (race.leader, race.result("ode").status) == (None, "unknown")
    assert np.size(curve_rows(race, "evaluations", None, close_up=True)) == 0
