"""How a fleet runs through one year."""

import calendar

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gep.case import Case
from gep.model.probabilistic.elcc import Credit
from gep.model.probabilistic.hourly import HourlyYear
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

WEEK = 168
_CURVE_POINTS = 400


def hours_of(year: HourlyYear) -> pd.DatetimeIndex:
    """A date for each hour. Profiles start on 1 January; the year itself is never shown."""
    hours = len(year.load)
    return pd.date_range("2024" if hours == 8784 else "2023", periods=hours, freq="h")


def weeks_of(year: HourlyYear) -> list[str]:
    """Such as "8 Jan to 14 Jan". The last week takes the odd days."""
    dates = hours_of(year)
    spans = (dates[_hours_in(year, week)] for week in range(52))
    return [f"{span[0].day} {span[0]:%b} to {span[-1].day} {span[-1]:%b}" for span in spans]


def hardest_week(year: HourlyYear) -> int:
    """The one with the most expected hours short or, if there are none, the highest load."""
    risk = [year.shortage_chance[_hours_in(year, week)].sum() for week in range(52)]
    return int(np.argmax(risk)) if max(risk) > 0 else min(int(year.load.argmax()) // WEEK, 51)


def load_duration(year: HourlyYear) -> go.Figure:
    figure = base_chart("Load (MW)", "Hours a year with at least this load")
    curves = [("Demand", year.load, INK, "solid")]
    if not np.allclose(year.after_variable, year.load):
        curves.append(("After wind and solar", year.after_variable, SERIES[2], "solid"))
    if not np.allclose(year.thermal_load, np.maximum(year.after_variable, 0)):
        curves.append(("After hydro and storage too", year.thermal_load, SERIES[5], "dash"))
    hours = _sampled(len(year.load))
    for name, load, colour, dash in curves:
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
    hours = _hours_in(year, week)
    dates = hours_of(year)[hours].strftime("%Y-%m-%d %H:%M").tolist()
    figure = _dispatch(case, year, hours, dates, "Day")
    return figure.update_xaxes(tickformat="%-d %b", hoverformat="%-d %b, %H:%M", dtick=86_400_000)


def duration_dispatch(case: Case, year: HourlyYear) -> go.Figure:
    """For a load that has no calendar: its hours already run from the highest to the lowest."""
    hours = _sampled(len(year.load))
    title = "Hours a year with at least this load"
    return _dispatch(case, year, hours, (hours + 1).tolist(), title).update_xaxes(tickformat=",")


def risk_by_month_and_hour(year: HourlyYear) -> np.ndarray:
    """Expected hours short; the cells add up to LOLE."""
    dates, risk = hours_of(year), np.zeros((12, 24))
    np.add.at(risk, (dates.month - 1, dates.hour), year.shortage_chance)
    return risk


def risk_map(year: HourlyYear) -> go.Figure:
    risk = risk_by_month_and_hour(year)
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


def _hours_in(year: HourlyYear, week: int) -> np.ndarray:
    return np.arange(week * WEEK, len(year.load) if week == 51 else (week + 1) * WEEK)


def _sampled(hours: int) -> np.ndarray:
    """Enough points for a smooth curve, closer together at its steep ends."""
    angles = np.linspace(0, np.pi, _CURVE_POINTS)
    return np.unique(np.rint((1 - np.cos(angles)) / 2 * (hours - 1)).astype(int))


def _dispatch(case: Case, year: HourlyYear, hours: np.ndarray, x: list, title: str) -> go.Figure:
    figure, colours = base_chart("Expected output (MW)", title, 400), fuel_colours(case)
    layers = [(chart_label(f), mw, colours[f], "above") for f, mw in year.supply.items()]
    layers.append(("Not served", year.unserved, LIMIT, "above"))
    layers.append(("Curtailed", year.curtailed, translucent(MUTED, 0.3), "above"))
    for fuel, mw in year.charging.items():
        name = f"{chart_label(fuel)}, charging"
        layers.append((name, -mw, translucent(colours[fuel], 0.5), "below"))
    shared = {"x": x, "mode": "lines", "hovertemplate": "%{y:,.1f} MW"}
    for name, mw, colour, side in layers:
        if np.abs(mw[hours]).max() > 1e-5 * year.load.max():
            line = {"width": 0, "color": colour}
            figure.add_scatter(
                y=mw[hours], name=name, stackgroup=side, fillcolor=colour, line=line, **shared
            )
    figure.add_scatter(y=year.load[hours], name="Demand", line={"color": INK}, **shared)
    return figure.update_layout(hovermode="x unified", showlegend=True)
