"""The spread of an experiment's runs, and how they close in on the optimum."""

import numpy as np
import plotly.graph_objects as go

from gep.report.blocks import Chart
from gep.report.style import INK, SERIES, base_chart, translucent
from gep.report.words import money_scale
from gep.studies.experiments import Study
from gep.studies.experiments.statistics import quartile_curves

_HEIGHT = 380


def spread(study: Study) -> Chart:
    figure, scale = _cost_chart(study, "")
    for (variant, runs), colour in zip(study.outcomes.items(), SERIES, strict=False):
        feasible = [run for run in runs if np.isfinite(run.cost)]
        figure.add_box(
            y=[run.cost / scale for run in feasible],
            name=variant.label.replace(", ", "<br>"),
            text=[f"seed {run.seed}" for run in feasible],
            marker={"color": colour, "size": 4, "opacity": 0.6},
            line_width=1.5,
            boxpoints="all",
            pointpos=0,
            jitter=0.6,
        )
    note = "A dot is a run. A box holds the middle half of them, and its line is the median."
    figure.update_layout(showlegend=False, xaxis_tickangle=0, xaxis_tickfont_size=11)
    return Chart("Where the runs ended", figure, note)


def convergence(study: Study, axis: str) -> Chart:
    """`axis` is "evaluations" or "generations"."""
    figure, scale = _cost_chart(study, axis.capitalize())
    settled = []
    for (variant, runs), colour in zip(study.outcomes.items(), SERIES, strict=False):
        work, *quartiles = quartile_curves(runs, axis)
        low, median, high = (costs / scale for costs in quartiles)
        known = ~np.isnan(high)
        last_fall = work[1:][median[1:] < median[:-1] - 1e-9].max(initial=0)
        settled.append(min(1.3 * last_fall, work[-1]))
        figure.add_scatter(
            x=np.concatenate([work[known], work[known][::-1]]),
            y=np.concatenate([low[known], high[known][::-1]]),
            mode="none",
            fill="toself",
            fillcolor=translucent(colour, 0.16),
            legendgroup=variant.label,
            showlegend=False,
            hoverinfo="skip",
        )
        figure.add_scatter(
            x=work,
            y=median,
            mode="lines",
            name=variant.label,
            line={"color": colour, "width": 2},
            legendgroup=variant.label,
        )
    note = (
        "A line is the median of the cheapest plan so far, and its band holds the middle half of "
        "the runs. The chart ends soon after the last median has settled."
    )
    figure.update_layout(hovermode="x unified", xaxis_tickformat=",d")
    if max(settled):
        figure.update_xaxes(range=(0, max(settled)))
    return Chart(f"The cheapest plan so far, by {axis}", figure, note)


def _cost_chart(study: Study, x_title: str) -> tuple[go.Figure, float]:
    scale, unit = money_scale(abs(study.reference), study.case.settings.currency)
    figure = base_chart(f"Total cost ({unit})", x_title, _HEIGHT)
    figure.update_yaxes(rangemode="normal", hoverformat=",.4f")
    if study.optimum is not None:
        figure.add_hline(
            study.optimum / scale,
            line={"color": INK, "dash": "dot", "width": 1},
            annotation={"text": "Proven optimum"},
            annotation_position="bottom left",
        )
    return figure, scale
