import sys

import pytest

import gep
from gep.cli import main
from tests.studies.small import by_hand


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in this process; gives its exit status, output and error output.

    It runs in a folder with the cases `small`, `large` and `impossible`.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GEP_DATA_DIR", str(tmp_path / "data"))
    for name, peak in (("small", 100), ("large", 150), ("impossible", 900)):
        gep.save_case(by_hand(peak, name=tmp_path.name), tmp_path / name)

    def command(line, *more):
        monkeypatch.setattr(sys, "argv", ["gep", *line.split(), *map(str, more)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code or 0, *capsys.readouterr()

    return command
