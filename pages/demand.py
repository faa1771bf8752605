"""Demand by stage, and its shape through the year, and its areas."""

from gep.ui.inputs.areas import show_areas
from gep.ui.inputs.demand import show_forecast, show_load_shape
from gep.ui.page import start_page

case = start_page("Demand")
show_forecast(case)
show_load_shape(case)
show_areas(case)
