"""Runs a script in PyPSA's own environment: it needs older libraries than ours."""

import json
import subprocess
import venv
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import Any

_HERE = Path(__file__).parent


def run_pypsa(script: str, given: dict[str, Any]) -> dict[str, Any]:
    """The script reads JSON from the first file that it is told of, and writes to the second."""
    python = Path(gettempdir()) / "gep-pypsa" / "bin" / "python"
    if not python.exists():
        venv.create(python.parents[1], with_pip=True)
    needs = _HERE / "pypsa-requirements.txt"
    subprocess.run([python, "-m", "pip", "install", "-qqq", "-r", needs], check=True)
    with TemporaryDirectory() as folder:
        source, target = Path(folder, "case.json"), Path(folder, "plan.json")
        source.write_text(json.dumps(given))
        command = [python, _HERE / script, source, target]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        assert not run.returncode, run.stderr
        return json.loads(target.read_text())
