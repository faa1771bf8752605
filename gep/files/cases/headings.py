"""Matches headings, as people write them, to the field table."""

import re
from functools import lru_cache

from gep.case.fields import TABLES
from gep.files.tabular.grid import HEADER_ROWS, Cell, Grid, key_of, text_of

# A currency in a unit, as in "(EUR/kW)". A scale such as k$ or M€ is not one.
_CURRENCY = re.compile(r"(?<=[(\[])([A-Z]{3}|(US|[ACRS]|NZ|HK)\$)(?=/)")


@lru_cache(maxsize=64)
def _spellings(table: str, currency: str) -> dict[str, str]:
    return {
        key_of(spelling): column.name
        for column in TABLES[table].columns.values()
        for spelling in (column.title, column.label(), column.label(currency), column.name)
    }


def column_named(heading: Cell, table: str, currency: str = "$") -> str | None:
    """The column with this name or dashboard title, in any case or spacing."""
    known = _spellings(table, currency)
    return known.get(key_of(heading)) or known.get(key_of(_CURRENCY.sub("", text_of(heading))))


def table_named(name: str) -> str | None:
    """The table that a sheet, or a file without its extension, is named after."""
    spellings = {key_of(text): t.name for t in TABLES.values() for text in (t.name, t.title)}
    return (spellings | {"profiles": "profiles", "hourlyprofiles": "profiles"}).get(key_of(name))


def find_header(grid: Grid, table: str) -> tuple[int, int]:
    """The row that names most of the table's columns, and how many it names."""
    counts = [
        len({column_named(cell, table) for cell in row if cell != ""} - {None})
        for row in grid.rows[:HEADER_ROWS]
    ] or [0]
    return counts.index(max(counts)), max(counts)
