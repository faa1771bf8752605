from gep.case import build_case
from gep.report.inputs.assumptions import assumptions
from gep.studies.input_differences import input_differences
from tests.case.tables import in_areas
from tests.model.by_hand import every_day, plant, small_case, store


def existing_plants(case):
    tables = [table for table in assumptions(case).blocks if table.title.startswith("Existing")]
    return {
        title: [row[at] for row in table.rows]
        for table in tables
        for at, title in enumerate(table.header)
    }


def test_plants_are_listed_as_the_model_counts_them():
    plants = [
        plant("Coal", 60.38997999),
        plant("Wood", 1234.56, renewable=True),
        plant("Wind", 10, kind="variable", capacity_factor_pct=30),
        plant("Dam", 10, kind="hydro", capacity_factor_pct=30, capacity_credit_pct=90),
        store(10, 4, 90),
    ]
    columns = existing_plants(small_case(plants, tables={"profiles": {"load": every_day((24, 1))}}))
    assert columns["Renewable"] == ["no", "yes", "yes", "yes", "–"]
    assert columns["Unit size (MW)"][:3] == ["60.39", "1,234.56", "10"]


def test_inputs_that_differ_get_the_digits_that_show_it():
    def shown(*sizes):
        return input_differences([small_case([plant("Coal", mw)]) for mw in sizes])[0].values

    assert shown(60.38997999, 70) == ("60.39", "70")
    assert shown(60.38997999, 60.39) == ("60.38998", "60.39")


def test_lines_exports_areas_and_weather_years_have_tables_of_their_own():
    case = build_case(in_areas() | {"weather": []})
    tables = {table.title: table for table in assumptions(case).blocks}
    assert [row[:3] for row in tables["Existing lines"].rows] == [
        ["East", "Hub", "Town"],
        ["West", "Hub", "Mill"],
    ]
    assert [row[0] for row in tables["Existing exports"].rows] == ["Abroad"]
    assert [row[0] for row in tables["Areas"].rows] == ["Town", "Mill", "Hub"]
    assert tables["Weather years"].rows == [["wet", "1"], ["1990", "1"]]
    assert "Line loss (%)" not in tables["Existing plants"].header
