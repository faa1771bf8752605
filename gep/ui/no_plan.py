"""Why a case has no plan, and the changes that give it one."""

import streamlit as st

from gep.report.words import causes
from gep.solvers import Result
from gep.ui.state import replace_case
from gep.ui.text import bullets, plain


def show_causes(result: Result) -> None:
    title = "No plan meets every limit" if result.status == "infeasible" else "No plan was found"
    st.error(bullets(causes(result)), title=title, icon=":material/block:")


def show_remedies(result: Result, *, may_apply: bool) -> None:
    """`may_apply` if the result is the working case's."""
    if result.remedies:
        undo = " Undo takes it back." if may_apply else ""
        st.markdown(f"**Any one of these changes gives a plan.**{undo}")
    for position, remedy in enumerate(result.remedies):
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            if may_apply:
                key, args = f"remedy-{position}", (remedy.case,)
                st.button("Apply", key, type="primary", on_click=replace_case, args=args)
            st.markdown(plain(remedy.description[:1].upper() + remedy.description[1:]))
