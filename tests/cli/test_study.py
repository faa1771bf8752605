import json
import sys

import pytest

from gep.cli import main


@pytest.fixture
def gep(monkeypatch, capsys, tmp_path):
    """Runs a command in this process; gives its exit status, output and error output."""
    monkeypatch.setenv("GEP_DATA_DIR", str(tmp_path))

    def run(line, *more):
        monkeypatch.setattr(sys, "argv", ["gep", *line.split(), *map(str, more)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run


def test_a_study_as_json_and_csv(gep, tmp_path):
    status, out, _ = gep("study mapping --runs 1 --workers 1 --json --csv", tmp_path / "runs.csv")
    study = json.loads(out)
    assert (status, round(study["optimum"])) == (0, 12_009_310_702)
    assert study["variants"][0]["paper"]["worst"] == 1.3357e10
    assert list(study["quoted"]) == ["GA", "PSO"]
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 1 + 4


def test_a_study_of_the_users_case_as_a_table(gep):
    status, out, _ = gep("study 14-year --case template --runs 2 --evaluations 300 --workers 1")
    assert status == 0
    assert "ODE tournament" in out
    assert "Paper" not in out


def test_solve_takes_the_settings(gep):
    line = "solve benchmark-6 --method ode --evaluations 777 --population 9 --no-mapping --json"
    assert json.loads(gep(line)[1])["notes"][0] == "ODE used 777 of 777 evaluations."


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("study nothing", "experiment: expected one of population"),
        ("solve template --method de --strategy best/2 --population 4", "needs at least 5"),
    ],
)
def test_bad_input_exits_with_2(gep, line, message):
    status, out, error = gep(line)
    assert (status, out) == (2, "")
    assert message in error
