"""Reads a workbook's sheets as cells.

openpyxl's public readers either hide merged cells and formulas that have no stored value, or
build every cell of a sheet's bounding box; so this drives its streaming parser directly.
"""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import iterparse

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from gep.case import InputError
from gep.files.tabular.grid import Cell, Grid, Unreadable
from gep.files.tabular.sources import check_cells

_NOT_CALCULATED = Unreadable("a formula with no stored value; open and save the workbook in Excel")
_MERGED = Unreadable("a merged cell; unmerge it and give each cell its own value")
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]')


class Sheets:
    """An open workbook. A sheet is parsed only when it is asked for."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._name = name
        with self._damage_reported():
            self._reader = reader = ExcelReader(archive.fp, keep_links=False)
            reader.read_manifest()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            self._strings = self._shared_strings()
            self._percent_styles = self._styles_with_percent()
            self._parts = {
                sheet.name: link.target
                for sheet, link in reader.parser.find_sheets()
                if link.Type.endswith("/worksheet")
            }
            # Scripts that write formulas store 0 for each, and ask Excel to calculate on opening.
            book = archive.read(reader.parser.workbook_part_name)
            self._awaits_calculation = bool(re.search(rb'fullCalcOnLoad="(1|true)"', book))

    @property
    def names(self) -> list[str]:
        return list(self._parts)

    def grid(self, sheet: str) -> Grid:
        label = f"{self._name}, sheet {sheet}"
        with self._damage_reported():
            content = self._reader.archive.read(self._parts[sheet])
            check_cells(content.count(b"</c>"), 0, label)
            with self._reader.archive.open(self._parts[sheet]) as source:
                parser = _Parser(source, self._strings, self._reader.wb, self._awaits_calculation)
                rows = self._rows(parser, label)
            if parser.merged_cells:
                _mark_merged(rows, parser.merged_cells.mergeCell, label)
        return Grid(label, rows)

    def _rows(self, parser: "_Parser", label: str) -> list[list[Cell]]:
        rows: list[list[Cell]] = []
        width = 0
        for number, cells in parser.parse():
            values = {c["column"]: value for c in cells if (value := self._value(c)) != ""}
            if values:
                width = max(width, *values)
                check_cells(width * number, width, label)
                rows += [[] for _ in range(number - len(rows))]
                rows[number - 1] = [values.get(column + 1, "") for column in range(width)]
        return [row and row + [""] * (width - len(row)) for row in rows]

    def _value(self, cell: dict[str, Any]) -> Cell:
        value = cell["value"]
        if value is None or isinstance(value, Unreadable):
            return value or ""
        if cell["data_type"] == "e":
            return Unreadable(f"the error {value}")
        if isinstance(value, str):
            return unescape(value).strip()
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, int | float):
            # As Excel shows it: 15 digits, so that 0.07 is 7% and not 7.000000000000001%.
            is_percent = cell["style_id"] in self._percent_styles
            return f"{value * 100:.15g}%" if is_percent else float(value)
        if isinstance(value, datetime.timedelta):
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
        return value.isoformat()

    def _shared_strings(self) -> list[str]:
        """openpyxl's own reader drops the escapes that keep text such as _x0041_ literal."""
        part = self._reader.package.find(SHARED_STRINGS)
        strings = []
        if part is not None:
            with self._reader.archive.open(part.PartName[1:]) as source:
                for _, node in iterparse(source):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        strings.append(Text.from_tree(node).content)
                        node.clear()
        return strings

    def _styles_with_percent(self) -> set[int]:
        book = self._reader.wb
        codes = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        return {
            number
            for number, style in enumerate(book._cell_styles)
            if "%" in _FORMAT_LITERALS.sub("", codes.get(style.numFmtId, ""))
        }

    @contextmanager
    def _damage_reported(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # about features that aren't read
                yield
        except InputError:
            raise
        except Exception as error:  # openpyxl raises all kinds on malformed XML
            message = f"{self._name} is damaged, or is not an Excel workbook; save it as .xlsx"
            raise InputError(message) from error


class _Parser(WorkSheetParser):
    """Gives formulas their stored values, and marks those that have none."""

    def __init__(self, source: Any, strings: list[str], book: Any, zeros_are_stale: bool) -> None:
        formats = book._date_formats, book._timedelta_formats
        super().__init__(source, strings, True, book.epoch, *formats)
        self._stale = (None, 0) if zeros_are_stale else (None,)

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell = super().parse_cell(element)
        is_formula = element.find(FORMULA_TAG) is not None and element.get("t") != "str"
        if is_formula and cell["value"] in self._stale:
            cell["value"] = _NOT_CALCULATED
        return cell


def _mark_merged(rows: list[list[Cell]], ranges: list[Any], label: str) -> None:
    """A merged value may be meant for each of its cells, or shared among them: don't guess."""
    covered = 0
    for area in ranges:
        left, top, right, bottom = area.bounds
        spanned = rows[top - 1 : bottom]
        covered += len(spanned) * (right - left + 1)
        check_cells(covered, 0, label)
        if spanned and spanned[0][left - 1 : left] not in ([], [""]):
            for row in spanned:
                row[left - 1 : right] = [c if c != "" else _MERGED for c in row[left - 1 : right]]
