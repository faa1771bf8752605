"""`gep report`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import gep
from gep.cli.destination import check_out, tell_of_backup
from gep.cli.output import (
    NO_PLAN,
    Gap,
    Json,
    Operation,
    Source,
    Stages,
    TimeLimit,
    open_cases,
    print_json,
    progress_line,
)


def report(
    source: Source,
    out: Annotated[
        Path,
        typer.Argument(metavar="OUT", help="A .html report, a .xlsx of results or a .csv plan."),
    ],
    stages: Stages = None,
    time_limit: TimeLimit = None,
    gap: Gap = None,
    compare: Annotated[
        list[str] | None,
        typer.Option(metavar="CASE", help="Set another case beside it. Up to five times."),
    ] = None,
    operation: Operation = None,
    as_json: Json = False,
) -> None:
    """Solve a case and write its report."""
    from gep.files.cases.examples import EXAMPLES
    from gep.files.store.written_reports import write_report
    from gep.report.export.documents import compare_with, document
    from gep.report.words import causes, certainty
    from gep.studies.solving import Solver

    names = list(dict.fromkeys(compare or ()))
    _check(out, source, names)
    case, *beside = open_cases([source, *names], stages, operation)
    others = dict(zip(names, beside, strict=True))
    with progress_line() as show:
        result = gep.solve(
            case, time_limit=time_limit, gap_pct=gap, on_progress=lambda news: show(news.message)
        )
        comparison = None
        if others and result.evaluation:
            show("Solving the cases to compare")
            comparison = compare_with(case, result, others, Solver(time_limit=time_limit))
    if not result.evaluation:
        remedies = (f"Remedy: {remedy.description}" for remedy in result.remedies)
        lines = certainty(result).sentence, *causes(result), *remedies, f"{out} was not written."
        print(*lines, sep="\n", file=sys.stderr)
        if as_json:
            print_json({"out": None, **result.to_dict()})
        raise typer.Exit(NO_PLAN)
    example = None if Path(source).exists() else EXAMPLES.get(source)
    if example and stages is not None:
        example = replace(example, paper_cost=None)  # that is for the whole horizon
    content = document(out.suffix.lower(), case, result, example, comparison)
    tell_of_backup(out, write_report(out, content))
    if as_json:
        print_json({"out": str(out), **result.to_dict()})
    else:
        print(f"Wrote {out}. {certainty(result).sentence}")


def _check(out: Path, source: str, others: list[str]) -> None:
    from gep.studies.comparison import check_count

    check_out(out, [".html", ".xlsx", ".csv"], cases=[source, *others])
    if others:
        check_count(1 + len(others))
        if out.suffix.lower() == ".csv":
            raise gep.InputError("--compare needs a .html or .xlsx report; a .csv holds one plan")
