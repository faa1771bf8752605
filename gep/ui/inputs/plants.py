"""The editors of existing plants and candidates: one kind at a time, with what fits that kind."""

import streamlit as st

from gep.case import Case
from gep.case.fields import KIND_TITLES, TABLES
from gep.case.kinds import DEFAULT_KIND, KINDS
from gep.report.inputs import input_figures
from gep.ui import charts
from gep.ui.inputs.table import HOW_TO, edit_table, in_use
from gep.ui.state import draft

_ALL = "all"
_ADVICE = {name: kind.description for name, kind in KINDS.items()}
_ADVICE[_ALL] = "Every plant with every column. A plant's kind can be changed here."


def choose_kind(table: str) -> str | None:
    """The kind of plant to edit, or None for all."""
    key = f"{table} kind"
    if wanted := st.session_state.pop("kind to show", None):
        st.session_state[key] = wanted
    st.session_state.setdefault(key, next(iter(_counts(table)), DEFAULT_KIND))
    kinds = draft().columns(table)["kind"].choices
    titles = {kind: KIND_TITLES[kind] for kind in kinds} | {_ALL: "Everything"}
    if st.session_state[key] not in titles:  # a kind of the other operation
        st.session_state[key] = DEFAULT_KIND
    chosen = st.segmented_control(
        "Kind of plant",
        titles,
        required=True,
        format_func=titles.__getitem__,
        key=key,
        label_visibility="collapsed",
    )
    return None if chosen == _ALL else chosen


def show_counts(table: str) -> None:
    counts = _counts(table).items()
    present = [f"{count:,} {KIND_TITLES[kind].lower()}" for kind, count in counts]
    st.caption(f"Rows: {', '.join(present)}" if present else "No rows yet", width="content")


def edit_plants(table: str, kind: str | None) -> None:
    columns = draft().columns(table).values()
    rows = [row for row in draft().tables[table] if kind in (None, row["kind"])]
    named = (row["profile"] for row in rows if row["profile"])
    choices = {"profile": sorted({*draft().tables["profiles"].numeric, *named} - {"load"})}
    basics = [column.name for column in columns if column.required]
    shown = basics if kind else [column.name for column in columns]
    edit_table(table, shown, kind=kind, choices=choices)
    st.caption(f"{_ADVICE[kind or _ALL]} {HOW_TO}")
    if not (kind and rows):
        return
    optional = [c.name for c in columns if not c.required and c.name != "kind"]
    used, fitting = in_use(rows, table, optional), _fitting(table, kind)
    more = [*fitting, *(name for name in used if name not in fitting)]
    titles = ", ".join(_lower(TABLES[table].columns[name].title) for name in fitting)
    with st.expander(f"More: {titles}", kind != DEFAULT_KIND or bool({*used} & {*fitting})):
        edit_table(table, ["name", *more], kind=kind, fixed_rows=True, choices=choices)


def show_fleet(case: Case) -> None:
    st.subheader("The gap to fill", anchor=False)
    st.caption("Existing capacity in each stage, after retirements, against peak demand.")
    charts.show(input_figures.existing_fleet(case))


def show_screening(case: Case) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Screening curves", anchor=False, width="stretch")
        year = st.selectbox(
            "Year",
            case.years,
            format_func="Built in {}".format,
            width=160,
            label_visibility="collapsed",
        )
    charts.show(input_figures.screening(case, year))
    words = (
        "What a kW costs a year, capital included, against how much it runs. The lowest line is "
        "the cheapest plant for that much running."
    )
    kinds = {KINDS[plant.kind] for plant in case.candidates}
    if any(kind.follows_weather for kind in kinds):
        words += " Wind, solar and hydro can't choose how much they run, so each is one dot."
    if any(kind.stores_energy for kind in kinds):
        words += " A store is a diamond at one cycle a day, without the cost of charging it."
    st.caption(f"{words} This is a first look: the plan also weighs reliability and every rule.")


def _counts(table: str) -> dict[str, int]:
    kinds = [row["kind"] for row in draft().tables[table]]
    return {kind: kinds.count(kind) for kind in KIND_TITLES if kind in kinds}


def _fitting(table: str, kind: str) -> list[str]:
    """The optional columns that have an effect on this kind, its own first."""
    idle = {"kind"} if draft().settings["accounting"] == "benchmark" else {"kind", "salvage_pct"}
    columns = [c for c in draft().columns(table).values() if not c.required and c.name not in idle]
    own = [c.name for c in columns if kind in c.kinds]
    shared = [c.name for c in columns if not c.kinds]
    if not KINDS[kind].burns_fuel:
        shared.sort(key=lambda name: name != "capacity_credit_pct")
    return own + shared


def _lower(title: str) -> str:
    return title if title[1].isupper() else title.lower()
