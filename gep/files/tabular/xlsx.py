"""Reads an .xlsx workbook's sheets as cells.

openpyxl's public readers either hide merged cells and formulas that have no stored value, or
build every cell of a sheet's bounding box; so this drives its streaming parser directly.
"""

import re
import zipfile
from typing import Any
from xml.etree.ElementTree import iterparse

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from gep.files.tabular.grid import Cell, Grid, Unreadable
from gep.files.tabular.sources import check_cells
from gep.files.tabular.workbook_cells import (
    NOT_CALCULATED,
    cell_of,
    damage_reported,
    mark_merged,
    rows_of,
    shows_percent,
)


class XlsxSheets:
    """An open workbook. A sheet is parsed only when it is asked for."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._name = name
        self._damaged = f"{name} is damaged, or is not an Excel workbook; save it as .xlsx"
        with damage_reported(self._damaged):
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
        with damage_reported(self._damaged):
            content = self._reader.archive.read(self._parts[sheet])
            check_cells(content.count(b"</c>"), 0, label)
            with self._reader.archive.open(self._parts[sheet]) as source:
                parser = _Parser(source, self._strings, self._reader.wb, self._awaits_calculation)
                rows = rows_of(((n, self._values(cells)) for n, cells in parser.parse()), label)
            if parser.merged_cells:
                mark_merged(rows, (area.bounds for area in parser.merged_cells.mergeCell), label)
        return Grid(label, rows)

    def _values(self, cells: list[dict[str, Any]]) -> dict[int, Cell]:
        return {cell["column"]: value for cell in cells if (value := self._value(cell)) != ""}

    def _value(self, cell: dict[str, Any]) -> Cell:
        value = cell["value"]
        if value is None or isinstance(value, Unreadable):
            return value or ""
        if cell["data_type"] == "e":
            return Unreadable(f"the error {value}")
        value = unescape(value) if isinstance(value, str) else value
        return cell_of(value, cell["style_id"] in self._percent_styles)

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
            if shows_percent(codes.get(style.numFmtId, ""))
        }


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
            cell["value"] = NOT_CALCULATED
        return cell
