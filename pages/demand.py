"""Demand."""

from gep.ui.page import start_page

start_page("Demand")
