"""Reads one table of a case from a grid, and collects what is wrong with its layout."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from gep.case import InputError, Problem
from gep.case.columns import Column
from gep.case.fields import MOST_PROFILES, TABLES, YEAR_LENGTHS
from gep.files.grid import HEADER_ROWS, Cell, Grid, Unreadable, is_empty, is_total, key_of, text_of
from gep.files.headings import column_named, find_header
from gep.files.numbers import AmbiguousNumber, NumberReader, is_number, marks_in, without_unit

_SETTING_HEADINGS = ("setting", "settings", "parameter", "key", "name")
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "description", "source")
_EXPLANATIONS = (*_REMARKS, "unit", "units", "meaning", "help")
_TIME_HEADINGS = re.compile(r"(hours?|time|timestamp|date|datetime|period|month|day|year|index)?")
_MOST_LISTED = 10


@dataclass
class TableReader:
    """Gives plain cells for `build_case`, which judges their values.

    A layout that can't be read raises InputError; a cell that can't is added to `problems`.
    """

    grid: Grid
    table: str
    currency: str = "$"
    marks_elsewhere: set[str] = field(default_factory=set)  # decimal marks in sister files
    problems: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._marks = marks_in(self.grid) or self.marks_elsewhere

    def rows(self) -> list[dict[str, Any]]:
        """A table with one row per stage, plant, fuel or trend."""
        if all(map(is_empty, self.grid.rows)):
            return []
        table = TABLES[self.table]
        top, matches = find_header(self.grid, self.table)
        if not matches:
            required = ", ".join(c.name for c in table.columns.values() if c.required)
            raise self._error(f"found no header row; expected the columns {required}")
        names = [
            column_named(cell, self.table, self.currency) or text_of(cell)
            for cell in self.grid.rows[top]
        ]
        body = [row for row in self.grid.rows[top + 1 :] if not is_empty(row)]
        if len(body) > table.most_rows + 2:  # it may have a row of units and one of totals
            raise self._error(f"has {len(body):,} rows; the limit is {table.most_rows:,} rows")
        if body and _is_units_row(body[0], [table.columns.get(name) for name in names]):
            del body[0]
        columns = {
            name: self.cells(cells, name, table.columns.get(name))
            for name, cells in self.columns(top, names, body, carry_on=True).items()
            if key_of(name) not in _REMARKS
        }
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        return rows[:-1] if _ends_in_totals(rows) else rows

    def settings(self) -> dict[str, Any]:
        rows = [row for row in self.grid.rows if not is_empty(row)]
        rows, left, right = self._settings_layout(rows)
        given = [(row + [""] * (right + 1)) for row in rows]
        given = [row for row in given if not text_of(row[left]).startswith("#")]
        currency = next((row[right] for row in given if key_of(row[left]) == "currency"), "$")
        number = self._numbers([row[right] for row in given])
        settings: dict[str, Any] = {}
        for row in given:
            name = column_named(row[left], "settings", text_of(currency)) or text_of(row[left])
            if name in settings:
                self.problems.append(Problem("is given twice", self.table, column=name))
            elif name:
                column = TABLES["settings"].columns.get(name)
                settings[name] = self._cell(row[right], column, number, None, name)
            elif row[right] != "":
                self.problems.append(Problem(f"'{row[right]}' has no setting's name", self.table))
        return settings

    def _settings_layout(self, rows: list[list[Cell]]) -> tuple[list[list[Cell]], int, int]:
        """The rows of settings, and the positions of their names and values."""
        for top, row in enumerate(rows[:HEADER_ROWS]):
            keys = [key_of(cell) for cell in row]
            left = next((keys.index(key) for key in _SETTING_HEADINGS if key in keys), None)
            if left is not None and "value" in keys:
                body, right = rows[top + 1 :], keys.index("value")
                explained = [n for n, key in enumerate(keys) if key in _EXPLANATIONS]
                break
        else:
            if not rows or not column_named(rows[0][0], "settings"):
                raise self._error("found no header row; expected the columns setting, value")
            body, left, right, explained = rows, 0, 1, []
        if len(body) > HEADER_ROWS:
            raise self._error(f"has {len(body):,} rows; the limit is {HEADER_ROWS} rows")
        body = [row for row in body if not text_of(row[0]).startswith("#")]
        for row in body:
            extra = [c for n, c in enumerate(row) if c != "" and n not in (left, right, *explained)]
            if extra:
                name = "".join(map(text_of, row[left : left + 1]))
                message = f"expected one value, found also '{text_of(extra[0])}'{self._comma_hint}"
                self.problems.append(Problem(message, self.table, column=name))
        return body, left, right

    def profiles(self, wanted: Collection[str] = ("load",)) -> dict[str, Any]:
        """Hourly columns. A heading may differ in case or spacing from a `wanted` name."""
        rows = self.grid.rows
        filled = [sum(cell != "" for cell in row) for row in rows[:HEADER_ROWS]]
        if not any(filled):
            return {}
        named = [n for n, row in enumerate(rows[:HEADER_ROWS]) if "load" in map(key_of, row)]
        top = max(named, key=lambda n: (filled[n], n)) if named else _top_of_numbers(rows, filled)
        names = [text_of(cell) for cell in rows[top]]
        spellings = {key_of(name): name for name in wanted if name not in names}
        names = [name if name in wanted else spellings.get(key_of(name), name) for name in names]
        body = hourly_rows(rows[top + 1 :])
        if len(body) > 2 * max(YEAR_LENGTHS) or len(names) > 2 * MOST_PROFILES:
            limit = f"one row per hour of a year and {MOST_PROFILES} columns"
            raise self._error(f"has {len(body):,} rows of {len(names)} cells; the limit is {limit}")
        if body and names[0] == "" and len({text_of(row[0]) for row in body if row}) == len(body):
            names[0] = "index"  # as pandas writes it
        return {
            name: self._hours(cells, name)
            for name, cells in self.columns(top, names, body).items()
            if cells and (name in wanted or not (_is_time(name, cells) or is_remarks(name, cells)))
        }

    def columns(
        self, top: int, names: list[str], body: list[list[Cell]], carry_on: bool = False
    ) -> dict[str, list[Cell]]:
        """The cells under each heading, once it is sure that they belong there.

        With `carry_on`, a few rows of the wrong length are noted and left empty, so that the
        problems of the other rows are found too.
        """
        if names[:1] == [""] and _numbers_the_rows(body):
            names, body = names[1:], [row[1:] for row in body]
        problems = [
            Problem(f"found {name} among the headings", self.table)
            if isinstance(name, Unreadable)
            else Problem("this heading appears twice", self.table, column=name)
            for name in dict.fromkeys(names)
            if isinstance(name, Unreadable) or (name and names.count(name) > 1)
        ]
        if any(sum(map(is_number, row)) > 1 for row in self.grid.rows[:top]):
            problems.append(Problem("has rows of figures above its header row", self.table))
        width = max((n + 1 for n, name in enumerate(names) if name), default=0)
        unnamed = [n for n, name in enumerate(names[:width]) if not name]
        body = [row for row in body if not (width > 1 and _is_comment(row))]
        for number, row in enumerate(body, 1):
            if 0 < len(row) < width and not is_empty(row):
                message = f"has {len(row)} cells, but the header has {width}"
                problems.append(Problem(message, self.table, number))
            elif stray := [
                c for c in row[width:] + [row[n] for n in unnamed if row[n:]] if c != ""
            ]:
                message = f"'{text_of(stray[0])[:60]}' is under no heading{self._comma_hint}"
                problems.append(Problem(message, self.table, number))
        bad = {problem.row for problem in problems}
        if problems and (not carry_on or None in bad or len(bad) > _MOST_LISTED):
            raise InputError(shortened(problems))
        self.problems += problems
        body = [
            row if len(row) >= width and number not in bad else [""] * width
            for number, row in enumerate(body, 1)
        ]
        return {name: [row[n] for row in body] for n, name in enumerate(names) if name}

    def cells(self, cells: Sequence[Cell], name: str, column: Column | None) -> list[Any]:
        number = self._numbers(cells)
        return [self._cell(cell, column, number, row, name) for row, cell in enumerate(cells, 1)]

    def _cell(
        self, cell: Cell, column: Column | None, number: NumberReader, row: int | None, name: str
    ) -> Any:
        if cell == "":
            return None
        if isinstance(cell, Unreadable):
            self.problems.append(Problem(f"is {cell}", self.table, row, name))
            return None
        if column is None or column.type not in (int, float):
            text = text_of(cell)
            if self.table == "trends" and name == "column":  # a figure may go by its title
                owners = ("candidates", "fuels")
                return next(
                    filter(None, (column_named(text, t, self.currency) for t in owners)), text
                )
            return text
        if isinstance(cell, str) and cell.endswith("%") and column.unit != "%":
            return cell
        try:
            value = number(without_unit(cell, column.unit, self.currency))
        except AmbiguousNumber as error:
            self.problems.append(Problem(str(error), self.table, row, name))
            return None
        if value is None or not math.isfinite(value):
            return text_of(cell)
        return int(value) if value.is_integer() and abs(value) < 1e15 else value

    def _hours(self, cells: list[Cell], name: str) -> Any:
        if self.grid.separator == "," and "_" not in "".join(map(text_of, cells)):
            try:
                return np.array(cells, dtype=float)  # the usual case, and far quicker
            except ValueError:
                pass
        before = len(self.problems)
        values = self.cells(cells, name, Column(name, float, True, None, name, "", unit="%"))
        self.problems[before:] = shortened(self.problems[before:])
        return [
            float(Decimal(repr(value)) / 100)
            if str(cell).endswith("%") and isinstance(value, int | float)
            else value
            for cell, value in zip(cells, values, strict=True)
        ]

    def _numbers(self, cells: Sequence[Cell]) -> NumberReader:
        return NumberReader(cells, self._marks)

    @property
    def _comma_hint(self) -> str:
        hint = ". A name or number with a comma in it needs quotation marks"
        return hint if self.grid.separator == "," else ""

    def _error(self, message: str) -> InputError:
        return InputError(Problem(message, self.table))


def shortened(problems: list[Problem]) -> list[Problem]:
    """The first few problems of a kind that may repeat on thousands of rows."""
    if len(problems) <= _MOST_LISTED:
        return problems
    last = problems[-1]
    more = f"and {len(problems) - _MOST_LISTED:,} more problems like these"
    return [*problems[:_MOST_LISTED], Problem(more, last.table, column=last.column)]


def hourly_rows(rows: list[list[Cell]]) -> list[list[Cell]]:
    """Rows without the empty ones, unless those stand for hours that complete a year."""
    filled = [n for n, row in enumerate(rows) if not is_empty(row)]
    if filled and filled[-1] - filled[0] + 1 in YEAR_LENGTHS:
        return rows[filled[0] : filled[-1] + 1]
    return [rows[n] for n in filled]


def _top_of_numbers(rows: list[list[Cell]], filled: list[int]) -> int:
    """The last of the fullest rows that have no figures, or else the first row."""
    texts = [n for n, count in enumerate(filled) if count and not any(map(is_number, rows[n]))]
    return max(texts, key=lambda n: (filled[n], n), default=filled.index(max(filled)))


def _numbers_the_rows(body: list[list[Cell]]) -> bool:
    """Whether the first column counts the rows, as pandas and R write it."""
    first = [text_of(row[0]) if row else "" for row in body]
    return any(first == [str(n + start) for n in range(len(body))] for start in (0, 1))


def _is_comment(row: list[Cell]) -> bool:
    return len(row) == 1 and text_of(row[0]).startswith("#")


def is_remarks(name: str, cells: list[Cell]) -> bool:
    """Whether a column, in a table whose headings are the user's own, is only for people."""
    return key_of(name) in _REMARKS and not any(map(is_number, cells))


def _is_time(name: str, cells: list[Cell]) -> bool:
    """Whether a column only numbers or dates the hours."""
    if not _TIME_HEADINGS.fullmatch(key_of(name)):
        return False
    try:
        return bool(np.array(cells, dtype=float).max() > 1)
    except ValueError:
        return True


def _is_units_row(row: list[Cell], columns: list[Column | None]) -> bool:
    return all(
        cell == ""
        or (
            column is not None
            and column.type is not str
            and key_of(cell) in ("", key_of(column.unit))
        )
        for cell, column in zip(row, columns, strict=False)
    )


def _ends_in_totals(rows: list[dict[str, Any]]) -> bool:
    """Whether the last row has no text but "Total", and a figure that sums its column."""
    texts = [cell for cell in rows[-1].values() if isinstance(cell, str)] if rows[2:] else []
    if len(texts) != 1 or not is_total(texts[0]):
        return False
    return any(
        math.isclose(cell, sum(r[name] for r in rows[:-1] if isinstance(r[name], int | float)))
        for name, cell in rows[-1].items()
        if cell and not isinstance(cell, str)
    )
