"""What a plan costs: by component and by stage."""

from itertools import accumulate

import plotly.graph_objects as go

from gep.case import Case
from gep.model import Evaluation
from gep.report.plan.measures import COST_TITLES, signed_costs
from gep.report.style import MUTED, bar_gap, base_chart, chart_text
from gep.report.words import money, money_scale

# Blues and greens that no common fuel has, so that a cost is not read as a fuel.
COLOURS = {
    "investment": "#2B5D8A",
    "salvage": "#9DBBD6",
    "fixed": "#44AA99",
    "variable": "#DDCC77",
    "carbon": "#882255",
    "unserved": "#E8747C",
    "exports": "#A6D9A0",
}


def cost_parts(plan: Evaluation) -> dict[str, float]:
    """The components that this plan has."""
    return {part: amount for part, amount in signed_costs(plan.costs).items() if amount}


def by_component(case: Case, plan: Evaluation) -> go.Figure:
    """A waterfall: each bar starts where the one before ends, and the last is their sum."""
    parts, currency = cost_parts(plan), case.settings.currency
    amounts = [*parts.values(), plan.total_cost]
    scale, unit = money_scale(max(map(abs, amounts)), currency)
    figure = base_chart(f"Present value ({unit})", "")
    figure.add_bar(
        x=[*("<br>".join(COST_TITLES[part].rsplit(" ", 1)) for part in parts), "Total"],
        y=[amount / scale for amount in amounts],
        base=[start / scale for start in [0, *accumulate(parts.values())][:-1]] + [0],
        marker_color=[*(COLOURS[part] for part in parts), MUTED],
        text=[f"{amount / scale:,.2f}".replace("-", "−") for amount in amounts],
        textposition="outside",
        cliponaxis=False,
        hovertext=[chart_text(money(amount, currency)) for amount in amounts],
        hoverinfo="text",
    )
    return figure.update_layout(barmode="overlay", xaxis_tickangle=0)


def by_stage(case: Case, plan: Evaluation) -> go.Figure:
    stages, currency = [signed_costs(s.costs) for s in plan.stages], case.settings.currency
    scale, unit = money_scale(max(sum(map(abs, row.values())) for row in stages), currency)
    figure = base_chart(f"Present value ({unit})")
    for part in cost_parts(plan):
        figure.add_bar(
            x=case.years,
            y=[row[part] / scale for row in stages],
            name=COST_TITLES[part],
            marker_color=COLOURS[part],
            hovertext=[chart_text(money(row[part], currency)) for row in stages],
            hoverinfo="x+name+text",
        )
    return figure.update_layout(hovermode="x unified", showlegend=True, bargap=bar_gap(case))
