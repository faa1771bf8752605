"""What holds for every command."""

import json
import subprocess
import sys

import pytest

import gep


def test_help_loads_no_engine():
    program = "import sys, gep.cli; print({'numpy', 'numba', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_version(run):
    assert run("--version")[:2] == (0, f"{gep.__version__}\n")


def test_report_prints_its_result_with_or_without_a_plan(run, tmp_path):
    status, out, _ = run("report small new/plan.csv --json")
    assert (status, json.loads(out)["out"]) == (0, "new/plan.csv")
    assert json.loads(out)["total_cost"] == pytest.approx(53.8e6)
    status, out, _ = run("report impossible none.csv --json")
    assert (status, json.loads(out)["out"], json.loads(out)["status"]) == (3, None, "infeasible")
    assert (tmp_path / "new/plan.csv").exists() and not (tmp_path / "none.csv").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("report impossible folder.csv", "it is a folder"),
        ("report impossible small/demand.csv/a.html", "not a folder"),
        ("report impossible impossible/Demand.csv", "would overwrite the case"),
        ("study mapping --out runs.txt", "ends in .csv"),
        ("study mapping --case small --out small/demand.csv", "would overwrite the case"),
        ("study mapping --out folder.csv", "it is a folder"),
        ("convert small a.docx", "expected a folder, .zip or .xlsx"),
        ("convert small loop/a.zip", "can't write"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(run, tmp_path, line, message):
    (tmp_path / "folder.csv").mkdir()
    if "loop" in line:
        (tmp_path / "loop").symlink_to("loop")
    status, out, error = run(line)
    assert (status, out) == (2, "") and message in error


def test_the_problems_of_several_cases_come_together(run):
    status, _, error = run("compare nowhere small elsewhere")
    assert status == 2 and "in nowhere:" in error and "in elsewhere:" in error


def test_warnings_stay_out_of_the_json_when_standard_error_is_closed(run, tmp_path, monkeypatch):
    (tmp_path / "plan.csv").write_text("year\n")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        _, out, _ = run("evaluate small --plan plan.csv --json")
    assert "total_cost" in json.loads(out)
