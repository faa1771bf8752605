"""`gep app`."""

import os
import subprocess
import sys
from typing import Annotated

import typer

_COMPILE = "from gep.solvers.warm_up import compile_ahead; compile_ahead()"


def app(port: Annotated[int, typer.Option(min=1, max=65535)] = 8501) -> None:
    """Start the dashboard, on this computer only."""
    from gep.case.home import HOME

    command = [sys.executable, "-m", "streamlit", "run", str(HOME / "app.py")]
    command += ["--server.address=127.0.0.1", f"--server.port={port}"]
    os.chdir(HOME)  # Streamlit reads its settings from there
    # On the very first start, the other core compiles while the server and the browser come up.
    subprocess.Popen([sys.executable, "-c", _COMPILE], stderr=subprocess.DEVNULL)
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that Ctrl+C and other signals reach it directly
    sys.exit(subprocess.call(command))
