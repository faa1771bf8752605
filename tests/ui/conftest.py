"""One server and one browser for all tests. Each test gets new tabs and an empty data folder."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.ui.driver import PATIENCE_MS, Dashboard, run_page, serving


@pytest.fixture(scope="session")
def browser():
    if not (chromium := shutil.which("chromium")):
        assert not os.environ.get("CI"), "CI must have chromium"
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """The dashboard's address and its data folder."""
    folder = tmp_path_factory.mktemp("dashboard") / "data"
    with serving(folder) as address:
        yield address, folder


@pytest.fixture
def app(browser, server, monkeypatch):
    """The dashboard in a browser: `app.open("demand", "island")`, then use `app.page`.

    `CaseStore()` in the test sees the server's data folder.
    """
    address, folder = server
    shutil.rmtree(folder, ignore_errors=True)
    monkeypatch.setenv("GEP_DATA_DIR", str(folder))
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE_MS)
    dashboard = Dashboard(context, address)
    try:
        yield dashboard
        dashboard.assert_no_fault()
    finally:
        context.close()


@pytest.fixture
def page_test(tmp_path, monkeypatch):
    """Without a browser: `page_test("rules", case)` gives the page's AppTest, after one run."""
    monkeypatch.setenv("GEP_DATA_DIR", str(tmp_path / "data"))
    return run_page
