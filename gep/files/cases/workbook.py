"""Writes a case as a formatted workbook that explains itself."""

import io
import textwrap
from collections.abc import Iterable
from typing import Any

from gep.case import Tables
from gep.case.columns import Column
from gep.case.fields import ROW_TABLES, TABLES
from gep.case.formats import as_stored
from gep.case.problems import listed
from gep.files.tabular.writing import open_workbook

_SPARE_ROWS = 500  # below the data, with drop-downs ready
_INTRODUCTION = (
    "Each sheet is one table of the case. Dark headings must be filled in; light ones may be left "
    "empty. Point at a heading for its meaning. This sheet is only a guide, and is not read."
)
_PROFILES_HELP = (
    "One row per hour of a year (8,736, 8,760 or 8,784 rows), for an hourly load shape. 'load' is "
    "in any unit. Add a column for each wind, solar or hydro profile: output per MW, from 0 to 1."
)
_CHRONOLOGICAL_PROFILES_HELP = (
    " Under chronological operation, also add each area's load and any price factors; inflow may "
    "pass 1; and years may be stacked one below another, with a weather_year column to label them."
)


class _EveryBit(float):
    """XlsxWriter prints 16 digits, and some floats need 17."""

    def __format__(self, spec: str) -> str:
        return float.__repr__(self).removesuffix(".0").upper()


def workbook_bytes(tables: Tables, version: int | None = None) -> bytes:
    """`tables` is shaped as in `Case.tables()`; all but the settings may be left out.

    It has the sheets and columns of that format, by default the oldest that holds the case.
    """
    tables = as_stored(tables, version)
    output = io.BytesIO()
    with open_workbook(output) as book:
        writer = _Writer(book, tables["settings"]["currency"], tables["settings"]["format"])
        writer.settings(tables["settings"])
        for name in (name for name in ROW_TABLES if name in tables):
            writer.table(name, tables[name])
        writer.profiles(tables.get("profiles") or {"load": []})
        writer.guide()
    return output.getvalue()


class _Writer:
    def __init__(self, book: Any, currency: str, version: int) -> None:
        self._book, self._currency = book, currency
        self._columns = {
            name: table.columns_in(version).values()
            for name, table in TABLES.items()
            if table.since <= version
        }
        self._profiles_help = _PROFILES_HELP + _CHRONOLOGICAL_PROFILES_HELP * (version > 1)
        heading = {"bold": True, "valign": "vcenter", "border": 1, "border_color": "#FFFFFF"}
        shades = {
            True: {"bg_color": "#1F4E79", "font_color": "#FFFFFF"},
            False: {"bg_color": "#DDEBF7"},
        }
        self._headings = {
            (required, side): book.add_format(
                heading | shade | {"align": side, "indent": int(side == "left")}
            )
            for required, shade in shades.items()
            for side in ("left", "right")
        }
        inset = {"align": "left", "valign": "vcenter", "indent": 1}
        # What is typed in a text cell stays text.
        self._text = book.add_format({"num_format": "@"} | inset)
        self._prose = book.add_format({"text_wrap": True, "valign": "vcenter"})
        self._value = book.add_format(inset)
        self._title = book.add_format({"bold": True, "font_size": 13, "valign": "top"})

    def settings(self, values: dict[str, Any]) -> None:
        sheet = self._sheet("settings", {"setting": 26, "value": 30, "unit": 10, "meaning": 90})
        for row, column in enumerate(self._columns["settings"], 1):
            sheet.write_string(row, 0, column.name, self._heading(column))
            style = self._text if column.type is str else self._value
            _write(sheet, row, 1, values[column.name], style)
            sheet.write(row, 2, self._unit(column), self._prose)
            sheet.write_string(row, 3, meaning := f"{column.title}. {column.help}", self._prose)
            sheet.set_row(row, _height((meaning, 90)))
            _restrict(sheet, column, (row, 1, row, 1))

    def table(self, name: str, rows: list[dict[str, Any]]) -> None:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        sheet.set_row(0, 22)
        for position, column in enumerate(self._columns[name]):
            cells = [row[column.name] for row in rows]
            texts = [column.name, *column.choices, *(c for c in cells if isinstance(c, str))]
            is_text = column.type in (str, bool)
            style = self._text if is_text else None
            sheet.set_column(position, position, min(max(9, *map(len, texts)) + 4, 45), style)
            heading = self._heading(column, "left" if is_text else "right")
            sheet.write_string(0, position, column.name, heading)
            meaning = f"{column.label(self._currency)}\n{column.help}\n{_accepts(column)}"
            sheet.write_comment(0, position, meaning, {"width": 300, "height": 130})
            for row, cell in enumerate(cells, 1):
                _write(sheet, row, position, cell, style)
            _restrict(sheet, column, (1, position, len(rows) + _SPARE_ROWS, position))

    def profiles(self, columns: dict[str, Iterable[Any]]) -> None:
        sheet = self._sheet("profiles", {name: max(12, len(name) + 3) for name in columns})
        sheet.write_comment(0, 0, self._profiles_help, {"width": 300, "height": 180})
        for position, values in enumerate(columns.values()):
            for row, value in enumerate(values, 1):
                if isinstance(value, str):  # a weather year's label
                    sheet.write_string(row, position, value)
                else:
                    sheet.write_number(row, position, _EveryBit(value))

    def guide(self) -> None:
        sheet = self._book.add_worksheet("guide")
        sheet.hide_gridlines(2)
        for position, width in enumerate((26, 30, 70, 50)):
            sheet.set_column(position, position, width, self._prose)
        sheet.merge_range(0, 0, 0, 3, _INTRODUCTION, self._prose)
        sheet.set_row(0, 32)
        row = 2
        for table in (TABLES[name] for name in self._columns):
            sheet.write_string(row, 0, table.name, self._title)
            sheet.write_string(row, 2, table.help)
            for column in self._columns[table.name]:
                row += 1
                sheet.write_string(row, 0, column.name, self._heading(column))
                sheet.write_row(
                    row, 1, (column.label(self._currency), column.help, _accepts(column))
                )
                sheet.set_row(row, _height((column.help, 70), (_accepts(column), 50)))
            row += 2
        sheet.write_string(row, 0, "profiles", self._title)
        sheet.write_string(row, 2, self._profiles_help)
        sheet.set_row(row, _height((self._profiles_help, 70)))

    def _sheet(self, name: str, widths: dict[str, int]) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.set_row(0, 22)
        for position, (heading, width) in enumerate(widths.items()):
            sheet.set_column(position, position, width)
            sheet.write_string(0, position, heading, self._headings[True, "left"])
        return sheet

    def _heading(self, column: Column, side: str = "left") -> Any:
        return self._headings[column.required, side]

    def _unit(self, column: Column) -> str:
        return column.unit.replace("$", self._currency)


def _height(*cells: tuple[str, int]) -> int:
    """Points for a row of (text, column width). Not every program fits a row to wrapped text."""
    return 3 + 15 * max(len(textwrap.wrap(text, width)) for text, width in cells)


def _write(sheet: Any, row: int, position: int, cell: Any, style: Any) -> None:
    if isinstance(cell, bool):
        cell = "yes" if cell else "no"
    sheet.write(row, position, _EveryBit(cell) if isinstance(cell, float) else cell, style)


def _accepts(column: Column) -> str:
    kinds = f" For {listed(column.kinds)} plants." if column.kinds else ""
    needs = " Needs chronological operation." * column.chronological
    return f"{'Required' if column.required else 'Optional'}: {column.expected}.{kinds}{needs}"


def _restrict(sheet: Any, column: Column, area: tuple[int, int, int, int]) -> None:
    """A drop-down for a choice, and a range check for a number."""
    rule: dict[str, Any]
    if column.choices or column.type is bool:
        rule = {"validate": "list", "source": list(column.choices or ("yes", "no"))}
    elif column.type is not str:
        kind = "integer" if column.type is int else "decimal"
        limits = {"minimum": column.low, "maximum": column.high}
        rule = {"validate": kind, "criteria": "between", **limits}
    else:
        return
    sheet.data_validation(*area, rule | {"error_message": f"Expected {column.expected}."[:255]})
