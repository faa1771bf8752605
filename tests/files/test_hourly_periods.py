"""Weeks, ten-day periods, parts of hours across the page, and times without a year."""

from datetime import datetime

import numpy as np
import pytest

from tests.files.hourly import HOUR, SUN, file, read, said, shape, times, values

WEEKS = np.arange(52) + 10.0
HELD = np.repeat(WEEKS, [168] * 51 + [192])  # the last week takes the year's odd day
DAYS = [t.date() for t in times(365, step=24 * HOUR)]


@pytest.mark.parametrize(
    "data",
    [
        file("flow", WEEKS),
        file("week,flow", range(52, 0, -1), WEEKS[::-1]),
        file("week,flow", range(1, 54), [*WEEKS, WEEKS[-1]]),
        file("when,flow", [f"2021-W{n:02}" for n in range(1, 53)], WEEKS),
        file("date,flow", DAYS[:364:7], WEEKS),
        file("Year,Week,Inflow (GWh)", [2021] * 52, range(1, 53), WEEKS * 0.168),
    ],
    ids=lambda data: data[0][:24].decode(),
)
def test_weekly_flow_fills_the_year(data):
    assert values(*data, "inflow", capacity=100) == pytest.approx(HELD / 100)


def test_weeks_that_start_on_a_monday_wrap_round():
    found = values(*file("date,flow", DAYS[3::7], WEEKS), "inflow", capacity=100)
    assert found == pytest.approx(np.roll(HELD, 72) / 100)


def test_years_of_weeks_become_weather_years():
    data = file("year,week,flow", np.repeat([2020, 2021], 52), [*range(1, 53)] * 2, [*WEEKS] * 2)
    found = read(*data, "inflow", capacity=100, weather_years="all")
    assert found.profiles["inflow"] == pytest.approx(np.r_[HELD, [61] * 24, HELD] / 100)
    assert not said(found, "Missing")


def test_ten_day_volumes_keep_their_totals():
    starts = [day for day in DAYS if day.day in (1, 11, 21)]
    hours = values(*file("date,inflow (hm3)", starts, [264] * 36), "inflow", capacity=1)
    assert (len(hours), hours.sum()) == (8760, pytest.approx(264 * 36))
    assert hours[[0, 30 * 24]] == pytest.approx([1.1, 1])  # over ten days, and over eleven


@pytest.mark.parametrize(
    "headings",
    [
        [f"{n:02}" for n in range(1, 49)],
        [f"{n // 2:02}:{n % 2 * 30:02}" for n in range(48)],
        [f"{n // 2 % 24:02}:{n % 2 * 30:02}" for n in range(1, 49)],
    ],
    ids=lambda headings: headings[0],
)
def test_a_row_of_half_hours_for_each_day(headings):
    halves = np.column_stack([shape() / 4, shape() * 3 / 4]).reshape(365, 48)
    data = file(",".join(["date", *headings]), DAYS, *halves.T)
    assert values(*data, unit="MWh") == pytest.approx(shape())


def test_times_without_a_year_may_start_in_april():
    stamps = [f"{t:%d-%b %H:%M}" for t in times(start=datetime(2021, 4, 1))]
    assert values(*file("time,load", stamps, np.roll(shape(), -2160))) == pytest.approx(shape())


def test_a_local_date_and_hour_come_before_utc():
    local = times()
    columns = [t + 7 * HOUR for t in local], [t.date() for t in local], [t.hour for t in local]
    data = file("UTC,Local date,Local hour,pv", *columns, SUN)
    assert values(*data, "solar") == pytest.approx(SUN)


def test_months_in_another_language_and_utc_in_the_cells():
    names = ["ene", "févr.", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"]
    stamps = [f"{t.day} {names[t.month - 1]} 2021 {t:%H:%M} (UTC)" for t in times()]
    found = read(*file("time,load", stamps, shape()))
    assert found.profiles["load"] == pytest.approx(shape()) and said(found, "times are UTC")
