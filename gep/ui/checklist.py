"""The way from a new case to its slides: what is left to do, and the page that comes next.

A step is done once its page has been edited or left by Next, and the last once there is a plan.
What is left is kept with the case.
"""

import streamlit as st

from gep.ui import navigation
from gep.ui.findings import pages_with
from gep.ui.solving import SolvedCase
from gep.ui.state import attach, workspace

ATTACHMENT = "checklist.json"
STEPS = {
    "demand": "Demand",
    "existing_plants": "Plants",
    "candidates": "Candidates",
    "profiles": "Hourly shapes",
    "rules": "Rules",
    "plan": "Plan",
}


def begin() -> None:
    workspace().attach(ATTACHMENT, list(STEPS))


def finish(shown: SolvedCase) -> None:
    """For the page that shows the plan."""
    if not shown.stale and _tick("plan"):
        st.rerun()


def _tick(step: str | None) -> bool:
    """Whether the step was still to do."""
    left = _left()
    if step in left:
        attach(ATTACHMENT, [each for each in left if each != step] or None)
    return step in left


def show() -> None:
    here, work = navigation.current(), workspace()
    faulty = pages_with(work.draft.problems)
    page, opened, draft = st.session_state.get("last drawn", (None, None, None))
    st.session_state["last drawn"] = here, work.opened, work.draft
    if page == here != "plan" and opened is work.opened and draft is not work.draft:
        _tick(here)
    if left := _left():
        with st.container(horizontal=True, gap=None, width="content", key="checklist"):
            for step, title in STEPS.items():
                _show_step(step, title, step in left, step in faulty)
    if following := navigation.following(here):
        label = f"Next: {navigation.PAGES[following][0]}"
        arrow = ":material/arrow_forward:"
        if st.button(
            label, type="primary" if left else "secondary", icon=arrow, icon_position="right"
        ):
            if here != "plan":
                _tick(here)
            st.switch_page(navigation.page(following))


def _show_step(step: str, title: str, is_left: bool, is_faulty: bool) -> None:
    icon, state = "check_circle", "done"
    if is_faulty:
        icon, state = "error", "has a problem"
    elif is_left:
        icon, state = "radio_button_unchecked", "to do"
    colour = "red" if is_faulty else "gray" if is_left else "green"
    # The state is a word for screen readers; style.css keeps it from view.
    label = f":{colour}[:material/{icon}:] {title} *{state}*"
    st.page_link(navigation.page(step), label=label, icon="")


def _left() -> list[str]:
    kept = workspace().attached(ATTACHMENT)
    return [step for step in STEPS if step in kept] if isinstance(kept, list) else []
