"""The case being edited, and its history."""

import re
from copy import deepcopy

import streamlit as st

from gep.case import Case, InputError, Tables, build_case
from gep.case.cautions import cautions
from gep.files import load_case
from gep.files.examples import EXAMPLES


def plain(text: object) -> str:
    """Escape Markdown, so that users' text stays text."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(text))


def draft() -> Tables:
    """The tables as typed, valid or not."""
    return st.session_state.history[-1]


def commit(tables: Tables, redraw: bool = False) -> None:
    """`redraw` restarts the editors, for a change that was not typed into them."""
    st.session_state.history = [*st.session_state.history[-99:], deepcopy(tables)]
    st.session_state.edition += redraw


def start_page(title: str) -> Case | None:
    """Draw the sidebar and any problems. Gives the case, or None while it has errors."""
    st.set_page_config(page_title=title, layout="wide")
    if "history" not in st.session_state:
        st.session_state.update(history=[], edition=0)
        _open("thermal")
    names = list(EXAMPLES)
    example = st.sidebar.selectbox(
        "Start from", names, names.index(st.session_state.example), lambda n: EXAMPLES[n].title
    )
    if example != st.session_state.example:
        _open(example)
        st.rerun()
    row = st.sidebar.container(horizontal=True)
    row.button("Undo", on_click=_undo, disabled=len(st.session_state.history) < 2)
    row.button("Reset", on_click=_open, args=(example,))
    st.header(title)
    messages = st.container()
    try:
        case = build_case(draft())
    except InputError as error:
        messages.error("\n".join(f"- {plain(problem)}" for problem in error.problems))
        return None
    if found := cautions(case):
        messages.warning("\n".join(f"- {plain(caution)}" for caution in found))
    return case


def _open(example: str) -> None:
    st.session_state.example = example
    commit(load_case(example).tables(), redraw=True)


def _undo() -> None:
    st.session_state.history.pop()
    st.session_state.edition += 1
