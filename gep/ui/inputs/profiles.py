"""The Hourly profiles page: the case's profiles, and importing one."""

from functools import lru_cache

import numpy as np
import streamlit as st

from gep.case import InputError
from gep.case.columns import LONGEST_TEXT, tidy
from gep.case.imports import with_profile
from gep.files.importers.hourly import importer as load_import
from gep.files.importers.hourly.choice import SUM
from gep.files.tabular.grid import key_of
from gep.report.inputs import input_figures
from gep.ui import charts
from gep.ui.case_bar import attempt
from gep.ui.inputs.table import TABLE_FILES
from gep.ui.state import draft, workspace
from gep.ui.text import bullets, plain

_CONTENTS = ("Load", "Wind, solar or hydro output")
# A page runs again at every click, and a large file takes a second to read.
_survey = lru_cache(maxsize=2)(load_import.survey_file)
_import = lru_cache(maxsize=2)(load_import.import_hours)


def show_import() -> None:
    with st.container(border=True):
        choice, upload = st.columns([2, 3], vertical_alignment="center")
        content = choice.radio("Import a year of", _CONTENTS, horizontal=True)
        file = upload.file_uploader(
            "A CSV file or workbook, as the grid operator publishes it",
            type=TABLE_FILES,
            key=f"hourly file {st.session_state.setdefault('profiles imported', 0)}",
        )
        if file:
            try:
                _preview(file.getvalue(), file.name, content != _CONTENTS[0])
            except InputError as error:
                st.error(bullets(error.problems), title="This can't be used")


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
    _show_hours(100 * hours, f"% of {whole}", "case")


def _preview(data: bytes, file_name: str, is_output: bool) -> None:
    survey = _survey(data, file_name, is_output)
    name, capacity = "load", None
    with st.container(horizontal=True):
        column = _choose("Column", survey.columns, survey.column)
        zone = _choose("Zone", survey.zones, survey.zone)
        year = None
        if survey.years:
            year = st.selectbox("Year", survey.years, survey.years.index(survey.year or 0))
        if is_output:
            name = tidy(
                st.text_input("Name of the profile", _name_for(column), max_chars=LONGEST_TEXT)
            )
            capacity = st.number_input(
                "Installed capacity (MW)",
                min_value=0.001,
                value=None,
                step=1.0,
                format="%g",
                placeholder="The highest output",
            )
    if is_output and key_of(name) in ("", "load"):
        raise InputError("Give the profile a name other than 'load', such as 'wind'.")
    found = _import(data, file_name, column, year, zone, output=is_output, capacity_mw=capacity)
    changed, notes = with_profile(draft(), name, found.values)
    if name in draft().tables["profiles"]:
        notes.append(f"It replaces the case's '{name}' profile.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.metric("Hours", f"{found.hours:,}")
        st.metric("Peak", f"{found.peak_mw:,.6g} MW")
        st.metric("Energy", f"{found.energy_gwh:,.1f} GWh")
        if st.button("Use this profile", type="primary"):
            st.session_state["profiles imported"] += 1  # a new key empties the uploader
            attempt(lambda: workspace().edit(changed))
    _show_hours(
        found.values * (100 if is_output else 1), "% of capacity" if is_output else "MW", "file"
    )
    st.markdown(f"**What was assumed or repaired**\n{bullets([*found.notes, *notes])}")


def _name_for(column: str | None) -> str:
    words = key_of(column or "").replace("pv", "solar")
    return next((name for name in ("wind", "solar", "hydro") if name in words), "output")


def _choose(label: str, options: tuple[str, ...], preferred: str | None) -> str | None:
    if preferred is None:
        return None
    return st.selectbox(
        label,
        options,
        options.index(preferred),
        format_func=lambda option: "All added up" if option == SUM else option,
    )


def _show_hours(hours: np.ndarray, unit: str, key: str) -> None:
    year, day = st.columns([2, 1])
    with year:
        charts.show(input_figures.days_of_year(hours, unit), f"{key} year")
    with day:
        charts.show(input_figures.hours_of_day(hours, unit), f"{key} day")
