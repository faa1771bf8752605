"""No command loses what is at OUT."""

import io
import sys
from pathlib import Path

import pytest

import gep
from gep.cli.console import prepare_streams
from tests.files.samples import edited_workbook, zipped

WRITERS = {
    "convert small": ["out.xlsx", "out.zip"],
    "report small": ["out.xlsx", "out.csv"],
    "import-plants list.csv --out": ["out.csv"],
    "import-load hours.csv --out": ["out.csv"],
    "study convergence --case small --runs 2 --evaluations 100 --workers 1 --out": ["out.csv"],
}
EVERY_WRITER = [(line, Path(name)) for line, names in WRITERS.items() for name in names]


@pytest.fixture(autouse=True)
def inputs(run):
    Path("list.csv").write_text("name,fuel,mw\nBay,Gas,100\n")
    Path("hours.csv").write_text("Demand (MW)\n" + "100\n300\n" * 4380)


def backups():
    return sorted(path.name for path in Path().glob("*backup*"))


@pytest.mark.parametrize(("line", "out"), EVERY_WRITER)
def test_another_file_is_refused_if_read_only_and_otherwise_backed_up(run, line, out):
    out.write_bytes(theirs := zipped({"thesis.txt": "five years of work"}))
    out.chmod(0o444)
    status, _, error = run(line, out)
    assert (status, "is read-only" in error, out.read_bytes(), backups()) == (2, True, theirs, [])
    out.chmod(0o644)
    status, _, error = run(line, out)
    backup = Path(f"out.backup-1{out.suffix}")
    assert (status, str(backup) in error, backup.read_bytes()) == (0, True, theirs)
    assert out.read_bytes() != theirs


@pytest.mark.parametrize("out", ["out.xlsx", "out.zip", "out"])
def test_converting_twice_needs_no_backup_but_another_case_gets_one(run, out):
    assert [run("convert small", out)[0] for _ in range(2)] == [0, 0]
    assert backups() == []
    run("convert large", out)
    (backup,) = backups()
    assert [gep.load_case(each) for each in (backup, out)] == [
        gep.load_case(each) for each in ("small", "large")
    ]


def test_a_report_needs_a_backup_only_once_it_has_been_edited(run):
    out = Path("out.xlsx")
    assert [run("report", case, out)[0] for case in ("small", "large")] == [0, 0]
    assert backups() == []
    out.write_bytes(mine := edited_workbook(out.read_bytes(), lambda book: book.create_sheet("Me")))
    run("report small", out)
    assert [Path(name).read_bytes() for name in backups()] == [mine]


def test_a_backup_in_a_case_folder_is_not_read_as_a_table(run):
    run("import-plants list.csv --out small/existing.csv")
    Path("small/trends.backup-1.csv").write_text("name\nold\n")
    assert Path("small/existing.backup-1.csv").exists()
    assert [plant.name for plant in gep.load_case("small").existing] == ["Bay"]


@pytest.mark.parametrize("locked", ["small", "small/demand.csv"])
def test_a_read_only_case_folder_is_left_whole(run, locked):
    before = gep.load_case("small")
    Path(locked).chmod(0o555)
    if not Path(locked).is_dir() or sys.platform != "win32":
        assert run("convert large small")[0] == 2
        assert (gep.load_case("small"), backups()) == (before, [])


def test_save_case_replaces_a_plain_case_and_backs_up_more_than_that(caplog):
    small, large, out = gep.load_case("small"), gep.load_case("large"), Path("out.xlsx")
    for case in (small, large):
        gep.save_case(case, out)
        gep.save_case(case, "out")
    assert backups() == []
    out.write_bytes(mine := edited_workbook(out.read_bytes(), lambda book: book.create_sheet("Me")))
    gep.save_case(large, out)
    assert Path("out.backup-1.xlsx").read_bytes() == mine
    assert "out.backup-1.xlsx" in caplog.text


@pytest.mark.parametrize(
    ("encoding", "printed"), [("cp1252", "-10% CO2 ~ 2 × ó ?"), ("ascii", "-10% CO2 ~ 2 x o ?")]
)
@pytest.mark.parametrize("name", ["stdout", "stderr"])
def test_signs_survive_a_narrow_encoding(monkeypatch, name, encoding, printed):
    monkeypatch.setattr(sys, name, stream := io.TextIOWrapper(io.BytesIO(), encoding))
    prepare_streams()
    print("−10% CO₂ ≈ 2 × ó 电", end="", file=stream, flush=True)
    assert stream.buffer.getvalue().decode(encoding) == printed
