"""`gep report`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import gep
from gep.cli.output import NO_PLAN, Gap, Source, Stages, TimeLimit, open_case, progress_line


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
) -> None:
    """Solve a case and write its report."""
    from gep.files.examples import EXAMPLES
    from gep.files.writing import write_file
    from gep.report.documents import compare_with, document
    from gep.report.words import causes, certainty
    from gep.studies.solving import Solver

    names = list(dict.fromkeys(compare or ()))
    _check(out, source, names)
    case, others = open_case(source, stages), {name: open_case(name, stages) for name in names}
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
        raise typer.Exit(NO_PLAN)
    example = None if Path(source).exists() else EXAMPLES.get(source)
    if example and stages is not None:
        example = replace(example, paper_cost=None)  # that is for the whole horizon
    write_file(out, document(out.suffix.lower(), case, result, example, comparison))
    print(f"Wrote {out}. {certainty(result).sentence}")


def _check(out: Path, source: str, others: list[str]) -> None:
    """Before solving, which may take a while."""
    from gep.case.fields import TABLES
    from gep.studies.comparison import check_count

    suffix = out.suffix.lower()
    if suffix not in (".html", ".xlsx", ".csv"):
        raise gep.InputError(f"{out}: expected a name that ends in .html, .xlsx or .csv")
    is_table = suffix == ".csv" and out.stem.lower() in (*TABLES, "profiles")
    for case in (Path(name).resolve() for name in (source, *others)):
        if case == out.resolve() or (is_table and case == out.resolve().parent):
            raise gep.InputError(f"{out} would overwrite the case; choose another name")
    if others:
        check_count(1 + len(others))
        if suffix == ".csv":
            raise gep.InputError("--compare needs a .html or .xlsx report; a .csv holds one plan")
