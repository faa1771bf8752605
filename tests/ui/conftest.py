"""One server and one browser for all tests. Each test gets new tabs and an empty data folder."""

import os
import shutil
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect, sync_playwright

from gep.case.home import HOME
from tests.ui.driver import PATIENCE_MS, Dashboard, run_page

expect.set_options(timeout=PATIENCE_MS)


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
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    options = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    process = subprocess.Popen(
        [sys.executable, "-m", "streamlit", "run", "app.py", *options],
        cwd=HOME,
        env=os.environ | {"GEP_DATA_DIR": str(folder), "NUMBA_THREADING_LAYER": "workqueue"},
    )
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not _listens(port):
            assert process.poll() is None and time.monotonic() < deadline, "no server started"
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", folder
    finally:
        process.terminate()
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def app(browser, server, monkeypatch):
    """The dashboard in a browser: `app.open("demand", "island")`, then use `app.page`.

    `gep.ui.scenarios` and `CaseStore()` in the test see the server's data folder.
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
