"""Named scenarios, kept on disk beside the user's cases. Failures raise InputError."""

from functools import lru_cache
from pathlib import Path

from gep.case import Case, build_case
from gep.case.draft import Draft
from gep.files.store.saved_cases import CaseStore

_SHELF = "scenarios"


def names() -> list[str]:
    """In the order in which they were kept."""
    return [stored.name for stored in reversed(CaseStore(shelf=_SHELF).list())]


def get(name: str) -> Case:
    store = CaseStore(shelf=_SHELF)
    return _read(store.folder, name, store.revision(name))


def keep(name: str, case: Case) -> None:
    """It replaces a scenario of the same name. Names ignore case."""
    store = CaseStore(shelf=_SHELF)
    store.save(name, Draft.of(case), store.revision(name))


def drop(name: str) -> None:
    CaseStore(shelf=_SHELF).delete(name)


@lru_cache(maxsize=32)
def _read(folder: Path, name: str, revision: str | None) -> Case:
    """`revision` is part of the cache's key."""
    return build_case(CaseStore(folder, _SHELF).open(name)[0].tables)
