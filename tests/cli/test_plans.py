import json
import subprocess
import sys

import pytest

from gep import Result, build_case, save_case, solve
from tests import chronological_cases
from tests.model.by_hand import plant, small_case
from tests.studies.small import by_hand


def gep(*arguments):
    return subprocess.run([sys.executable, "-m", "gep", *arguments], capture_output=True, text=True)


def test_evaluate_reads_a_plan_file(tmp_path):
    plan = tmp_path / "plan.csv"
    plan.write_text("year,Oil,LNG,Coal,PWR,PHWR\n2014,4,1,2,0,3\n2016,5,2,1,0,0\n2018,1,2,0,0,0\n")
    run = gep("evaluate", "benchmark", "--stages", "3", "--plan", str(plan), "--json")
    assert (run.returncode, round(json.loads(run.stdout)["total_cost"])) == (0, 12_009_310_702)


def test_bad_input_exits_with_2_and_no_traceback():
    run = gep("solve", "benchmark", "--stages", "99")
    assert (run.returncode, run.stderr.strip()) == (2, "stages: expected 1 to 12, found 99")


def test_what_a_plan_file_leaves_out_is_pointed_out(run, tmp_path):
    (tmp_path / "plan.csv").write_text("year,Oil,LNG,Coal,PWR\n2014,4,1,2,0\n2018,1,2,0,0\n")
    status, out, error = run("evaluate benchmark-6 --plan plan.csv --json")
    assert (status, json.loads(out)["status"]) == (3, "infeasible")
    assert "no row for 2016" in error and "no column for PHWR" in error


@pytest.mark.parametrize(
    ("bound", "line"),
    [
        (53_799_900.9, "No plan costs less than 53,799,900: gap 0.001%"),
        (None, "No gap is proven, so a cheaper plan may exist."),
    ],
)
def test_an_unproven_plan_never_looks_better_than_is_proven(run, monkeypatch, bound, line):
    result = Result("feasible", "bounded", solve(by_hand()).evaluation, bound)
    monkeypatch.setattr("gep.solve", lambda *_, **__: result)
    assert line in run("solve small")[1]


def test_evaluate_names_what_probabilistic_operation_does_badly(run):
    dam = plant("Dam", 200, kind="hydro", capacity_factor_pct=60, capacity_credit_pct=100)
    save_case(small_case([dam]), "wet")
    [note] = json.loads(run("evaluate wet --json")[1])["notes"]
    assert "Hydro meets 100% of demand" in note and note in run("evaluate wet")[1]
    for line in ("solve wet", "report wet wet.csv", "sweep wet --values 0", "compare wet small"):
        assert note in " ".join(run(line)[1].split()), line


def test_a_chronological_plan_is_printed_with_its_areas_weather_and_errors(run):
    save_case(chronological_cases.small_case(1), "hills")
    out = run("evaluate hills")[1]
    for text in (
        "Unserved energy",
        "LOLE (days a year)",
        " ± ",
        "Lines in 2030",
        "dry",
        "Running price",
    ):
        assert text in out


@pytest.mark.parametrize("command", ["solve {}", "evaluate {}", "report {} plan.csv"])
def test_the_operation_can_be_overridden_and_only_adds_to_the_json(run, command):
    old = chronological_cases.gas("Old", units=2)
    tables = chronological_cases.one_area([old], [])
    tables["settings"] |= {"operation": "probabilistic"}
    save_case(build_case(tables), "flat")
    simple, hourly = (
        json.loads(run(f"{command.format('flat')} --json {option}")[1])
        for option in ("", "--operation chronological")
    )
    [before], [after] = simple["stages"], hourly["stages"]
    added = {"shed_mwh", "lole_days", "lole_error_hours", "areas", "lines"}
    assert after.keys() == before.keys() | added and not added & before.keys()
    assert hourly.keys() == simple.keys()
    assert hourly["costs"] == pytest.approx(simple["costs"] | {"exports": 0})
    assert hourly["total_cost"] == pytest.approx(100 * 8736 * 40)
