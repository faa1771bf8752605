"""Units, kinds, times and the text round a table: each guess, and the answer that replaces it."""

from datetime import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gep.case import InputError
from gep.files.importers.hourly.stated import stated_size_mw, stated_unit
from tests.files.hourly import HOUR, SUN, WIND, file, read, said, shape, times, values
from tests.files.samples import refusal, zipped


@pytest.mark.parametrize(
    ("heading", "above", "unit"),
    [
        ("実績(万ｋＷ)", "", "10,000 kW"),
        ("负荷(万千瓦)", "", "10,000 kW"),
        ("Load (10,000 kW)", "", "10,000 kW"),
        ("Load [10^4 kW]", "", "10,000 kW"),
        ("需要(千kW)", "", "MW"),
        ("Load (1000 kWh)", "", "MWh"),
        ("Load (thousands of kW)", "", "MW"),
        ("负荷(10MW)", "", "10,000 kW"),
        ("Solar (10 MW)", "", "MW"),
        ("Yield (Wh/kWp)", "", "kW/MW"),
        ("Leistung HKW", "", None),
        ("Load", "Note: figures are in kW.", "kW"),
        ("Load (K W)", "", "kW"),
        ("Load (MWh/h)", "", "MW"),
        ("Output of the 5 MW plant (kW)", "", "kW"),
        ("power_W", "", "W"),
        ("Output in watts", "", "W"),
        ("Нагрузка, МВт·ч", "", "MWh"),
        ("val_cargaenergiahomwmed", "", "MW"),
        ("Yield (kWh/kWp)", "", "per unit"),
        ("Vazão (m³/s)", "", "flow"),
        ("Load", "All values in kW", "kW"),
        ("Load", "Units: W", "W"),
        ("Load", "Unit|W", "W"),
        ("Load", "Unit: 10,000 kW", "10,000 kW"),
        ("Load", "Hourly demand (GW)", "GW"),
        ("Load (MW)", "Unit: kW", "MW"),
        ("Load", "The peak was 30 GW", None),
        ("Load", "Annual energy (GWh)|5000", None),
        ("Output", "System size (kW)|4", None),
    ],
)
def test_where_a_unit_is_stated(heading, above, unit):
    found = stated_unit(heading, [above.split("|")])
    assert (found and found.name) == unit


@pytest.mark.parametrize(
    ("line", "mw"),
    [
        ("Installed capacity: 1,200 MW", 1200),
        ("# Nameplate 3.6 MW, 2021", 3.6),
        ("System size|4|kWp", 0.004),
        ("Rated power (W)|330", 0.00033),
        ("Output of a 50 MW solar farm", 50),
        ("Capacity Factor (%)|18", None),
        ("Storage capacity (kWh)|10", None),
    ],
)
def test_where_a_size_is_stated(line, mw):
    assert stated_size_mw([line.split("|")], {"."}) == pytest.approx(mw)


@pytest.mark.parametrize(
    ("heading", "factor", "top"),
    [("pv (kW)", 1, 0.8), ("pv (GW)", 1, 0.8), ("pv (%)", 100, 0.8), ("pv (W)", 900, 1)],
)
def test_per_unit_is_judged_before_converting(heading, factor, top):
    assert values(*file(heading, SUN * factor), "solar") == pytest.approx(SUN / 0.8 * top)


def test_answers_replace_the_guesses():
    assert values(*file("Load (MW)", shape()), unit="10000kW") == pytest.approx(shape() * 10)
    assert "expected one of 'W'" in refusal(read, *file("load", shape()), unit="hp")
    timed = file("time,load", times(), shape())
    assert np.array_equal(values(*timed, stamps="end"), np.roll(shape(), -1))
    assert np.array_equal(values(*timed, shift=3), np.roll(shape(), 3))
    assert values(*timed, shift=5.5)[6] == (shape()[0] + shape()[1]) / 2
    assert "-23 to 23" in refusal(read, *timed, shift="nan")
    data = file("time,East,West\nwhen,x,y", times(), shape(), shape() * 2)
    assert np.array_equal(values(*data, header_row=1, column="West"), shape() * 2)
    assert np.array_equal(values(*data, header_row=0, column="column 2"), shape())
    parts = file("a,b,c,d,load", [f"{t:%Y,%m,%d,%H}" for t in times()[::-1]], shape()[::-1])
    mapped = values(*parts, map_year="a", map_month="b", map_day="c", map_hour="d")
    assert np.array_equal(mapped, shape())


def test_sheets_are_chosen_by_name_or_joined():
    def sheet(rows, figures):
        return file("time,MW", times()[rows], figures[rows])[0]

    every = slice(None)
    data = zipped({"wind.csv": sheet(every, WIND), "solar.csv": sheet(every, SUN)})
    assert np.array_equal(values(data, "a.zip", "solar"), SUN)
    assert np.array_equal(values(data, "a.zip", "solar", sheet="wind.csv"), WIND)
    halves = {"1.csv": sheet(slice(4000), shape()), "2.csv": sheet(slice(4000, None), shape())}
    assert "--sheet all" in refusal(read, zipped(halves), "a.zip")
    assert np.array_equal(values(zipped(halves), "a.zip", sheet="all"), shape())


@pytest.mark.parametrize(
    "header",
    [
        "t,Wind Onshore [MWh],Photovoltaik [MWh]",
        "t,Éolien (MW),Solaire (MW)",
        "t,Eólica,Solar fotovoltaica",
        "t,Ветер,Солнце",
        "t,风电,光伏",
        "t,풍력,태양광",
        "date,wind,solar_pv\ntime (local),share [MW/MW],share [MW/MW]",
        "date,wind,solar\ntime,Output of the turbines,Output of the panels",
        "date,wind,solar\ntime,share of installed capacity,share of installed capacity",
        "time,wind load factor,solar load factor\nTotal,3500,1900",
        ",MW,MW\ntime,wind,solar",
        '# a "note, with a quote\n#time,wind,solar',
    ],
)
def test_the_name_of_the_profile_chooses_its_column(header):
    data = file(header, times(), WIND, SUN)
    assert np.array_equal(values(*data, "Solar North"), SUN)
    assert np.array_equal(values(*data, "vento"), WIND)


def test_a_size_may_stand_under_its_name():
    assert stated_size_mw([["Site", "System size (MWp)", "Tilt"], ["A", "20", "30"]], {"."}) == 20


def test_header_rows_that_say_nothing_hide_no_names():
    header = "variable,load,solar,wind\nsource,a,b,c\nweb,,,\nunit,MW,MW,MW\nutc_timestamp,,,"
    data = file(header, times(), shape(), SUN * 10, WIND * 10)
    assert values(*data, "solar", capacity=10) == pytest.approx(SUN)


def test_onshore_wind_is_not_taken_for_offshore():
    assert "--column" in refusal(read, *file("onshore,solar", WIND, SUN), "offshore wind")
    assert values(*file("onwind,offwind", WIND / 2, WIND), "offshore") == pytest.approx(WIND)


def test_a_zone_is_chosen_by_either_of_its_names():
    labels = ["N,NORTE"] * 8760 + ["S,SUL"] * 8760
    data = file("id,nome,time,carga", labels, times() * 2, [*shape(), *shape() * 2])
    assert values(*data, zone="Sul") == pytest.approx(shape() * 2)


def test_the_decimal_mark_can_be_given():
    data = file("hour;load", range(8760), ["45.125"] * 8760, separator=";")
    assert "--decimal" in refusal(read, *data)
    assert [values(*data, decimal=mark)[0] for mark in ("point", "comma")] == [45.125, 45125]


def test_a_title_that_spans_its_columns():
    data = file("time,Wind,,Solar,\n,Forecast,Actual,Forecast,Actual", times(), *[WIND] * 3, SUN)
    assert np.array_equal(values(*data, "solar"), SUN)


def test_wind_is_never_taken_for_solar():
    for header in ("t,load,wind", "t,Wind offshore,Wind onshore"):
        data = file(header, times(), shape(), WIND)
        assert "no column of solar output" in refusal(read, *data, "solar")
        assert "no column of solar output" in refusal(read, *data, "solar", column="sum")
    assert "at night" in read(*data, "solar", column="onshore").warnings[0]


@pytest.mark.parametrize(
    "foot", ["Total,1", "Sum,1\nAverage,2\n\nSource: the operator", f",{shape().sum()}", "# end"]
)
def test_rows_below_an_undated_table(foot):
    assert np.array_equal(values(*file("hour,load", range(8760), shape(), foot=foot)), shape())


@pytest.mark.parametrize(
    ("figures", "profile", "warning"),
    [
        (np.roll(SUN, 9), "solar", "a shift of -9 hours"),
        (SUN / 100, "solar", "capacity factor of 0.217% is implausible"),
        (SUN, "wind", "stops every night"),
        (WIND / 4 + 0.8, "wind", "implausible for wind"),
        (SUN * 100, None, "stops every night"),
    ],
)
def test_what_makes_no_sense_is_warned_of(figures, profile, warning):
    (found,) = read(*file("value", figures), profile).warnings
    assert warning in found


def test_years_become_weather_years():
    figures = shape(26304)
    data = file("time,load", times(26304, datetime(2019, 1, 1)), figures)
    result = read(*data, weather_years="all")
    lengths = {label: rows.stop - rows.start for label, rows in result.profiles.years.items()}
    assert lengths == {"2019": 8760, "2020": 8784, "2021": 8760}
    assert np.array_equal(result.profiles["load"], figures)
    assert result.energy_gwh == pytest.approx(figures.sum() / 3000)
    assert "will count as weather" in result.warnings[0]
    figures[9000:9100] = np.nan
    gappy = read(
        *file("time,load", times(26304, datetime(2019, 1, 1)), figures), weather_years="all"
    )
    assert list(gappy.profiles.years) == ["2019", "2021"] and said(gappy, "2020 was left out")


def test_a_mistyped_year_adds_no_empty_years():
    result = read(*file("time,load", [*times(), "9021-01-01 00:00"], shape(8761)))
    assert np.array_equal(result.profiles["load"], shape()) and not said(result, "2022")


def test_undated_years_keep_their_differences():
    wide = file("hour,2015,2016", range(8760), SUN * 50, SUN * 100)
    long = file("solar", np.append(SUN * 50, SUN * 100))
    for data in (wide, long):
        assert "--weather-years all" in refusal(read, *data, "solar")
        found = values(*data, "solar", weather_years="all")
        assert found == pytest.approx(np.append(SUN / 1.6, SUN / 0.8))


def test_columns_become_areas():
    header = "time,North load (MW),South load (GW),Total,Price"
    data = file(header, times(), shape(), shape() * 0.003, shape() * 4, WIND)
    result = read(*data, areas="all")
    assert result.areas == (
        {"name": "North", "share_pct": 25, "profile": "load North"},
        {"name": "South", "share_pct": 75, "profile": "load South"},
    )
    assert result.profiles["load South"] == pytest.approx(shape() * 3)
    assert result.peak_mw == pytest.approx(shape().max() * 4)
    assert "no zones" in refusal(read, *file("load", shape()), areas="all")


FLOWS = [40, 35, 60, 200, 400, 300, 120, 60, 45, 50, 55, 42]
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@pytest.mark.parametrize(
    "data",
    [
        file("flow", FLOWS),
        file("Month,Flow (m3/s)", MONTHS, FLOWS),
        file("mes,caudal", range(1, 13), FLOWS),
        file("year,month,Q", [2021] * 12, range(1, 13), FLOWS),
        file("date,flow", [f"2021-{n:02}" for n in range(1, 13)], FLOWS),
        file("date,flow", [f"{n}/1/2021" for n in range(1, 13)], FLOWS),
        file("date,flow", [f"{day}.{n}.2021" for n, day in enumerate(DAYS, 1)], FLOWS),
        file("when,flow", [f"{m}-{21 - (n > 8)}" for n, m in enumerate(MONTHS)], FLOWS),
        file(f"Year,{','.join(MONTHS)},Annual", [2021], *([x] for x in FLOWS), [117]),
        file("month,Inflow (hm3)", MONTHS, FLOWS * DAYS * 24),
    ],
    ids=lambda data: data[0][:24].decode(),
)
def test_monthly_flow_becomes_inflow(data):
    assert values(*data, "inflow") == pytest.approx(np.repeat(FLOWS, DAYS * 24) / 400)


def test_a_gauge_keeps_its_floods_and_fills_its_gaps():
    flows = np.arange(365.0) + 100
    flows[200] = 9000
    given, days = flows.copy(), [t.date() for t in times(365, step=24 * HOUR)]
    given[50:60] = -999
    header = "# Discharge, cubic feet per second\n" * 40
    header += (
        "agency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd\n5s\t15s\t20d\t14n\t10s"
    )
    usgs = file(header, ["USGS\t0938"] * 365, days, given, ["A"] * 365, separator="\t")
    header = "# Unit of measure: m³/s\n# DATA\nYYYY-MM-DD;hh:mm; Value"
    grdc = file(header, days, ["--:--"] * 365, given, separator=";")
    for data in (usgs, grdc):
        assert values(*data, "hydro", capacity=500) == pytest.approx(np.repeat(flows, 24) / 500)
    assert "--profile inflow" in refusal(read, *grdc)


_CELLS = st.sampled_from(
    [
        *("", "0", "1", "-5", "12", "2021", "1e308", "1.234", "²", "nan", "#", '"', "Total", "Jan"),
        *("2021-01-01", "2021-03", "9999-12-31", "0001-01-01", "1/2/2021", "1:00", "44197", "year"),
        *("month", "day", "hour", "time", "zone", "flow", "solar", "kW", "capacity 4 kW"),
        *("week", "53", "2021-W05", "0000-W01", "Apr 1 1:00", "9999-12-24", "0001-01-08"),
    ]
)
_ANSWERS = st.dictionaries(
    st.sampled_from(["header_row", "column", "zone", "year", "capacity", "shift", "areas"])
    | st.sampled_from(["weather_years", "map_time", "map_hour", "map_zone"]),
    st.sampled_from(["", "0", "1", "all", "sum", "column 1", "2021"]),
    max_size=2,
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.lists(_CELLS, max_size=4), max_size=14),
    st.sampled_from([None, "solar", "inflow"]),
    _ANSWERS,
)
def test_any_table_with_any_answers_is_read_or_refused(rows, profile, flags):
    try:
        result = read("\n".join(map(",".join, rows)).encode(), "a.csv", profile, **flags)
    except InputError as error:
        assert str(error)
    else:
        assert all(np.isfinite(hours).all() for hours in result.profiles.numeric.values())
