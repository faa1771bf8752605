"""The live curves of a race, as Vega-Lite charts.

The dashboard rebuilds a Plotly chart whenever it changes, which flickers. These take new rows in
place for as long as their specification stays the same, so nothing that moves is part of it.
"""

from typing import Any

import numpy as np
import pandas as pd

from gep.report.style import MUTED, SERIES
from gep.solvers.evolution import METHODS, Step
from gep.studies.race import Race

COLOURS = dict(zip(METHODS, SERIES, strict=False))
_MOST_POINTS = 400  # of one curve
_CLOSE_UP = 0.03  # the share above the lowest cost that a close-up shows
# In pixels, and fixed so that both charts line up.
_AXIS_WIDTH = {"minExtent": 62, "maxExtent": 62}
_PADDING = {"left": 2, "right": 8, "top": 2, "bottom": 4}
# Labels carry their own unit, as the size of the costs is not known at the start.
_SHORT_MONEY = (
    "replace(replace(replace(format(datum.value, '.5~s'), 'M', ' m'), 'G', ' bn'), 'T', ' tn')"
)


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
        if run.best_cost is not None:  # on a large case a generation takes seconds
            shown.append(Step(max(len(steps) - 1, 0), run.work, run.best_cost, np.nan, np.nan))
        frame = pd.DataFrame(np.reshape(shown, (-1, len(Step._fields))), columns=Step._fields)
        frames.append(frame.assign(method=METHODS[method]))
    rows = pd.concat(frames, ignore_index=True)
    rows["x"] = rows["work" if axis == "evaluations" else "generation"]
    rows["optimum"] = np.nan if optimum is None else optimum
    costs = ["best_cost", "mean_cost", "optimum"]
    if close_up:
        lowest = float(rows[costs].min().min())
        rows[costs] = rows[costs].where(rows[costs] <= lowest + _CLOSE_UP * abs(lowest))
    return rows[["method", "x", *costs, "feasible_share"]]


def cost_curves(race: Race, axis: str) -> dict[str, Any]:
    scale = {"zero": False, "padding": 14, "nice": False}
    y = {
        "type": "quantitative",
        "title": f"Total cost ({race.case.settings.currency})",
        "scale": scale,
    }
    y["axis"] = _AXIS_WIDTH | {"labelExpr": _SHORT_MONEY}
    tooltip = [
        {"field": "method", "title": "Method"},
        {"field": "x", "title": axis.capitalize(), "format": ",.0f"},
        {"field": "best_cost", "title": "Best so far", "format": ",.0f"},
        {"field": "mean_cost", "title": "Mean", "format": ",.0f"},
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

    tips = line("best_cost") | {
        "transform": [
            {"joinaggregate": [{"op": "max", "field": "x", "as": "last"}], "groupby": ["method"]},
            {"filter": "datum.x == datum.last"},
        ],
        "mark": {"type": "circle", "size": 50, "opacity": 1},
    }
    return {
        "height": 290,
        "padding": _PADDING,
        "layer": [
            at_optimum(type="rule", strokeDash=[6, 4], strokeWidth=1.5),
            at_optimum(type="text", text="Proven optimum", x=6, dy=8, align="left", fontSize=12),
            line("mean_cost", strokeWidth=1, opacity=0.8),
            line("best_cost", strokeWidth=2.5, interpolate="step-after"),
            tips,
        ],
    }


def feasible_curves(race: Race, axis: str) -> dict[str, Any]:
    y = {
        "field": "feasible_share",
        "type": "quantitative",
        "title": "Feasible",
        "scale": {"domain": [0, 1]},
        "axis": {"format": "%", "values": [0, 0.5, 1]} | _AXIS_WIDTH,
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
