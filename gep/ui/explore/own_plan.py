"""A schedule that is typed or loaded, costed against the least-cost plan."""

from dataclasses import dataclass, field
from uuid import uuid4

import numpy as np
import pandas as pd
import streamlit as st

from gep.case import Case, InputError
from gep.case.fields import MOST_UNITS
from gep.files.cases.plans import plan_csv, read_plan
from gep.model import evaluate
from gep.model.plan import plan_array
from gep.report.studies.plan_changes import own_plan_section
from gep.report.words import number
from gep.solvers import Result
from gep.ui.explore.study import offer_full_view, show_details, show_finding, state_key
from gep.ui.text import plain

_ROW_PIXELS, _HEADER_PIXELS, _MOST_ROWS_IN_VIEW = 29, 37, 25
_MOST_BESIDE = 6  # candidates; with more, the editor needs the whole width


@dataclass
class _Sheet:
    """An editor fed its own output loses edits, so it keeps its start until it is replaced."""

    builds: np.ndarray  # as last seen
    is_own: bool = False  # or else it follows the least-cost plan
    start: np.ndarray = field(init=False)
    key: str = field(init=False)

    def __post_init__(self) -> None:
        self.start, self.key = self.builds, f"own-plan-{uuid4().hex[:8]}"


def own_builds(case: Case, best: Result | None) -> np.ndarray:
    """The planner's schedule, by stage and candidate."""
    return _sheet(case, best).builds


def show_own_plan(case: Case, best: Result | None) -> None:
    finding, actions = st.container(), st.container(horizontal=True, vertical_alignment="center")
    with actions:
        _offer_file(case)
    left, right = st.columns(2) if len(case.candidates) <= _MOST_BESIDE else (st.container(),) * 2
    with left:
        plan = evaluate(case, _edit(case, best))
    with actions:
        st.download_button(
            "Save as a plan file",
            plan_csv(plan.plan),
            "plan.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
        st.button(
            "Start again",
            icon=":material/restart_alt:",
            help="From the least-cost plan.",
            disabled=not _sheet(case, best).is_own,
            on_click=st.session_state.pop,
            args=[_place(case)],
        )
        offer_full_view(case, plan, best, "own")
    section = own_plan_section(case, best, plan)
    with finding:
        show_finding(section.lead)
    with right:
        show_details(section)


def _place(case: Case) -> str:
    return state_key(case, "own plan", case.years, [each.name for each in case.candidates])


def _sheet(case: Case, best: Result | None) -> _Sheet:
    sheet, least_cost = (
        st.session_state.get(_place(case)),
        plan_array(case, best.plan if best else None),
    )
    if sheet is None or not (sheet.is_own or np.array_equal(sheet.start, least_cost)):
        sheet = st.session_state[_place(case)] = _Sheet(least_cost)
    return sheet


def _edit(case: Case, best: Result | None) -> np.ndarray:
    sheet = _sheet(case, best)
    if sheet.key not in st.session_state:  # the editor was off screen, and has lost its edits
        sheet = st.session_state[_place(case)] = _Sheet(sheet.builds, sheet.is_own)
    columns = {
        f"candidate {position}": st.column_config.NumberColumn(
            candidate.name,
            help=f"New units of {number(candidate.unit_mw)} MW.",
            min_value=0,
            max_value=MOST_UNITS,
            step=1,
        )
        for position, candidate in enumerate(case.candidates)
    }
    years = pd.Index(map(str, case.years), name="Year")
    st.markdown("**Units to build.** Type in a cell, or paste from a spreadsheet.")
    edited = st.data_editor(
        pd.DataFrame(sheet.start, years, list(columns)),
        key=sheet.key,
        column_config=columns,
        disabled=["_index"],
        row_height=_ROW_PIXELS,
        height=_HEADER_PIXELS + _ROW_PIXELS * min(len(years), _MOST_ROWS_IN_VIEW),
        alt="Units to build",
    )
    sheet.builds = edited.fillna(0).to_numpy(dtype=np.int64)
    sheet.is_own |= not np.array_equal(sheet.builds, sheet.start)
    return sheet.builds


def _offer_file(case: Case) -> None:
    with st.popover("Load a plan file", icon=":material/upload:"):
        file = st.file_uploader(
            "A CSV file or workbook: year, then a column of units for each candidate.",
            key=f"{_place(case)}-file",
        )
    if file is None or st.session_state.get("loaded plan") == file.file_id:
        return
    names = [candidate.name for candidate in case.candidates]
    try:
        builds = plan_array(case, read_plan(file.getvalue(), file.name, names))
    except InputError as error:
        st.error(plain(error), title="The plan file was not loaded", icon=":material/error:")
    else:
        st.session_state[_place(case)] = _Sheet(builds, is_own=True)
        st.session_state["loaded plan"] = file.file_id
