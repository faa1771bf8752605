"""The gap to fill: the existing plants' firm capacity against peak demand and the reserve."""

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.case.wording import number
from gep.model.operations import stages_of
from gep.report.inputs.load_figures import peaks_by_area
from gep.report.style import INK, LIMIT, MUTED, bar_gap, base_chart, chart_label, fuel_colours

_HOVER = "%{y:,.5~r} MW in %{x}"


def chart(case: Case, area: str | None = None) -> go.Figure:
    figure, firm = base_chart("Firm capacity (MW)"), _firm_mw(case, area)
    fuels = np.array([plant.fuel for plant in case.existing], dtype=object)
    shared = {"x": case.years, "hovertemplate": _HOVER}
    for fuel, colour in fuel_colours(case).items():
        if (capacity := firm[:, fuels == fuel].sum(axis=1)).any():
            figure.add_bar(y=capacity, name=chart_label(fuel), marker_color=colour, **shared)
    if (gap := gap_mw(case, area)).any():
        hatch = {"shape": "/", "fgcolor": LIMIT, "bgcolor": "rgba(0,0,0,0)", "solidity": 0.15}
        marker = {"color": LIMIT, "pattern": hatch, "line": {"color": LIMIT, "width": 1}}
        figure.add_bar(y=gap, name="Gap", marker=marker, **shared)
    peaks, reserve = _peaks(case, area), _reserve_pct(case, area)
    line = {"color": MUTED, "dash": "dot"} if reserve else {"color": INK}
    figure.add_scatter(y=peaks, name="Peak demand", line=line, **shared)
    if reserve:
        name = f"Peak plus {reserve:g}% reserve"
        figure.add_scatter(y=peaks * (1 + reserve / 100), name=name, line_color=INK, **shared)
    return figure.update_layout(showlegend=True, bargap=bar_gap(case))


def gap_mw(case: Case, area: str | None = None) -> np.ndarray:
    """By stage."""
    needed = _peaks(case, area) * (1 + _reserve_pct(case, area) / 100)
    return (needed - _firm_mw(case, area).sum(axis=1)).round(6).clip(0)


def in_words(case: Case, area: str | None = None) -> str:
    gap = gap_mw(case, area)
    need = "peak demand plus the reserve" if _reserve_pct(case, area) else "peak demand"
    need = "this area's own peak, before any help from lines" if area else need
    if gap.any():
        ends = dict.fromkeys((int(np.flatnonzero(gap)[0]), int(gap.argmax())))
        sizes = " and ".join(f"{number(gap[n])} MW in {case.years[n]}" for n in ends)
        verdict = f"Existing plants fall short of {need}{',' * bool(area)} by {sizes}."
    else:
        verdict = f"In every stage existing plants cover {need}."
    return f"{verdict} Firm capacity counts each plant at its capacity credit, after retirements."


def _firm_mw(case: Case, area: str | None) -> np.ndarray:
    """By stage and existing plant."""
    is_there = [area in (None, plant.area) for plant in case.existing]
    stages = stages_of(case)
    return np.array([s.existing_units * s.firm_mw[: len(is_there)] * is_there for s in stages])


def _peaks(case: Case, area: str | None) -> np.ndarray:
    return peaks_by_area(case)[area] if area else np.array([row.peak_mw for row in case.demand])


def _reserve_pct(case: Case, area: str | None) -> float:
    """It holds for the whole system only."""
    return 0 if area else case.settings.reserve_min_pct or 0
