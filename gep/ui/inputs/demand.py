"""The Demand page: stages, the forecast, yearly policy, and the shape of the load."""

import streamlit as st

from gep.case import Case
from gep.case.fields import TABLES
from gep.case.forecast import readable, with_growth, with_stage_added, without_last_stage
from gep.report.inputs import input_figures
from gep.ui import charts, navigation
from gep.ui.case_bar import attempt
from gep.ui.faults import dialog
from gep.ui.inputs.settings import edit_setting
from gep.ui.inputs.table import HOW_TO, edit_table, in_use
from gep.ui.inputs.table_file import offer_file
from gep.ui.state import draft, workspace

_COLUMNS = TABLES["demand"].columns
_OPTIONAL = [name for name, column in _COLUMNS.items() if not column.required]
_SHAPES = {"flat": "Flat", "linear": "Linear", "hourly": "Hourly"}


def show_forecast(case: Case | None) -> None:
    used = in_use(draft().tables["demand"], "demand", _OPTIONAL)
    chosen = _choose_columns(used)
    table, chart = st.columns([5 + 2 * max(len(chosen) - 1, 0), 6], gap="medium")
    with table:
        columns = ["year", "peak_mw", *(name for name in _OPTIONAL if name in chosen)]
        edit_table("demand", columns)
        _show_stage_buttons(columns[1:])
        with st.container(width=260):
            edit_setting("last_stage_years")
        st.caption(f"One row per stage: new units enter service in a stage's first year. {HOW_TO}")
        if hidden := [_COLUMNS[name].title for name in used if name not in chosen]:
            st.caption(f"Hidden, but still in force: {', '.join(hidden)}.")
    with chart:
        if case:
            charts.show(input_figures.demand(case))
            st.caption(f"The study runs from {case.years[0]} to the end of {case.end_year - 1}.")
        else:
            st.caption("The charts return when the problems below are mended.")


def show_load_shape(case: Case | None) -> None:
    st.subheader("Load through the year", anchor=False)
    controls, chart = st.columns([5, 6], gap="medium")
    with controls:
        edit_setting("load_shape", titles=_SHAPES)
        shape = draft().settings["load_shape"]
        first, second = st.columns(2)
        with first:
            edit_setting("load_uncertainty_pct", 0.5)
        with second:
            if shape == "linear" or any(p.column == "base_load_pct" for p in draft().problems):
                edit_setting("base_load_pct", 5)
        st.caption(
            "Flat holds the peak all year. Linear falls evenly from the peak to the base load. "
            "Hourly follows a year of real load; storage and wind or solar profiles need it."
        )
        st.page_link(navigation.page("profiles"), label="Import a year of hourly load")
    if case:
        with chart:
            charts.show(input_figures.load_duration(case))


def _choose_columns(used: list[str]) -> list[str]:
    """A column appears by itself when the case starts to use it, and stays if it is emptied."""
    key = "demand columns"
    opened, was_used = st.session_state.get("demand columns in use", (None, []))
    st.session_state["demand columns in use"] = workspace().opened, used
    if opened is not workspace().opened or key not in st.session_state:
        st.session_state[key] = used
    elif new := [name for name in used if name not in (*was_used, *st.session_state[key])]:
        st.session_state[key] = [*st.session_state[key], *new]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("More columns", width="content")
        chosen = st.pills(
            "More columns",
            _OPTIONAL,
            selection_mode="multi",
            key=key,
            format_func=lambda name: _COLUMNS[name].title,
            label_visibility="collapsed",
        )
        st.space("stretch")
        offer_file("demand")
    return chosen


def _show_stage_buttons(columns: list[str]) -> None:
    work, rows = workspace(), draft().tables["demand"]
    with st.container(horizontal=True):
        if st.button("Add a stage", icon=":material/add:"):
            attempt(lambda: work.edit(with_stage_added(work.draft)))
        if st.button("Remove the last stage", icon=":material/remove:", disabled=len(rows) < 2):
            attempt(lambda: work.edit(without_last_stage(work.draft)))
        if st.button("Fill from a growth rate", icon=":material/trending_up:", disabled=not rows):
            _fill(columns)


@dialog("Fill from a growth rate")
def _fill(columns: list[str]) -> None:
    work = workspace()
    first = work.draft.tables["demand"][0]
    column = st.selectbox(
        "Column", columns, format_func=lambda name: _COLUMNS[name].label(work.draft.currency)
    )
    with st.form("growth", border=False):
        start = st.number_input(
            "Value in the first stage",
            0.0,
            value=float(readable(first, column) or 0),
            step=1.0,
            format="%g",
        )
        growth = st.number_input("Growth (% a year)", -99.0, 100.0, 3.0, 0.5, format="%g")
        if st.form_submit_button("Fill every stage", type="primary"):
            attempt(lambda: work.edit(with_growth(work.draft, column, start, growth)))
