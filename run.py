"""Sets up .venv, then starts the dashboard; `python run.py test` runs the tests instead."""

import os
import subprocess
import sys
import venv
from pathlib import Path

HOME = Path(__file__).resolve().parent
PYTHON = HOME / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: str) -> None:
    if status := subprocess.call([PYTHON, *arguments], cwd=HOME):
        sys.exit(status)


if __name__ == "__main__":
    if not PYTHON.exists():
        venv.create(HOME / ".venv", with_pip=True)
    testing = sys.argv[1:2] == ["test"]
    python("-m", "pip", "install", "-q", "-r", "requirements.txt")
    if testing:
        python("-m", "pip", "install", "-q", "-r", "requirements-dev.txt")
    python("-m", *(["pytest", *sys.argv[2:]] if testing else ["gep", "app"]))
