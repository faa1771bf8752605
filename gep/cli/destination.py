"""The file that a command writes: checked before the work, and backed up if it is there."""

import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import gep


def check_out(
    out: Path, suffixes: Sequence[str], files: Iterable[Path] = (), cases: Iterable[str] = ()
) -> None:
    """Refuse a wrong extension, a place that can't be written, or one of the command's inputs."""
    from gep.files.cases.case_tables import table_in
    from gep.files.tabular.writing import check_writable

    if out.suffix.lower() not in suffixes:
        listed = " or ".join(filter(None, (", ".join(suffixes[:-1]), suffixes[-1])))
        raise gep.InputError(f"{out}: expected a name that ends in {listed}")
    target = _real(out)
    if target in map(_real, files):
        raise gep.InputError(f"{out}: expected a file other than the one read")
    for case in map(_real, cases):
        if case == target or (case == target.parent and table_in(target.name)):
            raise gep.InputError(f"{out} would overwrite the case; choose another name")
    check_writable(out)


def write_out(out: Path, data: bytes) -> None:
    from gep.files.backups import write_with_backup

    tell_of_backup(out, write_with_backup(out, data))


def tell_of_backup(out: Path, backup: Path | None) -> None:
    """On standard error, which leaves the results as scripts expect them."""
    from gep.files.backups import backup_note

    if backup:
        print(backup_note(out, backup), file=sys.stderr)


def _real(path: str | Path) -> Path:
    return Path(os.path.realpath(path))  # Path.resolve raises on a link that loops
