"""When units enter and leave service, on a calendar."""

from collections import defaultdict

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.case.wording import counted, number
from gep.model import Evaluation
from gep.report.plan.measures import FleetChange, changes
from gep.report.style import (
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
_VERBS = {"build": "built", "committed": "already committed", "retirement": "retired"}


def timeline(case: Case, plan: Evaluation, on_slide: bool = False) -> go.Figure:
    """A row per plant. Marks grow with the megawatts; a build's mark holds its number of units."""
    rows, colours = _rows(case, plan), fuel_colours(case)
    if on_slide and len(rows) > _MOST_SLIDE_ROWS:  # keep to what is to be decided
        rows = {key: marks for key, marks in rows.items() if key[0] == "build"} or rows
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
        sizes = 16 + (widest - 16) * np.sqrt(shares) + 8 * on_slide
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
            "range": (max(len(rows), 1) - 0.4, -0.6),
            "tickvals": list(range(len(rows))),
            "ticktext": [label for _, label, _ in rows],
            "showgrid": False,
            "zeroline": False,
        },
    )


def _rows(case: Case, plan: Evaluation) -> dict[tuple[str, str, str], dict[int, list[FleetChange]]]:
    """By event, label and fuel, then by year: builds first, retirements last."""
    found = changes(case, plan)
    crowded = sum(change.event != "build" for change in found) > _MOST_EXISTING_ROWS
    rows: dict[tuple[str, str, str], dict[int, list[FleetChange]]] = {}
    for change in sorted(found, key=lambda change: list(_SHAPES).index(change.event)):
        plant = change.plant
        if change.event == "build":
            label = f"{chart_label(plant.name)}, {number(plant.unit_mw)} MW each"
        else:
            subject = f"{chart_label(plant.fuel)} plants" if crowded else chart_label(plant.name)
            label = f"{'Retiring' if change.event == 'retirement' else 'Committed'}: {subject}"
        row = rows.setdefault((change.event, label, plant.fuel), defaultdict(list))
        row[change.year].append(change)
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
