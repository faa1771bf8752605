"""What the Explore pages share: the baseline, running a study, and telling its finding."""

import math
import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from hashlib import sha256
from threading import Event
from typing import Any, TypeVar

import streamlit as st

from gep.case import Case
from gep.case.wording import counted
from gep.model import Evaluation
from gep.model.cores import cores
from gep.report.blocks import Section
from gep.report.words import gap_text
from gep.solvers import Result
from gep.studies.solving import RUN_SECONDS, Solver, is_large, remember, run_seconds
from gep.ui import jobs, navigation
from gep.ui.results.blocks import show_section
from gep.ui.solving import SolvedCase, adopt, current_plan, offer_longer_search
from gep.ui.text import plain

Outcome = TypeVar("Outcome")

_QUICK_SECONDS = 15  # longer studies wait for their button
# By slot, what a study will answer. It is shown while the study waits for its button.
_QUESTIONS = {
    "without": "What would it cost to do without each technology that the plan builds?",
    "ranges": "How far can the first stage's builds change at little extra cost?",
    "limits": "What would each limit save if it were eased by a step?",
    "reliability": "What does more reliability cost, and what would less of it save?",
    "carbon": "What does it cost to emit less CO₂?",
    "tornado": "Which inputs move the total cost most, if they turn out lower or higher?",
    "sweep": "At which values of this input does the plan change?",
    "regret": "What is best to build first, if the future may turn out in different ways?",
}
_RUN_LIMITS = {RUN_SECONDS: f"{RUN_SECONDS:g} s a run", 60.0: "1 minute", 300.0: "5 minutes"}
_CHOICE = "run limit choice"


def baseline(case: Case | None) -> SolvedCase | None:
    """The least-cost plan, as the Plan page has it."""
    shown = current_plan(case)
    choose_run_limit([case] if case else [])
    if shown:
        quote(shown.case, shown.result)
    with st.container(horizontal=True, vertical_alignment="center"):
        if shown and shown.result.status == "feasible":
            gap = shown.result.gap_pct
            sure = "not proven" if gap is None else f"proven to within {gap_text(gap)}"
            st.caption(f"The baseline is {sure}, which widens every range.", width="content")
            offer_longer_search(shown)
    return shown


def choose_run_limit(cases: Iterable[Case]) -> None:
    """Draws the choice only if one of the cases is large, or more time has been asked for."""
    limit = None
    is_raised = st.session_state.setdefault(_CHOICE, RUN_SECONDS) != RUN_SECONDS
    with st.container():
        if is_raised or any(map(is_large, cases)):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption("Longer runs may narrow the gaps:", width="content")
                limit = st.segmented_control(
                    "Time for each run",
                    _RUN_LIMITS,
                    required=True,
                    format_func=_RUN_LIMITS.__getitem__,
                    label_visibility="collapsed",
                    key=_CHOICE,
                    persist_state="session",
                )
    st.session_state["run limit"] = None if limit == RUN_SECONDS else limit


def quote(case: Case, result: Result) -> None:
    """Make other studies use this result for the case. A large case has no one answer."""
    remember(case, result, st.session_state.get("run limit"))


def lasting(case: Case, *parts: object) -> dict[str, Any]:
    """Widget options that keep its value across pages, apart for each case and for these parts."""
    return {"key": state_key(case, *parts), "persist_state": "session"}


def state_key(case: Case, *parts: object) -> str:
    return "explore-" + sha256(repr((case.settings.name, parts)).encode()).hexdigest()[:16]


def show_tabs(name: str, draw: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn, so only its study starts."""
    tabs = st.tabs(list(draw), key=f"{name} tabs", on_change="rerun")
    for tab, show in zip(tabs, draw.values(), strict=True):
        if tab.open:
            with tab:
                show()


def study(
    slot: str, key: Hashable, work: Callable[[Solver], Outcome], runs: list[Case] | None = None
) -> Outcome | None:
    """The study's outcome, or None after drawing its button, progress or error.

    `runs` has a case like each one that it will solve; without them it starts at once.
    """
    limit = st.session_state.get("run limit")
    key = key, limit
    with st.container():
        if jobs.find(slot, key) is None:
            if (other := jobs.find(slot)) and not other.done:
                jobs.forget(slot, other.key)
            if runs and not _may_start(slot, runs, limit):
                return None

        def run(job: jobs.Job[tuple[Outcome, Event]]) -> tuple[Outcome, Event]:
            start, unproven = time.monotonic(), Event()

            def note(done: int, total: int) -> None:
                job.progress = done, total, start

            solver = Solver(
                cancel=job.cancel, on_progress=note, time_limit=limit, on_unproven=unproven.set
            )
            return work(solver), unproven

        job = jobs.start(slot, key, run)
        outcome, unproven = jobs.outcome(job, _describe) or (None, Event())
        if job.done and job.cancel.is_set():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.info("Stopped. The runs that finished are kept.", icon=":material/pause:")
                if st.button("Carry on", key=f"resume-{slot}"):
                    jobs.forget(slot, key)
                    jobs.start(slot, key, run)
                    st.rerun()
        elif unproven.is_set():
            _offer_more_time(slot, limit or RUN_SECONDS)
        return outcome


def _offer_more_time(slot: str, limit: float) -> None:
    if longer := next((seconds for seconds in _RUN_LIMITS if seconds > limit), None):
        st.button(
            f"Not all is proven: give each run {_RUN_LIMITS[longer]}",
            key=f"more-time-{slot}",
            icon=":material/more_time:",
            on_click=st.session_state.update,
            args=[{_CHOICE: longer}],
        )


def _may_start(slot: str, runs: list[Case], limit: float | None) -> bool:
    seconds = sum(map(run_seconds, runs))
    if is_large(runs[0]):
        seconds = (limit or RUN_SECONDS) * math.ceil(len(runs) / cores())
    if seconds < _QUICK_SECONDS:
        return True
    minutes = counted(round(seconds / 60), "minute")
    wait = f"Up to about {minutes}" if seconds > 45 else "Under a minute"
    place = st.empty()
    with place.container():
        if slot in _QUESTIONS:
            show_finding(_QUESTIONS[slot])
        row = st.container(horizontal=True, vertical_alignment="center")
    with row:
        label = f"Start ({counted(len(runs), 'run')} at most)"
        clicked = st.button(
            label, key=f"start-{slot}", type="primary", icon=":material/play_arrow:"
        )
        st.caption(f"{wait}. You can stop it, or use other pages meanwhile.")
    if clicked:
        place.empty()
    return clicked


def _describe(progress: tuple[int, int, float]) -> tuple[float, str]:
    done, total, start = progress
    state = "Planning" if total == 1 else f"{done} of {total} runs done"
    return done / max(total, 1), f"{state}, {time.monotonic() - start:.0f} s so far"


def show_finding(text: str) -> None:
    st.markdown(f"#### {plain(text)}", anchors=False)


def tell(section: Section) -> None:
    show_finding(section.lead)
    show_details(section)


def show_details(section: Section) -> None:
    show_section(replace(section, lead=""))


def offer_full_view(case: Case, plan: Evaluation, best: Result | None, key: str) -> None:
    """A button that opens a plan of this case on the Plan pages."""
    help = "Its charts, operation and report, in place of the least-cost plan's."
    if st.button("Show on the Plan pages", key=f"adopt-{key}", icon=":material/flag:", help=help):
        if best and best.plan == plan.plan:
            adopt(case, best)
        else:
            status: Any = "feasible" if plan.feasible else "infeasible"
            bound = best.lower_bound if best and plan.feasible else None
            adopt(case, Result(status, "Chosen by the planner", plan, bound, 0.0, plan.violations))
        st.switch_page(navigation.page("plan"))
