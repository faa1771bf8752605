"""The report page: what can be handed over, and the scenarios to compare in it."""

import re
from functools import partial

import streamlit as st

from gep.case import Case
from gep.case.problems import listed
from gep.report.export.documents import compare_with, document
from gep.report.export.html_report import summary
from gep.report.inputs.assumptions import typical_note
from gep.report.words import headline
from gep.studies.comparison import MOST_SCENARIOS, Comparison
from gep.studies.solving import Solver
from gep.ui import jobs, scenarios, state
from gep.ui.solving import SolvedCase
from gep.ui.text import plain

# By suffix: its title, what it holds, and its media type.
_DOCUMENTS = {
    ".html": (
        "Report",
        "Summary, schedule, charts and assumptions in one file. It opens offline in any browser; "
        "print it there to get a PDF.",
        "text/html",
    ),
    ".xlsx": (
        "Results workbook",
        "Unrounded figures for Excel: a sheet each for the schedule, stages, costs, plants "
        "and limits.",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
    ".csv": (
        "Plan file",
        "The units to build in each year. Load it on the page “Your own plan”, or cost it with "
        "`gep evaluate`.",
        "text/csv",
    ),
}


def show_downloads(shown: SolvedCase) -> None:
    case, cards = shown.case, st.columns(len(_DOCUMENTS), border=True)
    others = _choose_scenarios()
    comparison = _compared(shown, others) if others and not shown.stale else None
    if comparison:
        names = listed(scenario.name for scenario in comparison.scenarios[1:])
        st.caption(plain(f"The report and the workbook compare this plan with {names}."))
    # A file must not leave with an old plan, or without the scenarios that were asked for.
    is_ready = not shown.stale and (comparison is not None or not others)
    stem = "-".join(re.findall(r"\w+", case.settings.name))[:60] or "case"
    typical = state.typical_values()
    for card, (suffix, (title, content, media_type)) in zip(cards, _DOCUMENTS.items(), strict=True):
        card.subheader(title, anchor=False)
        card.markdown(content)
        card.download_button(
            f"Download the {title.lower()}",
            partial(document, suffix, case, shown.result, state.example(), comparison, typical),
            f"{stem}-{title.split()[0].lower()}{suffix}",
            media_type,
            on_click="ignore",
            type="primary" if suffix == ".html" else "secondary",
            icon=":material/download:",
            disabled=not is_ready,
        )
    st.subheader("How the report begins", anchor=False)
    lines = summary(case, shown.plan, shown.result).items()
    paragraphs = (f"**{subject}.** {plain(text)}" for subject, text in lines)
    st.markdown("\n\n".join([plain(headline(shown.plan, case.settings.currency)), *paragraphs]))
    if typical:
        st.warning(plain(typical_note(typical)), icon=":material/warning:")


def _choose_scenarios() -> dict[str, Case]:
    if not (kept := scenarios.names()):
        st.caption("Scenarios that you keep on the page “What if” can be compared in the report.")
        return {}
    chosen = st.multiselect(
        "Scenarios to compare with this plan", kept, max_selections=MOST_SCENARIOS - 1
    )
    return {name: scenarios.get(name) for name in chosen}


def _compared(shown: SolvedCase, others: dict[str, Case]) -> Comparison | None:
    def work(job: jobs.Job) -> Comparison:
        return compare_with(shown.case, shown.result, others, Solver(cancel=job.cancel))

    key = shown.key, *((name, case.fingerprint) for name, case in others.items())
    job = jobs.start("report scenarios", key, work)
    if job.done and job.cancel.is_set():
        st.button("Finish the comparison", on_click=jobs.forget, args=(job.slot, key))
    return jobs.outcome(job)
