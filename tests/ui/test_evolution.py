import re

from playwright.sync_api import expect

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
