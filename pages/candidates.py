"""What may be built."""

import streamlit as st

from gep.report import figures
from gep.ui.editors import edit_table
from gep.ui.state import start_page

case = start_page("Candidates")
edit_table("candidates")
if case:
    st.caption("Screening curves: the lowest line is the cheapest plant for that much running.")
    st.plotly_chart(figures.screening(case))
