"""Keeps widgets and the working case in step.

A widget holds its own state, and the case is the truth. What was typed is applied at the start of
the next run, on whichever page: a callback could be cut short by a quick second edit. When the case
changes under a widget, as by Undo, the widget is replaced under a new key.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import streamlit as st


@dataclass
class Binding:
    key: str  # the widget's
    shown: Any  # the part of the case that the widget shows
    state: Any  # the widget's state when it was last applied
    apply: Callable[[Any], Any]  # edits the case from a new state, and gives what is then shown


def _bindings() -> dict[str, Binding]:
    return st.session_state.setdefault("bindings", {})


def current(name: str, shown: Any) -> Binding | None:
    """The binding of this name, if its widget is on screen and shows `shown`."""
    binding = _bindings().get(name)
    return binding if binding and binding.shown == shown else None


def bind(name: str, shown: Any, state: Any, apply: Callable[[Any], Any]) -> Binding:
    binding = _bindings()[name] = Binding(f"{name}-{uuid4().hex[:8]}", shown, state, apply)
    return binding


def key_for(name: str, value: Any, apply: Callable[[Any], Any]) -> str:
    """The key for a widget whose state is the value itself."""
    if (binding := current(name, value)) is None:
        binding = bind(name, value, value, apply)
        st.session_state[binding.key] = value
    return binding.key


def apply_changes(page: str | None) -> None:
    bindings = _bindings()
    for name, binding in list(bindings.items()):
        if binding.key not in st.session_state:
            del bindings[name]
        elif (state := st.session_state[binding.key]) != binding.state:
            binding.shown, binding.state = binding.apply(state), deepcopy(state)
    # The browser forgets a widget's state on leaving its page, even if the next run is cut short.
    if page != st.session_state.get("page of bindings"):
        bindings.clear()
        st.session_state["page of bindings"] = page
