import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gep.case import InputError, build_case
from gep.files import load_case, save_case
from gep.files.cases.forms import case_bytes, read_case
from tests.files.samples import FILES, FORMAT_1, refusal, small_case, small_tables, zipped

AWKWARD = ["=1+1", "'=1", "''+", "'a", "007", "NA", "1e5", 'a,"b"', "a\nb", "a\r\nb", "a;b\tc"]
AWKWARD += ["电厂", "_x0041_", "x005F_", "<r>x</r>", "{=1}", "-5", "@a", "# 1", "Total", "TRUE"]
AWKWARD += ["8,5", "5%", "```", "sep=;", "http://a.b", "\x01", "\ufeffa", "name", "e\u0301"]
texts = st.one_of(st.sampled_from(AWKWARD), st.text(min_size=1, max_size=12)).filter(str.strip)


@pytest.mark.parametrize("suffix", [".zip", ".xlsx"])
@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(st.lists(texts, min_size=1, unique_by=str.strip), st.floats(0, 1e15), st.floats(0, 100))
@example(["\x01"], 0, 0)
@example(AWKWARD, 0.1 + 0.2, 5e-324)
def test_any_text_and_any_float_come_back_unchanged(suffix, names, cost, percent):
    tables = small_tables()
    figures = {"variable_cost_per_mwh": cost, "outage_pct": percent}
    tables["existing"] = [tables["existing"][0] | figures | {"name": n, "fuel": n} for n in names]
    tables["fuels"] = [{"name": name} for name in names]
    tables["settings"] |= {"name": names[0], "currency": names[-1], "unserved_cost_per_mwh": cost}
    case = build_case(tables)
    assert read_case(case_bytes(case, suffix), f"case{suffix}") == case


@pytest.mark.parametrize("name", ["folder", "case.zip", "case.XLSX"])
def test_profiles_and_empty_tables_come_back_unchanged(tmp_path, name):
    hours = np.random.default_rng(1).random((2, 8736))
    profiles = {"2020": hours[0], "=a;b": hours[1] / 1e7}
    case = build_case(small_tables() | {"existing": [], "profiles": profiles})
    save_case(case, tmp_path / name)
    assert load_case(tmp_path / name) == case


def test_saving_removes_stale_tables_and_keeps_other_files(tmp_path):
    save_case(load_case(FORMAT_1 / "folder"), tmp_path)
    (tmp_path / "fuels.csv").rename(tmp_path / "Fuels.txt")
    (tmp_path / "minutes.csv").write_text("mine")
    save_case(small_case(), tmp_path)
    assert load_case(tmp_path) == small_case()
    assert (tmp_path / "minutes.csv").read_text() == "mine"


def test_a_folder_that_is_not_a_case_is_not_overwritten(tmp_path):
    (tmp_path / "demand.csv").write_text("mine")
    assert "would replace demand.csv" in refusal(save_case, small_case(), tmp_path)
    assert "expected a folder" in refusal(save_case, small_case(), tmp_path / "demand.csv")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_full_disk_leaves_the_old_case(tmp_path, monkeypatch):
    save_case(small_case(), tmp_path)
    before = sorted(tmp_path.iterdir())
    room = [None, None]

    def fsync(_):
        if not room:
            raise OSError(28, "No space left on device")
        room.pop()

    monkeypatch.setattr("os.fsync", fsync)
    assert "No space left" in refusal(save_case, small_case(name="New"), tmp_path)
    assert (load_case(tmp_path), sorted(tmp_path.iterdir())) == (small_case(), before)


def test_a_path_wins_over_an_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(load_case("benchmark-6").years) == 3
    assert "Did you mean 'benchmark'?" in refusal(load_case, "benchmrak")
    save_case(small_case(), "benchmark-6")
    assert load_case("benchmark-6") == small_case()


def test_a_folder_opens_without_the_slow_libraries():
    script = "import sys; from gep.files import load_case; load_case('benchmark');"
    script += "print({'pandas', 'openpyxl', 'xlsxwriter'} & set(sys.modules))"
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).strip() == b"set()"


def test_a_zip_with_a_folder_inside_and_macos_extras():
    files = {f"My case/{name.upper()}": text for name, text in FILES.items()}
    files |= {"__MACOSX/My case/._settings.csv": b"\0\5", "My case/.DS_Store": b"\0", "a.pdf": "%"}
    assert read_case(zipped(files), "a.zip") == small_case()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (FILES | {"b/settings.csv": ""}, "more than one case"),
        (FILES | {"Demand.txt": ""}, "demand: is given twice"),
        (FILES | {"candidate.csv": ""}, "candidates: is missing, but there is 'candidate.csv'"),
        (FILES | {"trends.xlsx": ""}, "trends: is missing, but there is 'trends.xlsx'"),
        ({"settings.csv": FILES["settings.csv"]}, "demand: this table is missing"),
        ({"a.txt": ""}, "is not a case"),
        ({"settings.csv": "setting,value\nformat,3"}, "newer version"),
    ],
)
def test_misplaced_tables_are_named(files, message):
    assert message in refusal(read_case, zipped(files), "a.zip")


def test_problems_of_layout_and_content_come_together_and_once():
    files = {
        "settings.csv": FILES["settings.csv"] + "Base year,2026\n",
        "demand.csv": "year,peak_mw\n2030,1,200\n",
        "existing.csv": FILES["existing.csv"].replace("4.5", "450"),
    }
    found = refusal(read_case, zipped(files), "a.zip").splitlines()
    places = ["settings, base_year", "demand, row 1", "existing, row 2, column outage_pct"]
    assert [line.split(":")[0] for line in found] == places


def test_size_limits(tmp_path, monkeypatch):
    assert "15,000,000 cells" in refusal(
        read_case, zipped(FILES | {"fuels.csv": "," * 16_000_000}), "a"
    )
    assert "too many files" in refusal(
        read_case, zipped(dict.fromkeys(map(str, range(2001)), "")), "a"
    )
    with (tmp_path / "big.zip").open("wb") as file:
        file.truncate(151 * 2**20)
    assert "the limit is 150 MB" in refusal(load_case, tmp_path / "big.zip")
    monkeypatch.setattr("gep.files.tabular.sources.MOST_UNPACKED_MB", 1)
    for members in (FILES, {"[Content_Types].xml": ""}):
        bomb = zipped(members | {"xl/sharedStrings.xml": "0" * 2**21})
        assert "too large unpacked" in refusal(read_case, bomb, "a")


@pytest.mark.parametrize("suffix", [".zip", ".xlsx"])
def test_a_damaged_file_is_refused_or_still_the_same_case(suffix):
    data = case_bytes(small_case(), suffix)
    assert "is damaged" in refusal(read_case, data[:-30], "a")
    for position in np.random.default_rng(2).integers(len(data), size=60):
        damaged = bytearray(data)
        damaged[position] ^= 0x55
        try:
            assert read_case(bytes(damaged), "a") == small_case()
        except ValueError as error:
            assert error.problems


def test_a_folder_is_replaced_only_when_asked(tmp_path):
    save_case(load_case("template"), tmp_path, replace=False)
    with pytest.raises(ValueError, match="already exists"):
        save_case(load_case("thermal"), tmp_path, replace=False)
    assert load_case(tmp_path) == load_case("template")


def opened(changes):
    files = {name: text for name, text in (FILES | changes).items() if text is not None}
    return read_case(zipped(files), "case.zip")


def test_a_new_grid_needs_no_table_of_existing_plants():
    assert opened({"existing.csv": None}) == build_case(small_tables() | {"existing": []})


def test_plants_under_another_name_do_not_drop_out():
    changes = {"existing.csv": None, "our fleet.csv": FILES["existing.csv"]}
    assert "existing: is missing, but there is 'our fleet.csv'" in refusal(opened, changes)


def test_pictures_and_documents_are_not_taken_for_tables():
    assert opened({"trends.png": "x", "fuels chart.pdf": "x"}) == small_case()


def test_a_column_that_numbers_the_rows_is_skipped():
    def numbered(text):
        return "\n".join(f"{n or ''},{line}" for n, line in enumerate(text.splitlines()))

    assert opened({name: numbered(text) for name, text in FILES.items()}) == small_case()


def test_a_limit_may_be_set_out_of_reach():
    case = opened({"settings.csv": FILES["settings.csv"] + "lole_max_hours,9999\n"})
    assert case.settings.lole_max_hours == 9999


def test_a_short_row_hides_no_problem_of_the_others():
    text = FILES["existing.csv"].replace("Coal,2,", "Coal,2.5,").replace("55,12", "55")
    assert [
        line.split(":")[0] for line in refusal(opened, {"existing.csv": text}).splitlines()
    ] == [
        "existing, row 2",
        "existing, row 1, column units",
    ]


@pytest.mark.parametrize("header", ["Load (MW),wind\n", "load,wind\nMW,-\n"])
def test_the_heading_of_the_load_may_name_its_unit(header):
    case = opened({"profiles.csv": header + "900,0.5\n" * 8760})
    assert {name: hours[0] for name, hours in case.profiles.items()} == {"load": 900, "wind": 0.5}


def test_profiles_that_cannot_be_read_are_reported_once_beside_the_other_problems():
    settings = FILES["settings.csv"].replace("flat", "hourly").replace("8.5", "850")
    with pytest.raises(InputError) as caught:
        opened({"settings.csv": settings, "profiles.csv": zipped({"a": "b"})})
    places = [(problem.table, problem.column) for problem in caught.value.problems]
    assert places == [("profiles", None), ("settings", "discount_rate_pct")]
