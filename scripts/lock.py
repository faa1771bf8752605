"""Writes requirements-lock.txt: `python scripts/lock.py`, after a change to the requirements.

Versions already locked stay, unless `--upgrade` or `--upgrade-package NAME` is given.
"""

import subprocess
import sys
from pathlib import Path

HOME = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--no-annotate"]
    command += ["requirements.txt", "requirements-dev.txt", "--output-file=requirements-lock.txt"]
    command += ["--universal", "--python-version=3.11"]  # every system, and 3.11 or later
    command += ["--custom-compile-command=python scripts/lock.py"]
    sys.exit(subprocess.call([*command, *sys.argv[1:]], cwd=HOME))
