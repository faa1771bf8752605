"""A case while it is being edited, which may have errors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gep.case.build import build_case
from gep.case.case import Case, Tables
from gep.case.columns import Column
from gep.case.fields import ROW_TABLES, TABLES
from gep.case.formats import newer_cells
from gep.case.problems import InputError, Problem
from gep.case.profiles import Profiles

Row = dict[str, Any]


@dataclass(frozen=True)
class Draft:
    """Tables as typed, shaped as in `Case.tables()`. They are shared, so never change them."""

    tables: Tables
    # (plant, column, value) for each figure that was filled in for the user and awaits review.
    typical: tuple[tuple[str | None, str, Any], ...] = ()

    @classmethod
    def of(cls, case: Case) -> "Draft":
        return cls({}).with_tables(**case.tables())

    def with_tables(self, **tables: Any) -> "Draft":
        """The draft with these tables replaced. Cells that a row lacks get their defaults."""
        for name, content in tables.items():
            if name in ROW_TABLES:
                tables[name] = [_complete(name, row) for row in content]
            else:
                tables[name] = Profiles(content) if name == "profiles" else _complete(name, content)
        return replace(self, tables={name: [] for name in ROW_TABLES} | self.tables | tables)

    def with_settings(self, **settings: Any) -> "Draft":
        return self.with_tables(settings=self.settings | settings)

    @property
    def settings(self) -> Row:
        return self.tables["settings"]

    @property
    def currency(self) -> str:
        return self.settings["currency"] or "$"

    def columns(self, table: str) -> dict[str, Column]:
        """What an editor offers: all that has an effect under the operation, or is filled in."""
        schema, offered = TABLES[table], TABLES[table].columns_under(self.settings["operation"])
        filled = {column.name for name, _, column, _ in newer_cells(self.tables) if name == table}
        return {
            name: column if name in filled else offered[name]
            for name, column in schema.columns.items()
            if name in offered or name in filled
        }

    @property
    def plants(self) -> list[Row]:
        return self.tables["existing"] + self.tables["candidates"]

    @property
    def case(self) -> Case | None:
        """None while there are problems."""
        return self._built[0]

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self._built[1]

    @cached_property
    def _built(self) -> tuple[Case | None, tuple[Problem, ...]]:
        try:
            return build_case(self.tables), ()
        except InputError as error:
            return None, error.problems

    def to_review(self, table: str) -> dict[str, list[str]]:
        """By plant of this table, the columns that still hold a typical value."""
        plants = {row["name"]: row for row in self.tables[table]}
        columns: dict[str, list[str]] = {}
        for name, column, value in self.typical:
            if name and name in plants and plants[name].get(column) == value:
                columns.setdefault(name, []).append(column)
        return columns


def _complete(table: str, row: Mapping[str, Any]) -> Row:
    columns = TABLES[table].columns.items()
    return {name: c.default if row.get(name) is None else row[name] for name, c in columns}
