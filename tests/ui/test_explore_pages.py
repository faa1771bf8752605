"""The Explore pages without a browser: odd cases, and the control of long studies."""

import time

import pytest

from gep.studies import solving
from gep.ui.explore import study
from tests.report.cases import ODD_CASES
from tests.studies.small import by_hand, with_gap
from tests.ui.driver import PATIENCE_MS

NO_CANDIDATES = "This case has no candidates, so there is nothing to plan."
# By page and tab, what it says of a case without candidates.
TABS = {
    "what_if": {None: "Move a slider"},
    "compare": {None: "Choose at least two."},
    "own_plan": {"Edit the schedule": NO_CANDIDATES, "Pin decisions": NO_CANDIDATES},
    "alternatives": {
        "Without a technology": "The plan builds nothing, so there is nothing to do without.",
        "Room for choice": "Nothing can be built in 2030, so there is no choice to make.",
        "Next-cheapest": "No other plan meets every limit.",
    },
    "rule_costs": {
        "Each limit": "Easing any one of these limits by a step saves nothing.",
        "Cost against reliability": "Dropping the limit saves nothing.",
        "Cost against CO₂": "No plan found under a higher CO₂ price cuts that by even 1%.",
    },
    "uncertainty": {
        "What matters most": "Old running cost moves the total cost most",
        "Where the plan changes": "Every run that has a plan has the same one.",
        "If the future differs": "Nothing can be built in 2030, so there is no decision to regret.",
    },
}


def settled(page, **state):
    """After the background work has ended."""
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while True:
        for key, value in state.items():
            page.session_state[key] = value
        assert not page.run().exception and time.monotonic() < deadline
        if not page.get("progress"):
            return " ".join(each.value.replace("\\", "") for each in page.markdown)


@pytest.mark.parametrize("name", TABS)
def test_every_tab_copes_without_candidates(page_test, name):
    page = page_test(name, ODD_CASES["no candidates"]())
    for tab, words in TABS[name].items():
        text = settled(page, **{f"{name.replace('_', ' ')} tabs": tab})
        assert words in " ".join([text, *(each.value for each in page.info)])
        assert not page.error


@pytest.mark.parametrize("name", [name for name in TABS if name != "compare"])
def test_every_tab_says_why_the_baseline_has_no_plan(page_test, name):
    page = page_test(name, by_hand(peak=310))
    for tab in TABS[name]:
        settled(page, **{f"{name.replace('_', ' ')} tabs": tab})
        [error] = page.error
        assert "In 2030 no plan meets the minimum reserve together with the" in error.value


def test_more_time_is_offered_until_the_runs_are_proven(page_test, monkeypatch):
    solve = solving.solve

    def slow(case, time_limit, **options):
        result = solve(case, **options)
        return result if time_limit == 60 else with_gap(result, 0.1)

    monkeypatch.setattr(solving, "solve", slow)
    page = page_test("alternatives", by_hand(name="Slow"))
    assert "without Gas costs up to $3.72 million more" in settled(page)
    page.button("more-time-without").click()
    assert "without Gas costs $3.72 million (6.9%) more" in settled(page)
    assert "more-time-without" not in [button.key for button in page.button]


def test_a_what_if_can_find_a_plan_where_the_baseline_has_none(page_test):
    page = page_test("what_if", by_hand(peak=310))
    settled(page)
    page.select_slider[0].set_value(-10.0)
    assert "Build 150 MW of coal and 150 MW of gas in 2030" in settled(page)


def test_a_long_study_waits_for_its_button_and_resumes_after_stop(page_test, monkeypatch):
    monkeypatch.setattr(study, "run_seconds", lambda case: 60)
    solve, calls = solving.solve, []

    def stop_in_the_third_run(case, cancel, **options):
        calls.append(case)
        if len(calls) == 3:
            cancel.set()
        return solve(case, cancel=cancel, **options)

    monkeypatch.setattr(solving, "solve", stop_in_the_third_run)
    page, tab = (
        page_test("uncertainty", by_hand(name="Long")),
        {"uncertainty tabs": "Where the plan changes"},
    )
    settled(page, **tab)
    assert (page.button("start-sweep").label, calls) == ("Start (9 runs at most)", [])
    page.button("start-sweep").click()
    assert "$45.04 million at −20% and $53.80 million at 0%" in settled(page, **tab)
    page.button("resume-sweep").click()
    assert "$67.56 million at +20%" in settled(page, **tab)
    assert len(calls) == 9  # the baseline is known, and the stopped run is repeated
