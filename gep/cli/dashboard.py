"""`gep app`."""

import subprocess
import sys


def app(port: int = 8501) -> None:
    """Start the dashboard, on this computer only."""
    from gep.case.home import HOME

    command = [sys.executable, "-m", "streamlit", "run", str(HOME / "app.py")]
    options = ["--server.address=127.0.0.1", f"--server.port={port}"]
    sys.exit(subprocess.call(command + options, cwd=HOME))
