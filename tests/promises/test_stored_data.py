"""The second promise: a data folder written by release 0.1.0 opens whole."""

import shutil

import pytest

from gep.files.store.saved_cases import CaseStore
from gep.files.store.workspace import Workspace
from tests.promises import observe
from tests.promises.frozen import breaches, frozen
from tests.ui.driver import run_page

STORED = frozen("stored")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """A copy of the folder. Opening it must leave the user's cases and scenarios as they were."""
    folder = shutil.copytree(observe.RELEASE / "data_folder", tmp_path / "data")
    monkeypatch.setenv("GEP_DATA_DIR", str(folder))
    before = {path: path.read_bytes() for path in folder.rglob("*.zip")}
    yield
    assert {path: path.read_bytes() for path in before} == before


def test_every_case_is_listed():
    listed = {stored.name: stored.damage for stored in CaseStore().list()}
    assert listed == dict.fromkeys(STORED["cases"])


@pytest.mark.parametrize("name", STORED["cases"])
def test_a_case_keeps_its_cells_errors_and_marks(name):
    draft, _ = CaseStore().open(name)
    opened = {
        "tables": draft.tables | {"profiles": dict(draft.tables["profiles"])},
        "typical": draft.typical,
        "problems": [[each.table, each.row, each.column] for each in draft.problems],
    }
    assert breaches(STORED["cases"][name], opened) == []


def test_work_resumes_with_the_last_case():
    workspace = Workspace(CaseStore())
    assert (workspace.name, workspace.notices) == (STORED["last_used"], [])


@pytest.mark.parametrize("name", STORED["scenarios"])
def test_a_scenario_opens_and_is_offered_for_comparison(name):
    draft, _ = CaseStore(shelf="scenarios").open(name)
    assert breaches(STORED["scenarios"][name], draft.case.tables()) == []
    offered = [option for choice in run_page("compare").multiselect for option in choice.options]
    assert any(option.startswith(name) for option in offered)


@pytest.mark.parametrize("line", STORED["studies"])
def test_a_study_gives_the_same_results_beside_its_old_runs(line, tmp_path):
    """Runs are reused only by the code that made them, so these are computed again."""
    assert breaches(STORED["studies"][line], observe.run(line, tmp_path)) == []
