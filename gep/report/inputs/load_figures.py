"""Charts of a case's demand."""

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.case.fields import Demand
from gep.case.loads import area_shares, load_pattern
from gep.model.operations import stages_of
from gep.report.inputs.input_figures import area_colours, on_calendar
from gep.report.style import MUTED, SERIES, base_chart, chart_label

_CURVE_POINTS = 200
_MOST_IN_LEGEND = 8


def demand(case: Case) -> go.Figure:
    figure, stages = base_chart("MW", height=380), stages_of(case)
    series = {
        "Peak demand": [stage.demand.peak_mw for stage in stages],
        "Average demand": [stage.demand_mwh / stage.hours for stage in stages],
    }
    for (name, values), colour in zip(series.items(), (SERIES[0], MUTED), strict=True):
        figure.add_scatter(
            x=case.years,
            y=values,
            name=name,
            mode="lines+markers",
            line_color=colour,
            hovertemplate="%{y:,.5~r} MW in %{x}",
        )
    return on_calendar(figure, case.years[0], case.years[-1])


def load_duration(case: Case) -> go.Figure:
    """The first and last stages' hours, highest first. With weather years, the last's in each."""
    figure = base_chart("Load (MW)", "Hours a year with at least this load", 300)
    if len(case.weather_years) > 1:
        last = case.demand[-1]
        by_year = zip(case.weather_years, _loads(case, last), strict=True)
        loads = {f"{last.year}, {year.label}": load.sum(axis=0) for year, load in by_year}
    else:
        stages = stages_of(case)
        loads = {str(stage.year): stage.hourly_load() for stage in (stages[0], stages[-1])}
    for name, load in loads.items():
        hours = np.linspace(0, len(load) - 1, _CURVE_POINTS).astype(int)
        figure.add_scatter(
            x=hours + 1,
            y=np.sort(load)[::-1][hours],
            name=chart_label(name),
            hovertemplate="%{y:,.4~r} MW for %{x:,} h",
        )
    return figure.update_layout(showlegend=len(loads) <= _MOST_IN_LEGEND, xaxis_tickformat=",")


def peaks_by_area(case: Case) -> dict[str, np.ndarray]:
    """Each area's own highest hour in every stage, as a mean over the weather years."""
    weights = np.array([year.weight for year in case.weather_years])
    peaks = [weights @ [load.max(axis=1) for load in _loads(case, row)] for row in case.demand]
    return dict(zip((area.name for area in case.areas), np.transpose(peaks), strict=True))


def area_peaks(case: Case) -> go.Figure:
    figure, colours = base_chart("Each area's own peak (MW)", height=300), area_colours(case)
    for name, peaks in peaks_by_area(case).items():
        figure.add_scatter(
            x=case.years,
            y=peaks,
            name=chart_label(name),
            mode="lines+markers",
            line_color=colours[name],
            hovertemplate="%{y:,.4~r} MW in %{x}",
        )
    return on_calendar(figure.update_layout(showlegend=True), case.years[0], case.years[-1])


def _loads(case: Case, stage: Demand) -> list[np.ndarray]:
    """For each weather year, MW by area and hour."""
    return load_pattern(case, area_shares(case, stage.year)).scaled(stage)
