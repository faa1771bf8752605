import datetime
import io

import openpyxl
import pytest
import xlsxwriter

from gep.case.fields import TABLES
from gep.files.cases.forms import blank_workbook, case_bytes, read_case, read_table
from gep.files.tabular.writing import open_workbook
from tests.files.samples import edited_workbook, refusal, small_case, small_tables

WORKBOOK = case_bytes(small_case(), ".xlsx")


def with_cell(address, value, number_format="General"):
    def edit(book):
        book["existing"][address] = value
        book["existing"][address].number_format = number_format

    return edited_workbook(WORKBOOK, edit)


def test_it_explains_its_columns_and_offers_the_choices():
    sheet = openpyxl.load_workbook(io.BytesIO(blank_workbook()))["candidates"]
    for cell, column in zip(sheet[1], TABLES["candidates"].columns.values(), strict=True):
        assert (cell.value, column.help in cell.comment.text) == (column.name, True)
    lists = {rule.formula1 for rule in sheet.data_validations.dataValidation if rule.type == "list"}
    assert lists == {'"thermal,variable,hydro,storage,line,export"', '"yes,no"'}


def test_the_blank_workbook_becomes_a_case_when_filled_in():
    def fill(book):
        tables = small_tables()
        for name, value, *_ in book["settings"].iter_rows(min_row=2):
            value.value = tables["settings"].get(name.value, value.value)
        for table in ("demand", "existing"):
            for row in tables[table]:
                book[table].append(list(row.values()))

    assert read_case(edited_workbook(blank_workbook(), fill), "a.xlsx") == small_case()


@pytest.mark.parametrize(
    ("value", "style"), [(0.07, "0%"), (0.07, "0.000%"), (7, '0"%"'), ("7", "@")]
)
def test_a_cell_is_read_as_it_is_shown(value, style):
    assert read_case(with_cell("E2", value, style), "a.xlsx") == small_case()


@pytest.mark.parametrize(
    ("address", "value", "style", "message"),
    [
        (
            "I2",
            "=2030+5",
            "General",
            "row 1, column retire_year: is a formula with no stored value",
        ),
        ("I2", "#REF!", "General", "column retire_year: is the error #REF!"),
        ("A2", "#REF!", "General", "row 1, column name: is the error #REF!"),
        ("D2", datetime.date(2024, 5, 1), "d-mmm", "found '2024-05-01"),
        ("D2", 0.5, "0%", "found '50%'"),
        ("XFD1048576", 1, "General", "too large"),
    ],
)
def test_a_cell_that_is_not_what_it_seems_gets_one_message(address, value, style, message):
    (found,) = refusal(read_case, with_cell(address, value, style), "a.xlsx").splitlines()
    assert message in found


def test_formulas_give_their_stored_value_but_not_a_placeholder():
    def demand(*stored):
        output = io.BytesIO()
        with xlsxwriter.Workbook(output) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["year", "co2_price_per_t"])
            sheet.write(1, 0, 2030)
            sheet.write_formula(1, 1, "=5*5", None, *stored)
        return read_table(output.getvalue(), "a.xlsx", "demand")

    assert demand(25) == [{"year": 2030, "co2_price_per_t": 25}]
    assert "no stored value" in refusal(demand)


def test_a_merged_title_is_fine_but_merged_data_is_not():
    def title(book):
        book["demand"].insert_rows(1)
        book["demand"]["A1"] = "Forecast"
        book["demand"].merge_cells("A1:F1")

    def retirement(book):
        book["existing"]["I2"] = 2040
        book["existing"].merge_cells("I2:I3")

    assert read_case(edited_workbook(WORKBOOK, title), "a.xlsx") == small_case()
    found = refusal(read_case, edited_workbook(WORKBOOK, retirement), "a.xlsx")
    assert "row 2, column retire_year: is a merged cell" in found


def test_text_stays_text():
    texts = ["=1+1", "{=1+1}", "http://a.b", "007"]
    output = io.BytesIO()
    with open_workbook(output) as book:
        book.add_worksheet().write_row(0, 0, texts)
    cells = openpyxl.load_workbook(output).active[1]
    assert [(c.value, c.data_type, c.hyperlink) for c in cells] == [(t, "s", None) for t in texts]


def test_an_old_workbook_is_named_as_one():
    assert ".xls" in refusal(read_case, b"\xd0\xcf\x11\xe0\xa1\xb1", "a")
