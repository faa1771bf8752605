"""Is there another plan nearly as good?"""

from gep.ui.explore.alternatives import show_alternatives
from gep.ui.explore.study import baseline
from gep.ui.page import start_page

if solved := baseline(start_page("Alternatives")):
    show_alternatives(solved)
