"""The wheel must carry everything that the planner reads, and work away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

import gep

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in found if "__pycache__" not in path.parts}


def lend_compiled_kernels(installed):
    """Saves compiling them again. Numba trusts its cache if the source has the same date."""
    for cached in ROOT.glob("gep/**/__pycache__/*.nb[ic]"):
        copy, module = installed / cached.relative_to(ROOT), cached.name.split(".")[0] + ".py"
        if (source := cached.parents[1] / module).exists():
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(cached, copy)
            shutil.copystat(source, copy.parents[1] / module)


def test_the_wheel_has_every_file_of_the_package_pages_and_examples(installed):
    assert files(ROOT / "gep") <= files(installed / "gep")
    for part in ("pages", "data", ".streamlit"):
        assert files(ROOT / part) == files(installed / "gep" / "_home" / part)


def test_the_wheel_is_typed_and_gives_the_command(installed):
    assert (installed / "gep" / "py.typed").exists()
    (entry_points,) = installed.glob("*.dist-info/entry_points.txt")
    assert "gep = gep.cli:main" in entry_points.read_text()


def test_the_wheel_solves_and_draws_a_page_outside_the_checkout(installed, tmp_path):
    def python(*arguments):
        run = subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": installed, "GEP_DATA_DIR": tmp_path},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert run.returncode == 0, run.stderr
        return run.stdout

    expected = gep.solve(gep.load_case("template")).total_cost
    lend_compiled_kernels(installed)
    solved = json.loads(python("-m", "gep", "solve", "template", "--json"))
    assert solved["total_cost"] == pytest.approx(expected)
    page = (
        "from streamlit.testing.v1 import AppTest\n"
        "from gep.case.home import HOME\n"
        "app = AppTest.from_file(HOME / 'app.py', default_timeout=240)\n"
        "app.switch_page('pages/cases.py').run()\n"
        "print(HOME, len(app.exception) + len(app.error), app.button.len > 0)"
    )
    assert python("-c", page).strip() == f"{installed / 'gep' / '_home'} 0 True"
