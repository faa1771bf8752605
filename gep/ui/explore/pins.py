"""Some decisions are pinned, and the rest is planned at least cost."""

from typing import get_args

import streamlit as st

from gep.case import Case, InputError
from gep.case.fields import MOST_UNITS
from gep.model import evaluate
from gep.report.studies.plan_changes import pinned_section
from gep.report.words import counted
from gep.solvers import Result
from gep.studies.pins import Pin, Rule, with_bans, with_pins
from gep.ui.explore.keeping import offer_to_keep
from gep.ui.explore.own_plan import own_builds
from gep.ui.explore.study import (
    lasting,
    offer_full_view,
    quote,
    show_details,
    show_finding,
    state_key,
    study,
)
from gep.ui.no_plan import show_causes
from gep.ui.text import plain


def show_pins(case: Case, best: Result | None) -> None:
    names = [candidate.name for candidate in case.candidates]
    controls, answer = st.columns([3, 7], gap="medium")
    with controls:
        banned = st.multiselect(
            "Never build", names, placeholder="Choose candidates", **lasting(case, "bans", names)
        )
        through = st.selectbox(
            "Follow your own schedule up to and including",
            case.years,
            None,
            placeholder="Choose a stage",
            help="The schedule on the first tab.",
            **lasting(case, "follow", case.years),
        )
        pins = _edit_pins(case, names)
    followed = [
        Pin(name, year, units)
        for year, row in zip(case.years, own_builds(case, best).tolist(), strict=True)
        for name, units in zip(names, row, strict=True)
        if through is not None and year <= through
    ]
    with answer:
        if not (banned or followed or pins):
            show_finding("Pin what is decided already, and the rest is planned at least cost.")
            return
        try:
            pinned = with_pins(with_bans(case, banned), [*followed, *pins])
        except InputError as error:
            st.error(plain(error), icon=":material/error:")
            return
        result = study("pins", pinned.fingerprint, lambda s: s.solve([pinned], explain=True)[0])
        if result and result.evaluation:
            quote(pinned, result)
            section = pinned_section(case, best, result)
            show_finding(section.lead)
            with st.container(horizontal=True):
                offer_to_keep(pinned, ", ".join(f"no {n}" for n in banned) or "With pins", "pins")
                offer_full_view(case, evaluate(case, result.plan), best, "pins")
            show_details(section)
        elif result:
            show_causes(result)
            st.markdown("Pins act as construction limits here. Remove or loosen one.")


def _edit_pins(case: Case, names: list[str]) -> list[Pin]:
    pins: list[Pin] = st.session_state.setdefault(state_key(case, "pins"), [])
    pins[:] = [pin for pin in pins if pin.candidate in names and pin.year in case.years]
    with st.form("new pin"):
        left, right = st.columns(2)
        rule = left.selectbox("Build", get_args(Rule))
        units = right.number_input("Units", 0, MOST_UNITS, 1)
        name = left.selectbox("Of", names)
        year = right.selectbox("In", case.years)
        added = st.form_submit_button("Add this pin", icon=":material/push_pin:")
    if added and (new := Pin(name, year, units, rule)) not in pins:
        pins.append(new)
    for position, pin in enumerate(pins):
        with st.container(horizontal=True, vertical_alignment="center"):
            text = f"{pin.rule.capitalize()} {counted(pin.units, f'{pin.candidate} unit')}"
            st.markdown(plain(f"{text} in {pin.year}"), width="stretch")
            st.button("Remove", key=f"unpin-{position}", on_click=_remove, args=(pins, pin))
    return pins


def _remove(pins: list[Pin], pin: Pin) -> None:
    pins[:] = [each for each in pins if each != pin]
