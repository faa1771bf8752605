"""Gets bytes from disk and out of archives, within the size limits."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from gep.case import InputError

# These admit 40 weather years of 40 profiles, in any form.
MOST_FILE_MB = 150
MOST_UNPACKED_MB = 750
MOST_MEMBERS = 2_000
MOST_CELLS = 15_000_000
MOST_COLUMNS = 2_000
MB = 2**20
BACKUP_MARK = ".backup-"  # in a name, before a number
_BACKUP = re.compile(rf"{re.escape(BACKUP_MARK)}\d+\.\w+$")

# What zipfile raises on damaged or encrypted content.
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def check_size(size: int, name: str, most_mb: int = MOST_FILE_MB) -> None:
    if size > most_mb * MB:
        raise InputError(f"{name} is too large; the limit is {most_mb} MB")


def check_cells(cells: int, columns: int, name: str) -> None:
    if cells > MOST_CELLS or columns > MOST_COLUMNS:
        limit = f"{MOST_CELLS:,} cells and {MOST_COLUMNS:,} columns"
        raise InputError(f"{name} is too large; the limit is {limit}")


def read_file(path: str | Path, most_mb: int = MOST_FILE_MB) -> bytes:
    """A file's content. Raises InputError if it is missing, unreadable or too large."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(most_mb * MB + 1)
    except OSError as error:
        raise InputError(f"can't read {path}: {error.strerror}") from error
    check_size(len(data), str(path), most_mb)
    return data


def is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


def is_clutter(member: str) -> bool:
    """Whether a path is a backup, or an extra that macOS or Excel leaves beside real files."""
    parts = member.replace("\\", "/").split("/")
    is_extra = "__MACOSX" in parts or parts[-1].startswith((".", "~$")) or not parts[-1]
    return is_extra or bool(_BACKUP.search(parts[-1]))


def open_archive(data: bytes, name: str, most_mb: int = MOST_FILE_MB) -> zipfile.ZipFile:
    """A zip file or workbook whose every member is intact and safe to unpack in memory."""
    check_size(len(data), name, most_mb)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = archive.infolist()
        if len(members) > MOST_MEMBERS:
            raise InputError(f"{name} holds too many files; the limit is {MOST_MEMBERS:,}")
        if sum(member.file_size for member in members) > MOST_UNPACKED_MB * MB:
            raise InputError(f"{name} is too large unpacked; the limit is {MOST_UNPACKED_MB} MB")
        if any(member.flag_bits & 1 for member in members):
            raise InputError(f"{name} is protected by a password; save it without one")
        # zipfile unpacks the other methods without a bound, whatever size a member declares.
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise InputError(f"{name} uses an unusual compression; zip it with standard settings")
        if damaged := archive.testzip():
            raise InputError(f"{name} is damaged: {damaged} can't be unpacked")
    except InputError:
        raise
    except _ZIP_ERRORS as error:
        raise InputError(f"{name} is damaged, or is not a zip file or a workbook") from error
    return archive
