"""The least-cost plan."""

import pandas as pd
import streamlit as st

from gep.files import load_case
from gep.files.examples import EXAMPLES
from gep.report import figures
from gep.report.words import headline, money
from gep.ui.solving import solved
from gep.ui.state import plain, start_page

case = start_page("The least-cost plan")
result = solved(case) if case else None
if case and result and (plan := result.evaluation):
    currency, stages = case.settings.currency, plan.stages
    st.subheader(plain(headline(plan, currency)), anchor=False)
    cost, proof, risk = st.columns(3)
    cost.metric("Total cost, present value", plain(money(plan.total_cost, currency)))
    proof.metric("No cheaper plan meets the limits", "Proven optimal")
    risk.metric("Highest chance of a shortfall (LOLP)", f"{max(s.lolp for s in stages):.2%}")
    paper_cost = EXAMPLES[st.session_state.example].paper_cost
    if paper_cost and case == load_case(st.session_state.example):
        st.info(plain(f"The best plan in the 2013 paper costs {money(paper_cost)}."))
    if case.settings.accounting == "benchmark":
        st.caption(
            "Benchmark accounting is for comparison with the literature only. Its salvage credit "
            "can exceed the price of a late plant, so the 24-year plan ends with six reactors."
        )
    tabs = st.tabs(["Capacity", "Schedule", "Energy", "Costs", "Reliability", "Tight limits"])
    charts = figures.capacity, figures.timeline, figures.energy, figures.costs, figures.reliability
    for tab, chart in zip(tabs, charts, strict=False):
        tab.plotly_chart(chart(case, plan))
    years = [str(year) for year in case.years]
    tabs[1].dataframe(pd.DataFrame([stage.builds for stage in stages], index=years))
    table = pd.DataFrame(figures.cost_rows(plan), index=years)
    table["Total"] = table.sum(axis=1)
    table.loc["All stages"] = table.sum()
    tabs[3].dataframe(table.round(1))
    tabs[4].caption("LOLP is the share of hours in which breakdowns leave supply short of demand.")
    tight = [(str(c.year), c.title, c.message) for s in stages for c in s.checks if c.tight]
    tabs[5].dataframe(pd.DataFrame(tight, columns=["Year", "Limit", "How close"]), hide_index=True)
