"""A widget for one of the case's settings."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from gep.case.fields import TABLES
from gep.ui import bindings
from gep.ui.state import draft, workspace
from gep.ui.text import plain


def edit_setting(name: str, step: float = 1, titles: Mapping[str, str] | None = None) -> None:
    """`titles` words the choices. A value out of range is taken, and reported with the rest."""
    column, value = TABLES["settings"].columns[name], draft().settings[name]

    def apply(typed: Any) -> Any:
        typed = typed.strip() or None if isinstance(typed, str) else typed
        workspace().edit(draft().with_settings(**{name: typed}))
        return typed

    binding = bindings.current(name, value)
    if binding is None:
        binding = bindings.bind(name, value, value, apply)
        st.session_state[binding.key] = value
    label = plain(column.label(draft().currency))
    shared: dict[str, Any] = {"key": binding.key, "help": column.help}
    if titles:
        st.radio(label, column.choices, format_func=titles.__getitem__, horizontal=True, **shared)
    elif column.type is str:
        st.text_input(label, **shared)
    else:
        is_limit = "_max_" in name or "_min_" in name
        st.number_input(
            label,
            value=None,
            step=column.type(step),
            format="%d" if column.type is int else "%g",
            placeholder="No limit" if is_limit else None,
            **shared,
        )
