"""How every page draws a chart."""

import plotly.graph_objects as go
import streamlit as st

_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "resetScale2d"]],
    "toImageButtonOptions": {"filename": "chart", "scale": 2},
}


def show(figure: go.Figure, key: str | None = None) -> None:
    """A `key` tells equal charts on one page apart."""
    st.plotly_chart(figure, config=_CONFIG, key=key)
