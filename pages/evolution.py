"""Differential evolution, to watch as it runs."""

from gep.ui.evolution.live import show_page
from gep.ui.page import start_page

show_page(start_page("Evolution"))
