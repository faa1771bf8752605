"""The live curves of a race, as Vega-Lite charts.

The dashboard rebuilds a Plotly chart whenever it changes, which flickers. These take new rows in
place for as long as their specification stays the same, so nothing that moves is part of it.
"""

from typing import Any

import numpy as np
import pandas as pd

from gep.report.style import MUTED, SERIES
from gep.report.words import money_scale
from gep.solvers.evolution import METHODS, Step
from gep.studies.race import Race

COLOURS = dict(zip(METHODS, SERIES, strict=False))
_MOST_POINTS = 400  # of one curve
_CLOSE_UP = 0.03  # the share above the lowest cost that a close-up shows
# In pixels, and fixed so that both charts line up.
_AXIS_WIDTH, _PADDING = 50, {"left": 2, "right": 8, "top": 2, "bottom": 4}


def curve_rows(race: Race, axis: str, optimum: float | None, close_up: bool) -> pd.DataFrame:
    """A row per method and step. `axis` is "evaluations" or "generations".

    Costs are those of feasible plans only, so no penalty can stretch the scale.
    """
    frames = []
    for method, run in race.runs.items():
        steps = run.history[:]
        stride = 1 << (len(steps) // _MOST_POINTS).bit_length()  # points stay where they were
        evolved = len(steps) - run.corridor_passes
        shown = steps[: max(evolved - 1, 0) : stride] + steps[max(evolved - 1, 0) :]
        frame = pd.DataFrame(np.reshape(shown, (-1, len(Step._fields))), columns=Step._fields)
        frames.append(frame.assign(method=METHODS[method]))
    rows = pd.concat(frames, ignore_index=True)
    rows["x"] = rows["work" if axis == "evaluations" else "generation"]
    rows["optimum"] = np.nan if optimum is None else optimum
    costs = ["best_cost", "mean_cost", "optimum"]
    if close_up:
        lowest = float(rows[costs].min().min())
        rows[costs] = rows[costs].where(rows[costs] <= lowest + _CLOSE_UP * abs(lowest))
    rows[costs] /= cost_scale(race)[0]
    return rows[["method", "x", *costs, "feasible_share"]]


def cost_scale(race: Race) -> tuple[float, str]:
    """Set by the first feasible plan, so that the unit doesn't change on the way."""
    firsts = (step.best_cost for run in race.runs.values() for step in run.history[:])
    first = next((cost for cost in firsts if not np.isnan(cost)), 0.0)
    return money_scale(abs(first), race.case.settings.currency)


def cost_curves(race: Race, axis: str) -> dict[str, Any]:
    scale = {"zero": False, "padding": 14, "nice": False}
    y = {"type": "quantitative", "title": f"Total cost ({cost_scale(race)[1]})", "scale": scale}
    y["axis"] = {"minExtent": _AXIS_WIDTH, "maxExtent": _AXIS_WIDTH}
    tooltip = [
        {"field": "method", "title": "Method"},
        {"field": "x", "title": axis.capitalize(), "format": ",.0f"},
        {"field": "best_cost", "title": "Best so far", "format": ",.4f"},
        {"field": "mean_cost", "title": "Mean", "format": ",.4f"},
    ]

    def line(field: str, **look: Any) -> dict[str, Any]:
        encoding = _shared(race, axis) | {"y": y | {"field": field}, "tooltip": tooltip}
        return {"mark": {"type": "line", **look}, "encoding": encoding}

    def at_optimum(**mark: Any) -> dict[str, Any]:
        return {
            "transform": [{"aggregate": [{"op": "min", "field": "optimum", "as": "optimum"}]}],
            "mark": {"color": MUTED, **mark},
            "encoding": {"y": y | {"field": "optimum"}},
        }

    return {
        "height": 290,
        "padding": _PADDING,
        "layer": [
            at_optimum(type="rule", strokeDash=[6, 4], strokeWidth=1.5),
            at_optimum(type="text", text="Proven optimum", x=6, dy=8, align="left", fontSize=12),
            line("mean_cost", strokeWidth=1, opacity=0.8),
            line("best_cost", strokeWidth=2.5, interpolate="step-after"),
        ],
    }


def feasible_curves(race: Race, axis: str) -> dict[str, Any]:
    y = {
        "field": "feasible_share",
        "type": "quantitative",
        "title": "Feasible",
        "scale": {"domain": [0, 1]},
        "axis": {"format": "%", "values": [0, 0.5, 1]}
        | {"minExtent": _AXIS_WIDTH, "maxExtent": _AXIS_WIDTH},
    }
    encoding = _shared(race, axis) | {"y": y}
    encoding["x"]["title"] = axis.capitalize()
    encoding["color"]["legend"] = None
    return {
        "height": 130,
        "padding": _PADDING,
        "mark": {"type": "line", "strokeWidth": 1.5},
        "encoding": encoding,
    }


def _shared(race: Race, axis: str) -> dict[str, Any]:
    colours = {
        "domain": [METHODS[method] for method in race.runs],
        "range": [COLOURS[method] for method in race.runs],
    }
    return {
        "x": {
            "field": "x",
            "type": "quantitative",
            "title": None,
            "scale": {"nice": False, "zero": True},
            "axis": {"format": ",d", "tickCount": 6, "labelFlush": True},
        },
        "color": {
            "field": "method",
            "type": "nominal",
            "scale": colours,
            "legend": {"title": None, "orient": "top", "symbolOpacity": 1, "offset": 4},
        },
    }
