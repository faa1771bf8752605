"""Solves in the background, once for each content of the case."""

from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import streamlit as st

from gep.case import Case, InputError
from gep.solvers import Result, solve
from gep.solvers.watch import Progress
from gep.ui.state import plain

_KEPT = 20


class _Job:
    def __init__(self, case: Case) -> None:
        self.cancel, self.progress = Event(), Progress("Preparing the solver", 0)
        pool = ThreadPoolExecutor(1)
        self.future = pool.submit(solve, case, on_progress=self._note, cancel=self.cancel)
        pool.shutdown(wait=False)

    def _note(self, progress: Progress) -> None:
        self.progress = progress


def solved(case: Case) -> Result | None:
    """The case's result; None, with the reason on the page, while there is none."""
    jobs = st.session_state.setdefault("jobs", {})
    for key in [k for k, job in jobs.items() if k != case.fingerprint and not job.future.done()]:
        jobs.pop(key).cancel.set()
    job = jobs[case.fingerprint] = jobs.pop(case.fingerprint, None) or _Job(case)
    if len(jobs) > _KEPT:
        del jobs[next(iter(jobs))]
    if not wait([job.future], timeout=1).done:
        _follow(job)
        return None
    try:
        result = job.future.result()
    except InputError as error:
        st.error(plain(error))
        return None
    if result.status == "unknown":
        st.button("Solve again", on_click=jobs.pop, args=(case.fingerprint,))
    elif result.status == "infeasible":
        st.error(plain(result.violations[0].message))
    return result


@st.fragment(run_every=0.3)
def _follow(job: _Job) -> None:
    if job.future.done():
        st.rerun()
    st.progress(job.progress.fraction or 0.0, job.progress.message)
    st.button("Cancel", on_click=job.cancel.set)
