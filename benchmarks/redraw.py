"""From a slider's move in a real browser to the redrawn plan, on the 24-year benchmark."""

import os
import shutil
import time
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.measuring import print_table
from tests.ui.driver import Dashboard, serving

_MOVES = 5
_SLIDERS = (
    ("System", "Discount rate"),
    ("Candidates", "Coal capital cost"),
    ("Prices", "Coal running cost"),
)
_REDRAWN = """before => {
    const cost = document.querySelector('[data-testid=stMetricValue]');
    const idle = document.querySelector('[data-test-script-state=notRunning]');
    return cost && cost.innerText != before && idle && !document.querySelector('[data-stale=true]');
}"""


def main() -> None:
    with TemporaryDirectory() as folder, serving(folder) as address, sync_playwright() as driver:
        os.environ["GEP_DATA_DIR"] = folder
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        app = Dashboard(browser.new_context(viewport={"width": 1366, "height": 768}), address)
        app.open("what_if", "benchmark")
        app.see("The baseline.")
        print_table(["Slider", "Median", "Slowest"], [_row(app, *slider) for slider in _SLIDERS])


def _row(app: Dashboard, tab: str, label: str) -> list[str]:
    """A move is over when the total cost has changed and the page has finished drawing."""
    app.open_tab(tab)
    slider = app.page.get_by_test_id("stSlider").filter(has_text=label).locator("input")
    cost, times = app.page.get_by_test_id("stMetricValue").first, []
    for _ in range(_MOVES):
        before, start = cost.inner_text(), time.perf_counter()
        slider.press("ArrowRight")
        app.page.wait_for_function(_REDRAWN, arg=before)
        times.append(time.perf_counter() - start)
    return [label, f"{median(times):.2f} s", f"{max(times):.2f} s"]
