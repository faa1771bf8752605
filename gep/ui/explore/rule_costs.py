"""What the limits cost, and the trade-off curves."""

from functools import partial

import streamlit as st

from gep.report.studies.rules import rule_costs_section, trade_off_section
from gep.studies.levers import levers_of
from gep.studies.rule_costs import easings, rule_costs
from gep.studies.trade_offs import trade_off, trade_off_values
from gep.ui.explore.keeping import offer_to_keep_one
from gep.ui.explore.study import lasting, show_finding, show_tabs, study, tell
from gep.ui.solving import SolvedCase


def show_rule_costs(shown: SolvedCase) -> None:
    tabs = {
        "Each limit": partial(_limits, shown),
        "Cost against reliability": partial(_curve, shown, "reliability"),
        "Cost against CO₂": partial(_curve, shown, "carbon"),
    }
    show_tabs("rule costs", tabs)


def _limits(shown: SolvedCase) -> None:
    case, best = shown.case, shown.result
    tight_only = st.toggle(
        "Skip the limits on fuels and candidates that are never tight",
        help="It takes fewer runs, but may miss a saving: units come whole, so a limit can shape "
        "the plan without being met closely.",
        **lasting(case, "tight limits only"),
    )
    every = easings(case, shown.plan)
    eased = easings(case, shown.plan, tight_only) if tight_only else every
    work = partial(rule_costs, best, eased)
    costs = study("limits", (shown.key, tight_only), work, [case] * len(eased))
    if costs is not None:
        tell(rule_costs_section(case, best, costs, len(every) - len(eased)))
        cases = {f"{c.easing.title} {c.easing.step}": c.easing.case for c in costs}
        offer_to_keep_one(cases, "eased")


def _curve(shown: SolvedCase, key: str) -> None:
    case = shown.case
    if key not in levers_of(case):
        show_finding(
            "No thermal plant has a CO₂ rate, so there is nothing to trade. Enter the rates with "
            "the existing plants and the candidates."
        )
        return
    runs = [case] * len(trade_off_values(case, shown.plan, key))
    if curve := study(key, shown.key, partial(trade_off, case, shown.result, key), runs):
        tell(trade_off_section(case, curve))
