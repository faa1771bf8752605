import pytest

from gep.case import build_case
from gep.case.fields import TABLES
from gep.ui.inputs.sheet import Part, Sheet
from tests.case.tables import tables

COLUMNS = TABLES["candidates"].columns
SHOWN = ("name", "unit_mw", "outage_pct", "capital_cost_per_kw", "life_years", "first_year")


class Editor:
    """Reports edits as st.data_editor does: all of them, every time."""

    def __init__(self, kind=None, **first_row):
        self.rows = build_case(tables()).tables()["candidates"]
        self.rows[0] |= first_row
        self.sheet = Sheet(Part([COLUMNS[name] for name in SHOWN], kind), self.rows, "€")

    def report(self, edited=None, added=(), deleted=()):
        edits = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}
        self.rows, self.changed = self.sheet.apply(edits, self.rows)
        return [row.get("name") for row in self.rows]


def test_numbers_are_shown_readably_and_keep_their_digits():
    editor = Editor(unit_mw=1234.56789012, first_year=2030)
    assert list(editor.sheet.start[0].values()) == [
        "Turbine",
        "1,234.568",
        "5",
        "1,000",
        "20",
        "2030",
    ]
    editor.report({0: {"life_years": "25"}})
    assert (editor.rows[0]["unit_mw"], editor.rows[0]["life_years"]) == (1234.56789012, 25)


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        ("unit_mw", "1,250", 1250),
        ("unit_mw", "1.250", 1.25),
        ("unit_mw", "8,5", 8.5),
        ("unit_mw", "1\u00a0250,5", 1250.5),
        ("unit_mw", "200 MW", 200),
        ("unit_mw", "200 kW", "200 kW"),
        ("unit_mw", "5%", "5%"),
        ("unit_mw", "1e999", "1e999"),
        ("unit_mw", " ", None),
        ("outage_pct", "8.5%", 8.5),
        ("outage_pct", "7,125 %", 7.125),
        ("outage_pct", "7,125%", 7.125),
        ("capital_cost_per_kw", "€1,050", 1050),
        ("life_years", "2.5", 2.5),
        ("name", "007", "007"),
    ],
)
def test_a_cell_is_read_as_meant_or_kept_for_validation(column, text, value):
    editor = Editor()
    editor.report({0: {column: text}})
    assert editor.rows[0][column] == value


def test_a_paste_with_decimal_commas_has_points_for_thousands():
    editor = Editor()
    editor.report({0: {"unit_mw": "1.250", "outage_pct": "7,5"}})
    assert (editor.rows[0]["unit_mw"], editor.rows[0]["outage_pct"]) == (1250, 7.5)


def test_one_kind_is_edited_among_the_others():
    editor = Editor("variable")
    assert editor.report({0: {"name": "PV"}}, [{"name": "Wind"}]) == ["Turbine", "PV", "Wind"]
    assert [(old["name"], new["name"]) for old, new in editor.changed] == [("Sun", "PV")]
    assert (editor.rows[1]["profile"], editor.rows[2]["kind"]) == ("sun", "variable")
    assert editor.report({0: {"name": "PV"}}, [{"name": "Wind"}], [0]) == ["Turbine", "Wind"]


def test_added_rows_keep_their_order_and_their_hidden_cells():
    editor = Editor()
    assert editor.report(added=[{}, {"name": "B"}]) == ["Turbine", "Sun", "B"]
    editor.rows[2] |= {"salvage_pct": 9}  # as from the second editor
    assert editor.report(added=[{"name": "A"}, {"name": "B"}]) == ["Turbine", "Sun", "A", "B"]
    assert editor.report(added=[{"name": "B"}], deleted=[0]) == ["Sun", "B"]
    assert (editor.rows[1]["salvage_pct"], editor.changed) == (9, [])


def test_a_row_whose_cells_are_all_cleared_is_removed():
    assert Editor().report({0: dict.fromkeys(SHOWN)}) == ["Sun"]
