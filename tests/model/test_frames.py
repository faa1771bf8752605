import subprocess
import sys

import pytest

import gep
from tests.model.by_hand import plant, small_case


def test_frames_hold_the_plan_as_worked_out_by_hand():
    old = plant("Old", 60, variable_cost_per_mwh=10)
    new = plant("New", 20, fuel="Gas", variable_cost_per_mwh=30, capital_cost_per_kw=3)
    plan = gep.evaluate(small_case([old], [new], years=(2030, 2031)), [[1], [1]])
    frames = plan.to_frames()
    assert list(frames) == ["stages", "builds", "energy", "costs"]
    assert frames["builds"].values.tolist() == [[y, "New", "Gas", 1, 20] for y in (2030, 2031)]
    assert frames["stages"]["eens_mwh"].tolist() == pytest.approx([20 * 8760, 0])
    energy = frames["energy"].pivot(index="year", columns="plant", values="energy_mwh") / 8760
    assert energy["New"].tolist() == pytest.approx([20, 40])
    assert energy["Old"].tolist() == pytest.approx([60, 60])
    costs = frames["costs"].groupby("component")["present_value"].sum()
    assert costs["variable"] == pytest.approx(8760 * (120 * 10 + 60 * 30))
    assert costs["salvage"] == pytest.approx(-60_000 * (28 + 29) / 30)
    assert costs.sum() == pytest.approx(plan.total_cost)
    assert frames["stages"]["total_cost"].sum() == pytest.approx(plan.total_cost)


def test_a_case_without_candidates_keeps_the_columns():
    builds = gep.evaluate(small_case([plant("Old", 100)])).to_frames()["builds"]
    assert builds.empty and list(builds) == ["year", "plant", "fuel", "units", "added_mw"]


def test_the_model_does_not_wait_for_pandas():
    code = "import sys, gep.model; assert 'pandas' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
