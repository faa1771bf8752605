import re

from playwright.sync_api import expect

import gep
from gep.case.edits import with_cells
from gep.ui import scenarios
from tests.report.cases import TRICKY, tricky_names


def open_tab(app, name):
    app.page.get_by_role("tab", name=name).click()


def test_it_opens_solved_and_the_benchmark_is_one_click_away(app):
    page = app.open()
    app.see("Proven optimal")
    expect(page.get_by_role("heading", name=re.compile("^Build .* billion"))).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_be_in_viewport(ratio=1)
    app.click("Benchmark, 24 years")
    app.see("paper costs $29.168 billion; this one costs $28.937 billion")
    app.see("six reactors")
    open_tab(app, "Costs")
    expect(page.locator("tr.total td").last).to_have_text("28,937.2")


def test_a_remedy_restores_a_plan_and_bad_input_marks_it_as_old(app):
    page = app.open("", with_cells(gep.load_case("benchmark-6"), "settings", reserve_max_pct=25))
    app.see("No plan meets every limit")
    app.click("Apply")
    app.see("Proven optimal")
    expect(page.get_by_text("Out of date")).to_have_count(0)
    app.go("rules")
    app.fill("Discount rate", 850)
    app.see("850")
    app.go("report")
    app.see("Out of date")
    expect(page.get_by_role("button", name="Download the report")).to_be_disabled()


def test_a_large_case_closes_its_gap_live_and_stop_keeps_the_plan(app):
    page = app.open("", "national")
    app.see("No plan can cost less")
    app.click("Stop and keep this plan")
    app.see(re.compile(r"meets every limit and is at most [\d.]+% above the cheapest"))
    app.click("Search longer")
    app.see("Best plan so far")
    expect(page.get_by_role("heading", name=re.compile("^Build "))).to_be_visible()
    app.click("Stop and keep this plan")
    app.see("Search longer")


def test_the_island_is_operated_and_presented(app):
    page = app.open("operation", "island")
    app.see("Storage, charging")
    open_tab(app, "Load and risk")
    app.see("is the riskiest month")
    open_tab(app, "Capacity credit")
    app.see("Credit assumed")
    app.go("present")
    for message in ("Peak demand grows", "Build ", "largest source", "per MWh", "fall short"):
        expect(page.locator(".slide h2")).to_contain_text(message)
        app.settle()
        page.keyboard.press("ArrowRight")
    expect(page.locator(".slide h2")).to_contain_text("without")
    expect(page.locator(".js-plotly-plot")).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Undo")).to_have_count(0)


def test_names_stay_text_from_the_page_to_the_offline_report(app, tmp_path):
    scenarios.keep("<i>dear</i>", with_cells(tricky_names(), "settings", discount_rate_pct=9))
    page = app.open("", tricky_names())
    for name in TRICKY:
        expect(page.get_by_role("heading", name="Build")).to_contain_text(name)
        expect(page.locator(".legend")).to_contain_text(name)
    app.go("report")
    page.get_by_role("combobox", name="Scenarios to compare").click()
    page.get_by_role("option", name="<i>dear</i>").click()
    page.keyboard.press("Escape")
    app.see("The report and the workbook compare")
    with page.expect_download() as download:
        app.click("Download the report")
    download.value.save_as(tmp_path / "report.html")

    report, fetched = app.context.new_page(), []
    report.on("request", lambda request: fetched.append(request.url))
    report.goto((tmp_path / "report.html").as_uri())
    expect(report.locator("h1")).to_have_text("<b>case</b> $1 $2 </title>")
    expect(report.locator("th", has_text="<i>dear</i>").first).to_be_visible()
    for name in TRICKY:
        expect(report.locator(".legend").first).to_contain_text(name)
    expect(report.locator(".js-plotly-plot")).to_have_count(
        report.locator(".plotly-graph-div").count()
    )
    assert fetched == [report.url]
