"""`gep study`."""

import shutil
import signal
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Annotated

import typer

from gep.cli.destination import check_out, write_out
from gep.cli.evolution_options import Evaluations
from gep.cli.output import (
    NO_PLAN,
    Json,
    Scheduler,
    Stages,
    Workers,
    open_case,
    print_json,
    print_table,
    progress_line,
    stop_early,
)

if TYPE_CHECKING:
    from gep.studies.experiments import Study

_NAMES = "population, strategy, jumping-rate, mapping, 14-year, 24-year, convergence, or all."
_WIDE = 190  # columns that our figures and the paper's take side by side


def study(
    name: Annotated[str, typer.Argument(metavar="NAME", help=_NAMES)],
    runs: Annotated[int, typer.Option(metavar="N", help="Runs of each variant.")] = 50,
    source: Annotated[
        str | None,
        typer.Option("--case", metavar="CASE", help="Your own case, in place of the benchmark."),
    ] = None,
    stages: Stages = None,
    seed: Annotated[int, typer.Option(help="The seed of the first run.")] = 0,
    evaluations: Evaluations = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a row a run to this CSV file.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> None:
    """Repeat one of the published experiments with differential evolution."""
    from gep.files.store.saved_cases import CaseStore
    from gep.report.evolution.experiment_tables import runs_csv
    from gep.studies.experiments import (
        EXPERIMENTS,
        NoPlanExists,
        Study,
        find_experiment,
        run_experiment,
    )
    from gep.studies.runner import Runner

    chosen = list(EXPERIMENTS.values()) if name == "all" else [find_experiment(name)]
    own = None if source is None else open_case(source, stages)
    if out:
        check_out(out, [".csv"], cases=[source] if source else [])
    studies: list[Study] = []
    with _cancel_on_interrupt() as cancel, progress_line() as show:

        def report(done: int, total: int) -> None:
            show(f"{chosen[len(studies)].title}: {done:,} of {total:,} runs")

        runner = Runner(workers, scheduler, CaseStore().runs_folder, cancel, report)
        for experiment in chosen:
            case = own or open_case(experiment.example, stages)
            try:
                studies.append(run_experiment(experiment, runner, case, runs, seed, evaluations))
            except NoPlanExists as error:
                print(error, file=sys.stderr)
                studies.append(Study(experiment, case, 0, {}, optimum=None, as_published=False))
            if cancel.is_set():
                break
    if out:
        write_out(out, runs_csv(*studies))
    if as_json:
        content = [each.to_dict() for each in studies]
        print_json({"studies": content} if name == "all" else content[0])
    else:
        for each in studies:
            _show(each)
    if not studies[-1].complete or len(studies) < len(chosen):
        stop_early()
    if not any(each.found_a_plan for each in studies):
        raise typer.Exit(NO_PLAN)


@contextmanager
def _cancel_on_interrupt() -> Iterator[Event]:
    """The first Ctrl+C ends the study with the runs that it has; a second one ends the program."""
    cancel = Event()

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


def _show(study: "Study") -> None:
    from gep.report.evolution import experiment_tables as tables

    if not study.outcomes:
        return
    width = shutil.get_terminal_size((_WIDE, 24)).columns
    print(f"{study.experiment.question}\n{tables.subject(study.case)}\n")
    shown = [tables.results_beside_published(study)]
    if study.as_published and width < _WIDE:
        shown = [tables.results(study), tables.published(study.experiment)]
    for table in (*shown, tables.tests(study)):
        print(table.title)
        print_table(table.header, table.rows)
        print(textwrap.fill(table.note, min(width, 100)), end="\n\n")
    print(textwrap.fill(tables.verdict(study), min(width, 100)), end="\n\n")
