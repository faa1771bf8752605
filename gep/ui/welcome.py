"""The line above an example's plan, which is the first thing that a new user sees."""

from functools import partial

import streamlit as st

from gep.files.cases.examples import EXAMPLES
from gep.ui.case_bar import attempt
from gep.ui.new_case import ask_for_outline
from gep.ui.state import workspace

_PURPOSE = "Find which power plants to build, and when, at a proven least cost."


def show() -> None:
    with st.container(key="welcome"):
        st.header(_PURPOSE, anchor=False)
    work = workspace()
    if work.name != EXAMPLES["benchmark"].title and st.button("The paper's benchmark"):
        attempt(partial(work.open_example, "benchmark"))
    if st.button("Start your own", type="primary", icon=":material/add:"):
        ask_for_outline()
