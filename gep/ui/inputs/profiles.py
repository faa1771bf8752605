"""The Hourly profiles page: the case's profiles."""

import numpy as np
import streamlit as st

from gep.report.inputs import input_figures
from gep.ui import charts
from gep.ui.case_bar import attempt
from gep.ui.state import draft, workspace
from gep.ui.text import plain


def show_profiles() -> None:
    work = draft()
    profiles = work.tables["profiles"].numeric
    if not profiles:
        st.caption(
            "This case has no hourly profiles, and thermal plants need none. Import a year of "
            "load to plan with storage, or with wind and solar that follow the weather."
        )
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("In this case", anchor=False, width="content")
        name = st.pills(
            "Profile",
            list(profiles),
            default=next(iter(profiles)),
            required=True,
            format_func=plain,
            label_visibility="collapsed",
        )
        st.space("stretch")
        if st.button("Remove this profile", icon=":material/delete:"):
            others = {each: hours for each, hours in profiles.items() if each != name}
            attempt(lambda: workspace().edit(work.with_tables(profiles=others)))
    hours = profiles[name]
    if name == "load":
        hours = hours / (hours.max() or 1)
        use = "Each stage scales it to that stage's peak."
        if work.settings["load_shape"] != "hourly":
            use = "Not in use: set the load shape to hourly on the Demand page."
    elif users := [str(plant["name"]) for plant in work.plants if plant["profile"] == name]:
        use = f"Used by {', '.join(users[:8])}{' and others' * (len(users) > 8)}."
    else:
        use = "No plant uses it yet: choose it as a plant's profile, under Wind and solar or Hydro."
    figure, whole = ("Load", "the peak") if name == "load" else ("Capacity", "capacity")
    st.caption(plain(f"{len(hours):,} hours. {figure} factor {hours.mean():.1%}. {use}"))
    show_hours(100 * hours, f"% of {whole}", "case")


def show_hours(hours: np.ndarray, unit: str, key: str) -> None:
    year, day = st.columns([2, 1])
    with year:
        charts.show(input_figures.days_of_year(hours, unit), f"{key} year")
    with day:
        charts.show(input_figures.hours_of_day(hours, unit), f"{key} day")
