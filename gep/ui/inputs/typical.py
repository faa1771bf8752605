"""Typical values: offering candidates made of them, and showing them for review."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from gep.case.draft import Row
from gep.case.fields import TABLES
from gep.case.forecast import readable
from gep.case.imports import with_plants
from gep.files.typical_candidates import TYPICAL_CANDIDATES, typical_candidate
from gep.ui.case_bar import attempt
from gep.ui.inputs.sheet import cell_text
from gep.ui.inputs.table import in_use
from gep.ui.state import draft, workspace

_MARK = "⚠"
_HIGHLIGHT = "background-color: rgba(238, 154, 58, 0.3)"
_MOST_SHOWN = 500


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
            "Type your own in the tables above, and they leave this list."
        )
        show_marked(table, [row for row in draft().tables[table] if row["name"] in review], review)
        if st.button("Accept the rest as they are"):
            others = tuple(mark for mark in draft().typical if mark[0] not in review)
            attempt(lambda: workspace().edit(replace(draft(), typical=others)))


def show_marked(table: str, plants: Sequence[Row], typical: Mapping[str, Sequence[str]]) -> None:
    """The plants, read-only, with their typical values highlighted."""
    known, shown = TABLES[table].columns, plants[:_MOST_SHOWN]
    used = {"kind", *in_use(shown, table, list(known))}

    def text(plant: Row, name: str) -> str:
        cell = cell_text(known[name], plant[name])
        words = "yes" if cell is True else cell or ""
        return f"{_MARK} {words or 0}" if name in typical.get(plant["name"], ()) else str(words)

    columns = sorted((name for name in known if name in used), key=lambda n: not known[n].required)
    frame = pd.DataFrame([{name: text(plant, name) for name in columns} for plant in shown])
    config: dict[str, Any] = {
        name: st.column_config.TextColumn(
            known[name].label(draft().currency),
            alignment="left" if known[name].type is str else "right",
        )
        for name in columns
    }
    styled = frame.style.map(lambda cell: _HIGHLIGHT if str(cell).startswith(_MARK) else "")
    st.dataframe(styled, column_config=config, hide_index=True, row_height=29)
    if len(plants) > len(shown):
        st.caption(f"The first {len(shown):,} of {len(plants):,} rows.")
