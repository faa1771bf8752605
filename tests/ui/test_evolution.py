import re

import pytest
from playwright.sync_api import expect

from tests.chronological_cases import small_case

# The points of the chart's first curve, which is a mean cost.
POINTS = "chart => chart.querySelector('.mark-line path')?.getAttribute('d')?.split('L').length"


def test_a_curve_grows_in_place_and_the_run_outlasts_the_page(app):
    page = app.open("evolution", "benchmark-6")
    page.get_by_text("Slow motion").click()
    app.settle()
    app.click("Settings")
    app.fill("Evaluations", 100_000_000)  # so that it is still running on any machine
    app.settle()
    page.keyboard.press("Escape")
    app.click("Start")
    app.see("Proven optimum")
    app.see("Best plan:")
    chart = page.locator(".st-key-curves svg.marks").first.element_handle()

    def points_once(condition):
        test = f"chart => {{ const points = ({POINTS})(chart); return {condition} && points }}"
        return page.wait_for_function(test, arg=chart).json_value()

    # A long curve is thinned at 400 points. A chart that is rebuilt would leave this one as it is.
    before = points_once("points < 380")
    assert points_once(f"points > {before}") > before
    assert chart.evaluate("chart => chart.isConnected")

    app.go("demand")
    app.go("evolution")
    app.see("Running")
    app.click("Stop")
    app.see("Stopped")
    cost = re.search(r"\$[\d.]+ billion", page.get_by_text("Best plan:").inner_text())[0]
    app.click("Use this plan")
    app.see("chosen on another page")
    app.see(cost)


def test_an_experiment_gives_its_table_charts_and_file(app):
    page = app.open("experiments", "template")
    app.see("The paper's figures")
    app.fill("Runs of each", 1)
    app.see("run once")
    app.click("Run")
    app.see("Paper: success %")
    expect(page.get_by_test_id("stPlotlyChart")).to_have_count(2)
    with page.expect_download() as download:
        app.click("Every run as CSV")
    assert len(download.value.path().read_text().splitlines()) == 1 + 8


def test_a_population_too_small_for_its_strategy_is_explained(page_test):
    page = page_test("evolution", "template")
    page.number_input(key="evolution-population").set_value(3).run()
    assert "needs at least 4 members" in page.error[0].value
    assert next(button for button in page.button if button.label == "Start").disabled


@pytest.mark.parametrize(
    ("name", "budget"), [("benchmark", (240, 120_000)), ("national", (33, 1000))]
)
def test_the_budget_is_the_papers_unless_plans_are_slow_to_cost(page_test, name, budget):
    page = page_test("evolution", name)
    fields = (page.number_input(key=f"evolution-{key}") for key in ("population", "evaluations"))
    assert [field.placeholder for field in fields] == [f"{number:,}" for number in budget]
    assert any("slow to cost" in each.value for each in page.caption) == (name == "national")


def test_a_chronological_case_is_turned_away_in_words(page_test, monkeypatch):
    monkeypatch.setattr("gep.ui.page.follow_edit", lambda case: None)
    page = page_test("experiments", small_case())
    page.segmented_control(key="evolution-place").set_value("Your case").run()
    assert "chronological" in page.info[0].value
    assert next(button for button in page.button if button.label == "Run").disabled
    page = page_test("evolution")
    assert "chronological" in page.info[0].value
    assert "Start" not in [button.label for button in page.button]
