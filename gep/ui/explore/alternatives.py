"""Other plans that are nearly as good."""

from functools import partial

import streamlit as st

from gep.report.studies.alternatives import ranges_section, runners_up_section, without_section
from gep.studies.alternatives import (
    MARGIN_PCT,
    RunnerUp,
    first_stage_ranges,
    first_stage_trials,
    next_cheapest,
    technologies,
    without_each,
)
from gep.studies.solving import Solver, is_large
from gep.ui.explore.keeping import offer_to_keep_one
from gep.ui.explore.study import (
    lasting,
    offer_full_view,
    show_finding,
    show_tabs,
    study,
    tell,
)
from gep.ui.solving import SolvedCase

_MOST_RUNNERS_UP = 50
_INSTEAD = "The other two tabs show plans that differ in substance."


def show_alternatives(shown: SolvedCase) -> None:
    tabs = {"Without a technology": _without, "Room for choice": _ranges, "Next-cheapest": _next}
    show_tabs("alternatives", {title: partial(show, shown) for title, show in tabs.items()})


def _without(shown: SolvedCase) -> None:
    case, best = shown.case, shown.result
    runs = [case] * len(technologies(case, shown.plan))
    found = study("without", shown.key, partial(without_each, case, best), runs)
    if found is None:
        return
    tell(without_section(case, best, found))
    offer_to_keep_one({f"Without {x.technology}": x.case for x in found if x.extra}, "without")


def _ranges(shown: SolvedCase) -> None:
    case, best = shown.case, shown.result
    margin = st.number_input(
        "Margin above the least cost (%)",
        0.0,
        100.0,
        MARGIN_PCT,
        0.5,
        "%g",
        width=240,
        **lasting(case, "margin"),
    )
    runs = [case for _ in first_stage_trials(case, shown.plan)] if is_large(case) else None
    work = partial(first_stage_ranges, case, best, margin_pct=margin)
    if (ranges := study("ranges", (shown.key, margin), work, runs)) is not None:
        tell(ranges_section(case, ranges, margin))


def _next(shown: SolvedCase) -> None:
    case, best = shown.case, shown.result
    if best.status != "optimal":
        show_finding(
            "Runners-up can be ranked only when the best plan is proven, and this one is not. "
            + _INSTEAD
        )
        return
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    count = controls.number_input(
        "Plans to list", 1, _MOST_RUNNERS_UP, 10, width=160, **lasting(case, "runners-up")
    )

    def rank_plans(solver: Solver) -> tuple[list[RunnerUp] | None, bool]:
        return next_cheapest(case, best, count, solver), bool(
            solver.cancel and solver.cancel.is_set()
        )

    plans, stopped = study("next", (shown.key, count), rank_plans) or (None, True)
    if plans is not None:
        tell(runners_up_section(case, plans))
    elif not stopped:
        show_finding(f"This case is too large to rank the runners-up in the time given. {_INSTEAD}")
    if plans:
        with controls:
            rank = st.selectbox("Look at rank", range(2, len(plans) + 2), width=160)
            offer_full_view(case, plans[rank - 2].plan, best, "runner-up")
