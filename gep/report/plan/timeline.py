"""When units enter and leave service, on a calendar."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.case.wording import counted, number
from gep.model import Evaluation
from gep.report.plan.measures import FleetChange, changes
from gep.report.style import (
    INK,
    base_chart,
    chart_label,
    chart_text,
    fuel_colours,
    text_on,
    translucent,
)

_MOST_EXISTING_ROWS = 8  # with more, existing plants share a row by fuel
_MOST_SLIDE_ROWS = 8
_MOST_IN_TOOLTIP = 8
_SHAPES = {"build": "circle", "committed": "square", "retirement": "x"}
_PREFIXES = {"build": "", "committed": "Committed: ", "retirement": "Retiring: "}
_VERBS = {"build": "built", "committed": "already committed", "retirement": "retired"}

# By event, label and fuel, then by year: builds first, retirements last.
Rows = dict[tuple[str, str, str], dict[int, list[FleetChange]]]


def timeline(case: Case, plan: Evaluation, on_slide: bool = False) -> go.Figure:
    """A row per plant. Marks grow with the megawatts; a build's mark holds its number of units.

    On a slide each mark has its megawatts above it.
    """
    rows, colours = (_slide_rows if on_slide else _rows)(case, plan), fuel_colours(case)
    years = sorted({*case.years, *(year for marks in rows.values() for year in marks)})
    span = case.end_year - years[0]
    widest = float(np.clip(620 * np.diff([*years, case.end_year]).min() / span, 20, 34))
    most_mw = max((sum(c.mw for c in m) for row in rows.values() for m in row.values()), default=1)
    figure = base_chart("", height=80 + max(len(rows), 2) * int(widest + 8))
    for level, ((event, _, fuel), marks) in enumerate(rows.items()):
        colour, dates = colours[fuel], list(marks)
        in_service = (years[0], dates[-1]) if event == "retirement" else (dates[0], case.end_year)
        bar = {"color": translucent(colour, 0.35), "width": 6}
        figure.add_scatter(x=in_service, y=[level] * 2, mode="lines", line=bar, hoverinfo="skip")
        shares = np.array([sum(change.mw for change in mark) for mark in marks.values()]) / most_mw
        sizes = 16 + (widest - 16) * np.sqrt(shares)
        figure.add_scatter(
            x=dates,
            y=[level] * len(dates),
            mode="markers" if event == "retirement" else "markers+text",
            marker={
                "symbol": _SHAPES[event],
                "size": (sizes if event == "build" else 0.8 * sizes).tolist(),
                "color": colour,
                "opacity": 1,
                "line_width": 0,
            },
            text=[str(sum(change.units for change in mark)) for mark in marks.values()],
            textfont={"color": text_on(colour)},
            hovertext=[_tooltip(mark) for mark in marks.values()],
            hoverinfo="text",
            cliponaxis=False,
        )
        if on_slide:
            sizes_mw = [number(sum(change.mw for change in mark)) for mark in marks.values()]
            labels = {"text": sizes_mw, "textposition": "top center", "textfont_color": INK}
            figure.data[-1].update(mode="markers+text", marker_size=13, **labels)
    if on_slide:
        figure.update_xaxes(
            title_text="Megawatts, by the year in which they enter or leave service"
        )
    return figure.update_layout(
        showlegend=False,
        margin_t=10,
        xaxis={
            "type": "linear",
            "range": (years[0] - 0.04 * span, case.end_year),
            "tickvals": case.years[:: -(-len(case.years) // 14)],
            "tickformat": "d",
            "showgrid": True,
        },
        yaxis={
            "range": (max(len(rows), 1) - 0.4, -0.6 - 0.3 * on_slide),
            "tickvals": list(range(len(rows))),
            "ticktext": [label for _, label, _ in rows],
            "showgrid": False,
            "zeroline": False,
        },
    )


def _rows(case: Case, plan: Evaluation) -> Rows:
    found = changes(case, plan)
    crowded = sum(change.event != "build" for change in found) > _MOST_EXISTING_ROWS

    def label(change: FleetChange) -> str:
        plant = change.plant
        if change.event == "build":
            return f"{chart_label(plant.name)}, {number(plant.unit_mw)} MW each"
        return f"{chart_label(plant.fuel)} plants" if crowded else chart_label(plant.name)

    return _grouped(found, label)


def _slide_rows(case: Case, plan: Evaluation) -> Rows:
    """Where there are too many, only what is to be decided, and then only by fuel."""
    found = changes(case, plan)
    builds = [change for change in found if change.event == "build"]
    for shown in (found, builds):
        if len(rows := _grouped(shown, lambda c: chart_label(c.plant.name))) <= _MOST_SLIDE_ROWS:
            return rows
    return _grouped(builds, lambda change: chart_label(change.plant.fuel))


def _grouped(found: list[FleetChange], label: Callable[[FleetChange], str]) -> Rows:
    rows: Rows = {}
    for change in sorted(found, key=lambda change: list(_SHAPES).index(change.event)):
        key = change.event, _PREFIXES[change.event] + label(change), change.plant.fuel
        rows.setdefault(key, defaultdict(list))[change.year].append(change)
    return rows


def _tooltip(mark: list[FleetChange]) -> str:
    lines = [
        f"{chart_text(c.plant.name)}: {counted(c.units, 'unit')} {_VERBS[c.event]}, "
        f"{number(c.mw)} MW"
        for c in mark[:_MOST_IN_TOOLTIP]
    ]
    if len(mark) > _MOST_IN_TOOLTIP:
        lines.append(f"and {len(mark) - _MOST_IN_TOOLTIP} more")
    return "<br>".join([str(mark[0].year), *lines])
