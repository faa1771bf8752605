import os
import shutil
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect, sync_playwright

import gep
from gep.case.edits import with_cells
from gep.case.home import HOME
from gep.report.words import headline


@pytest.fixture
def page():
    chromium = shutil.which("chromium")
    if not chromium:
        assert not os.environ.get("CI"), "CI must have chromium"
        pytest.skip("chromium is not on PATH")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    options = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    server = subprocess.Popen(
        [sys.executable, "-m", "streamlit", "run", "app.py", *options], cwd=HOME
    )
    try:
        for _ in range(300):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=chromium).new_page()
            page.goto(f"http://127.0.0.1:{port}")
            yield page
    finally:
        server.kill()
        server.wait()


def test_two_edits_survive_a_page_change_and_change_the_plan(page):
    case = with_cells(gep.load_case("thermal"), "settings", discount_rate_pct=5, reserve_min_pct=22)
    edited = page.get_by_text(headline(gep.solve(case).evaluation, "$"))
    expect(page.get_by_text("Proven optimal")).to_be_visible(timeout=90_000)
    expect(edited).to_have_count(0)
    page.get_by_role("link", name="Rules").click()
    for label, value in (("Discount rate", "5"), ("Minimum reserve", "22")):
        field = page.get_by_role("textbox", name=label)
        field.fill(value)
        field.press("Enter")
        page.wait_for_timeout(2000)
    page.get_by_role("link", name="Plan", exact=True).click()
    expect(edited).to_be_visible(timeout=60_000)
