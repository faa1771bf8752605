"""Reads the sheets of an Excel 97-2003 workbook as cells."""

import io
from collections.abc import Iterator

import xlrd

from gep.files.tabular.grid import Cell, Grid, Unreadable
from gep.files.tabular.workbook_cells import (
    cell_of,
    damage_reported,
    mark_merged,
    rows_of,
    shows_percent,
)


class XlsSheets:
    """An open workbook. A sheet is parsed only when it is asked for."""

    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        self._damaged = (
            f"{name} is damaged, protected by a password or not a workbook; "
            "save it as a plain .xlsx"
        )
        with damage_reported(self._damaged):
            self._book = book = xlrd.open_workbook(
                file_contents=data,
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
                logfile=io.StringIO(),  # its warnings would land among the results
            )
            self.names: list[str] = book.sheet_names()
            percent = {
                k for k, form in book.format_map.items() if shows_percent(form.format_str or "")
            }
            self._percent_styles = {
                n for n, xf in enumerate(book.xf_list) if xf.format_key in percent
            }

    def grid(self, sheet: str) -> Grid:
        label = f"{self._name}, sheet {sheet}"
        with damage_reported(self._damaged):
            parsed = self._book.sheet_by_name(sheet)
            rows = rows_of(self._values(parsed), label)
            spans = parsed.merged_cells
            mark_merged(rows, ((c + 1, r + 1, right, end) for r, end, c, right in spans), label)
            self._book.unload_sheet(sheet)
        return Grid(label, rows)

    def _values(self, sheet: xlrd.sheet.Sheet) -> Iterator[tuple[int, dict[int, Cell]]]:
        for number, row in enumerate(sheet.get_rows(), 1):
            yield number, {n: v for n, cell in enumerate(row, 1) if (v := self._value(cell)) != ""}

    def _value(self, cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(f"the error {xlrd.error_text_from_code.get(cell.value, '#N/A')}")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return cell_of(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:  # the year 9839
            moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            if cell.value <= 1:  # a time of day, up to 24:00
                return "24:00" if cell.value == 1 else cell_of(moment.time())
            return cell_of(moment)
        return cell_of(cell.value, cell.xf_index in self._percent_styles)
