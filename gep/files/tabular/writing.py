"""Writes files in which text stays text, and which are never left half written."""

import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from gep.case import InputError

if TYPE_CHECKING:
    from xlsxwriter import Workbook

# A spreadsheet runs a CSV cell that starts like this, unless an apostrophe comes first. Text that
# already has such an apostrophe gets another, so that reading can always take one off.
_FORMULA = re.compile(r"'*\s*[=+\-@]")
# Any separator that a reader might guess is kept inside quotation marks.
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')
_PAUSES_SECONDS = (0.01, 0.05, 0.1, 0.3, 0.5, 1.0)


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that `csv_bytes` puts before a formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _csv_cell(cell: Any) -> str:
    if isinstance(cell, str):
        text = f"'{cell}" if _FORMULA.match(cell) else cell
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return str(cell).removesuffix(".0")  # str() of a float keeps every bit


def csv_bytes(header: Iterable[Any], rows: Iterable[Iterable[Any]]) -> bytes:
    """A CSV file that no spreadsheet runs as a formula and that reads back unchanged."""
    text = "".join(",".join(map(_csv_cell, row)) + "\n" for row in (header, *rows))
    # Excel takes a file for UTF-8 only if it has the mark, which plain ASCII can do without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def is_read_only(path: Path) -> bool:
    """By its mode too, which an administrator's rights would override."""
    if os.name == "nt" and path.is_dir():
        return False  # there the mark on a folder only says that it has its own icon or view
    return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def check_writable(path: Path) -> None:
    """Raises InputError. Replacing a file by renaming would pass over its being read-only."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise InputError(f"can't write {path}: it is a folder")
        if target.exists() and is_read_only(target):
            raise InputError(f"can't write {path}: it is read-only")
        home = next(folder for folder in target.parents if folder.exists())  # the rest are made
        if not home.is_dir() or is_read_only(home):
            raise InputError(f"can't write {path}: {home} is not a folder that you may write to")
    except OSError as error:
        raise InputError(f"can't write {path}: {error.strerror}") from error


def with_retries(change: Callable[[], object]) -> None:
    """Windows refuses to move or delete a file while anything, even a virus scanner, reads it."""
    for pause in _PAUSES_SECONDS:
        try:
            change()
            return
        except PermissionError:
            time.sleep(pause)
    change()


def write_files(files: Mapping[Path, bytes]) -> None:
    """Replace each file in one step, and none until all are on disk. Raises InputError."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            check_writable(path)
            target = Path(os.path.realpath(path))  # write through a link, not over it
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
            with draft.open("xb") as file:
                drafts[target] = draft
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
        for path, draft in drafts.items():
            with_retries(partial(draft.replace, path))
    except OSError as error:
        raise InputError(f"can't write {path}: {error.strerror}") from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def write_file(path: Path, data: bytes) -> None:
    write_files({path: data})


def open_workbook(output: IO[bytes]) -> "Workbook":
    """An XlsxWriter workbook in which no text becomes a formula, a link or a number."""
    from xlsxwriter import Workbook

    options = ("strings_to_formulas", "strings_to_urls", "strings_to_numbers")
    return Workbook(output, {"in_memory": True} | dict.fromkeys(options, False))
