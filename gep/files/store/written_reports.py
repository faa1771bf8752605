"""Remembers the reports that were written, so that one that nobody changed needs no backup."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from gep.case import InputError
from gep.files.backups import write_with_backup
from gep.files.store.saved_cases import data_folder
from gep.files.tabular.sources import read_file
from gep.files.tabular.writing import write_file

_MOST_REMEMBERED = 2_000


def write_report(path: Path, data: bytes) -> Path | None:
    """Returns the backup, if the file was anything but the report last written there."""
    record, known, backup = data_folder() / "written-reports.txt", [], None
    with suppress(OSError, ValueError):
        known = record.read_text("ascii").split()
    if _is_among(path, known):
        write_file(path, data)
    else:
        backup = write_with_backup(path, data)
    with suppress(InputError):  # then the next report makes a backup too many
        write_file(record, "\n".join([*known, _digest(path, data)][-_MOST_REMEMBERED:]).encode())
    return backup


def _is_among(path: Path, known: list[str]) -> bool:
    with suppress(InputError):
        return path.is_file() and _digest(path, read_file(path)) in known
    return False


def _digest(path: Path, data: bytes) -> str:
    return sha256(os.fsencode(os.path.realpath(path)) + b"\0" + data).hexdigest()[:32]
