"""Writes files in which text stays text, and which are never left half written."""

import csv
import io
import os
import re
import secrets
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from gep.case import InputError

if TYPE_CHECKING:
    from xlsxwriter import Workbook

# A spreadsheet runs a CSV cell that starts like this, unless an apostrophe comes first. Text that
# already has such an apostrophe gets another, so that reading can always take one off.
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that `csv_bytes` puts before a formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _csv_cell(cell: Any) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return str(cell).removesuffix(".0")  # str() of a float keeps every bit


def csv_bytes(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> bytes:
    """A CSV file that no spreadsheet runs as a formula and that reads back unchanged."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    content = text.getvalue()
    # Excel takes a file for UTF-8 only if it has the mark, which plain ASCII can do without.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def write_file(path: Path, data: bytes) -> None:
    """Replace a file in one step: a crash leaves the old content or the new. Raises InputError."""
    target = Path(os.path.realpath(path))  # write through a link, not over it
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"can't write {path}: {error.strerror}") from error


def open_workbook(output: IO[bytes]) -> "Workbook":
    """An XlsxWriter workbook in which no text becomes a formula, a link or a number."""
    from xlsxwriter import Workbook

    options = ("strings_to_formulas", "strings_to_urls", "strings_to_numbers")
    return Workbook(output, {"in_memory": True} | dict.fromkeys(options, False))
