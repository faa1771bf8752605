"""Hourly load, and hourly output of wind, solar and hydro."""

from gep.ui.inputs.hourly_import import show_import
from gep.ui.inputs.profiles import show_profiles
from gep.ui.inputs.weather import show_weather_years
from gep.ui.page import start_page

start_page("Hourly profiles")
show_import()
show_profiles()
show_weather_years()
