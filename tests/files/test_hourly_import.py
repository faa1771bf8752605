import csv
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from gep.files.importers.hourly.importer import import_hours
from tests.files.hourly import HOUR, answers, file, read, said, shape, times, values
from tests.files.samples import edited_workbook, refusal


def asked(flag, data):
    import_hours(*data, guesses := answers())
    return guesses.made[flag]


@pytest.mark.parametrize(
    ("header", "written"),
    [
        ("time", lambda t: f"{t:%d/%m/%Y %H:%M}"),
        ("time", lambda t: f"{t.month}/{t.day}/{t:%y %I:%M:%S %p}"),
        ("time", lambda t: f"{t:%d-%b-%y %H:%M}"),
        ("time", lambda t: f"{t:%Y%m%d%H}"),
        ("time", lambda t: f"{t:%y-%m-%d %H:%M}"),
        ("time", lambda t: f"{t:%Y-%m-%dT%H:%M:%SZ}"),
        ("time", lambda t: f"{t:%Y-%m-%d %H:%M}-{t + HOUR:%H:%M}"),
        ("time", lambda t: f"{t + HOUR}"),
        ("time", lambda t: (t - datetime(1899, 12, 30)) / timedelta(1)),
        ("timestamp", lambda t: int(t.replace(tzinfo=UTC).timestamp())),
        ("Hour Ending", lambda t: f"{t:%m/%d/%Y} {t.hour + 1:02}:00"),
        ("Date,Hour", lambda t: f"{t:%Y-%m-%d},{t.hour + 1}"),
        ("Date,Time", lambda t: f"{t:%d.%m.%Y,%H:%M}"),
        ("Year,Month,Day,Period", lambda t: f"{t:%Y,%m,%d},{t.hour + 1}"),
    ],
)
def test_ways_of_writing_the_time(header, written):
    result = read(*file(f"{header},load", map(written, times()), shape()))
    assert np.array_equal(result.profiles["load"], shape())


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Australia/Sydney"])
@pytest.mark.parametrize("style", ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M%z"])
def test_clock_changes_keep_every_hour(zone, style):
    start = datetime(2021, 1, 1, tzinfo=ZoneInfo(zone)).astimezone(UTC)
    local = [t.astimezone(ZoneInfo(zone)).strftime(style) for t in times(start=start)]
    result = read(*file("time,load", local, shape()))
    # With its offsets known, Sydney's year starts at 23:00 standard time.
    first = 1 if "%z" in style and "Sydney" in zone else 0
    assert np.array_equal(result.profiles["load"], np.roll(shape(), -first))


@pytest.mark.parametrize(("unit", "factor"), [("MW", 1), ("MWh", 4), ("kW", 0.001)])
def test_quarter_hours(unit, factor):
    figures = np.repeat(shape(), 4) + np.tile([-3, -1, 1, 3], 8760)
    result = read(*file(f"time,load [{unit}]", times(35040, step=HOUR / 4), figures))
    assert result.profiles["load"] == pytest.approx(shape() * factor)


def test_half_hours_without_dates_but_not_two_years():
    assert values(*file("load", np.repeat(shape(), 2))) == pytest.approx(shape())
    assert "2 years" in refusal(read, *file("load", np.tile(shape(), 2)))


def test_newest_first_and_a_row_for_each_day():
    assert np.array_equal(values(*file("t,mw", times()[::-1], shape()[::-1])), shape())
    header = "date," + ",".join(f"H{hour}" for hour in range(1, 25))
    days = [t.date() for t in times()[::24]]
    assert np.array_equal(values(*file(header, days, *shape().reshape(-1, 24).T)), shape())


def test_a_workbook_with_real_dates_behind_a_cover_sheet():
    def fill(book):
        book.active["A1"] = "Cover"
        sheet = book.create_sheet("Data")
        for row in [("Time", "Demand"), *zip(times(), shape().tolist(), strict=True)]:
            sheet.append(row)

    assert np.array_equal(values(edited_workbook(None, fill), "a.xlsx"), shape())


def test_leap_years():
    leap = times(8784, datetime(2020, 1, 1))
    assert read(*file("time,load", leap, shape(8784))).hours == 8784
    result = read(*file("time,load", [t for t in leap if f"{t:%m%d}" != "0229"], shape()))
    assert np.array_equal(result.profiles["load"], shape())
    assert said(result, "29 February")


def test_a_financial_year_is_turned_to_start_in_january():
    result = read(*file("time,load", times(start=datetime(2021, 7, 1)), shape()))
    assert np.array_equal(result.profiles["load"], np.roll(shape(), -184 * 24))


def test_years_are_chosen():
    data = file("time,load", times(18000), shape(18000))
    assert asked("--year", data).options == ("2021", "2022")
    assert np.array_equal(values(*data, year=2021), shape())
    assert said(read(*data), "Used the year 2022")
    assert "2021, 2022" in refusal(read, *data, year=2023)


def test_zones_are_chosen():
    figures = np.column_stack([shape(), 2 * shape()]).ravel()
    data = file("time,zone,mw", np.repeat(times(), 2), ["North", "South"] * 8760, figures)
    assert "--zone NAME, or 'sum'" in refusal(read, *data)
    assert "'North', 'South'" in refusal(read, *data)
    assert np.array_equal(values(*data, zone="south"), 2 * shape())
    assert np.array_equal(values(*data, zone="sum"), 3 * shape())
    assert "same time" in refusal(read, *file("time,mw", np.repeat(times(), 2), figures))


def test_columns_are_chosen():
    data = file("Load forecast,Price,Load", shape() + 1, shape() + 2, shape())
    assert np.array_equal(values(*data), shape())
    assert np.array_equal(values(*data, column="forecast"), shape() + 1)
    assert "'East', 'West'" in refusal(read, *file("East,West", shape(), shape()))
    no_actual = file("Load forecast,Actual load", shape(), ["-"] * 8760)
    assert "8,760 of 8,760 hours are missing" in refusal(read, *no_actual)


def test_short_gaps_and_faults_are_repaired_and_reported():
    figures = shape().astype(object)
    figures[[101, 202, 303, 404]] = "n/a", 0, 99999, -999
    figures[1000:1030] = ""
    result = read(*file("time,load", times(), figures))
    assert result.profiles["load"] == pytest.approx(
        shape()
    )  # straight within a day, and from day to day
    assert said(result, "34 in all. The longest gap is 30 h from 2021-02-11 16:00")
    figures[1000:1073] = ""
    assert "73 h from" in refusal(read, *file("time,load", times(), figures))


def test_a_bad_first_row_is_not_taken_for_the_header():
    result = read(*file("hour,load", range(1, 8761), ["#DIV/0!", *shape()[1:]]))
    assert np.array_equal(result.profiles["load"][1:], shape()[1:])


def test_what_is_not_a_year_of_hours_is_refused():
    assert "shorter than a year" in refusal(read, *file("t,mw", times(8000), shape(8000)))
    assert "shorter than a year" in refusal(read, *file("mw", shape(8759)))
    days = times(400, step=24 * HOUR)
    assert "every 24 hours" in refusal(read, *file("t,mw", days, shape(400)))
    swapped = [f"{t:%Y-%d-%m %H:%M}" if t.day < 13 else f"{t:%d/%m/%Y %H:%M}" for t in times()]
    assert "swapped" in refusal(read, *file("t,mw", swapped, shape()))


def test_output_keeps_its_nights_and_is_per_mw():
    day = np.array([-0.2] * 8 + [10, 20, 40, 40, 40, 40, 20, 10] + [0] * 8)
    data = file("time,load,solar", times(), shape(), np.tile(day, 365))
    assert np.array_equal(values(*data, profile="output")[:24], day.clip(0) / 40)
    assert np.array_equal(values(*data, profile="output", capacity=50)[:24], day.clip(0) / 50)
    assert read(*data, column="solar").energy_gwh == pytest.approx(220 * 365 / 1000)
    assert "capacity is 20 MW" in refusal(read, *data, profile="output", capacity=20)


def test_operators_downloads(shared_data):
    def download(name, **choice):
        return read((shared_data / name).read_bytes(), name, **choice)

    def column(name, position):
        rows = list(csv.reader((shared_data / name).read_text("utf-8-sig").splitlines()))
        return [float(row[position]) for row in rows[1:] if row[position]]

    for name, position, hours in (
        ("samples/entsoe_BG_2020.csv", 2, 8784),
        ("samples/plain_hourly_load.csv", 1, 8760),
        ("rts79/load_8736h.csv", 5, 8736),
    ):
        result = download(name)
        assert (result.hours, result.profiles["load"].tolist()) == (hours, column(name, position))
    assert "hours are missing" in refusal(download, "samples/entsoe_BG_2021_mostly_missing.csv")
    assert "shorter than a year" in refusal(download, "samples/eia930_SCL_hand_edited.csv")
    pjm = download("samples/pjm_AECO_resaved.csv", year=2020)
    assert (pjm.hours, pjm.peak_mw) == (8784, 2489.516)
    assert pjm.profiles["load"][67 * 24 + 1] == pytest.approx(
        (920.351 + 888.242) / 2
    )  # a 0 in the file
    name = "rts_gmlc/DAY_AHEAD_regional_Load.csv"
    total = np.sum([column(name, position) for position in (4, 5, 6)], axis=0)
    assert download(name, column="sum").profiles["load"] == pytest.approx(total)


@pytest.mark.parametrize(
    "header",
    [
        "Load forecast,Actual",
        "Demand estimate (MW),MW",
        "Load zone price,MW",
        "Load shed (MW),Demand",
        "Residuallast [MWh],Netzlast [MWh]",
        "Humidity,Load forecast",
    ],
)
def test_the_measured_load_is_told_from_its_neighbour(header):
    result = read(*file(f"time,{header}", times(), shape() / 2, shape()))
    assert np.array_equal(result.profiles["load"], shape())


def test_a_total_is_not_added_to_its_zones():
    data = file("time,Coast,All,East", times(), shape() / 4, shape(), shape() * 0.75)
    for column in (None, "sum"):
        assert np.array_equal(values(*data, column=column), shape())


def test_actual_rows_come_before_forecast_rows():
    figures = np.column_stack([shape() + 50, shape()]).ravel()
    data = file("time,type,value", np.repeat(times(), 2), ["Forecast", "Actual"] * 8760, figures)
    assert np.array_equal(values(*data), shape())
    assert asked("--zone", data).chosen == ("Actual",)


@pytest.mark.parametrize(("heading", "per_mw"), [("LoadKW", 1e3), ("Load (W)", 1e6), ("Load W", 1)])
def test_units_in_a_heading(heading, per_mw):
    assert values(*file(heading, shape() * per_mw)) == pytest.approx(shape())


def test_a_year_is_picked_from_a_file_without_dates():
    hours = np.arange(1, 8761)
    wide = file("hour,2021,2022", hours, shape(), shape() * 2)
    years = np.repeat([2021, 2022], 8760)
    long = file("year,hour,load", years, np.tile(hours, 2), np.append(shape(), shape() * 2))
    for data in (wide, long):
        assert np.array_equal(values(*data, year=2021), shape())


def test_a_year_of_52_weeks_is_pointed_out():
    assert said(read(*file("time,load", times(8736), shape(8736))), "has 8,736 hours")


def test_prices_and_unknown_months_are_refused_for_what_they_are():
    assert "looks like power" in refusal(read, *file("time,LMP", times(), shape()))
    stamps = (f"{t:%d %b %Y %H:%M}".replace("Jan", "sty").replace("Apr", "kwi") for t in times())
    assert "such as '01 sty 2021" in refusal(read, *file("time,load", stamps, shape()))
