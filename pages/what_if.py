"""What if demand grows faster, or gas doubles?"""

from gep.ui.explore.study import baseline
from gep.ui.explore.what_if import show_what_if
from gep.ui.page import start_page

case = start_page("What if")
if shown := baseline(case):
    show_what_if(shown.case, shown.result)
elif case:
    show_what_if(case, None)
