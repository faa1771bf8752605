"""`gep solve` and `gep evaluate`."""

import json
import sys
import time
from pathlib import Path
from typing import Annotated, Any

import typer

import gep

Source = Annotated[str, typer.Argument(metavar="CASE", help="A case, or an example's name.")]
Stages = Annotated[int | None, typer.Option(help="Keep only the first N stages.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def solve(
    source: Source,
    stages: Stages = None,
    method: Annotated[str, typer.Option(help="auto or exact.")] = "auto",
    time_limit: Annotated[float | None, typer.Option(help="Seconds.")] = None,
    alternatives: Annotated[int, typer.Option(help="Also list the K next-cheapest plans.")] = 0,
    as_json: Json = False,
) -> None:
    """Find the least-cost plan."""
    case = _open(source, stages)
    _show(gep.solve(case, method, time_limit=time_limit, alternatives=alternatives), as_json)


def evaluate(
    source: Source,
    plan: Annotated[Path | None, typer.Option(exists=True, dir_okay=False)] = None,
    stages: Stages = None,
    as_json: Json = False,
) -> None:
    """Cost a plan file, or building nothing."""
    from gep.files.plans import read_plan

    case = _open(source, stages)
    builds = read_plan(plan.read_bytes(), plan.name) if plan else {}
    if stages:
        builds = {year: row for year, row in builds.items() if year < case.end_year}
    start = time.perf_counter()
    costed = gep.evaluate(case, builds)
    status: Any = "feasible" if costed.feasible else "infeasible"
    seconds = time.perf_counter() - start
    _show(gep.Result(status, "evaluate", costed, None, seconds, costed.violations), as_json)


def _open(source: str, stages: int | None) -> "gep.Case":
    from gep.case.cautions import cautions

    case = gep.load_case(source)
    case = case if stages is None else case.first_stages(stages)
    for caution in cautions(case):
        print(f"warning: {caution}", file=sys.stderr)
    return case


def _show(result: "gep.Result", as_json: bool) -> None:
    if as_json:
        print(json.dumps(result.to_dict()))
    else:
        print(f"Status: {result.status}")
        for plan in filter(None, (result.evaluation, *(result.alternatives or ()))):
            print(f"\nTotal cost {plan.total_cost:,.0f}\nYear  Reserve     LOLP  New units")
            for stage in plan.stages:
                built = ", ".join(f"{n} {name}" for name, n in stage.builds.items() if n)
                print(f"{stage.year}  {stage.reserve_pct:6.1f}%  {stage.lolp:7.3%}  {built or '-'}")
        for violation in result.violations:
            print(f"{violation.limit}: {violation.message}")
    if result.status in ("infeasible", "unknown"):
        raise typer.Exit(3)
