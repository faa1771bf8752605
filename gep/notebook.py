"""Charts for a notebook: the same ones that the dashboard and the report draw."""

import plotly.graph_objects as go

from gep.case import Case, InputError
from gep.model import Evaluation
from gep.report.plan import cost_charts, plan_charts
from gep.report.plan.timeline import timeline

__all__ = ["charts"]

# The keys are public, so they don't follow the titles on the pages.
_CHARTS = {
    "capacity": ("Capacity by fuel against peak demand", plan_charts.capacity),
    "timeline": ("Builds and retirements", timeline),
    "energy": ("Energy by fuel", plan_charts.energy),
    "costs": ("Cost by component", cost_charts.by_component),
    "reliability": ("Hours of shortage", plan_charts.lole),
    "emissions": ("CO₂ by fuel", plan_charts.emissions),
}
_TITLE_HEIGHT = 30  # pixels


def charts(case: Case, evaluation: Evaluation | None) -> dict[str, go.Figure]:
    """Plotly figures of a plan that `solve` or `evaluate` has costed for this case, by name.

    `capacity` is in MW, `energy` in GWh or TWh a year, `costs` in present value, `reliability`
    in hours a year (LOLE) and `emissions` in kt of CO₂ a year. `timeline` marks builds and
    retirements. Raises InputError without a plan, or if its stages or plants are not the case's.
    """
    if evaluation is None:
        raise InputError("charts: there is no plan to draw; see the result's violations")
    if not isinstance(evaluation, Evaluation):
        found = type(evaluation).__name__
        raise InputError(f"charts: expected an Evaluation, as in result.evaluation, found {found}")
    plants = {plant.name for plant in case.plants}
    if tuple(evaluation.plan) != case.years or set(evaluation.stages[0].installed_mw) != plants:
        raise InputError("charts: the plan was costed for a case with other stages or plants")
    return {name: _titled(draw(case, evaluation), title) for name, (title, draw) in _CHARTS.items()}


def _titled(figure: go.Figure, title: str) -> go.Figure:
    """On a page, the title and the margins come from what surrounds the chart."""
    return figure.update_layout(
        title={"text": title, "x": 0.01, "y": 1, "yanchor": "top", "pad_t": 10},
        legend={"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"},  # clear of the title
        template="plotly_white",
        height=figure.layout.height + _TITLE_HEIGHT,
        margin_t=figure.layout.margin.t + _TITLE_HEIGHT,
    )
