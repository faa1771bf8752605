"""Invented figures in the layouts of real publishers."""

from datetime import UTC
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from tests.files.hourly import HOUR, SUN, WIND, file, read, said, shape, times, values
from tests.files.samples import refusal

YEAR = times()
LOAD = np.round(shape())
MIXED_YEARS = [2012, 2008, 2019, 2007, 2015, 2008, 2011, 2020, 2009, 2014, 2006, 2017]
TYPICAL = [t.replace(year=MIXED_YEARS[t.month - 1]) for t in YEAR]


def written(style, stamps=YEAR):
    return [t.strftime(style) for t in stamps]


def same(got, wanted):
    return np.allclose(got, wanted, rtol=0, atol=1e-6)


@pytest.mark.parametrize("padding", ["", ",,,,,"])
def test_pvwatts_is_divided_by_its_stated_size(padding):
    settings = ["PVWatts Hourly PV Performance Data,", "Latitude (DD),39.73"]
    settings += [
        "DC System Size (kW),250",
        "DC to AC Size Ratio,1.2",
        "Capacity Factor (%),18",
        ",",
    ]
    header = "Month,Day,Hour,Plane of Array Irradiance (W/m2),Wind Speed (m/s),"
    header += "DC Array Output (W),AC System Output (W)"
    data = file(
        "\n".join([*(line + padding for line in settings), header]),
        *(written("%m,%d,%H"), SUN * 1100, WIND * 9, SUN * 260_000, SUN * 250_000),
        foot="Totals, , ,1,2,3,4",
    )
    result = read(*data, "solar")
    assert same(result.profiles["solar"], SUN) and not result.warnings
    assert result.peak_mw == pytest.approx(0.2)
    assert same(values(*data, "solar", capacity="500 kW"), SUN / 2)
    assert same(values(*data, "solar", capacity=""), SUN / 0.8)
    assert "--column" in refusal(read, *data, "wind")


@pytest.mark.parametrize("foot", ["", "\nP: PV system power (W)\nG(i): Irradiance (W/m2)\n\nPVGIS"])
def test_pvgis_series_is_in_watts_and_utc(foot):
    header = "Latitude (decimal degrees):\t45.000\nRadiation database:\tPVGIS-SARAH3\n\n"
    header += "Slope: 30 deg. \nNominal power of the PV system (c-Si) (kWp):\t5.0\n"
    header += "System losses (%):\t14.0\ntime,P,G(i),H_sun,T2m,WS10m,Int"
    figures = (SUN * 5000, SUN * 1150, SUN * 70, WIND * 20, WIND * 5, SUN * 0)
    result = read(*file(header, written("%Y%m%d:%H10"), *figures, foot=foot), "pv")
    assert same(result.profiles["pv"], SUN) and said(result, "are UTC")


@pytest.mark.parametrize("padding", ["", ",,,"])
def test_pvgis_typical_year_joins_its_months(padding):
    months = "".join(f"{n},{year}{padding}\n" for n, year in enumerate(MIXED_YEARS, 1))
    header = f"Elevation (m): 250\nmonth,year\n{months}time(UTC),T2m,G(h),Gb(n),WS10m"
    data = file(header, written("%Y%m%d:%H%M", TYPICAL), WIND * 20, SUN * 1000, SUN * 700, WIND)
    result = read(*data, "solar")
    assert same(result.profiles["solar"], SUN)
    assert said(result, "typical year") and said(result, "sunlight, not output")


@pytest.mark.parametrize(("zone", "is_utc"), [(0, True), (-7, False)])
def test_nsrdb_has_two_rows_of_settings(zone, is_utc):
    header = (
        "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units"
    )
    header += f"\nNSRDB,149190,-,39.73,-104.98,{zone},1600,-7,w/m2"
    header += "\nYear,Month,Day,Hour,Minute,DNI,Clearsky GHI,GHI,Solar Zenith Angle"
    figures = (SUN * 900, SUN * 1200, SUN * 1000, 90 - SUN * 70)
    result = read(*file(header, written("%Y,%m,%d,%H,30", TYPICAL), *figures), "solar")
    assert same(result.profiles["solar"], SUN) and said(result, "are UTC") == is_utc


def test_tmy3_ends_its_days_at_24():
    header = "725650,DENVER,CO,-7.0,39.8\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2)"
    stamps = [f"{t:%m/%d/%Y},{t.hour + 1:02}:00" for t in TYPICAL]
    assert same(values(*file(header, stamps, SUN * 1000, SUN * 800), "solar"), SUN)


def test_sam_has_no_year_and_draws_power_at_night():
    stamps = written('"%b %d, %I:%M %p"')
    data = file("Time stamp,System power generated | (kW)", stamps, np.where(SUN, SUN * 100, -0.02))
    assert same(values(*data, "solar", capacity=0.1), SUN)


@pytest.mark.parametrize("size", [1, 2000])
def test_renewables_ninja_is_read_in_local_time(size):
    header = "# Renewables.ninja Solar PV - 39.7, -105.0\n# Units: time in UTC, electricity in kW\n"
    header += '# {"units": {"time": "UTC", "electricity": "kW"}, '
    header += f'"params": {{"lat": "39.7", "capacity": "{size}"}}}}\n'
    header += "time,local_time,electricity,irradiance_direct,temperature"
    local = [t.replace(tzinfo=UTC).astimezone(ZoneInfo("America/Denver")) for t in YEAR]
    output = np.roll(SUN, 7) * size
    data = file(header, YEAR, written("%Y-%m-%d %H:%M", local), output, output / size, WIND)
    result = read(*data, "solar")
    assert same(result.profiles["solar"], SUN) and not said(result, "UTC") and not result.warnings
    in_utc = read(*data, "solar", map_time="time")
    assert said(in_utc, "are UTC") and "--shift -7" in in_utc.warnings[0]
    assert same(values(*data, "solar", map_time="time", shift=-7), SUN)


def test_opsd_has_capacities_that_grow():
    header = "utc_timestamp,cet_cest_timestamp,XX_load_actual_entsoe,XX_load_forecast_entsoe,"
    header += "XX_solar_capacity,XX_solar_generation_actual,XX_wind_generation_actual,"
    header += "XX_wind_offshore_generation_actual,XX_wind_onshore_generation_actual"
    utc = [t.replace(tzinfo=UTC) - HOUR for t in YEAR]
    local = [t.astimezone(ZoneInfo("Europe/Berlin")) for t in utc]
    sizes = 1000 + np.arange(8760) // 24
    data = file(
        header,
        *(written("%Y-%m-%dT%H:%M:%SZ", utc), written("%Y-%m-%dT%H:%M:%S%z", local)),
        *(LOAD, LOAD + 5, sizes, SUN * sizes, WIND * 900, WIND * 200, WIND * 700),
    )
    assert same(values(*data), LOAD)
    assert same(values(*data, "solar"), SUN)
    peaks = [read(*data, name).peak_mw for name in ("wind", "offshore wind", "wind_onshore")]
    assert peaks == pytest.approx([630, 140, 490])


def test_opsd_with_a_row_for_each_part_of_a_heading():
    header = "region,XX,XX,XX\nvariable,load,solar,wind\nattribute,actual,generation,generation\n"
    data = file(header + "unit,GW,MW,MW\nutc_timestamp,,,", YEAR, LOAD, SUN * 50, WIND * 70)
    assert same(values(*data), LOAD * 1000)
    assert read(*data, "solar").peak_mw == 40


def test_entsoe_generation_by_type():
    spans = [f"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M} (CET/CEST)" for t in YEAR]
    kinds = ("Fossil Gas", "Solar", "Wind Offshore", "Wind Onshore")
    header = "Area,MTU," + ",".join(f"{kind}  - Actual Aggregated [MW]" for kind in kinds)
    wide = file(header, ["BZN|XX"] * 8760, spans, LOAD, SUN * 500, ["n/e"] * 8760, WIND * 100)
    figures = np.concatenate([LOAD, SUN * 500, WIND * 100])
    types = np.repeat(["Fossil Gas", "Solar", "Wind Onshore"], 8760)
    long = file("MTU (CET/CEST),Production Type,Generation (MW)", spans * 3, types, figures)
    for data in (wide, long):
        assert [read(*data, name).peak_mw for name in ("solar", "wind")] == pytest.approx([400, 70])
        assert "--" in refusal(read, *data, "hydro")


def test_eia_needs_a_filter_for_two_kinds_of_label():
    figures = np.concatenate([SUN * 500, WIND * 100, SUN * 50, WIND * 10])
    owners, fuels = np.repeat(["ABC", "XYZ"], 17520), np.repeat(["SUN", "WND"] * 2, 8760)
    header = "period,respondent,fueltype,value,value-units"
    data = file(
        header, written("%Y-%m-%dT%H") * 4, owners, fuels, figures, ["megawatthours"] * 35040
    )
    assert "--where" in refusal(read, *data, "solar", zone="ABC")
    result = read(*data, "solar", where="respondent=XYZ")
    assert result.peak_mw == 40 and not said(result, "no unit")


def test_eia_930_prefers_local_time():
    header = "Balancing Authority,UTC Time at End of Hour,Local Time at End of Hour,"
    header += "Demand Forecast (MW),Demand (MW),Net Generation (MW),Net Generation (MW) from Solar"
    stamps = (written("%m/%d/%Y %I:%M:%S %p", [t + n * HOUR for t in YEAR]) for n in (9, 1))
    data = file(header, ["ABC"] * 8760, *stamps, LOAD + 9, LOAD, LOAD - 9, SUN * 10)
    assert same(values(*data), LOAD) and same(values(*data, "solar", capacity=10), SUN)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_japanese_area_supply_has_its_unit_above_three_header_rows(encoding):
    header = "単位[万kWh],,,,,,\nDATE,TIME,東京エリア需要,供給力,,,\n"
    header += ",,,火力,太陽光発電実績,太陽光出力制御量,風力発電実績"
    data, name = file(header, written("%Y/%m/%d,%H:00"), LOAD, LOAD / 2, SUN * 90, SUN, WIND * 9)
    data = data.decode().encode(encoding), name
    assert same(values(*data), LOAD * 10)
    assert [read(*data, name).peak_mw for name in ("太陽光", "wind")] == pytest.approx([720, 63])


def test_japanese_dates():
    stamps = [f"{t.year}年{t.month}月{t.day}日,{t.hour}:00〜{t.hour + 1}:00" for t in YEAR]
    assert same(values(*file("日付,時間帯,エリア需要(MW)", stamps, LOAD)), LOAD)


def test_epias_in_turkish():
    def turkish(figures):
        return [f"{x:,.2f}".translate(str.maketrans(",.", ".,")) for x in figures]

    header = "Tarih;Saat;Toplam (MWh);Doğal Gaz;Rüzgâr;Güneş;Tüketim Miktarı (MWh)"
    figures = map(turkish, (LOAD * 3, LOAD, WIND * 2000, SUN * 3000, LOAD * 2))
    data = file(header, written("%d.%m.%Y;%H:%M"), *figures, separator=";")
    assert same(values(*data), LOAD * 2)
    assert [read(*data, name).peak_mw for name in ("güneş", "wind")] == [2400, 1400]


def test_ons_has_a_total_among_its_subsystems():
    header = "id_subsistema;din_instante;val_gereolica;val_gersolar;val_carga;val_intercambio"
    parts = np.repeat([1, 3, 4], 8760)
    figures = (np.tile(each, 3) * parts for each in (WIND * 100, SUN * 100, LOAD, LOAD / 8))
    data = file(header, np.repeat(["N", "SE", "SIN"], 8760), YEAR * 3, *figures, separator=";")
    assert same(values(*data, zone="sum"), LOAD * 4)
    assert read(*data, "eólica", zone="SE").peak_mw == pytest.approx(210)
    areas = read(*data, areas="all").areas
    assert [(area["name"], area["share_pct"]) for area in areas] == [("N", 25), ("SE", 75)]
