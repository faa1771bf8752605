"""Charts of a case's inputs, which need no plan."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.case.fields import STEPPED_TRENDS, TABLES, Area, Fuel, Plant, trend_table
from gep.case.kinds import KINDS
from gep.case.profiles import HOURS
from gep.model.operations import stages_of
from gep.report.style import (
    INK,
    MUTED,
    SERIES,
    base_chart,
    chart_label,
    chart_text,
    fuel_colours,
    translucent,
)

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MONTH_STARTS = (1, 32, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335)
_CURVE_POINTS = 200
_MOST_BARS = 30


@dataclass(frozen=True)
class ScreeningCurve:
    """A candidate's yearly cost per kW installed, at the capacity factors that it can have."""

    plant: Plant
    factors: np.ndarray
    costs: np.ndarray


def screening_curves(case: Case, year: int) -> list[ScreeningCurve]:
    """A range for a thermal plant; one point for the others, with a store at a cycle a day."""
    stage = stages_of(case)[case.years.index(year)]
    growth = 1 + case.settings.discount_rate_pct / 100
    curves = []
    for index, plant in enumerate(case.candidates, stage.first_candidate):
        kind = KINDS[plant.kind]
        if not kind.is_capacity:
            continue  # a line or an export is no alternative to a plant
        if kind.burns_fuel:
            shares = np.linspace(0, 1, 21)
        elif kind.stores_energy:
            # Charging takes 1 ÷ efficiency as long as discharging, and both must fit in the day.
            efficiency = (plant.efficiency_pct or 0) / 100
            shares = np.array([min((plant.storage_hours or 0) / 24, efficiency / (1 + efficiency))])
        elif kind.follows_weather:
            shares = np.array([stage.mean_output(index)])
        else:
            raise NotImplementedError(f"{kind.name} plants have no screening curve")
        factors = shares * (1 - stage.outage[index])
        annuity = 1 / sum(growth**-age for age in range(1, plant.life_years + 1))
        fixed = case.value_in(year, plant, "capital_cost_per_kw") * annuity
        fixed += case.value_in(year, plant, "fixed_cost_per_kw_year")
        costs = fixed + stage.running_cost[index] * factors * HOURS / 1000
        curves.append(ScreeningCurve(plant, factors, costs))
    return curves


def screening(case: Case, year: int) -> go.Figure:
    currency = case.settings.currency
    figure = base_chart(f"Yearly cost ({currency} per kW)", "Capacity factor (%)", 400)
    curves = screening_curves(case, year)
    lines = _lines(case, [curve.plant.fuel for curve in curves])
    for curve, line in zip(curves, lines, strict=True):
        name, kind = curve.plant.name, KINDS[curve.plant.kind]
        per_mwh = [
            f"{cost / (factor * HOURS / 1000):,.0f} {chart_text(currency)} per MWh"
            if factor
            else ""
            for cost, factor in zip(curve.costs, curve.factors, strict=True)
        ]
        symbol = "diamond" if kind.stores_energy else "circle"
        figure.add_scatter(
            x=100 * curve.factors,
            y=curve.costs,
            name=chart_label(name),
            mode="lines" if kind.burns_fuel else "markers",
            line=line,
            marker={
                "size": 13,
                "symbol": symbol,
                "color": line["color"],
                "line": {"width": 1, "color": INK},
            },
            text=per_mwh,
            hovertemplate="%{y:,.0f} per kW at %{x:.0f}%<br>%{text}",
        )
    return figure.update_xaxes(range=[0, 100])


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
    return _on_calendar(figure, case.years[0], case.years[-1])


def load_duration(case: Case) -> go.Figure:
    """The first and last stages' hours, highest first."""
    figure, stages = (
        base_chart("Load (MW)", "Hours a year with at least this load", 300),
        stages_of(case),
    )
    for stage in dict.fromkeys((stages[0], stages[-1])):
        load = np.sort(stage.hourly_load())[::-1]
        hours = np.linspace(0, len(load) - 1, _CURVE_POINTS).astype(int)
        hover = "%{y:,.4~r} MW for %{x:,} h"
        figure.add_scatter(x=hours + 1, y=load[hours], name=str(stage.year), hovertemplate=hover)
    return figure.update_layout(showlegend=True, xaxis_tickformat=",")


def existing_fleet(case: Case) -> go.Figure:
    figure, stages = base_chart("Capacity (MW)"), stages_of(case)
    in_service = np.array([s.existing_units * s.unit_mw[: s.first_candidate] for s in stages])
    fuels = np.array([plant.fuel for plant in case.existing], dtype=object)
    hover = "%{y:,.5~r} MW in %{x}"
    for fuel, colour in fuel_colours(case).items():
        if (capacity := in_service[:, fuels == fuel].sum(axis=1)).any():
            name = chart_label(fuel)
            figure.add_bar(
                x=case.years, y=capacity, name=name, marker_color=colour, hovertemplate=hover
            )
    peaks = [row.peak_mw for row in case.demand]
    figure.add_scatter(
        x=case.years, y=peaks, name="Peak demand", line_color=INK, hovertemplate=hover
    )
    return figure.update_layout(showlegend=True)


def running_costs(case: Case, year: int) -> go.Figure:
    """Thermal plants in merit order. Of many plants, the largest."""
    stage, colours = stages_of(case)[case.years.index(year)], fuel_colours(case)
    figure = base_chart(f"{case.settings.currency} per MWh", "", 320)
    thermal = (index for index, plant in enumerate(stage.plants) if KINDS[plant.kind].burns_fuel)
    by_cost = sorted(thermal, key=lambda index: round(float(stage.running_cost[index]), 9))
    largest = sorted(by_cost, key=lambda index: -stage.unit_mw[index])[:_MOST_BARS]
    order = [index for index in by_cost if index in largest]
    plants = [stage.plants[index] for index in order]
    for fuel, colour in colours.items():
        if places := [place for place, plant in enumerate(plants) if plant.fuel == fuel]:
            figure.add_bar(
                x=places,
                y=[stage.running_cost[order[place]] for place in places],
                name=chart_label(fuel),
                marker_color=colour,
                hovertext=[chart_text(plants[place].name) for place in places],
                hovertemplate="%{hovertext}: %{y:,.2f} per MWh, with fuel and CO₂",
            )
    names = [chart_label(plant.name) for plant in plants]
    if len(order) < len(by_cost):
        figure.update_xaxes(title=f"The {_MOST_BARS} plants with the largest units")
    return figure.update_xaxes(tickvals=list(range(len(plants))), ticktext=names)


def trends(case: Case, column: str) -> go.Figure:
    """Every plant, fuel or area that has a trend in this column, with dots on the points given."""
    table = trend_table(column)
    label = TABLES[table].columns[column].label
    figure = base_chart(label(case.settings.currency), height=320)
    points = [trend for trend in case.trends if trend.column == column]
    names = list(dict.fromkeys(trend.name for trend in points))
    rows: dict[str, Plant | Fuel | Area] = {
        row.name: row for row in (case.plants if table == "candidates" else getattr(case, table))
    }
    owners = [rows.get(name, Fuel(name=name)) for name in names]
    lines = _lines(case, [getattr(owner, "fuel", owner.name) for owner in owners])
    first = min(case.settings.base_year, case.years[0])
    last = max(case.end_year - 1, *(trend.year for trend in points))
    for owner, line in zip(owners, lines, strict=True):
        given = {case.settings.base_year} | {t.year for t in points if t.name == owner.name}
        years = sorted({first, last, *given, *case.years})
        figure.add_scatter(
            x=years,
            y=[case.value_in(year, owner, column) for year in years],
            name=chart_label(owner.name),
            mode="lines+markers",
            marker_size=[8 * (year in given) for year in years],
            line=line | {"shape": "hv" if column in STEPPED_TRENDS else "linear"},
            hovertemplate="%{y:,.5~r} in %{x}",
        )
    return _on_calendar(figure.update_layout(showlegend=True), first, last)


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


def _lines(case: Case, fuels: list[str]) -> list[dict[str, object]]:
    """A line for each entry, in its fuel's colour. Those of one fuel differ by their dashes."""
    colours, seen = fuel_colours(case), Counter[str]()
    lines = []
    for fuel in fuels:
        dash = _DASHES[seen[fuel] % len(_DASHES)]
        lines.append({"color": colours.get(fuel, MUTED), "dash": dash, "width": 2.5})
        seen[fuel] += 1
    return lines


def _on_calendar(figure: go.Figure, first: int, last: int) -> go.Figure:
    """Space the years by time, so that uneven stages don't bend a steady rise."""
    step = next((n for n in (1, 2, 5, 10, 20, 50) if last - first <= 12 * n), None)
    return figure.update_xaxes(type="linear", dtick=step, tickformat="d")
