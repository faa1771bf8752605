import json

import pytest

import gep


@pytest.fixture
def hours(tmp_path):
    path = tmp_path / "hours.csv"
    path.write_text("Demand (MW),Wind (MW)\n" + "100,0\n300,20\n" * 4380)
    return path


def test_convert_through_every_form(run):
    source = "benchmark"
    for name in ("a.xlsx", "a.zip", "a"):
        status, out, _ = run("convert --json", source, source := name)
        assert (status, json.loads(out)) == (0, {"out": name})
    assert gep.load_case(source) == gep.load_case("benchmark")


def test_import_load(run, hours):
    found = json.loads(run("import-load", hours, "--json")[1])
    assert found.pop("notes") and found.pop("guesses")
    assert found == {"hours": 8760, "peak_mw": 300, "energy_gwh": 1752}
    assert "1,752.0" in run("import-load", hours)[1]


def test_import_output_as_a_profile(run, hours, tmp_path):
    run("import-load", hours, "--profile", "wind", "--capacity", 40, "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == "wind\n" + "0\n0.5\n" * 4380


def test_the_file_that_is_read_is_never_overwritten(run, hours):
    status, _, error = run("import-load", hours, "--out", hours)
    assert status == 2 and "other than the one read" in error
