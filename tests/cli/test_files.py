import json

import pytest
import typer
from typer.testing import CliRunner

import gep
from gep.cli import files
from gep.files.cases import read_table


def run(*arguments):
    commands = typer.Typer()
    for command in (files.convert, files.import_load, files.import_plants):
        commands.command()(command)
    return CliRunner().invoke(commands, [*map(str, arguments)], catch_exceptions=False).stdout


@pytest.fixture
def hours(tmp_path):
    path = tmp_path / "hours.csv"
    path.write_text("Demand (MW),Wind (MW)\n" + "100,0\n300,20\n" * 4380)
    return path


def test_convert_through_every_form(tmp_path):
    source = "benchmark"
    for name in ("a.xlsx", "a.zip", "a"):
        run("convert", source, source := tmp_path / name)
    assert gep.load_case(source) == gep.load_case("benchmark")


def test_import_load(hours):
    found = json.loads(run("import-load", hours, "--json"))
    assert found.pop("notes")
    assert found == {"hours": 8760, "peak_mw": 300, "energy_gwh": 1752}
    assert "1,752.0" in run("import-load", hours)


def test_import_output_as_a_profile(hours, tmp_path):
    run("import-load", hours, "--profile", "wind", "--capacity", 40, "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == "wind\n" + "0\n0.5\n" * 4380


def test_the_file_that_is_read_is_never_overwritten(hours):
    with pytest.raises(gep.InputError, match="other than the one read"):
        run("import-load", hours, "--out", hours)


def test_import_plants(tmp_path):
    source, out = tmp_path / "list.csv", tmp_path / "existing.csv"
    source.write_text("name,fuel,mw\n=[b]x[/b],Gas,100\n")
    (plant,) = json.loads(run("import-plants", source, "--json", "--out", out))["plants"]
    assert (plant["name"], plant["unit_mw"]) == ("=[b]x[/b]", 100)
    assert "\n'=[b]" in out.read_text()
    assert read_table(out.read_bytes(), out.name, "existing") == [plant | {"renewable": "no"}]
    assert "=[b]x[/b]" in run("import-plants", source)
