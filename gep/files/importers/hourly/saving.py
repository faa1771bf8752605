"""Imported hours as a profiles table, which keeps what a table already there holds."""

from collections.abc import Sequence

from gep.case import InputError
from gep.case.draft import Row
from gep.case.fields import TABLES, YEAR_LENGTHS
from gep.case.problems import listed
from gep.case.profile_imports import merged_areas, merged_profiles
from gep.case.profiles import WEATHER_YEAR, Profiles
from gep.files.cases.forms import read_table
from gep.files.cases.profiles_table import hourly_rows, read_profiles
from gep.files.cases.tables import TableReader
from gep.files.tabular.grid import HEADER_ROWS, Grid, key_of, text_of
from gep.files.tabular.reading import text_grid
from gep.files.tabular.writing import csv_bytes


def profiles_csv(new: Profiles, there: bytes | None, name: str) -> tuple[bytes, list[str]]:
    """The table, and what became of the one that is `there`. Raises InputError."""
    grid = _hourly_grid(there, name) if there else None
    if grid is None:
        replaced = [f"{name} was not a table of hourly profiles, and was replaced."] * bool(there)
        return _csv({heading: hours.tolist() for heading, hours in new.items()}), replaced
    old = _profiles_in(grid, list(new))
    merged, notes = merged_profiles(old, new, sets_length=False)
    columns = {heading: hours.tolist() for heading, hours in merged.items()}
    kept = [heading for heading in old.numeric if heading not in new]
    if others := _other_columns(grid, old):
        if merged.rows == old.rows:
            columns, kept = others | columns, [*others, *kept]
        else:
            notes.append(f"Left out of {name}, as its rows have changed: {_quoted(list(others))}.")
    done = {
        "added": [heading for heading in new.numeric if heading not in old],
        "replaced": [heading for heading in new.numeric if heading in old],
        "kept": kept,
    }
    said = "; ".join(f"{verb} {_quoted(names)}" for verb, names in done.items() if names)
    return _csv(columns), [f"In {name}: {said}.", *notes]


def areas_csv(new: Sequence[Row], there: bytes | None, name: str) -> tuple[bytes, list[str]]:
    """The areas table, with any other areas of the one that is `there`. Raises InputError."""
    old = read_table(there, name, "areas") if there else []
    if not all(isinstance(row.get("share_pct") or 0, int | float) for row in old):
        raise InputError(f"{name} has a share that is not a number; mend or remove it")
    rows, notes = merged_areas([{"name": None} | row for row in old], new)
    header = TABLES["areas"].columns
    return csv_bytes(header, ([row.get(column) for column in header] for row in rows)), notes


def _csv(columns: dict[str, list[object]]) -> bytes:
    return csv_bytes(columns, zip(*columns.values(), strict=True))


def _quoted(names: list[str]) -> str:
    return listed([f"'{name}'" for name in names[:12]] + ["others"] * (len(names) > 12))


def _hourly_grid(data: bytes, name: str) -> Grid | None:
    """None for a file that is no table, or too short to hold a year."""
    try:
        grid = text_grid(data, name)
    except InputError:
        if data.count(b"\n") > min(YEAR_LENGTHS) and b"\0" not in data:
            raise
        return None
    return grid if len(grid.rows) > min(YEAR_LENGTHS) else None


def _profiles_in(grid: Grid, wanted: list[str]) -> Profiles:
    """A table with a fault is refused: writing over it would lose its other columns."""
    reader = TableReader(grid, "profiles")
    advice = f"Mend {grid.name}, or write to another file."
    try:
        columns = read_profiles(reader, {"load", *wanted})
        if reader.problems:
            raise InputError(reader.problems)
        old = Profiles(columns)
    except InputError as error:
        raise InputError(f"{error}\n{advice}") from error
    except (TypeError, ValueError) as error:
        raise InputError(f"{grid.name} has a profile that is not all numbers. {advice}") from error
    is_whole = sum(rows.stop - rows.start for rows in old.years.values()) == old.rows
    if not is_whole or any(r.stop - r.start not in YEAR_LENGTHS for r in old.years.values()):
        raise InputError(f"{grid.name} is there, but its rows make no whole years. {advice}")
    if any((hours != hours).any() for hours in old.numeric.values()):
        raise InputError(f"{grid.name} has a profile with empty cells. {advice}")
    return old


def _other_columns(grid: Grid, old: Profiles) -> dict[str, list[object]]:
    """Dates, hour numbers and remarks, which a case skips but their owner wants."""
    known = {key_of(name) for name in (*old, WEATHER_YEAR)}

    def is_known(heading: object) -> bool:
        key = key_of(str(heading))
        return key in known or ("load" in known and key.startswith("load"))

    top = grid.rows[:HEADER_ROWS]
    header = max(range(len(top)), key=lambda n: (sum(map(is_known, top[n])), -n))
    body = hourly_rows(grid.rows[header + 1 :])[-old.rows :]
    return {
        text_of(heading): [row[n] if n < len(row) else "" for row in body]
        for n, heading in enumerate(top[header])
        if heading != "" and not is_known(heading)
    }
