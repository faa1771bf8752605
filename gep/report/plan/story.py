"""A plan told to a board, a slide at a time, without the solver's terms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from gep.case import Case
from gep.case.problems import listed
from gep.model import Evaluation
from gep.report.plan import cost_charts, plan_charts, sentences
from gep.report.plan.timeline import timeline
from gep.report.studies import phrases
from gep.report.style import SERIES, base_chart, chart_label, chart_text
from gep.report.words import built_mw, certainty, headline
from gep.solvers import Result
from gep.studies.alternatives import Without


@dataclass(frozen=True)
class Slide:
    message: str
    detail: str = ""
    figure: go.Figure | None = None


def need(case: Case, plan: Evaluation) -> Slide:
    figure = plan_charts.need(case).update_yaxes(title_text="Dependable capacity (MW)")
    return Slide(sentences.need(case, plan), sentences.without_building(case), figure)


def builds(case: Case, plan: Evaluation) -> Slide:
    message = headline(plan, case.settings.currency)
    if not built_mw(plan):
        return Slide(message, figure=plan_charts.capacity(case, plan))
    detail = f"{sentences.first_step(plan)} Each circle shows how many units start that year."
    return Slide(message, detail, timeline(case, plan, on_slide=True))


def mix(case: Case, plan: Evaluation) -> Slide:
    detail = sentences.emissions(plan)
    return Slide(sentences.energy_mix(case, plan), detail, plan_charts.energy(case, plan))


def cost(case: Case, plan: Evaluation) -> Slide:
    figure = cost_charts.by_component(case, plan)
    return Slide(sentences.cost(case, plan), sentences.cost_split(case, plan), figure)


def risk(case: Case, plan: Evaluation) -> Slide:
    figure = plan_charts.lole(case, plan, "Shortage")
    return Slide(sentences.risk(plan), sentences.risk_in_context(case, plan), figure)


def alternatives(case: Case, best: Result, others: Sequence[Without]) -> Slide:
    """`others` are the cheapest plans without each technology, cheapest first."""
    sure, currency = certainty(best).sentence, case.settings.currency
    if not others:
        return Slide("The plan builds nothing that could be left out.", sure)
    priced = [(o.technology, phrases.extra(o.extra, currency)) for o in others if o.extra]
    needed = [o.technology for o in others if o.result and o.result.status == "infeasible"]
    findings = []
    if priced:
        text = "Doing without {} would cost {}".format(*priced[0])
        if priced[-1][1] != priced[0][1]:
            text += "; without {}, {}".format(*priced[-1])
        findings.append(f"{text}.")
    if needed:
        findings.append(f"No plan meets the limits without {listed(needed, 'or')}.")
    message, *detail = findings or ["No other plan was found in the time given."]
    return Slide(message, " ".join([*detail, sure]), _extra_costs(others, needed, currency))


def _extra_costs(others: Sequence[Without], needed: list[str], currency: str) -> go.Figure:
    def label(other: Without) -> str:
        if other.extra:
            return phrases.extra(other.extra, currency)
        if other.result is None:
            return "not worked out yet"
        return "no plan meets the limits" if other.technology in needed else "no plan found in time"

    has_ranges = any(other.extra and not other.extra.is_exact for other in others)
    shares = [(o.extra.pct or 0) if o.extra and o.extra.is_proven else 0 for o in others]
    figure = base_chart("", "Extra cost, as a share of the plan's")
    figure.add_bar(
        x=shares,
        orientation="h",
        width=min(0.15 * len(others), 0.7),
        marker_color=SERIES[0],
        text=[chart_text(label(other)) for other in others],
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure.update_layout(
        margin={"r": 460 if has_ranges else 240, "t": 10},
        xaxis={"ticksuffix": "%", "range": (min(0, *shares), max(0.1, *shares))},
        yaxis={
            "tickvals": list(range(len(others))),
            "ticktext": [f"Without {chart_label(other.technology)} " for other in others],
            "range": (len(others) - 0.5, -0.5),
            "showgrid": False,
            "zeroline": False,
        },
    )


SLIDES: dict[str, Callable[[Case, Evaluation], Slide]] = {
    "The need": need,
    "The plan": builds,
    "The energy": mix,
    "The cost": cost,
    "The risk": risk,
}
