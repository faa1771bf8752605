"""`gep.charts`, and the example notebook."""

import nbformat
import pytest
from nbclient import NotebookClient

import gep
from gep.case.home import HOME


def test_the_example_notebook_runs(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(HOME))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(HOME / "examples" / "island.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600, startup_timeout=300).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.get("text", "") for output in outputs)
    assert printed.startswith("optimal: ")
    assert "CO₂" in printed  # the uncapped plan breaks the cap
    assert sum("application/vnd.plotly.v1+json" in each.get("data", ()) for each in outputs) == 2


def test_charts_show_the_plan():
    case = gep.load_case("template")
    charts = gep.charts(
        case, gep.evaluate(case, {2030: {"Combined cycle": 2}, 2040: {"Gas turbine": 1}})
    )
    assert set(charts) == {"capacity", "timeline", "energy", "costs", "reliability", "emissions"}
    bars = {trace.name: trace.y for trace in charts["capacity"].select_traces({"type": "bar"})}
    assert bars == {"Oil": (500, 500, 500), "Gas, new": (300, 300, 350)}


def test_building_nothing_can_be_drawn():
    case = gep.build_case(gep.load_case("template").tables() | {"candidates": []})
    assert all(chart.layout.title.text for chart in gep.charts(case, gep.evaluate(case)).values())


def test_charts_refuse_what_is_not_this_cases_plan():
    case = gep.load_case("template")
    for wrong, cause in (
        (None, "no plan to draw"),
        (gep.solve(case), "result.evaluation, found Result"),
        (gep.evaluate(case.first_stages(2)), "other stages or plants"),
    ):
        with pytest.raises(gep.InputError, match=cause):
            gep.charts(case, wrong)
