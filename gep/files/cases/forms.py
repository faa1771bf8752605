"""A case's three forms: a folder of CSV files, a zip of them, or a workbook."""

import io
import zipfile
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from gep.case import Case, InputError, Tables
from gep.case.fields import FORMAT, ROW_TABLES, TABLES
from gep.case.formats import as_stored
from gep.case.problems import suggestion
from gep.case.profiles import Profiles
from gep.files.cases.case_tables import assemble_case, read_cells, table_in
from gep.files.cases.examples import EXAMPLES
from gep.files.cases.headings import find_header
from gep.files.cases.tables import TableReader
from gep.files.tabular.grid import Grid
from gep.files.tabular.reading import TEXT_SUFFIXES, Parts, best_grid, parts_of, text_grid
from gep.files.tabular.sources import is_clutter, read_file
from gep.files.tabular.writing import csv_bytes


def load_case(source: str | Path, *, operation: str | None = None) -> Case:
    """Open a case folder, zip or workbook, or else the example of that name.

    `operation` replaces its own setting. Raises InputError with every problem that was found.
    """
    path = Path(source).expanduser() if str(source).startswith("~/") else Path(source)
    try:
        if path.is_dir():
            parts: Parts = {file.name: partial(file_grid, file) for file in files_in(path)}
            return assemble_case(parts, str(source), operation)
        if path.exists():
            return read_case(read_file(path), str(source), operation)
    except OSError as error:
        raise InputError(f"can't read {source}: {error.strerror}") from error
    if example := EXAMPLES.get(str(source)):
        case = load_case(example.folder, operation=operation)
        return case.first_stages(example.stages) if example.stages else case
    hint = suggestion(str(source), EXAMPLES) or f" The examples are {', '.join(EXAMPLES)}."
    raise InputError(f"{source}: no such file, folder or example.{hint}")


def read_case(data: bytes, name: str, operation: str | None = None) -> Case:
    """The case in an uploaded zip or workbook."""
    if name.lower().endswith(TEXT_SUFFIXES):
        raise InputError(f"{name} is a single table; a case is a folder, a zip or a workbook")
    return assemble_case(parts_of(data, name), name, operation)


def read_table(data: bytes, name: str, table: str, currency: str = "$") -> Any:
    """One table from a CSV file, workbook or zip, shaped as in `Case.tables()`.

    Only its layout is checked; `build_case` judges the values.
    """
    parts = parts_of(data, name)
    named = [part for part in parts if table_in(part) == table]
    grid = parts[named[0]]() if named else best_grid(data, name, partial(_fit, table))
    reader = TableReader(grid, table, currency)
    cells = read_cells(reader, {"load"})
    if reader.problems:
        raise InputError(reader.problems)
    return cells


def case_bytes(case: Case, suffix: str) -> bytes:
    """The case as the content of a ".zip" or ".xlsx" file."""
    if suffix == ".zip":
        return zip_bytes(csv_files(case.tables()))
    if suffix != ".xlsx":
        raise InputError(f"can't save a case as '{suffix}'; expected .zip or .xlsx")
    from gep.files.cases.workbook import workbook_bytes

    return workbook_bytes(case.tables())


def blank_workbook() -> bytes:
    """The workbook with its headings, explanations and defaults, and no data."""
    from gep.files.cases.workbook import workbook_bytes

    settings = {name: column.default for name, column in TABLES["settings"].columns.items()}
    return workbook_bytes({"settings": settings}, FORMAT)


def zip_bytes(files: dict[str, bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    """Its members carry no date, so equal cases give equal bytes."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, compression)
    return output.getvalue()


def files_in(folder: Path) -> list[Path]:
    return sorted(file for file in folder.iterdir() if not (file.is_dir() or is_clutter(file.name)))


def file_grid(file: Path) -> Grid:
    return text_grid(read_file(file), file.name)


def _fit(table: str, grid: Grid) -> int:
    return find_header(grid, table)[1] if table in ROW_TABLES else len(grid.rows)


def csv_files(tables: Tables) -> dict[str, bytes]:
    """Each file's name and content. `tables` is shaped as in `Case.tables()`."""
    tables = as_stored(tables)
    files = {"settings.csv": csv_bytes(["setting", "value"], tables["settings"].items())}
    for name in (name for name in ROW_TABLES if name in tables):
        rows = (row.values() for row in tables[name])
        files[f"{name}.csv"] = csv_bytes(
            TABLES[name].columns_in(tables["settings"]["format"]), rows
        )
    if profiles := Profiles(tables["profiles"]):
        files["profiles.csv"] = _profiles_csv(profiles, tuple(profiles))
    return files


@lru_cache(maxsize=2)
def _profiles_csv(profiles: Profiles, order: tuple[str, ...]) -> bytes:
    """Kept, because the dashboard saves after every edit and few edits touch the profiles."""
    return csv_bytes(order, zip(*(profiles[name].tolist() for name in order), strict=True))
