"""Files to hand over."""

from gep.ui.page import start_page
from gep.ui.results.downloads import show_downloads
from gep.ui.solving import current_plan

if solved := current_plan(start_page("Report"), or_adopted=True):
    show_downloads(solved)
