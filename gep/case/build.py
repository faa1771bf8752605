"""Turns plain tables into a case, cell by cell, and reports every problem at once."""

from collections.abc import Mapping, Sequence
from typing import Any

from gep.case.case import Case, Tables
from gep.case.checks import cross_check
from gep.case.chronological_checks import stage_checks
from gep.case.columns import Column
from gep.case.fields import FORMAT, ROW_TABLES, TABLES, Settings, TableSchema
from gep.case.formats import format_of
from gep.case.hours import parse_profiles
from gep.case.problems import InputError, Problem, suggestion
from gep.case.profiles import Profiles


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
    parsed["profiles"] = parse_profiles(tables.get("profiles") or {}, parsed, problems)

    # A cell that could not be read looks empty to the cross-checks: don't report it twice.
    reported = {(p.table, p.row, p.column) for p in problems}
    problems += [p for p in cross_check(parsed) if (p.table, p.row, p.column) not in reported]
    if problems:
        raise InputError(problems)
    rows: Tables = {n: tuple(TABLES[n].row_type(**row) for row in parsed[n]) for n in ROW_TABLES}
    parsed["settings"]["format"] = format_of(parsed)
    case = Case(Settings(**parsed["settings"]), profiles=Profiles(parsed["profiles"]), **rows)
    if problems := list(stage_checks(case)):
        raise InputError(problems)
    return case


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
            f"this one reads formats up to {FORMAT}. Update the planner to open it."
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
