"""A case's inputs as tables for reading."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gep.case import Case
from gep.case.cautions import cautions
from gep.case.columns import Column
from gep.case.fields import ROW_TABLES, TABLES, TITLES, trend_table
from gep.case.kinds import KINDS
from gep.case.problems import listed
from gep.case.wording import counted, figure_text
from gep.report.blocks import Section, Table

_MOST_COLUMNS = 9  # that fit on a page beside the name; more go into a further table
_MOST_ROWS = 200
_MOST_CAUTIONS = 12
_MOST_NAMED = 6


def assumptions(case: Case) -> Section:
    tables, currency = case.tables(), case.settings.currency
    settings = [
        [column.label(currency), _text(column, value, currency)]
        for column in TABLES["settings"].columns_under(case.settings.operation).values()
        if (value := tables["settings"][column.name]) is not None and column.name != "format"
    ]
    blocks = [Table("Settings", ["Setting", "Value"], settings, word_columns=2)]
    for name in ROW_TABLES:
        blocks += _tables(name, tables[name], currency)
    found = cautions(case)
    notes = [f"Worth checking: {caution}" for caution in found[:_MOST_CAUTIONS]]
    if len(found) > _MOST_CAUTIONS:
        notes.append(
            f"The inputs have {counted(len(found) - _MOST_CAUTIONS, 'more such warning')}."
        )
    if case.profiles:
        hours, years = f"{case.profiles.rows:,} hours each", len(case.profiles.years)
        hours += f" over {years} weather years" * (years > 1)
        notes.insert(0, f"Hourly profiles, of {hours}: {listed(case.profiles.numeric)}.")
    lead = "The inputs behind this plan. Money is constant, without inflation."
    return Section("Assumptions", lead, blocks, notes=notes)


def typical_note(typical: Mapping[str, Sequence[str]]) -> str:
    """A caveat. `typical` gives, by plant, the columns that were filled in for the user."""
    names = list(typical)[:_MOST_NAMED]
    if more := len(typical) - len(names):
        names.append(counted(more, "other"))
    titles = dict.fromkeys(TITLES.get(name, name) for each in typical.values() for name in each)
    return (
        f"This plan rests on typical values that have not been reviewed, for {listed(names)}. "
        f"They are illustrative, and stand in the columns {listed(titles)}."
    )


def _tables(name: str, rows: list[dict[str, Any]], currency: str) -> Iterator[Table]:
    """Columns that are left at their default in every row are not shown."""
    if not rows:
        return
    rows = [_as_modelled(row) for row in rows]
    key, *others = TABLES[name].columns.values()
    used = [c for c in others if any(row[c.name] not in (c.default, None) for row in rows)]
    used.sort(key=lambda column: column.type is not str)
    left_out = len(rows) - _MOST_ROWS
    width = math.ceil(len(used) / math.ceil(len(used) / _MOST_COLUMNS)) if used else 1
    for start in range(0, len(used), width):
        columns = [key, *used[start : start + width]]
        yield Table(
            TABLES[name].title + (", continued" if start else ""),
            [column.label(currency) for column in columns],
            [[_text(c, row[c.name], currency) for c in columns] for row in rows[:_MOST_ROWS]],
            f"The case has {counted(left_out, 'more row')}." if left_out > 0 else "",
            word_columns=1 + sum(column.type is str for column in columns[1:]),
        )


def _as_modelled(row: dict[str, Any]) -> dict[str, Any]:
    """Only a thermal plant is asked whether it is renewable. A store generates nothing itself."""
    if "kind" not in row or (kind := KINDS[row["kind"]]).burns_fuel:
        return row
    return row | {"renewable": True if kind.follows_weather else None}


def _text(column: Column, value: Any, currency: str) -> str:
    if value is None:
        return "–"
    if column.name == "column":  # of a trend
        return TABLES[trend_table(value)].columns[value].label(currency)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return figure_text(value) if column.type is float else str(value)
