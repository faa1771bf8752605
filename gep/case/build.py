"""Turns plain tables into a case, cell by cell, and reports every problem at once."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gep.case.case import Case, Tables
from gep.case.checks import cross_check
from gep.case.columns import Column, is_blank, tidy
from gep.case.fields import (
    FORMAT,
    MOST_PROFILES,
    ROW_TABLES,
    TABLES,
    YEAR_LENGTHS,
    Settings,
    TableSchema,
)
from gep.case.problems import InputError, Problem, suggestion
from gep.case.profiles import Profiles

_BAD_HOURS_LISTED = 5


def build_case(tables: Mapping[str, Any]) -> Case:
    """Validate tables, shaped like those of `Case.tables()`. Raises InputError.

    A column's name ends in its unit: `unit_mw`, `capital_cost_per_kw`, and `_pct` for 0 to 100.
    Money is in the case's currency, without inflation.
    """
    refuse_newer_format(tables.get("settings") or {})
    known = [*TABLES, "profiles"]
    problems = [
        Problem(f"unknown table.{suggestion(name, known)}", name)
        for name in tables
        if name not in known
    ]
    settings = tables.get("settings") or {}
    parsed: Tables = {"settings": _parse_rows(TABLES["settings"], [settings], problems)[0]}
    for name in ROW_TABLES:
        parsed[name] = _parse_rows(TABLES[name], tables.get(name) or [], problems)
    parsed["profiles"] = _parse_profiles(tables.get("profiles") or {}, problems)

    # A cell that could not be read looks empty to the cross-checks: don't report it twice.
    reported = {(p.table, p.row, p.column) for p in problems}
    problems += [p for p in cross_check(parsed) if (p.table, p.row, p.column) not in reported]
    if problems:
        raise InputError(problems)
    rows: Tables = {n: tuple(TABLES[n].row_type(**row) for row in parsed[n]) for n in ROW_TABLES}
    return Case(Settings(**parsed["settings"]), profiles=Profiles(parsed["profiles"]), **rows)


def parse_table(name: str, rows: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """One table's typed rows, without the checks between cells. Raises InputError."""
    problems: list[Problem] = []
    parsed = _parse_rows(TABLES[name], rows, problems)
    if problems:
        raise InputError(problems)
    return parsed


def refuse_newer_format(settings: Mapping[str, Any]) -> None:
    try:
        version = TABLES["settings"].columns["format"].parse(settings.get("format"))
    except ValueError:
        return  # reported with the other cells
    if version > FORMAT:
        message = (
            f"this case has format {version}, from a newer version of the planner; "
            f"this one reads format {FORMAT}. Update the planner to open it."
        )
        raise InputError(Problem(message, "settings", column="format"))


def _parse_rows(
    table: TableSchema, rows: Sequence[Mapping[str, Any]], problems: list[Problem]
) -> list[dict[str, Any]]:
    """Typed rows, with None in each cell that could not be read."""
    if len(rows) > table.most_rows:
        message = f"has {len(rows):,} rows; the limit is {table.most_rows:,} rows"
        raise InputError([*problems, Problem(message, table.name)])
    is_settings = table.name == "settings"
    noun = "setting" if is_settings else "column"
    given = dict.fromkeys(name for row in rows for name in row)
    for name in given:
        if name not in table.columns:
            message = f"unknown {noun}.{suggestion(str(name), table.columns)}"
            problems.append(Problem(message, table.name, column=str(name)))
    absent = [c for c in table.columns.values() if rows and c.required and c.name not in given]
    for column in absent:
        message = f"this {noun} is missing; expected {column.expected}"
        problems.append(Problem(message, table.name, column=column.name))

    def read(number: int, row: Mapping[str, Any], column: Column) -> Any:
        try:
            return column.parse(row.get(column.name))
        except ValueError as error:
            if column not in absent:
                where = None if is_settings else number
                problems.append(Problem(str(error), table.name, where, column.name))
            return None

    return [
        {name: read(number, row, column) for name, column in table.columns.items()}
        for number, row in enumerate(rows, 1)
    ]


def _parse_profiles(
    columns: Mapping[str, Sequence[Any]], problems: list[Problem]
) -> dict[str, np.ndarray | None]:
    """Numeric columns, with None for each that has a problem."""
    if len(columns) > MOST_PROFILES:
        message = f"has {len(columns):,} columns; the limit is {MOST_PROFILES} columns"
        raise InputError([*problems, Problem(message, "profiles")])
    lengths = {len(cells) for cells in columns.values()}
    sized = len(lengths) <= 1 and lengths <= set(YEAR_LENGTHS)
    if not sized:
        found = " and ".join(f"{length:,}" for length in sorted(lengths))
        message = f"expected one row per hour of a year (8,736, 8,760 or 8,784), found {found} rows"
        problems.append(Problem(message, "profiles"))
    parsed = {}
    for heading, cells in columns.items():
        if (name := tidy(str(heading))) in parsed:
            problems.append(Problem("is repeated; expected each only once", "profiles", None, name))
        parsed[name] = _parse_hours(name, cells, problems)
    return parsed if sized else dict.fromkeys(parsed)


def _parse_hours(name: str, cells: Sequence[Any], problems: list[Problem]) -> np.ndarray | None:
    rule = Column(name, float, True, None, name, "", high=Column.high if name == "load" else 1)
    try:
        values = np.array(cells, dtype=float)
    except (TypeError, ValueError):
        values = np.array([_number_or_nan(cell) for cell in cells])
    bad = np.flatnonzero(~((values >= 0) & (values <= rule.high)))
    for hour in bad[:_BAD_HOURS_LISTED].tolist():
        found = "an empty cell" if is_blank(cells[hour]) else f"'{str(cells[hour])[:60]}'"
        message = f"expected {rule.expected}, found {found}"
        problems.append(Problem(message, "profiles", hour + 1, name))
    if len(bad) > _BAD_HOURS_LISTED:
        message = f"{len(bad) - _BAD_HOURS_LISTED:,} more hours are not {rule.expected}"
        problems.append(Problem(message, "profiles", column=name))
    return None if len(bad) else values


def _number_or_nan(cell: Any) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return np.nan
