"""The user's title, author, logo and comments. They are kept with the case."""

from functools import partial

import streamlit as st

from gep.case import InputError
from gep.report.cover import (
    LOGO_FILE,
    LONGEST,
    MOST_LOGO_MB,
    WORDS_FILE,
    Cover,
    kept_cover,
    logo_from,
)
from gep.ui import bindings, state
from gep.ui.text import plain

_UPLOADS = "logos uploaded"


def cover() -> Cover:
    return kept_cover(state.workspace().attached)


def edit_cover(case_name: str) -> None:
    kept = cover()

    def options(name: str) -> dict:
        key = bindings.key_for(f"cover {name}", getattr(kept, name), partial(_keep, name))
        return {"key": key, "max_chars": LONGEST[name]}

    st.text_input("Title", placeholder=case_name, **options("title"))
    st.text_input("Author", **options("author"))
    hint = "Each line becomes a point on a slide, and a paragraph of the report."
    st.text_area("Comments", placeholder=hint, **options("comments"))
    if kept.logo:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.image(kept.logo, width=120)
            st.button("Remove the logo", on_click=state.workspace().attach, args=(LOGO_FILE, None))
    else:
        _ask_for_logo()


def _keep(name: str, text: str) -> str:
    words = {each: getattr(cover(), each) for each in LONGEST}
    state.workspace().attach(WORDS_FILE, words | {name: text})
    return text


def _ask_for_logo() -> None:
    key = f"logo-{st.session_state.setdefault(_UPLOADS, 0)}"
    types = ["png", "jpg", "jpeg", "gif", "webp", "bmp"]
    if file := st.file_uploader("Logo", types, key=key, max_upload_size=MOST_LOGO_MB):
        try:
            logo = logo_from(file.getvalue(), file.name)
        except InputError as error:
            st.error(plain(error), icon=":material/error:")
        else:
            st.session_state[_UPLOADS] += 1  # a new key empties the uploader
            state.attach(LOGO_FILE, logo)
            st.rerun()
