"""`gep import-plants`."""

from typing import Any

from gep.cli.import_options import File, Out, answered, show, write_csv
from gep.cli.output import Json, print_json


def import_plants(
    file: File,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Read a list of power plants as a case's existing plants."""
    from gep.files.importers.plants import importer as plant_import
    from gep.files.tabular.sources import read_file

    found = plant_import.import_plants(read_file(file), file.name)
    write_csv(out, file, found.plants[0], (plant.values() for plant in found.plants))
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
    show(titles.values(), rows, [*legend, *found.notes], answered(None))
