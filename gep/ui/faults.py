"""No traceback reaches a user."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from gep.case import InputError
from gep.ui.text import plain

FAULT = "Something went wrong on this page"


@contextmanager
def errors_shown() -> Iterator[None]:
    """Ends the block with a message. A fragment runs apart from its page, and needs its own."""
    try:
        yield
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
    except Exception:
        logging.getLogger(__name__).exception(FAULT)
        st.error(
            "Your inputs are kept. Undo the last change or try another page. "
            "The details are in the window from which the planner was started.",
            title=FAULT,
            icon=":material/error:",
        )


def dialog(title: str, width: Any = "small") -> Callable[[Callable], Callable[..., None]]:
    """`st.dialog`, with its errors shown as a page's are."""
    return lambda draw: st.dialog(title, width=width)(errors_shown()(draw))
