"""Before a user's file is replaced, what it holds is copied beside it."""

import filecmp
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from gep.case import InputError
from gep.files.tabular.sources import BACKUP_MARK, is_archive, open_archive, read_file
from gep.files.tabular.writing import check_writable, is_read_only, write_file

_DATE_OF_WRITING = "docProps/core.xml"  # in a workbook


def write_with_backup(path: Path, data: bytes) -> Path | None:
    """Write the file. Returns the backup, if it held something else. Raises InputError."""
    check_writable(path)
    backup = _back_up_file(path) if path.is_file() and not holds(path, data) else None
    write_file(path, data)
    return backup


def holds(path: Path, data: bytes) -> bool:
    """Whether the file has this content, apart from when it was written."""
    with suppress(InputError):
        old = read_file(path)
        if is_archive(old) and is_archive(data):
            return _members(old) == _members(data)
        return old == data
    return False


def back_up_folder(folder: Path, files: Sequence[Path]) -> Path:
    """Copy these files of the folder to a new one beside it or, failing that, inside it."""
    folder = folder.resolve()
    home = folder if is_read_only(folder.parent) else folder.parent
    backup = next(each for each in _names(home, folder.name) if not os.path.lexists(each))
    backup.mkdir()
    for file in files:
        shutil.copy2(file, backup)
    return backup


def backup_note(path: Path, backup: Path) -> str:
    return f"What {path} held before is kept as {backup}."


def _back_up_file(path: Path) -> Path:
    try:
        names = _names(path.parent, path.stem, path.suffix)
        while os.path.lexists(backup := next(names)):
            if backup.is_file() and filecmp.cmp(path, backup, shallow=False):
                return backup
        return Path(shutil.copy2(path, backup))
    except OSError as error:
        message = f"can't keep a backup of {path}, so it was left as it is: {error.strerror}"
        raise InputError(message) from error


def _names(folder: Path, stem: str, suffix: str = "") -> Iterator[Path]:
    """The extension stays last, so that a backup opens with a double click."""
    return (folder / f"{stem}{BACKUP_MARK}{number}{suffix}" for number in count(1))


def _members(data: bytes) -> dict[str, bytes]:
    archive = open_archive(data, "")
    return {name: archive.read(name) for name in archive.namelist() if name != _DATE_OF_WRITING}
