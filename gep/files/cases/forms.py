"""Opens and saves a case as a folder of CSV files, a zip of them, or a workbook."""

import io
import re
import zipfile
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from gep.case import Case, InputError, Tables
from gep.case.fields import ROW_TABLES, TABLES
from gep.case.problems import suggestion
from gep.case.profiles import Profiles
from gep.files.cases.case_tables import assemble_case, read_cells, table_in
from gep.files.cases.examples import EXAMPLES
from gep.files.cases.headings import find_header
from gep.files.cases.settings_table import read_settings
from gep.files.cases.tables import TableReader
from gep.files.tabular.grid import Grid
from gep.files.tabular.reading import TEXT_SUFFIXES, best_grid, parts_of, text_grid
from gep.files.tabular.sources import is_clutter, read_file
from gep.files.tabular.writing import csv_bytes, write_file, write_files

_NOT_FOLDERS = re.compile(r"\.(csv|tsv|txt|json|xls[mb]?|ods|docx?|html?|pdf|tar|t?gz|7z|rar)")


def load_case(source: str | Path) -> Case:
    """Open a case folder, zip or workbook, or else the example of that name.

    Raises InputError with every problem that was found.
    """
    path = Path(source).expanduser() if str(source).startswith("~/") else Path(source)
    try:
        if path.is_dir():
            return assemble_case({f.name: partial(_grid, f) for f in _files(path)}, str(source))
        if path.exists():
            return read_case(read_file(path), str(source))
    except OSError as error:
        raise InputError(f"can't read {source}: {error.strerror}") from error
    if example := EXAMPLES.get(str(source)):
        case = load_case(example.folder)
        return case.first_stages(example.stages) if example.stages else case
    hint = suggestion(str(source), EXAMPLES) or f" The examples are {', '.join(EXAMPLES)}."
    raise InputError(f"{source}: no such file, folder or example.{hint}")


def read_case(data: bytes, name: str) -> Case:
    """The case in an uploaded zip or workbook."""
    if name.lower().endswith(TEXT_SUFFIXES):
        raise InputError(f"{name} is a single table; a case is a folder, a zip or a workbook")
    return assemble_case(parts_of(data, name), name)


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


def save_case(case: Case, path: str | Path, *, replace: bool = True) -> None:
    """Save as a workbook (.xlsx), a zip (.zip) or, under any other name, a folder of CSV files.

    Without `replace`, a case that is already there is refused. Raises InputError.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    try:
        if not replace and (path.is_file() or (path.is_dir() and _table_files(path))):
            raise InputError(f"{path} already exists, and saving would replace what it holds")
        if suffix in (".zip", ".xlsx"):
            write_file(path, case_bytes(case, suffix))
        elif not path.is_dir() and (_NOT_FOLDERS.fullmatch(suffix) or path.exists()):
            raise InputError(f"can't save a case as {path}; expected a folder, .zip or .xlsx")
        else:
            _save_folder(case, path)
    except OSError as error:
        raise InputError(f"can't write {path}: {error.strerror}") from error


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
    return workbook_bytes({"settings": settings})


def zip_bytes(files: dict[str, bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    """Its members carry no date, so equal cases give equal bytes."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, compression)
    return output.getvalue()


def _files(folder: Path) -> list[Path]:
    return sorted(file for file in folder.iterdir() if not (file.is_dir() or is_clutter(file.name)))


def _table_files(folder: Path) -> list[Path]:
    return [file for file in _files(folder) if table_in(file.name)]


def _grid(file: Path) -> Grid:
    return text_grid(read_file(file), file.name)


def _fit(table: str, grid: Grid) -> int:
    return find_header(grid, table)[1] if table in ROW_TABLES else len(grid.rows)


def _save_folder(case: Case, folder: Path) -> None:
    old = _table_files(folder) if folder.is_dir() else []
    if old and not any(map(_holds_settings, old)):
        message = f"{folder} is not a case, and saving there would replace {old[0].name}"
        raise InputError(f"{message}; choose another folder")
    files = {folder / name: data for name, data in csv_files(case.tables()).items()}
    write_files(files)
    for file in old:
        # Where names ignore case, Demand.CSV is the demand.csv that was just written.
        if file.exists() and not any(map(file.samefile, files)):
            file.unlink()


def _holds_settings(file: Path) -> bool:
    if table_in(file.name) != "settings":
        return False
    try:
        names = read_settings(TableReader(_grid(file), "settings"))
    except InputError:
        return False
    return bool({"base_year", "discount_rate_pct", "load_shape"} & set(names))


def csv_files(tables: Tables) -> dict[str, bytes]:
    """Each file's name and content. `tables` is shaped as in `Case.tables()`."""
    files = {"settings.csv": csv_bytes(["setting", "value"], tables["settings"].items())}
    for name in ROW_TABLES:
        rows = (row.values() for row in tables[name])
        files[f"{name}.csv"] = csv_bytes(TABLES[name].columns, rows)
    if profiles := Profiles(tables["profiles"]):
        files["profiles.csv"] = _profiles_csv(profiles, tuple(profiles))
    return files


@lru_cache(maxsize=2)
def _profiles_csv(profiles: Profiles, order: tuple[str, ...]) -> bytes:
    """Kept, because the dashboard saves after every edit and few edits touch the profiles."""
    return csv_bytes(order, zip(*(profiles[name].tolist() for name in order), strict=True))
