"""How do these compare?"""

from gep.ui.explore.compare import show_compare
from gep.ui.page import start_page

if case := start_page("Compare"):
    show_compare(case)
