"""How a fleet runs through one year."""

import calendar
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.model.probabilistic.elcc import Credit
from gep.model.probabilistic.hourly import HourlyYear
from gep.report.plan.calendar_hours import by_month_and_hour, dates_of, hours_in
from gep.report.style import (
    INK,
    LIMIT,
    MUTED,
    SERIES,
    base_chart,
    chart_label,
    fuel_colours,
    translucent,
)

_CURVE_POINTS = 400


class Layer(NamedTuple):
    """A band of a dispatch chart. `name` is already escaped."""

    name: str
    mw: np.ndarray
    colour: str
    below: bool = False  # it takes power, and is drawn under zero


def load_duration(year: HourlyYear) -> go.Figure:
    curves = [("Demand", year.load, INK, "solid")]
    if not np.allclose(year.after_variable, year.load):
        curves.append(("After wind and solar", year.after_variable, SERIES[2], "solid"))
    if not np.allclose(year.thermal_load, np.maximum(year.after_variable, 0)):
        curves.append(("After hydro and storage too", year.thermal_load, SERIES[5], "dash"))
    return duration_curves(curves)


def duration_curves(curves: Sequence[tuple[str, np.ndarray, str, str]]) -> go.Figure:
    """Each has a name, hourly MW, a colour and a dash."""
    figure = base_chart("Load (MW)", "Hours a year with at least this load")
    for name, load, colour, dash in curves:
        hours = sampled_hours(len(load))
        figure.add_scatter(
            x=hours + 1,
            y=np.sort(load)[::-1][hours],
            name=name,
            mode="lines",
            line={"color": colour, "dash": dash, "width": 2.5},
            hovertemplate="%{y:,.1f} MW",
        )
    return figure.update_layout(hovermode="x unified", showlegend=True, xaxis_tickformat=",")


def week_dispatch(case: Case, year: HourlyYear, week: int) -> go.Figure:
    """`week` counts from 0."""
    return week_chart(_layers(case, year), year.load, week, "Expected output (MW)")


def week_chart(layers: Sequence[Layer], load: np.ndarray, week: int, y_title: str) -> go.Figure:
    hours = hours_in(week, len(load))
    dates = dates_of(len(load))[hours].strftime("%Y-%m-%d %H:%M").tolist()
    figure = _add_layers(base_chart(y_title, "Day", 380), layers, load, hours, dates)
    return figure.update_xaxes(tickformat="%-d %b", hoverformat="%-d %b, %H:%M", dtick=86_400_000)


def duration_dispatch(case: Case, year: HourlyYear) -> go.Figure:
    """For a load that has no calendar: its hours already run from the highest to the lowest."""
    hours = sampled_hours(len(year.load))
    figure = base_chart("Expected output (MW)", "Hours a year with at least this load", 400)
    _add_layers(figure, _layers(case, year), year.load, hours, (hours + 1).tolist())
    return figure.update_xaxes(tickformat=",")


def risk_map(shortage_chance: np.ndarray) -> go.Figure:
    risk = by_month_and_hour(shortage_chance)
    figure = base_chart("", "Hour of the day")
    figure.add_heatmap(
        y=list(calendar.month_abbr)[1:],
        z=100 * risk / (risk.sum() or 1),
        zmin=0,
        customdata=60 * risk,
        colorscale=[translucent(MUTED, 0.12), SERIES[1], LIMIT],
        colorbar={"title": "Share<br>of risk", "ticksuffix": "%", "thickness": 10},
        hovertemplate="%{y}, %{x}:00: %{z:.1f}% of the risk, "
        "%{customdata:.3~r} minutes a year<extra></extra>",
        xgap=1,
        ygap=1,
    )
    return figure.update_layout(
        xaxis={"dtick": 3, "ticksuffix": ":00", "showgrid": False, "zeroline": False},
        yaxis={"autorange": "reversed", "showgrid": False},
    )


def credits_chart(credits: dict[str, Credit]) -> go.Figure:
    figure = base_chart("", "Share of the unit's size (%)", max(110 + 36 * len(credits), 260))
    levels = list(range(len(credits)))
    for name, values, colour in (
        ("Credit assumed", [credit.assumed_pct for credit in credits.values()], MUTED),
        ("ELCC", [credit.elcc_pct for credit in credits.values()], SERIES[0]),
    ):
        figure.add_bar(
            x=values,
            y=levels,
            name=name,
            orientation="h",
            marker_color=colour,
            texttemplate="%{x:.0f}%",
            textposition="outside",
            cliponaxis=False,
            hovertemplate="%{x:.1f}%",
        )
    rows = {"tickvals": levels, "ticktext": list(map(chart_label, credits)), "showgrid": False}
    return figure.update_layout(
        barmode="group", margin_r=40, yaxis=rows | {"autorange": "reversed", "zeroline": False}
    )


def sampled_hours(hours: int) -> np.ndarray:
    """Enough points for a smooth curve, closer together at its steep ends."""
    angles = np.linspace(0, np.pi, _CURVE_POINTS)
    return np.unique(np.rint((1 - np.cos(angles)) / 2 * (hours - 1)).astype(int))


def fuel_layers(
    case: Case, supply: Mapping[str, np.ndarray], charging: Mapping[str, np.ndarray]
) -> tuple[list[Layer], list[Layer]]:
    colours = fuel_colours(case)
    above = [Layer(chart_label(fuel), mw, colours[fuel]) for fuel, mw in supply.items()]
    below = [
        Layer(f"{chart_label(fuel)}, charging", mw, translucent(colours[fuel], 0.5), below=True)
        for fuel, mw in charging.items()
    ]
    return above, below


def _layers(case: Case, year: HourlyYear) -> list[Layer]:
    supply, charging = fuel_layers(case, year.supply, year.charging)
    curtailed = Layer("Curtailed", year.curtailed, translucent(MUTED, 0.3))
    return [*supply, Layer("Not served", year.unserved, LIMIT), curtailed, *charging]


def _add_layers(
    figure: go.Figure, layers: Sequence[Layer], load: np.ndarray, hours: np.ndarray, x: list
) -> go.Figure:
    shared = {"x": x, "mode": "lines", "hovertemplate": "%{y:,.1f} MW"}
    for name, mw, colour, below in layers:
        if mw[hours].max() > max(1e-5 * load.max(), 1e-4):
            figure.add_scatter(
                y=-mw[hours] if below else mw[hours],
                name=name,
                stackgroup="below" if below else "above",
                fillcolor=colour,
                line={"width": 0, "color": colour},
                **shared,
            )
    figure.add_scatter(y=load[hours], name="Demand", line={"color": INK}, **shared)
    return figure.update_layout(hovermode="x unified", showlegend=True)
