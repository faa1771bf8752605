"""The limits that a plan must meet, and how its cost is counted."""

from gep.ui.inputs.rules import show_rules
from gep.ui.page import start_page

start_page("Rules")
show_rules()
