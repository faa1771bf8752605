"""Peak demand by stage."""

import streamlit as st

from gep.report import figures
from gep.ui.editors import edit_table
from gep.ui.state import commit, draft, start_page

case = start_page("Demand")
table, chart = st.columns([3, 2])
with table:
    edit_table("demand")
if case:
    chart.plotly_chart(figures.demand(case))
    with st.form("growth"):
        start = st.number_input("First peak (MW)", 0.0, value=case.demand[0].peak_mw)
        growth = st.number_input("Growth (% a year)", -50.0, 50.0, 4.0)
        if st.form_submit_button("Fill the peaks"):
            peaks = [
                round(start * (1 + growth / 100) ** (y - case.years[0]), 1) for y in case.years
            ]
            rows = [row | {"peak_mw": mw} for row, mw in zip(draft()["demand"], peaks, strict=True)]
            commit(draft() | {"demand": rows}, redraw=True)
            st.rerun()
