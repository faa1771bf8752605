"""Settings and fuel-mix limits."""

import streamlit as st

from gep.ui.editors import edit_settings, edit_table
from gep.ui.state import start_page

start_page("Rules")
edit_settings()
st.subheader("Fuels")
edit_table("fuels")
