"""Retakes the pictures in docs/: `python -m scripts.screenshots`. It needs chromium on PATH."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import ViewportSize, expect, sync_playwright

from gep.case.home import HOME
from gep.files import load_case
from tests.ui.driver import Dashboard, serving

_WINDOW = ViewportSize(width=1280, height=720)
_PLANTS = b"""Plant,Fuel,Capacity (MW),Units
Harbour,Oil,240,4
Coast,Coal,400,2
Valley,Gas,600,4
High dam,Hydro,350,5
Ridge,Wind,200,1
"""


def take(app: Dashboard, name: str) -> None:
    app.settle()
    expect(app.page.get_by_test_id("stSkeleton")).to_have_count(0)
    app.page.mouse.move(0, 0)
    app.page.evaluate("document.activeElement.blur()")
    app.page.wait_for_timeout(2000)  # tables and charts paint themselves a little later
    app.page.screenshot(path=HOME / "docs" / f"{name}.png")


def walk(app: Dashboard) -> None:
    app.open()
    app.see("Proven optimal")
    app.see_the_whole_chart()
    take(app, "dashboard")

    app.start_a_case({"Name": "Northern grid", "Peak demand in": 1500, "Latitude": 36})
    take(app, "tutorial/new-case")
    app.click("Create the case")

    app.follow("Existing plants")
    app.click("Import a plant list")
    app.upload("plants.csv", _PLANTS)
    app.click("Use these")
    app.see("Typical values to review")
    take(app, "tutorial/plants")

    for title in ("Candidates", "Prices", "Hourly profiles"):
        app.follow(title)
    hours = 1400 * load_case("national").profiles["load"]
    app.upload("load.csv", "\n".join(["Load (MW)", *(f"{mw:.1f}" for mw in hours)]).encode())
    app.click("Use this profile")
    expect(app.page.get_by_text("Use this profile")).to_have_count(0)
    take(app, "tutorial/load")

    app.follow("Rules")
    app.follow("Least-cost plan")
    app.see_the_final_plan()
    take(app, "tutorial/plan")

    app.follow("Present")
    for message in ("Peak demand", "Build "):
        app.page.keyboard.press("ArrowRight")
        expect(app.page.locator(".slide h2")).to_contain_text(message)
        app.settle()
    take(app, "tutorial/present")


def main() -> None:
    (HOME / "docs" / "tutorial").mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder)) as address,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        walk(Dashboard(browser.new_context(viewport=_WINDOW), address))


if __name__ == "__main__":
    main()
