"""`gep convert`."""

from pathlib import Path
from typing import Annotated

import typer

from gep.cli.destination import tell_of_backup
from gep.cli.output import Json, Source, open_case, print_json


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
