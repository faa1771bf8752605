"""How long commands take from start to end, with and without compiled kernels on disk."""

import os
import subprocess
import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import print_table


def main() -> None:
    print_table(
        ["Command", "First time", "Later"],
        map(_row, ("--help", "solve benchmark", "solve national --gap 1")),
    )


def _row(arguments: str) -> list[str]:
    with TemporaryDirectory() as kernels:

        def seconds() -> float:
            start, command = time.perf_counter(), [sys.executable, "-m", "gep", *arguments.split()]
            environment = os.environ | {"NUMBA_CACHE_DIR": kernels}
            subprocess.run(command, env=environment, capture_output=True, check=True)
            return time.perf_counter() - start

        first, later = seconds(), median(seconds() for _ in range(3))
    return [f"`gep {arguments}`", f"{first:.2f} s", f"{later:.2f} s"]
