"""What if demand grows faster, or gas doubles?"""

from gep.ui.explore.study import baseline
from gep.ui.explore.what_if import show_what_if
from gep.ui.page import start_page

case = start_page("What if")
if solved := baseline(case):
    show_what_if(solved.case, solved.result)
elif case:
    show_what_if(case, None)
