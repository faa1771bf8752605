"""Keeping a case as a named scenario."""

import streamlit as st

from gep.case import Case, InputError
from gep.ui import scenarios
from gep.ui.text import plain

_LONGEST_NAME = 60


def offer_to_keep(case: Case, suggested: str, key: str, label: str = "Keep as a scenario") -> None:
    """The case is copied as it is now, for the Compare page and the report."""
    with (
        st.popover(label, icon=":material/bookmark_add:"),
        st.form(f"keep-{key}", border=False, width=340),
    ):
        name = st.text_input("Scenario name", suggested[:_LONGEST_NAME], _LONGEST_NAME).strip()
        replace = st.checkbox("Replace one of the same name")
        if not st.form_submit_button("Keep", type="primary"):
            return
        try:
            if not name:
                raise InputError("A scenario needs a name.")
            if not replace and name.casefold() in map(str.casefold, scenarios.names()):
                raise InputError(f"There is already a scenario named '{name}'.")
            scenarios.keep(name, case)
        except InputError as error:
            st.error(plain(error))
        else:
            st.success(f"Kept as **{plain(name)}**. You will find it on the Compare page.")


def offer_to_keep_one(cases: dict[str, Case], key: str) -> None:
    if cases:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.selectbox("To compare one of these in full, keep it", cases, width=400)
            offer_to_keep(cases[name], name, key)
