"""How long the user waits, with and without compiled kernels on disk. It needs chromium on PATH."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.measuring import print_table
from gep.files.cases.examples import EXAMPLES, FIRST_EXAMPLE
from tests.ui.driver import PATIENCE_MS, serving


def main() -> None:
    print_table(["Command", "First time", "Later"], _rows())


def _rows() -> Iterator[list[str]]:
    for arguments in ("--help", "solve benchmark", "solve national --gap 1"):
        yield [f"`gep {arguments}`", *_first_and_later(partial(_command, arguments))]
    yield ["`gep app`, until the first example's plan is drawn", *_first_and_later(_dashboard)]
    opening = partial(_dashboard, then="three-areas")
    yield ["Then opening `three-areas`, until a first plan is drawn", *_first_and_later(opening)]


def _first_and_later(seconds: Callable[[str], float]) -> list[str]:
    """`seconds` is given the folder for compiled kernels, which starts empty."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as kernels:
        first, later = seconds(kernels), median(seconds(kernels) for _ in range(3))
    return [f"{first:.2f} s", f"{later:.2f} s"]


def _command(arguments: str, kernels: str) -> float:
    start, command = time.perf_counter(), [sys.executable, "-m", "gep", *arguments.split()]
    environment = os.environ | {"NUMBA_CACHE_DIR": kernels}
    subprocess.run(command, env=environment, capture_output=True, check=True)
    return time.perf_counter() - start


def _dashboard(kernels: str, then: str = "") -> float:
    """The browser is already open, as a user's is. `then` is an example, which alone is timed."""
    with sync_playwright() as playwright, TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        # Only a plan's chart has firm capacity in its legend.
        legend = page.locator(".js-plotly-plot .legendtext", has_text="Firm capacity")
        start = time.perf_counter()
        with serving(folder, NUMBA_CACHE_DIR=kernels) as address:
            page.goto(address)
            legend.wait_for(timeout=PATIENCE_MS)
            if then:
                page.get_by_role("button", name=EXAMPLES[FIRST_EXAMPLE].title).click()
                button = page.get_by_role("menuitem", name=EXAMPLES[then].title)
                button.wait_for()
                start = time.perf_counter()
                button.click()
                page.get_by_role("tab", name="Areas").wait_for(timeout=PATIENCE_MS)
                legend.wait_for(timeout=PATIENCE_MS)
            return time.perf_counter() - start
