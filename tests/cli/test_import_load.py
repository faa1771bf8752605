import json
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import gep
from tests.files.hourly import SUN, WIND, file, shape, times
from tests.files.samples import FILES


@pytest.fixture(autouse=True)
def download(run):
    Path("in.csv").write_bytes(file("time,a,wind,solar", times(), shape(), WIND, SUN)[0])


def test_guesses_are_shown_with_their_flags(run):
    status, out, _ = run("import-load in.csv --map load=a --unit kW --shift -2 --json")
    found = json.loads(out)
    guesses = {each["flag"]: (*each["chosen"], each["guessed"]) for each in found["guesses"]}
    assert (status, found["peak_mw"]) == (0, pytest.approx(shape().max() / 1000))
    assert guesses["--map time"] == ("time", True) and guesses["--shift"] == ("-2", False)
    out = run("import-load in.csv --profile solar --column wind")[1]
    assert "--header-row" in out and "- Warning: This solar profile has output at night" in out


def test_out_changes_only_its_own_column(run):
    (out := Path("profiles.csv")).write_bytes(
        file("hour;load;solar", range(8784), ["1,5"] * 8784, [0] * 8784, separator=";")[0]
    )
    assert "added 'wind'; kept" in run("import-load in.csv --profile wind --out", out)[1]
    assert "replaced 'solar'" in run("import-load in.csv --profile solar --out", out)[1]
    assert out.read_text().startswith("hour,load,solar,wind\n")
    hour, load, solar, wind = np.loadtxt(out, delimiter=",", skiprows=1).T
    assert (hour.tolist(), set(load)) == (list(range(8784)), {1.5})
    assert np.array_equal(solar[-7000:], SUN[-7000:]) and np.array_equal(wind[:999], WIND[:999])


@pytest.mark.parametrize(
    "before",
    ["load,wind\n" + "1,x\n" * 8760, "load\n" + "1\n" * 9000, 'a\n"b\n' * 8761, "a\n1\n"],
    ids=["text", "no whole year", "no table", "short"],
)
def test_an_unreadable_table_at_out_is_replaced_and_kept(run, before):
    (out := Path("profiles.csv")).write_text(before)
    status, said, error = run("import-load in.csv --profile solar --out", out)
    assert (status, out.read_text().split()[0]) == (0, "solar")
    assert Path("profiles.backup-1.csv").read_text() == before
    assert "profiles.backup-1.csv" in error and "holds only what was imported" in said


def test_years_and_zones_make_a_chronological_case(run):
    stamps, load = times(26304, datetime(2020, 1, 1)), shape(26304)
    Path("zones.csv").write_bytes(file("time,East,West", stamps, load, load * 3)[0])
    (case := Path("case")).mkdir()
    header, *plants = FILES["existing.csv"].splitlines()
    tables = FILES | {
        "settings.csv": FILES["settings.csv"].replace("flat", "hourly\noperation,chronological"),
        "existing.csv": f"{header},area\n{plants[0]},East\n{plants[1]},West\n",
    }
    for name, text in tables.items():
        (case / name).write_text(text, "utf-8")
    run("import-load zones.csv --areas all --weather-years 2021-2022 --out case/profiles.csv")
    run("import-load in.csv --profile wind --out case/profiles.csv")
    opened = gep.load_case(case)
    assert [(area.name, area.share_pct) for area in opened.areas] == [("East", 25), ("West", 75)]
    assert list(opened.profiles.years) == ["2021", "2022"]
    assert np.array_equal(opened.profiles["load West"], load[8784:] * 3)
    assert np.array_equal(opened.profiles["wind"], np.tile(WIND, 2))
