import numpy as np
import pytest

from gep.case import InputError, build_case
from gep.case.build import parse_table
from tests.case.tables import changed, problems, tables

STORE = {"kind": "storage", "capacity_credit_pct": 80, "storage_hours": 4, "efficiency_pct": 85}


@pytest.mark.parametrize(
    ("table", "row", "column", "value", "words"),
    [
        ("existing", 2, "outage_pct", 101, "from 0 to 100, found '101'"),
        ("existing", 1, "unit_mw", 0, "above 0"),
        ("existing", 1, "unit_mw", "big", "found 'big'"),
        ("existing", 1, "variable_cost_per_mwh", float("inf"), "found 'inf'"),
        ("existing", 1, "variable_cost_per_mwh", "1e999", "found '1e999'"),
        ("existing", 1, "variable_cost_per_mwh", -1, "0 or more"),
        ("existing", 1, "fuel", "\u00a0", "is empty"),
        ("existing", 1, "fuel", "x" * 201, "at most 200 characters"),
        ("existing", 2, "units", 1.5, "a whole number"),
        ("existing", 2, "units", float("nan"), "is empty"),
        ("existing", 2, "name", "Old", "repeated from existing, row 1"),
        ("existing", 1, "kind", "tidal", "one of thermal, variable, hydro, storage"),
        ("existing", 1, "renewable", "maybe", "yes or no"),
        ("candidates", 1, "name", "Bay", "repeated from existing, row 2"),
        ("candidates", 1, "min_units_per_stage", 4, "above max_units_per_stage"),
        ("candidates", 1, "life_years", 0, "from 1"),
        ("candidates", 2, "profile", "sum", "no output column 'sum'. Did you mean 'sun'?"),
        ("demand", 2, "year", 2030, "repeated"),
        ("demand", 2, "year", 2029, "a year after 2030"),
        ("demand", 2, "year", 2400, "limit of 300 years"),
        # 1,000 MW gives 8,760 GWh at most, and half of it when the low hours reach 0.
        ("demand", 1, "energy_gwh", 8761, "expected 4,380 to 8,760 GWh"),
        ("demand", 1, "energy_gwh", 4379, "expected 4,380 to 8,760 GWh"),
        ("trends", 1, "name", "Gaz", "unknown name 'Gaz'; price_per_gj belongs to a fuel. Did you"),
        ("trends", 2, "name", "Old", "belongs to a candidate"),
        ("trends", 1, "year", 2025, "after base_year (2025)"),
        ("settings", None, "discount_rate_pct", None, "is empty"),
        ("settings", None, "format", 3, "newer version"),
    ],
)
def test_a_bad_cell_gets_one_problem_with_its_place(table, row, column, value, words):
    (problem,) = problems(changed(table, row, **{column: value}))
    assert (problem.table, problem.row, problem.column) == (table, row, column)
    assert words in problem.message


@pytest.mark.parametrize(
    ("table", "cells", "expected"),
    [
        ("settings", {"reserve_min_pct": 30, "reserve_max_pct": 20}, "30 is above reserve_max_pct"),
        ("fuels", {"min_share_pct": 30, "max_share_pct": 20}, "30 is above max_share_pct"),
        ("existing", {"first_year": 2035, "retire_year": 2035}, "a year after first_year (2035)"),
        ("existing", {"outage": 5}, "unknown column. Did you mean 'outage_pct'?"),
        ("existing", {"kind": "variable"}, "needs a profile or a capacity factor"),
        ("existing", {"kind": "hydro", "profile": "sun"}, "capacity_credit_pct: a hydro plant"),
        ("existing", STORE | {"storage_hours": None}, "storage_hours: a storage plant needs it"),
        ("profiles", {"sun": np.zeros(8784)}, "found 8,760 and 8,784 rows"),
        ("profiles", {"sun": np.zeros(100), "load": np.ones(100)}, "found 100 rows"),
        ("profiles", {"sun": np.r_[0, 1.2, np.zeros(8758)]}, "row 2, column sun: expected a num"),
        ("profiles", {"load": np.zeros(8760)}, "is 0 in every hour"),
        ("profiles", {"sun\u00a0": np.zeros(8760)}, "column sun: is repeated"),
    ],
)
def test_cells_that_conflict(table, cells, expected):
    (problem,) = problems(changed(table, **cells))
    assert expected in str(problem)


def test_what_needs_hourly_load_says_so():
    spoilt = changed("existing", **STORE, base=changed("settings", load_shape="flat"))
    found = problems(changed("demand", energy_gwh=5000, base=spoilt))
    assert [(p.table, p.column) for p in found] == [
        ("demand", "energy_gwh"),
        ("existing", "kind"),
        ("candidates", "profile"),
    ]
    assert "'load' column" in problems(tables() | {"profiles": {}})[0].message
    assert problems(changed("settings", load_shape="linear"))[0].column == "base_load_pct"


def test_a_trend_may_not_put_the_fewest_units_above_the_most():
    point = {"name": "Turbine", "column": "min_units_per_stage", "year": 2035, "value": 4}
    (problem,) = problems(changed("trends", 2, **point))
    assert (problem.row, problem.message[:7]) == (2, "in 2040")


def test_every_problem_comes_at_once():
    spoilt = changed("existing", 2, units="two", outage_pct=-1, base=changed("demand", peak_mw=""))
    spoilt["candidate"] = []
    assert [(p.table, p.row, p.column) for p in problems(spoilt)] == [
        ("candidate", None, None),
        ("demand", 1, "peak_mw"),
        ("existing", 2, "units"),
        ("existing", 2, "outage_pct"),
    ]


@pytest.mark.parametrize(
    ("table", "content", "expected"),
    [
        ("demand", [], "has no rows"),
        ("demand", [{}] * 101, "the limit is 100 rows"),
        ("existing", [{}] * 5001, "the limit is 5,000 rows"),
        ("profiles", dict.fromkeys(map(str, range(1001)), ()), "the limit is 1,000 columns"),
    ],
)
def test_tables_past_their_limits(table, content, expected):
    assert [expected in p.message for p in problems(tables() | {table: content})] == [True]


@pytest.mark.parametrize(
    "spelling", ["Fue\u0301l oil", "Fuél\u00a0oil", "\ufeffFuél oil\u200b", " Fuél\u202foil "]
)
def test_names_that_look_the_same_are_the_same(spelling):
    def spelt(in_plant):
        result = changed("candidates", fuel=in_plant, base=changed("fuels", name="Fuél oil"))
        return build_case(changed("trends", name=in_plant, base=result))

    case = spelt(spelling)
    assert case == spelt("Fuél oil")
    assert case.running_cost(case.candidates[0], 2030) == 20 + 10 * 7


def test_a_profile_is_found_under_either_unicode_form():
    result = changed("candidates", 2, profile="éolien")
    result["profiles"]["e\u0301olien"] = result["profiles"].pop("sun")
    assert "éolien" in build_case(result).profiles


def test_one_table_is_typed_on_its_own():
    (row,) = parse_table("fuels", [{"name": "Gas", "max_share_pct": "40%"}])
    assert list(row.values()) == ["Gas", None, 40, 0, None]
    with pytest.raises(InputError, match="Did you mean 'price_per_gj'"):
        parse_table("fuels", [{"name": "Gas", "price_gj": 4}])


def test_the_fingerprint_follows_the_content_not_its_spelling():
    case = build_case(tables())
    assert (
        build_case(changed("settings", discount_rate_pct="10.0%")).fingerprint == case.fingerprint
    )
    assert build_case(changed("profiles", sun=np.zeros(8760))).fingerprint != case.fingerprint
    assert build_case(case.tables()) == case
