"""The Explore pages in a browser, on a case that can be costed by hand."""

import re

from playwright.sync_api import expect

from tests.studies.small import by_hand
from tests.ui.driver import open_workspace


def test_a_what_if_is_kept_and_compared(app):
    page = app.open("what_if", by_hand())
    app.see("$53.80 million")
    app.open_tab("Prices")
    page.get_by_test_id("stSlider").filter(has_text="Gas running cost").locator("input").press(
        "End"
    )
    app.see("$3.72 million (6.9%) more than the baseline. 100 MW of coal is added in 2030")
    app.click("Keep as a scenario")
    page.get_by_label("Scenario name").fill("*Dear* $gas$")
    page.get_by_role("button", name="Keep", exact=True).click()
    app.see("Kept as *Dear* $gas$")
    assert (
        open_workspace().scenarios.open("*Dear* $gas$")[0].case.candidates[1].variable_cost_per_mwh
        == 150
    )
    page.keyboard.press("Escape")

    app.go("compare")
    app.see("“Baseline” costs $53.80 million. “*Dear* $gas$” costs $3.72 million (6.9%) more")
    app.see("Total cost (present value)")
    app.open_tab("Inputs")
    app.see("Gas: Variable cost ($/MWh)")

    app.go("what_if")
    app.see("Gas running cost +200%")
    app.click("Reset sliders")
    app.see("Move a slider")
    app.open_tab("Candidates")
    page.get_by_text("Gas may be built").click()
    app.see("builds what is now switched off")
    app.choose_case("Benchmark, 6 years")
    app.see("Move a slider")


def test_an_own_plan_is_typed_loaded_and_pinned(app):
    page = app.open("own_plan", by_hand())
    app.see("It is the least-cost plan")
    app.type_in_cell(0, 2, 1)
    app.see("It breaks 1 limit in 2030")
    app.see("In 2030 the reserve is -50%")
    app.type_in_cell(0, 1, 1)
    app.see("$1.86 million (3.5%) more than the least-cost plan. It meets every limit.")

    app.click("Load a plan file")
    app.upload("bad.csv", b"year,Gaz\n2030,3\n")
    app.see("Did you mean 'Gas'?")
    app.upload("ours.csv", b"Year;gas\n2030;3\n")
    app.see("$5.00 million (9.3%) more")
    page.keyboard.press("Escape")

    app.open_tab("Pin decisions")
    app.click("Add this pin")  # exactly one coal unit
    app.see("The cheapest plan with these pins costs $55.66 million")
    app.open_tab("Edit the schedule")
    app.see("$5.00 million (9.3%) more")
    app.click("Show on the Plan pages")
    app.see("Build 150 MW of gas in 2030")


def test_the_studies_answer_by_themselves(app):
    page = app.open("alternatives", by_hand())
    app.see("Doing without new gas costs $3.72 million (6.9%) more")
    app.open_tab("Room for choice")
    app.fill("Margin", 4)
    app.see("within 4% of the least cost build up to 50 MW of coal and 50 to 100 MW of gas")
    app.open_tab("Next-cheapest")
    app.see("The next-cheapest plan costs $1.86 million")

    app.go("rule_costs")
    app.see("Easing any one of these limits by a step saves nothing")
    app.open_tab("Cost against CO₂")
    app.see("Cutting it by 80% costs $3.72 million")

    app.go("uncertainty")
    app.see("The running cost of gas moves the total cost most")
    expect(page.locator(".js-plotly-plot .bars .point").first).to_be_attached()
    app.open_tab("Where the plan changes")
    app.see("What to build in 2030 changes between 0% and +5%")
    app.open_tab("If the future differs")
    app.see(re.compile("lowest expected cost.*The baseline's decision has no plan in 1 future"))
