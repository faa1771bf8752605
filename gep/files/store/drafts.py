"""Work in progress as a file: an ordinary zip case, with what its tables can't hold beside them."""

import json
import zipfile
from dataclasses import replace

from gep.case import InputError
from gep.case.draft import Draft
from gep.case.fields import TABLES
from gep.files.cases.forms import csv_files, read_case, zip_bytes
from gep.files.tabular.sources import open_archive

_EXTRAS = "work-in-progress.json"


def draft_bytes(draft: Draft) -> bytes:
    extras: dict[str, object] = {"typical": draft.typical} if draft.typical else {}
    if draft.case is None:
        # The CSV reader refuses a case with errors, so these tables are also kept as typed.
        profiles = {name: hours.tolist() for name, hours in draft.tables["profiles"].items()}
        extras["tables"] = draft.tables | {"profiles": profiles}
    files = csv_files(draft.case.tables() if draft.case else draft.tables)
    if extras:
        files[_EXTRAS] = json.dumps(extras).encode()
    return zip_bytes(files, zipfile.ZIP_STORED)  # compressing would slow every edit


def read_draft(data: bytes, name: str) -> Draft:
    """Raises InputError if the file is damaged."""
    archive = open_archive(data, name)
    try:
        extras = json.loads(archive.read(_EXTRAS)) if _EXTRAS in archive.namelist() else {}
        marks = extras.get("typical", ())
        typical = tuple(
            (plant and str(plant), str(column), value) for plant, column, value in marks
        )
        if tables := extras.get("tables"):
            known = {table: tables[table] for table in (*TABLES, "profiles")}
            return Draft({}, typical).with_tables(**known)
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"{name} is damaged: {_EXTRAS} can't be read") from error
    return replace(Draft.of(read_case(data, name)), typical=typical)
