"""What every page starts with."""

import streamlit as st

from gep.case import Case
from gep.ui import bindings, case_bar, checklist, findings, navigation, welcome
from gep.ui.new_case import ask_for_outline
from gep.ui.solving import follow_edit
from gep.ui.state import workspace
from gep.ui.text import plain


def start_page(title: str, *, bare: bool = False) -> Case | None:
    """Draw the title, the case's controls and any problems. None while the inputs have errors.

    A `bare` page, for presenting, gets no title, controls or warnings.
    """
    navigation.take_over()
    st.set_page_config(page_title=f"{title} · Expansion planner")
    bindings.apply_changes(navigation.current())
    if workspace().catch_up():
        st.toast("This case was changed in another tab. You now see those changes.")
    draft = workspace().draft
    follow_edit(draft.case)
    warnings = [] if bare else findings.warnings_of(draft)
    # One container, so that what a page draws keeps its place as messages come and go.
    with st.container():
        if not bare:
            with st.container(horizontal=True, vertical_alignment="center", key="case-bar"):
                findings.show_warning_count(warnings, draft)
                case_bar.show_controls(ask_for_outline)
            with st.container(horizontal=True, vertical_alignment="center", key="title"):
                if navigation.current() == "plan" and workspace().is_example:
                    welcome.show()
                else:
                    st.header(plain(title), anchor=False, width="stretch")
                    checklist.show()
            case_bar.show_notices()
        findings.show(warnings, draft)
    return draft.case
