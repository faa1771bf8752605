"""How every page draws a chart."""

import plotly.graph_objects as go
import streamlit as st

_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "resetScale2d"]],
    "toImageButtonOptions": {"filename": "chart", "scale": 2},
}


def show(figure: go.Figure, key: str | None = None, stretch: bool = False) -> None:
    """A `key` tells equal charts on one page apart. `stretch` fills the container's height."""
    st.plotly_chart(figure, config=_CONFIG, key=key, height="stretch" if stretch else "content")
