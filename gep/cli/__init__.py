"""The `gep` command. Commands import the engine when they run, so that help is instant."""

import sys

import typer

from gep.cli import dashboard, explore, files, plans, report, study


def main() -> None:
    # Users' text may hold letters that the terminal lacks.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    commands = typer.Typer(help="Least-cost generation expansion plans.", add_completion=False)
    file_commands = files.convert, files.import_load, files.import_plants
    for command in (
        plans.solve,
        plans.evaluate,
        report.report,
        explore.sweep,
        explore.compare,
        study.study,
        *file_commands,
        dashboard.app,
    ):
        commands.command()(command)
    try:
        commands()
    except ValueError as error:
        from gep.case import InputError

        if not isinstance(error, InputError):
            raise
        print(error, file=sys.stderr)
        sys.exit(2)
