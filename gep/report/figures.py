"""Charts of a case and its plan."""

from dataclasses import asdict
from html import escape
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.model import Evaluation

# The Okabe-Ito palette, which colour-blind readers can tell apart, with grey for black.
_PALETTE = ("#D55E00", "#56B4E9", "#999999", "#CC79A7", "#009E73", "#E69F00", "#0072B2", "#F0E442")
_LINE = "#7B68C8"


def _colours(case: Case) -> dict[str, str]:
    return dict(zip(dict.fromkeys(p.fuel for p in case.plants), cycle(_PALETTE), strict=False))


def _chart(y_title: str, x_title: str = "Year") -> go.Figure:
    figure = go.Figure(layout={"barmode": "relative", "height": 380, "margin": {"t": 20}})
    figure.update_xaxes(title=x_title, type="category" if x_title == "Year" else "linear")
    return figure.update_yaxes(title=y_title, rangemode="tozero", tickformat=",")


def _by_fuel(case: Case, values: list[dict[str, float]], title: str, per: float = 1) -> go.Figure:
    figure = _chart(title)
    for fuel, colour in _colours(case).items():
        sums = [sum(row[p.name] for p in case.plants if p.fuel == fuel) / per for row in values]
        figure.add_bar(x=case.years, y=sums, name=escape(fuel), marker_color=colour)
    return figure


def demand(case: Case) -> go.Figure:
    peaks = [row.peak_mw for row in case.demand]
    return _chart("Peak demand (MW)").add_scatter(x=case.years, y=peaks, line_color=_LINE)


def screening(case: Case) -> go.Figure:
    figure, colours = _chart("Yearly cost per kW", "Capacity factor (%)"), _colours(case)
    year, factors = case.years[0], np.array([0, 100])
    growth = 1 + case.settings.discount_rate_pct / 100
    for plant, dash in zip(case.candidates, cycle(("solid", "dash", "dot")), strict=False):
        annuity = 1 / sum(growth**-age for age in range(1, plant.life_years + 1))
        fixed = case.value_in(year, plant, "capital_cost_per_kw") * annuity
        fixed += case.value_in(year, plant, "fixed_cost_per_kw_year")
        carbon = plant.co2_t_per_mwh * case.demand[0].co2_price_per_t
        cost = fixed + (case.running_cost(plant, year) + carbon) * 8.76 * factors / 100
        line = {"color": colours[plant.fuel], "dash": dash}
        figure.add_scatter(x=factors, y=cost, name=escape(plant.name), line=line, mode="lines")
    return figure


def capacity(case: Case, plan: Evaluation) -> go.Figure:
    figure = _by_fuel(case, [stage.installed_mw for stage in plan.stages], "Capacity (MW)")
    peaks = np.array([stage.peak_mw for stage in plan.stages])
    for name, margin, dash in (
        ("Peak demand", 0, "solid"),
        ("Minimum reserve", case.settings.reserve_min_pct, "dash"),
        ("Maximum reserve", case.settings.reserve_max_pct, "dot"),
    ):
        if margin is not None:
            line = {"color": _LINE, "dash": dash, "width": 3}
            figure.add_scatter(x=case.years, y=peaks * (1 + margin / 100), name=name, line=line)
    return figure


def timeline(case: Case, plan: Evaluation) -> go.Figure:
    figure, colours = _chart("New capacity (MW)"), _colours(case)
    for plant in case.candidates:
        units = [stage.builds[plant.name] for stage in plan.stages]
        labels = [f"{count} × {escape(plant.name)}" if count else "" for count in units]
        added, colour = np.multiply(units, plant.unit_mw), colours[plant.fuel]
        figure.add_bar(
            x=case.years, y=added, name=escape(plant.name), text=labels, marker_color=colour
        )
    return figure


def energy(case: Case, plan: Evaluation) -> go.Figure:
    return _by_fuel(case, [stage.energy_mwh for stage in plan.stages], "Energy (GWh a year)", 1e3)


def cost_rows(plan: Evaluation) -> dict[str, list[float]]:
    """Millions by component and stage, with salvage as a credit."""
    return {
        part.capitalize(): [
            getattr(stage.costs, part) / (-1e6 if part == "salvage" else 1e6)
            for stage in plan.stages
        ]
        for part in asdict(plan.costs)
    }


def costs(case: Case, plan: Evaluation) -> go.Figure:
    figure = _chart(f"Present value (million {escape(case.settings.currency)})")
    for part, values in cost_rows(plan).items():
        figure.add_bar(x=case.years, y=values, name=part)
    return figure


def reliability(case: Case, plan: Evaluation) -> go.Figure:
    figure = _chart("Loss-of-load probability (%)")
    figure.add_bar(x=case.years, y=[100 * stage.lolp for stage in plan.stages], marker_color=_LINE)
    if (limit := case.settings.lolp_max_pct) is not None:
        figure.add_hline(y=limit, line_dash="dash", line_color=_PALETTE[0], annotation_text="Limit")
    return figure
