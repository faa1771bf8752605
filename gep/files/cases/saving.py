"""Saves a case where the user says, without losing what is there."""

import logging
import re
from contextlib import suppress
from functools import partial
from pathlib import Path

from gep.case import Case, InputError
from gep.case.fields import NEWER_TABLES
from gep.files.backups import back_up_folder, backup_note, holds, write_with_backup
from gep.files.cases.case_tables import holds_table, table_in
from gep.files.cases.forms import case_bytes, csv_files, file_grid, files_in, load_case
from gep.files.cases.settings_table import read_settings
from gep.files.cases.tables import TableReader
from gep.files.tabular.writing import check_writable, write_file, write_files

_ARCHIVES = (".zip", ".xlsx")
_NOT_FOLDERS = re.compile(r"\.(csv|tsv|txt|json|xls[mb]?|ods|docx?|html?|pdf|tar|t?gz|7z|rar)")


def save_case(case: Case, path: str | Path, *, replace: bool = True) -> None:
    """Save as a workbook (.xlsx), a zip (.zip) or, under any other name, a folder of CSV files.

    A case that is there just as it was saved is replaced. Anything else, such as a workbook that
    was edited since, is first kept beside it as a backup, which a logged warning names. Without
    `replace`, whatever is there is refused, as a read-only file always is. Raises InputError.
    """
    path = Path(path)
    if backup := write_case(case, path, replace=replace, back_up=not _is_as_saved(path)):
        logging.getLogger("gep").warning(backup_note(path, backup))


def write_case(
    case: Case, path: Path, *, replace: bool = True, back_up: bool = True
) -> Path | None:
    """As `save_case`, but any other case gets a backup too. Returns the backup, if one was made."""
    suffix = path.suffix.lower()
    try:
        if not replace and (path.is_file() or _table_files(path)):
            raise InputError(f"{path} already exists, and saving would replace what it holds")
        if suffix in _ARCHIVES:
            return (write_with_backup if back_up else write_file)(path, case_bytes(case, suffix))
        if not path.is_dir() and (_NOT_FOLDERS.fullmatch(suffix) or path.exists()):
            raise InputError(f"can't save a case as {path}; expected a folder, .zip or .xlsx")
        return _write_folder(case, path, back_up)
    except OSError as error:
        raise InputError(f"can't write {path}: {error.strerror}") from error


def _is_as_saved(path: Path) -> bool:
    """Whether it holds a case and nothing else: no remark, formula, formatting or extra sheet."""
    with suppress(InputError, OSError):
        if path.is_file():
            return holds(path, case_bytes(load_case(path), path.suffix.lower()))
        if old := _table_files(path):
            return _are_among(old, csv_files(load_case(path).tables()))
    return False


def _write_folder(case: Case, folder: Path, back_up: bool) -> Path | None:
    old, contents = _table_files(folder), csv_files(case.tables())
    old = [file for file in old if file.name.lower() in contents or not _is_users_own(file)]
    if old and not any(map(_holds_settings, old)):
        message = f"{folder} is not a case, and saving there would replace {old[0].name}"
        raise InputError(f"{message}; choose another folder")
    for file in old:  # before the backup, and also those that are only removed
        check_writable(file)
    backup = back_up_folder(folder, old) if back_up and not _are_among(old, contents) else None
    files = {folder / name: data for name, data in contents.items()}
    write_files(files)
    for file in old:
        # Where names ignore case, Demand.CSV is the demand.csv that was just written.
        if file.exists() and not any(map(file.samefile, files)):
            file.unlink()
    return backup


def _are_among(files: list[Path], contents: dict[str, bytes]) -> bool:
    return all(file.name in contents and holds(file, contents[file.name]) for file in files)


def _table_files(folder: Path) -> list[Path]:
    return [file for file in files_in(folder) if table_in(file.name)] if folder.is_dir() else []


def _is_users_own(file: Path) -> bool:
    """Beside a case in format 1, a weather.csv may be anything."""
    table = table_in(file.name) or ""
    return table in NEWER_TABLES and not holds_table(table, partial(file_grid, file))


def _holds_settings(file: Path) -> bool:
    if table_in(file.name) != "settings":
        return False
    try:
        names = read_settings(TableReader(file_grid(file), "settings"))
    except InputError:
        return False
    return bool({"base_year", "discount_rate_pct", "load_shape"} & set(names))
