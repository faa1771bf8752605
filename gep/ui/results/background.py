"""Work on a plan that a page waits for, and that can be stopped."""

from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError
from typing import TypeVar

import streamlit as st

from gep.ui import jobs

T = TypeVar("T")


def in_background(
    slot: str, key: Hashable, work: Callable[[Callable[[], None]], T], doing: str
) -> T | None:
    """What `work(check)` returns, or None after drawing its progress. `check` raises on Stop."""

    def run(job: jobs.Job) -> T | None:
        def check() -> None:
            if job.cancel.is_set():
                raise CancelledError

        job.progress = doing
        try:
            return work(check)
        except CancelledError:
            return None

    job = jobs.start(slot, key, run)
    found = jobs.outcome(job, lambda text: (None, f"{text}…"))
    if found is None and job.done and job.cancel.is_set():
        st.button(f"Resume {doing[0].lower()}{doing[1:]}", on_click=jobs.forget, args=(slot, key))
    return found
