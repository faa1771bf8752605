"""`gep import-load`."""

from typing import Annotated

import typer

import gep
from gep.cli.import_options import File, Out, answered, show, write_csv
from gep.cli.output import Json, print_json


def import_load(
    file: File,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column of values, or 'sum'.")
    ] = None,
    year: Annotated[
        int | None, typer.Option(metavar="Y", help="By default, the latest whole year.")
    ] = None,
    zone: Annotated[
        str | None, typer.Option(metavar="NAME", help="One of several zones, or 'sum'.")
    ] = None,
    profile: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Read wind or solar output, as a profile of this name."),
    ] = None,
    capacity: Annotated[
        float | None, typer.Option(metavar="MW", help="With --profile: installed capacity.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Read a year of hourly load, or of wind or solar output."""
    from gep.files.importers.hourly.importer import import_hours
    from gep.files.tabular.sources import read_file

    if capacity is not None and not profile:
        raise gep.InputError("--capacity is for wind or solar output; give --profile NAME too")
    found = import_hours(
        read_file(file), file.name, column, year, zone, output=bool(profile), capacity_mw=capacity
    )
    write_csv(out, file, [profile or "load"], ([value] for value in found.values.tolist()))
    if as_json:
        figures = {"hours": found.hours, "peak_mw": found.peak_mw, "energy_gwh": found.energy_gwh}
        print_json(figures | {"notes": found.notes})
        return
    rows = [[f"{found.hours:,}", f"{found.peak_mw:,.1f}", f"{found.energy_gwh:,.1f}"]]
    show(["Hours", "Peak (MW)", "Energy (GWh)"], rows, found.notes, answered(None))
