"""What matters most, and what if we are wrong?"""

from gep.ui.explore.study import baseline
from gep.ui.explore.uncertainty import show_uncertainty
from gep.ui.page import start_page

case = start_page("Uncertainty")
if solved := baseline(case):
    show_uncertainty(solved.case, solved)
elif case:
    show_uncertainty(case, None)
