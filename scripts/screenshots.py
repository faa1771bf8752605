"""Retakes the pictures in docs/: `python -m scripts.screenshots`. It needs chromium on PATH."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from gep.case.home import HOME
from tests.ui.driver import PATIENCE_MS, Dashboard, serving

_PLANTS = b"""Plant,Fuel,Capacity (MW)
Harbour,Oil,120
Valley,Gas,180
High dam,Hydro,150
Ridge,Wind,80
"""


def take(app: Dashboard, name: str, height: int = 768) -> None:
    app.settle()
    expect(app.page.get_by_test_id("stSkeleton")).to_have_count(0)
    app.page.mouse.move(0, 0)
    app.page.evaluate("document.activeElement.blur()")
    app.page.wait_for_timeout(1000)  # tables and charts paint themselves a little later
    top = {"x": 0, "y": 0, "width": 1366, "height": height}
    app.page.screenshot(path=HOME / "docs" / f"{name}.png", clip=top)


def walk(app: Dashboard) -> None:
    app.open()
    app.see("Peak demand")
    take(app, "dashboard", 745)

    app.click("New case")
    app.see("Make it yours")
    app.go("demand")
    take(app, "tutorial/demand", 620)

    app.go("existing_plants")
    app.click("Import a plant list")
    app.upload("plants.csv", _PLANTS)
    app.see("Use these 4 rows")
    take(app, "tutorial/plants", 606)
    app.click("Use these 4 rows")
    app.see("Typical values to review")

    app.go("rules")
    app.fill("Minimum reserve", 130)
    app.go("plan")
    app.see("Any one of these changes")
    take(app, "tutorial/no-plan", 528)

    app.click("Island")
    app.see("An invented island")
    app.go("what_if")
    slider = app.page.get_by_test_id("stSlider").first.locator("input")
    slider.press("ArrowRight")
    app.see("more than the baseline")
    take(app, "tutorial/what-if")

    app.go("present")
    app.page.get_by_text("The plan", exact=True).click()
    app.see("Each circle")
    take(app, "tutorial/present")


def main() -> None:
    (HOME / "docs" / "tutorial").mkdir(exist_ok=True)
    expect.set_options(timeout=PATIENCE_MS)
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder)) as address,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        walk(Dashboard(browser.new_context(viewport={"width": 1366, "height": 768}), address))


if __name__ == "__main__":
    main()
