"""Charts of a stage's hours: dispatch, levels of stores and reservoirs, and prices."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.report.chronological.hours import StageHours
from gep.report.plan.calendar_hours import dates_of, hours_in
from gep.report.plan.operation_charts import (
    Layer,
    duration_curves,
    fuel_layers,
    sampled_hours,
    week_chart,
)
from gep.report.style import (
    EXPORTS,
    INK,
    LIMIT,
    LINES,
    MUTED,
    SERIES,
    base_chart,
    chart_label,
    translucent,
)

_DAY_MS = 86_400_000
_DAYS = {"x0": "2023-01-01", "dx": _DAY_MS}  # all weather years share one calendar
_SPIKE = 3  # times the price that 98% of the hours stay under: a higher one is off the chart


def week_dispatch(
    case: Case, hours: StageHours, weather: int, week: int, area: int | None = None
) -> go.Figure:
    flows = hours.balance(weather, area)
    supply, charging = fuel_layers(case, flows.supply, flows.charging)
    layers = [
        *supply,
        Layer("From other areas", flows.received, LINES),
        Layer("Not served", flows.shed, LIMIT),
        Layer("Curtailed", flows.curtailed, translucent(MUTED, 0.3)),
        *charging,
        Layer("Line losses" if area is None else "To other areas", flows.sent, LINES, below=True),
        Layer("Exports", flows.exported, EXPORTS, below=True),
        Layer("Surplus dumped", flows.dumped, translucent(MUTED, 0.6), below=True),
    ]
    return week_chart(layers, flows.load, week, "Output (MW)")


def load_duration(hours: StageHours, weather: int, area: int | None = None) -> go.Figure:
    flows = hours.balance(weather, area)
    curves = [("Demand", flows.load, INK, "solid")]
    if flows.offered.any():
        curves.append(("After wind and solar", flows.load - flows.offered, SERIES[2], "solid"))
    return duration_curves(curves)


def levels(hours: StageHours, plants: list[int]) -> go.Figure:
    """What those stores hold together at the end of each day, in each weather year."""
    full = sum(map(hours.stores().__getitem__, plants))
    scale, unit = (1e3, "GWh") if full >= 1e4 else (1, "MWh")
    figure = base_chart(f"Energy held ({unit})", "", 300)
    for weather, (label, colour) in enumerate(zip(hours.labels, cycle(SERIES))):
        figure.add_scatter(
            y=hours.held_mwh(weather, plants)[23::24] / scale,
            name=chart_label(label or "Level"),
            mode="lines",
            line={"color": colour, "width": 2},
            hovertemplate=f"%{{y:,.1f}} {unit}",
            **_DAYS,
        )
    figure.add_hline(full / scale, line={"color": MUTED, "dash": "dot", "width": 1.5})
    figure.update_yaxes(range=(0, 1.05 * full / scale))
    return _over_the_year(figure).update_layout(
        hovermode="x unified", showlegend=len(hours.years) > 1
    )


def daily_cycles(hours: StageHours, plants: list[int], weather: int) -> go.Figure:
    """How full they are, by day and hour. As a line, a store that empties daily is a blur."""
    full = sum(map(hours.stores().__getitem__, plants))
    figure = base_chart("Hour of the day", "", 300)
    figure.add_heatmap(
        z=np.rint(100 * hours.held_mwh(weather, plants) / full).astype(np.int8).reshape(-1, 24).T,
        y0=1,  # a level is that at the hour's end
        zmin=0,
        zmax=100,
        colorscale=["#EAF2F8", SERIES[0]],
        colorbar={"title": "Full", "ticksuffix": "%", "thickness": 10, "outlinewidth": 0},
        hovertemplate="%{x}, %{y}:00: %{z}% full<extra></extra>",
        **_DAYS,
    )
    figure.update_yaxes(dtick=6, ticksuffix=":00", range=(0.5, 24.5), showgrid=False)
    return _over_the_year(figure)


def week_prices(case: Case, hours: StageHours, weather: int, week: int) -> go.Figure:
    prices = hours.years[weather].prices
    span = hours_in(week, prices.shape[1])
    dates = dates_of(prices.shape[1])[span].strftime("%Y-%m-%d %H:%M").tolist()
    figure = _price_chart(case, hours, prices[:, span], dates, "Day")
    return figure.update_xaxes(tickformat="%-d %b", hoverformat="%-d %b, %H:%M", dtick=_DAY_MS)


def price_duration(case: Case, hours: StageHours, weather: int) -> go.Figure:
    prices = np.sort(hours.years[weather].prices)[:, ::-1]
    points, title = sampled_hours(prices.shape[1]), "Hours a year with at least this price"
    figure = _price_chart(case, hours, prices[:, points], (points + 1).tolist(), title)
    if ceiling := price_ceiling(hours, weather):
        figure.update_yaxes(range=(min(prices.min(), 0), ceiling))
    return figure.update_xaxes(tickformat=",")


def price_ceiling(hours: StageHours, weather: int) -> float | None:
    """Where to end the axis, if a few hours of scarcity would flatten all the others."""
    prices = hours.years[weather].prices
    usual = float(np.quantile(prices, 0.98, axis=1).max())
    return 1.5 * usual if prices.max() > _SPIKE * usual > 0.01 else None


def _price_chart(
    case: Case, hours: StageHours, prices: np.ndarray, x: list, x_title: str
) -> go.Figure:
    figure = base_chart(f"Price ({case.settings.currency}/MWh)", x_title, 340)
    # Joined areas often have one price, so each line is narrower than the one that it may cover.
    widths = np.linspace(1.5, min(1 + 1.5 * len(prices), 6), len(prices))[::-1].tolist()
    for area, row, width, colour in zip(hours.areas, prices, widths, cycle(SERIES)):
        figure.add_scatter(
            x=x,
            y=row.round(2),
            name=chart_label(area or "Price"),
            mode="lines",
            line={"color": colour, "width": width},
            hovertemplate="%{y:,.2f}",
        )
    return figure.update_layout(hovermode="x unified", showlegend=len(hours.areas) > 1)


def _over_the_year(figure: go.Figure) -> go.Figure:
    days = {"dtickrange": [None, 20 * _DAY_MS], "value": "%-d %b"}  # after zooming in
    return figure.update_xaxes(
        type="date", tickformat="%b", tickformatstops=[days], hoverformat="%-d %b"
    )
