"""Fuel prices, and trends in costs and construction limits."""

from gep.ui.inputs.prices import show_fuels, show_trends
from gep.ui.page import start_page

case = start_page("Prices")
show_fuels(case)
show_trends(case)
