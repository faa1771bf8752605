import json

import pytest


def test_a_study_as_json_and_csv(run, tmp_path):
    status, out, _ = run("study mapping --runs 1 --workers 1 --json --out", tmp_path / "runs.csv")
    study = json.loads(out)
    assert (status, round(study["optimum"])) == (0, 12_009_310_702)
    assert study["variants"][0]["paper"]["worst"] == 1.3357e10
    assert list(study["quoted"]) == ["GA", "PSO"]
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 1 + 4


def test_a_study_of_the_users_case_as_a_table(run):
    status, out, _ = run("study 14-year --case template --runs 2 --evaluations 300 --workers 1")
    assert status == 0
    assert "ODE tournament" in out
    assert "Paper" not in out


def test_solve_takes_the_settings(run):
    line = "solve benchmark-6 --method ode --evaluations 777 --population 9 --no-mapping --json"
    assert json.loads(run(line)[1])["notes"][0] == "ODE used 777 of 777 evaluations."


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("study nothing", "experiment: expected one of population"),
        ("solve template --method de --strategy best/2 --population 4", "needs at least 5"),
    ],
)
def test_bad_input_exits_with_2(run, line, message):
    status, out, error = run(line)
    assert (status, out) == (2, "")
    assert message in error


def test_a_case_without_a_plan_exits_with_3(run):
    status, out, error = run("study table-5 --case impossible --json")
    study = json.loads(out)
    assert (status, study["experiment"], study["runs"]) == (3, "mapping", [])
    assert "no plan meets" in error
