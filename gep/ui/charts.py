"""How every page draws a chart."""

from html import unescape

import plotly.graph_objects as go
import streamlit as st

_MOST_NAMED = 12
_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "resetScale2d"]],
    "toImageButtonOptions": {"filename": "chart", "scale": 2},
}


def show(figure: go.Figure, key: str | None = None, stretch: bool = False) -> None:
    """A `key` tells equal charts on one page apart. `stretch` fills the container's height."""
    st.plotly_chart(
        figure,
        config=_CONFIG,
        key=key,
        height="stretch" if stretch else "content",
        alt=described(figure),
    )


def described(figure: go.Figure) -> str:
    """For screen readers: its axes and series."""
    axes = filter(None, (figure.layout.yaxis.title.text, figure.layout.xaxis.title.text))
    names = [trace.name for trace in figure.data if trace.name and trace.showlegend is not False]
    parts = "Chart", " by ".join(axes), ", ".join(list(dict.fromkeys(names))[:_MOST_NAMED])
    return unescape(". ".join(filter(None, parts)))
