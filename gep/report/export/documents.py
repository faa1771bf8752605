"""What is handed over: the report, the results workbook and the plan file."""

from collections.abc import Mapping, Sequence

from gep.case import Case
from gep.files.cases.examples import Example
from gep.files.cases.plans import plan_csv
from gep.report.export.html_report import html_report
from gep.report.export.results_workbook import results_workbook
from gep.report.inputs.assumptions import typical_note
from gep.report.words import BENCHMARK_NOTE, paper_comparison
from gep.solvers import Result
from gep.studies.comparison import Comparison, Scenario
from gep.studies.input_differences import input_differences
from gep.studies.solving import Solver

OWN_NAME = "This plan"


def document(
    suffix: str,
    case: Case,
    result: Result,
    example: Example | None = None,
    comparison: Comparison | None = None,
    typical: Mapping[str, Sequence[str]] | None = None,
) -> bytes:
    """An .html, .xlsx or .csv file's content. `result` must have a plan.

    `typical` gives, by plant, the columns that were filled in and have not been reviewed.
    """
    assert result.evaluation
    if suffix == ".csv":
        return plan_csv(result.evaluation.plan)
    notes = [example.note] if example else []
    if example and example.paper_cost and result.evaluation.feasible:
        notes.append(paper_comparison(result.evaluation.total_cost, example.paper_cost))
    if case.settings.accounting == "benchmark":
        notes.append(BENCHMARK_NOTE)
    if typical:
        notes.append(typical_note(typical))
    write = html_report if suffix == ".html" else results_workbook
    return write(case, result, notes, comparison)


def compare_with(
    case: Case, result: Result, others: Mapping[str, Case], solver: Solver
) -> Comparison:
    """Other cases beside the very plan that is reported, which is not solved again."""
    cases = list(others.values())
    scenarios = map(Scenario, others, cases, solver.solve(cases))
    inputs = tuple(input_differences([case, *cases]))
    return Comparison((Scenario(OWN_NAME, case, result), *scenarios), inputs)
