"""The line above an example's plan, which is the first thing that a new user sees."""

from functools import partial

import streamlit as st

from gep.files.cases.examples import EXAMPLES
from gep.ui.case_bar import attempt
from gep.ui.new_case import ask_for_outline
from gep.ui.state import workspace

PURPOSE = "Find which power plants to build, and when, at a proven least cost."


def show() -> None:
    with st.container(key="welcome"):
        st.header(PURPOSE, anchor=False)
    if workspace().name != EXAMPLES["benchmark"].title:
        offer_benchmark()
    if st.button("Start your own", type="primary", icon=":material/add:"):
        ask_for_outline()


def offer_benchmark() -> None:
    if st.button("The paper's benchmark"):
        attempt(partial(workspace().open_example, "benchmark"))
