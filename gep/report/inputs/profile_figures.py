"""Charts of an hourly profile."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from gep.report.style import SERIES, base_chart, chart_label, translucent

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MONTH_STARTS = (1, 32, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335)
_MOST_IN_LEGEND = 12


def monthly_means(hours: np.ndarray) -> list[float]:
    days = np.array(_MONTH_STARTS[1:]) - 1
    days[1:] += len(hours) == 8784
    return [float(month.mean()) for month in np.split(hours, 24 * days)]


def months(years: Mapping[str, Sequence[float]], unit: str) -> go.Figure:
    """A line of twelve values for each weather year."""
    figure = base_chart(unit, "Month", 280)
    for label, values in years.items():
        name = chart_label(str(label))
        figure.add_scatter(x=_MONTHS, y=list(values), name=name, yhoverformat=",.4~r")
    return figure.update_layout(showlegend=1 < len(years) <= _MOST_IN_LEGEND)


def days_of_year(hours: np.ndarray, unit: str) -> go.Figure:
    days = hours.reshape(-1, 24)
    figure = _band(base_chart(unit, "Day of the year", 280), days.T, 1, "Each day's")
    return figure.update_xaxes(tickvals=_MONTH_STARTS, ticktext=_MONTHS)


def hours_of_day(hours: np.ndarray, unit: str) -> go.Figure:
    figure = _band(
        base_chart(unit, "Hour of the day", 280), hours.reshape(-1, 24), 0, "Each hour's"
    )
    return figure.update_xaxes(dtick=6)


def _band(figure: go.Figure, samples: np.ndarray, first: int, whose: str) -> go.Figure:
    """The range and mean of each column of `samples`."""
    shared = {"x": first + np.arange(samples.shape[1]), "mode": "lines", "yhoverformat": ",.4~r"}
    edge = shared | {"line_width": 0, "name": f"{whose} range"}
    figure.add_scatter(y=samples.min(axis=0), showlegend=False, **edge)
    figure.add_scatter(
        y=samples.max(axis=0), fill="tonexty", fillcolor=translucent(SERIES[0], 0.25), **edge
    )
    return figure.add_scatter(y=samples.mean(axis=0), name="Mean", line_color=SERIES[0], **shared)
