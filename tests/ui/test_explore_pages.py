"""The Explore pages without a browser: odd cases, and the control of long studies."""

import time

import pytest

from gep.studies import solving
from gep.ui.explore import study
from tests.report.cases import ODD_CASES
from tests.studies.small import by_hand
from tests.ui.driver import PATIENCE_MS

TABS = {
    "what_if": [None],
    "compare": [None],
    "own_plan": ["Edit the schedule", "Pin decisions"],
    "alternatives": ["Without a technology", "Room for choice", "Next-cheapest"],
    "rule_costs": ["Each limit", "Cost against reliability", "Cost against CO₂"],
    "uncertainty": ["What matters most", "Where the plan changes", "If the future differs"],
}
CASES = {
    "no candidates": ODD_CASES["no candidates"],
    "no plan": lambda: by_hand(peak=310),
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


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("name", TABS)
def test_every_tab_copes_with_odd_cases(page_test, name, case):
    page = page_test(name, CASES[case]())
    for tab in TABS[name]:
        text = settled(page, **{f"{name.replace('_', ' ')} tabs": tab})
        assert "####" in text or page.info or page.error


def test_a_what_if_can_find_a_plan_where_the_baseline_has_none(page_test):
    page = page_test("what_if", CASES["no plan"]())
    settled(page)
    page.select_slider[0].set_value(-10.0)
    assert "Build 150 MW of Coal and 150 MW of Gas in 2030" in settled(page)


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
        {"uncertainty tabs": TABS["uncertainty"][1]},
    )
    settled(page, **tab)
    assert (page.button("start-sweep").label, calls) == ("Start (9 runs at most)", [])
    page.button("start-sweep").click()
    assert "$45.04 million at −20% and $53.80 million at 0%" in settled(page, **tab)
    page.button("resume-sweep").click()
    assert "$67.56 million at +20%" in settled(page, **tab)
    assert len(calls) == 9  # the baseline is known, and the stopped run is repeated
