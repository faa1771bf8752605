"""Checks the file that a command is to write, before work that may take a while."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import gep


def check_out(
    out: Path, suffixes: Sequence[str], files: Iterable[Path] = (), cases: Iterable[str] = ()
) -> None:
    """Refuse a wrong extension, a place that can't be written, or one of the command's inputs."""
    from gep.files.cases.case_tables import table_in

    if out.suffix.lower() not in suffixes:
        listed = " or ".join(filter(None, (", ".join(suffixes[:-1]), suffixes[-1])))
        raise gep.InputError(f"{out}: expected a name that ends in {listed}")
    target = _real(out)
    if target in map(_real, files):
        raise gep.InputError(f"{out}: expected a file other than the one read")
    for case in map(_real, cases):
        if case == target or (case == target.parent and table_in(target.name)):
            raise gep.InputError(f"{out} would overwrite the case; choose another name")
    try:
        if target.is_dir():
            raise gep.InputError(f"can't write {out}: it is a folder")
        home = next(folder for folder in target.parents if folder.exists())  # the rest are made
    except OSError as error:
        raise gep.InputError(f"can't write {out}: {error.strerror}") from error
    if not (home.is_dir() and os.access(home, os.W_OK)):
        raise gep.InputError(f"can't write {out}: {home} is not a folder that you may write to")


def _real(path: str | Path) -> Path:
    return Path(os.path.realpath(path))  # Path.resolve raises on a link that loops
