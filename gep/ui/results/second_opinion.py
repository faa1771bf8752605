"""Beside a probabilistic result that may mislead: the same plan costed in time order."""

import streamlit as st

from gep.case import Case, InputError
from gep.case.edits import with_operation
from gep.case.fields import CHRONOLOGICAL
from gep.model import Evaluation
from gep.model.chronological.size import check_memory
from gep.model.weak_spots import switch_needs, weak_spots
from gep.report.chronological.second_opinion import both_figures
from gep.solvers.warm_up import warm_up
from gep.studies.starts import recosted
from gep.ui import jobs, state
from gep.ui.solving import SolvedCase
from gep.ui.text import plain

_POLL_SECONDS = 1.0
_OPERATIONS = (
    "This case uses probabilistic operation, which is instant, and exact for thermal plants. "
    "Chronological operation takes longer: it runs every hour in order at least cost, keeps the "
    "caps, and simulates breakdowns."
)


def show_second_opinion(shown: SolvedCase) -> None:
    if shown.stale or not (causes := weak_spots(shown.case, shown.plan)):
        return
    other, obstacle = _in_time_order(shown.case)
    with st.container(horizontal=True, vertical_alignment="center", key="second-opinion"):
        if other is None:
            text = f"{' '.join(causes)} Chronological operation would check it, but {obstacle}."
            st.markdown(f":orange[:material/warning:] **This plan may mislead.** {plain(text)}")
            return
        st.markdown(
            f":orange[:material/warning:] {plain(_finding(shown, other))}",
            help=plain("\n".join([*causes, "", _OPERATIONS])),
            width="stretch",
        )
        st.button(
            "Plan hour by hour",
            help="Switch this case to chronological operation and solve it. Undo takes it back.",
            on_click=state.replace_case,
            args=(other,),
        )


def _in_time_order(case: Case) -> tuple[Case | None, str]:
    """The case under chronological operation, or what stands in the way."""
    if needs := switch_needs(case):
        return None, f"it needs {needs}"
    try:
        other = with_operation(case, CHRONOLOGICAL)
        check_memory(other)
    except InputError as error:
        return None, f"it can't take this case: {str(error).splitlines()[0].rstrip('.')}"
    return other, ""


def _finding(shown: SolvedCase, other: Case) -> str:
    def work(job: jobs.Job) -> Evaluation | None:
        warm_up(other)
        return recosted(other, shown.plan.plan, job.cancel)

    waiting = "This plan leans on simple rules for hydro, storage or caps."
    if shown.improving:
        return waiting
    job = jobs.start("second opinion", shown.key, work)
    if not job.done:
        _redraw_when_done(job)
        return f"{waiting} Costing it hour by hour…"
    try:
        hourly = job.result()
    except InputError as error:
        return f"{waiting} It could not be costed hour by hour: {error}"
    return both_figures(shown.plan, hourly, other.settings.currency) if hourly else waiting


@st.fragment(run_every=_POLL_SECONDS)
def _redraw_when_done(job: jobs.Job) -> None:
    if job.done:
        st.rerun()
