"""A widget for one of the case's settings."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from gep.case.columns import Column
from gep.case.fields import TABLES
from gep.ui import bindings
from gep.ui.state import draft, workspace
from gep.ui.text import plain


def edit_setting(
    name: str, step: float = 1, titles: Mapping[str, str] | None = None, *, is_limit: bool = False
) -> None:
    """`titles` words the choices. A value out of range is taken, and reported with the rest."""
    column, value = TABLES["settings"].columns[name], draft().settings[name]

    def apply(typed: Any) -> Any:
        typed = typed.strip() or None if isinstance(typed, str) else typed
        _set(name, typed)
        return typed

    label = plain(column.label(draft().currency))
    if titles:
        key = bindings.key_for(name, value, apply)
        st.radio(
            label,
            column.choices,
            format_func=titles.__getitem__,
            horizontal=True,
            key=key,
            help=column.help,
        )
    elif column.type is str:
        st.text_input(label, key=bindings.key_for(name, value, apply), help=column.help)
    else:
        _edit_number(column, label, step, is_limit)


def _edit_number(column: Column, label: str, step: float, is_limit: bool) -> None:
    """Only its button empties the setting: a field that may be empty is emptied by Esc."""
    name, value = column.name, draft().settings[column.name]

    def apply(typed: float | None) -> tuple[bool, float | None]:
        if typed is not None:
            _set(name, typed)
        return value is None, typed

    # A field that started empty is replaced once it holds a number, by one that can't be emptied.
    shown = value is None, value
    binding = bindings.current(name, shown) or bindings.bind(name, shown, value, apply)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.number_input(
            label,
            value=None if value is None else column.type(value),
            step=column.type(step),
            format="%d" if column.type is int else "%g",
            placeholder="No limit" if is_limit else None,
            key=binding.key,
            help=column.help,
        )
        if not column.required and column.default is None:
            st.button(
                "Remove" if is_limit else "Clear",
                key=f"clear {name}",
                type="tertiary",
                disabled=value is None,
                on_click=_set,
                args=(name, None),
            )


def _set(name: str, value: Any) -> None:
    workspace().edit(draft().with_settings(**{name: value}))
