"""Typical values: offering candidates made of them, and showing them for review."""

from dataclasses import replace

import streamlit as st

from gep.case.forecast import readable
from gep.case.imports import with_plants
from gep.files.importers.plants.typical_candidates import TYPICAL_CANDIDATES, typical_candidate
from gep.ui.case_bar import attempt
from gep.ui.inputs.preview import preview
from gep.ui.state import draft, workspace


def offer_candidates() -> None:
    label = "Add a typical candidate"
    if name := st.menu_button(label, list(TYPICAL_CANDIDATES), icon=":material/add:"):
        peaks = (readable(row, "peak_mw") for row in draft().tables["demand"])
        row, columns = typical_candidate(name, next(peaks, None))
        changed, _ = with_plants(draft(), "candidates", [row], {name: columns}, keep=True)
        st.session_state["kind to show"] = row["kind"]
        attempt(lambda: workspace().edit(changed))


def show_review(table: str) -> None:
    if not (review := draft().to_review(table)):
        return
    cells = sum(map(len, review.values()))
    with st.expander(f":orange[Typical values to review: {cells:,}]", icon=":material/warning:"):
        st.caption(
            "The highlighted figures are round, illustrative ones in US dollars. "
            "Type your own in the tables below, and they leave this list."
        )
        preview(table, [row for row in draft().tables[table] if row["name"] in review], review)
        if st.button("Accept the rest as they are"):
            others = tuple(mark for mark in draft().typical if mark[0] not in review)
            attempt(lambda: workspace().edit(replace(draft(), typical=others)))
