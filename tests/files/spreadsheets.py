"""The same sheets as .xlsx, .xls and .ods, each from a writer that is not the reader's."""

import datetime
import io
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from tests.files.samples import zipped


class Percent(float):
    """A fraction in a cell that is formatted to show a percentage."""


def xlsx(sheets, merged=()):
    """`merged` holds ranges of the first sheet: top, bottom, left and right, from 0."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for r, c, value in _cells(rows):
            cell = sheet.cell(r + 1, c + 1, value)
            if isinstance(value, Percent):
                cell.number_format = "0.0%"
    for top, bottom, left, right in merged:
        book.worksheets[0].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return _saved(book)


def xls(sheets, merged=()):
    book = xlwt.Workbook()
    formats = {Percent: "0.0%", datetime.datetime: "yyyy-mm-dd"}
    styles = {kind: xlwt.easyxf(num_format_str=code) for kind, code in formats.items()}
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for r, c, value in _cells(rows):
            if value == "#REF!":
                sheet.row(r).set_cell_error(c, value)
            else:
                sheet.write(r, c, value, styles.get(type(value), xlwt.Style.default_style))
    for bounds in merged:
        book.get_sheet(0).merge(*bounds)
    return _saved(book)


def ods(sheets, merged=()):
    spans = {
        (top, left): (bottom - top + 1, right - left + 1) for top, bottom, left, right in merged
    }
    tables = ""
    for title, rows in sheets.items():
        tables += f'<table:table table:name="{escape(title)}">'
        for r, row in enumerate(rows):
            cells = "".join(_ods_cell(value, spans.get((r, c))) for c, value in enumerate(row))
            tables += f"<table:table-row>{cells}</table:table-row>"
        # LibreOffice fills a sheet up with empty cells.
        tables += ods_row('<table:table-cell table:number-columns-repeated="16384"/>', 1_048_000)
        tables += "</table:table>"
        spans = {}
    return ods_of(tables)


def ods_row(cells, repeats):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    spaces += (
        ' xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "content.xml": content})


def _ods_cell(value, span):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, datetime.datetime):
        about = f'office:value-type="date" office:date-value="{value.date()}"'
    elif isinstance(value, str):
        about = 'office:value-type="string"' + ' calcext:value-type="error"' * (value == "#REF!")
    else:
        kind = "percentage" if isinstance(value, Percent) else "float"
        about = f'office:value-type="{kind}" office:value="{value}"'
    if span:
        about += ' table:number-rows-spanned="{}" table:number-columns-spanned="{}"'.format(*span)
    return f"<table:table-cell {about}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def _cells(rows):
    return [(r, c, v) for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None]


def _saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


WRITERS = (xlsx, xls, ods)
