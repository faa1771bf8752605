"""Opening, saving and keeping cases."""

import streamlit as st

from gep.ui.inputs import cases
from gep.ui.page import start_page

case = start_page("Cases")
own, new = st.columns([6, 5], gap="large")
with own:
    cases.show_saving(case)
    cases.show_stored()
with new:
    cases.show_opening()
    cases.show_examples()
