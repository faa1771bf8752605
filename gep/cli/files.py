"""`gep convert`, `gep import-load` and `gep import-plants`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

import gep
from gep.cli.destination import check_out, tell_of_backup, write_out
from gep.cli.output import Json, Source, open_case, print_json, print_table

File = Annotated[Path, typer.Argument(metavar="FILE", help="A CSV file or a workbook.")]
Out = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the result to this CSV file.")
]


def convert(
    source: Source,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="A folder, a .zip or an .xlsx.")],
    as_json: Json = False,
) -> None:
    """Save a case as a folder, a zip or a workbook, by OUT's name."""
    from gep.files.cases.saving import write_case

    tell_of_backup(out, write_case(open_case(source), out))
    if as_json:
        print_json({"out": str(out)})
    else:
        print(f"Wrote {out}.")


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
    _write(out, file, [profile or "load"], ([value] for value in found.values.tolist()))
    if as_json:
        figures = {"hours": found.hours, "peak_mw": found.peak_mw, "energy_gwh": found.energy_gwh}
        print_json(figures | {"notes": found.notes})
        return
    rows = [[f"{found.hours:,}", f"{found.peak_mw:,.1f}", f"{found.energy_gwh:,.1f}"]]
    _show(["Hours", "Peak (MW)", "Energy (GWh)"], rows, found.notes)


def import_plants(
    file: File,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Read a list of power plants as a case's existing plants."""
    from gep.files.importers.plants import importer as plant_import
    from gep.files.tabular.sources import read_file

    found = plant_import.import_plants(read_file(file), file.name)
    _write(out, file, found.plants[0], (plant.values() for plant in found.plants))
    if as_json:
        print_json({"plants": found.plants, "typical": found.typical, "notes": found.notes})
        return
    titles = {"name": "Name", "fuel": "Fuel", "kind": "Kind", "units": "Units", "unit_mw": "MW"}
    titles |= {"outage_pct": "Outage %", "variable_cost_per_mwh": "Per MWh"}

    def cell(plant: dict[str, Any], column: str) -> str:
        text = plant[column] if isinstance(plant[column], str) else f"{plant[column]:,.5g}"
        return text + "*" * (column in found.typical.get(plant["name"], ()))

    rows = ([cell(plant, column) for column in titles] for plant in found.plants)
    legend = ["* marks a typical value, to be reviewed."] if found.typical else []
    _show(titles.values(), rows, [*legend, *found.notes])


def _write(
    out: Path | None, source: Path, header: Iterable[str], rows: Iterable[Iterable[Any]]
) -> None:
    from gep.files.tabular.writing import csv_bytes

    if out:
        check_out(out, [".csv"], files=[source])
        write_out(out, csv_bytes(header, rows))


def _show(header: Iterable[str], rows: Iterable[list[str]], notes: Iterable[str]) -> None:
    print_table(header, rows)
    print("", *(f"- {note}" for note in notes), sep="\n")
