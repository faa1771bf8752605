"""The plan as a story for a board."""

from gep.ui.page import start_page
from gep.ui.results.present import show_presentation
from gep.ui.solving import current_plan

if solved := current_plan(start_page("Present", bare=True), or_adopted=True):
    show_presentation(solved)
