"""The published experiments with differential evolution."""

from gep.ui.evolution.experiments import show_page
from gep.ui.page import start_page

show_page(start_page("Experiments"))
