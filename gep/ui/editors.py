"""Editors, built from the field table."""

from typing import Any

import pandas as pd
import streamlit as st

from gep.case.columns import Column
from gep.case.fields import TABLES
from gep.ui.state import commit, draft, plain

_TYPES: dict[type, Any] = {str: "string", bool: "boolean", int: "float64", float: "float64"}


def edit_table(name: str) -> None:
    columns, key = TABLES[name].columns, f"{name}-{st.session_state.edition}"
    # An editor keeps its own edits, so it must get the same rows for as long as it is shown.
    if key not in st.session_state:
        frame = pd.DataFrame(draft()[name], columns=list(columns))
        types = {c.name: _TYPES[c.type] for c in columns.values()}
        st.session_state[f"{name}-start"] = frame.astype(types)
    config = {c.name: _config(c) for c in columns.values()}
    start = st.session_state[f"{name}-start"]
    edited = st.data_editor(
        start, key=key, column_config=config, num_rows="dynamic", hide_index=True
    )
    rows = edited.dropna(how="all").astype(object).to_dict("records")
    rows = [{c: None if pd.isna(value) else value for c, value in row.items()} for row in rows]
    if rows != draft()[name]:
        commit(draft() | {name: rows})
        st.rerun()


def edit_settings() -> None:
    columns = [c for c in TABLES["settings"].columns.values() if c.name != "format"]
    places = st.columns(3)
    for position, column in enumerate(columns):
        place, value = places[position % 3], draft()["settings"][column.name]
        key, label = f"{column.name}-{st.session_state.edition}", plain(_label(column))
        if key not in st.session_state:
            st.session_state[key] = "" if value is None else str(value).removesuffix(".0")
        shared: dict[str, Any] = {"key": key, "help": column.help, "args": (column.name, key)}
        if column.choices:
            place.selectbox(label, column.choices, on_change=_set, **shared)
        else:
            place.text_input(label, on_change=_set, **shared)


def _set(setting: str, key: str) -> None:
    commit(draft() | {"settings": draft()["settings"] | {setting: st.session_state[key]}})


def _label(column: Column) -> str:
    return column.label(draft()["settings"]["currency"] or "$")


def _config(column: Column) -> Any:
    if column.choices:
        return st.column_config.SelectboxColumn(
            _label(column), help=column.help, options=column.choices
        )
    return st.column_config.Column(_label(column), help=column.help)
