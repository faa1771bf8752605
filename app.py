"""The dashboard: `streamlit run app.py`."""

import streamlit as st

inputs = ("demand", "existing_plants", "candidates", "rules")
st.navigation(
    {
        "Results": [st.Page("pages/plan.py", title="Plan", default=True)],
        "Inputs": [
            st.Page(f"pages/{n}.py", title=n.replace("_", " ").capitalize()) for n in inputs
        ],
    }
).run()
